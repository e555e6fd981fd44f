/* The two problems of one component, each by the method that suits it: elimination if that is
 * cheap, else iteration, and elimination after all if that fails and it can be afforded. */
#ifndef KT_CENTRALITY_COMPONENT_H
#define KT_CENTRALITY_COMPONENT_H

#include "centrality/block.h"
#include "centrality/eigenpair.h"

/* All vectors here have just the component's rows, by position. */
bool kt_component_eigenpair(const kt_condensation *condensation, size_t component,
                            kt_eigenvalue *leading, const kt_eigenvectors *vectors);

/* Solves (λ I − A) x = b, for a λ above the real part of every eigenvalue. `b` must not be zero. */
bool kt_component_solve(const kt_condensation *condensation, size_t component, kt_wide lambda,
                        const kt_wide *b, kt_wide *x, bool *solved);

#endif
