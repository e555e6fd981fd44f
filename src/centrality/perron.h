/* The Perron root and vectors of a strongly connected block without negative weights, by
 * elimination. However close its eigenvalues and however wide its weights, the root is always
 * established. */
#ifndef KT_CENTRALITY_PERRON_H
#define KT_CENTRALITY_PERRON_H

#include "centrality/eigenpair.h"
#include "centrality/envelope.h"

bool kt_perron_by_elimination(kt_envelope *envelope, kt_eigenvalue *root,
                              const kt_eigenvectors *vectors);

#endif
