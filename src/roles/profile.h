/* The figures by which a cluster is described, each over all of its nodes. */
#ifndef KT_ROLES_PROFILE_H
#define KT_ROLES_PROFILE_H

#include "roles/surroundings.h"

typedef enum {
    KT_OUT_DEGREE, /* or the degree, in an undirected graph */
    KT_IN_DEGREE,
    KT_NEIGHBOR_DEGREE,
    KT_CORE_NUMBER,
    KT_LAYER,
    KT_DELTA,
    KT_TRAITS
} kt_trait;

/* The arrays are by node. Those that may be NULL leave their traits out. */
typedef struct {
    const uint32_t *out_degrees;
    const uint32_t *in_degrees;          /* may be NULL, and is for an undirected graph */
    const kt_surroundings *surroundings; /* may be NULL */
    const double *delta;
} kt_traits;

bool kt_has_trait(const kt_traits *traits, kt_trait trait);

typedef struct {
    double least, lower_quartile, median, upper_quartile, most;
    size_t zeros; /* nodes */
} kt_five_numbers;

typedef struct {
    kt_five_numbers of[KT_TRAITS];
    /* With surroundings: counts of the cluster's own nodes, and sums of their vicinities. */
    size_t hubs, leaves, loners;
    size_t neighbors, hub_neighbors, leaf_neighbors;
} kt_profile;

bool kt_profile_of(kt_context *ctx, const kt_traits *traits, const uint32_t *members, size_t count,
                   kt_profile *profile);

/* What sets two clusters apart: the trait whose medians differ most, against its spread within
 * them. KT_TRAITS if none differs clearly. */
kt_trait kt_telling_trait(const kt_traits *traits, const kt_profile *a, const kt_profile *b);

/* Of records that are sorted by kt_key_of_real, interpolated as R and NumPy do by default. */
double kt_quantile_of(const kt_keyed *sorted, size_t count, double share);

#endif
