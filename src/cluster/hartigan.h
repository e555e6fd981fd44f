/* Hartigan's method for k-means: move one point at a time, wherever that lowers the sum of squares
 * once both centres have followed. It gets out of many optima of Lloyd's algorithm, above all where
 * single points weigh much. See Telgarsky and Vattani, "Hartigan's method: k-means clustering
 * without Voronoi" (2010). */
#ifndef KT_CLUSTER_HARTIGAN_H
#define KT_CLUSTER_HARTIGAN_H

#include "cluster/partition.h"

/* Improves a whole partition, on the calling thread. */
bool kt_hartigan(kt_context *ctx, const kt_weighted_points *points, kt_partition *partition);

#endif
