/* Cuts the tree into flat clusters. `linkage` is the matrix of cluster/linkage_matrix.h. */
#ifndef KT_CLUSTER_CUT_H
#define KT_CLUSTER_CUT_H

#include "base/groups.h"

typedef struct {
    size_t count;      /* of clusters */
    uint32_t *labels;  /* by node: from 1, largest cluster first, then by first node */
    kt_groups members; /* by label; group 0 is empty */
    double *heights;   /* by label, of the cluster's last merge; 0 for a single node */
} kt_cut;

/* How many clusters are left once all merges up to `height` are made. */
size_t kt_clusters_at(const double *linkage, size_t nodes, double height);

/* Undoes the highest merges, until there are `count` clusters: from 1 to `nodes`. Free the cut even
 * on failure. */
bool kt_cut_tree(kt_context *ctx, const double *linkage, size_t nodes, size_t count, kt_cut *cut);
/* The same for clusters that are no cut of the tree, and so have no heights. It copies the labels,
 * and numbers them as a cut's. */
bool kt_cut_of_labels(kt_context *ctx, const uint32_t *labels, size_t nodes, kt_cut *cut);
void kt_cut_free(kt_cut *cut);

#endif
