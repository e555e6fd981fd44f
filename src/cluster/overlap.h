/* How well the clusters of a cut come back in other clusterings of the same nodes, as in Hennig,
 * "Cluster-wise assessment of cluster stability" (2007).
 *
 * The Jaccard overlap of two sets is the nodes in both, over those in either. A cluster's *match*
 * is the other clustering's cluster that overlaps it most; of equals, the first. */
#ifndef KT_CLUSTER_OVERLAP_H
#define KT_CLUSTER_OVERLAP_H

#include "base/context.h"

/* Labels are by node, from 1, and leave no number out. */
typedef struct {
    const uint32_t *labels;
    size_t count; /* of clusters */
} kt_labelling;

/* Adds each cluster's overlap with its match to `overlaps`, whose element i is of cluster i + 1.
 * Adds 1 to `stays` for each node that is in the match of its cluster. */
bool kt_add_overlaps(kt_context *ctx, size_t nodes, kt_labelling own, kt_labelling other,
                     double *overlaps, double *stays);

#endif
