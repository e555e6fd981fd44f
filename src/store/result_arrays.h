/* The arrays of a result: the name, shape and store of each. docs/results.md says what they hold.
 */
#ifndef KT_STORE_RESULT_ARRAYS_H
#define KT_STORE_RESULT_ARRAYS_H

#include "store/result.h"

enum {
    KT_STORED_AXES_MULTIPLE = 8 /* a stored point is padded with zeros to a multiple of this */
};

kt_array kt_result_trajectory_array(const kt_result *result);
kt_array kt_result_degree_array(const kt_result *result);
/* Only if the record says that it has them. */
kt_array kt_result_in_degree_array(const kt_result *result);
/* Only if the record knows its `edges`; see graph/wiring.h. */
kt_array kt_result_edge_count_array(const kt_result *result);
kt_array kt_result_edge_target_array(const kt_result *result);
/* A value for each node: "delta", "final" or an extra column. */
kt_array kt_result_column_array(const kt_result *result, const char *column);
/* Of one part of the trajectories. */
kt_array kt_result_eigenvalue_array(const kt_result *result, size_t part);
kt_array kt_result_norm_array(const kt_result *result, size_t part);

/* Those that only a clustered result has. */
kt_array kt_result_linkage_array(const kt_result *result);
kt_array kt_result_point_array(const kt_result *result);
kt_array kt_result_point_of_array(const kt_result *result);
kt_array kt_result_point_node_array(const kt_result *result);
kt_array kt_result_cluster_array(const kt_result *result);
/* If the stability was measured. That of the nodes is the column below. */
kt_array kt_result_cluster_stability_array(const kt_result *result);

#define KT_STABILITY_COLUMN "stability"

typedef enum {
    KT_TRAJECTORIES_ONLY, /* and all else that the iteration makes */
    KT_WITH_TREE,
    KT_WITH_CLUSTERS
} kt_extent;

/* Copies as many of these as the result has into one store. With no `target`, it only reads them,
 * which finds any that is missing or damaged. */
bool kt_result_copy_arrays(kt_context *ctx, kt_result *result, kt_extent extent, kt_store *target);

#endif
