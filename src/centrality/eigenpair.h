/* What is found of one block. Its "leading" eigenvalue is the one with the largest real part. */
#ifndef KT_CENTRALITY_EIGENPAIR_H
#define KT_CENTRALITY_EIGENPAIR_H

#include "base/hash.h"
#include "base/wide.h"

typedef enum {
    KT_ESTABLISHED,
    KT_COMPLEX,     /* established too, and the value is its real part */
    KT_ZERO,        /* the 0 of a node that is on no cycle */
    KT_UNCONVERGED, /* for these two, the value and error are only estimates */
    KT_ILL_CONDITIONED
} kt_eigen_outcome;

typedef struct {
    kt_eigen_outcome outcome;
    kt_wide value, error; /* in the scale of the stored weights */
    bool tiny_gap; /* another eigenvalue is known to be so near that the vector lost digits */
} kt_eigenvalue;

/* Of any length. They are all NULL if only the value is wanted. */
typedef struct {
    kt_wide *right;
    /* The same from another start. One start finds just one eigenvector of
     * an eigenvalue that is repeated, or nearly so. Only a second can show that there are more. */
    kt_wide *second;
    kt_wide *left;
} kt_eigenvectors;

/* An entry of a start vector. Seed 0 is the uniform start. The others are random, but fixed, so
 * that every run gives the same bits; and well above 0, so that no node is left out. */
static inline double kt_start_entry(uint64_t seed, size_t row) {
    uint64_t state = kt_mix(seed) + row;
    return seed ? 0.5 + kt_random_unit(&state) : 1;
}

#endif
