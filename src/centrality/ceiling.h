/* Upper bounds on the real parts of a component's eigenvalues, which cost far less than finding
 * them. */
#ifndef KT_CENTRALITY_CEILING_H
#define KT_CENTRALITY_CEILING_H

#include "centrality/block.h"

/* The right end of a row's Gershgorin disc, within its component. */
double kt_right_end(const kt_condensation *condensation, size_t row);

/* Sets `*proven` if a few sweeps show that all the eigenvalues are smaller in size than `bound`. */
bool kt_prove_below(const kt_condensation *condensation, size_t component, double bound,
                    bool *proven);

#endif
