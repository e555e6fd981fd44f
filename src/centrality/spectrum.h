/* The leading eigenvalue of a graph, and which of its components have it. Those are called "basic"
 * (Berman and Plemmons, "Nonnegative Matrices in the Mathematical Sciences", chapter 2). */
#ifndef KT_CENTRALITY_SPECTRUM_H
#define KT_CENTRALITY_SPECTRUM_H

#include "centrality/block.h"
#include "centrality/eigenpair.h"

typedef struct {
    kt_eigenvalue leading; /* the rest is set only if this is established */
    bool *is_basic;        /* by component */
    size_t basic_count;
    kt_eigenvectors vectors; /* by position: those of each basic component, on its own rows */
} kt_spectrum;

/* Free the spectrum even on failure. */
bool kt_spectrum_find(const kt_condensation *condensation, bool with_vectors,
                      kt_spectrum *spectrum);
void kt_spectrum_free(kt_spectrum *spectrum);

#endif
