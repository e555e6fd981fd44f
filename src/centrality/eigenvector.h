/* The leading eigenvector of a whole graph, from those of its basic components. */
#ifndef KT_CENTRALITY_EIGENVECTOR_H
#define KT_CENTRALITY_EIGENVECTOR_H

#include "centrality/spectrum.h"

typedef struct {
    double *by_position; /* of unit length; NULL if it could not be worked out */
    bool unique;         /* as far as the components tell */
    size_t unreached;    /* nodes that are 0 because they have no path to where it comes from */
    double uncertainty;  /* its distance from the same vector, worked out from the second start */
} kt_eigenvector;

/* The leading eigenvalue must be established. Free `by_position` even on failure. */
bool kt_eigenvector_assemble(const kt_condensation *condensation, const kt_spectrum *spectrum,
                             kt_eigenvector *eigenvector);

#endif
