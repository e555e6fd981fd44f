/* A result, from a folder or in memory. Every call takes either. docs/results.md says what it
 * holds.
 *
 * Nodes are counted from 0, in the graph's order, which is that of nodes.tsv. A folder's arrays are
 * read when first needed, so any call with a context may give KT_ERROR_INPUT for one that is
 * damaged or missing, or for a folder that has been replaced since it was opened. */
#ifndef KT_RESULT_H
#define KT_RESULT_H

#include <kt/context.h>

/* One call at a time may use a result. */
typedef struct kt_result kt_result;

/* Opens a result's folder, and reads only its run.json. The path is kept as it is, so give an
 * absolute one if the working directory may change. The caller closes the result. KT_ERROR_INPUT if
 * there is none, or it is unfinished, damaged or of a newer format. */
KT_API kt_status kt_result_open(kt_context *context, const char *path, kt_result **result);
/* Frees the result and all that it has lent out. Takes NULL too. */
KT_API void kt_result_close(kt_result *result);

typedef struct {
    size_t size;
    bool force; /* replace a result, or an unfinished run, that is in the folder; default false */
} kt_save_options;

KT_API void kt_save_options_init(kt_save_options *options, size_t size);

/* Writes the folder that kt_run and kt_cluster would have written for this result. KT_ERROR_OUTPUT
 * as for kt_run; a failure leaves nothing new but empty parent folders. Saving over the folder that
 * a result came from is safe, but that result must then be opened again. */
KT_API kt_status kt_result_save(kt_context *context, kt_result *result, const char *path,
                                const kt_save_options *options);

/* The rows and the columns of the trajectories. Both are at least 1. */
KT_API uint64_t kt_result_nodes(const kt_result *result);
KT_API uint64_t kt_result_columns(const kt_result *result);

/* A field of run.json, by a path such as "eigenvalue", "seconds.total" or "warnings.0". Booleans
 * are 0 and 1. If there is no such field of that type, the number is NaN and the text NULL. A text
 * lasts until the result is closed. */
KT_API double kt_result_number(const kt_result *result, const char *field);
KT_API const char *kt_result_text(const kt_result *result, const char *field);

/* What the next calls lend belongs to the result, and lasts until it is closed. Those up to
 * kt_result_cluster_table, but for the first, give KT_ERROR_INPUT for a result that has no
 * clusters. */

/* A value for each node: "delta", "delta_rel", "final", or any that run.json lists in
 * "extra_columns". KT_ERROR_ARGUMENT for another name. */
KT_API kt_status kt_result_values(kt_context *context, kt_result *result, const char *column,
                                  const double **values);
/* Each node's cluster, from 1 for the largest. */
KT_API kt_status kt_result_clusters(kt_context *context, kt_result *result,
                                    const uint32_t **clusters);
/* The tree in SciPy's layout: nodes − 1 rows, by rising height, of two clusters, the height at
 * which they merge, and the nodes in both. Clusters below `nodes` are nodes; row i makes `nodes` +
 * i. */
KT_API kt_status kt_result_linkage(kt_context *context, kt_result *result, const double **linkage);

/* Copies the nodes, from the tree's left to its right, into `leaves`, which has room for all. */
KT_API kt_status kt_result_leaves(kt_context *context, kt_result *result, uint32_t *leaves);

/* The columns of clusters.tsv. Element i is of cluster i + 1. Only kt makes one, so it can grow. */
typedef struct {
    uint64_t count;
    const uint32_t *sizes;     /* in nodes */
    const double *diameters;   /* the largest distance between two members */
    const uint32_t *exemplars; /* the node nearest the cluster's mean */
    const double *mean_delta, *mean_final;
    /* In edges. The first is NaN for a directed graph whose result has no "in_degrees" stored. */
    const double *mean_in_degrees, *mean_out_degrees;
    const double *stability; /* the mean best Jaccard overlap; NULL unless it was measured */
} kt_cluster_table;

KT_API kt_status kt_result_cluster_table(kt_context *context, kt_result *result,
                                         const kt_cluster_table **table);

/* A node's exact name, which lasts until the next call on this result. KT_ERROR_ARGUMENT past the
 * last node. */
KT_API kt_status kt_result_name(kt_context *context, kt_result *result, uint64_t node,
                                const char **name);
/* The node of a name. KT_ERROR_INPUT, with the nearest names, if there is none. */
KT_API kt_status kt_result_find(kt_context *context, kt_result *result, const char *name,
                                uint64_t *node);

/* Copies the trajectories of `count` nodes from `first` on, one after another, into the caller's
 * `rows`, which has room for count × columns. A call reads whole chunks, so ask for many rows at
 * once. KT_ERROR_ARGUMENT past the last node. */
KT_API kt_status kt_result_trajectories(kt_context *context, kt_result *result, uint64_t first,
                                        uint64_t count, double *rows);

/* All the trajectories without a copy, column after column, if they are in memory; NULL if they are
 * in a folder. They last until the result is closed. */
KT_API const double *kt_result_held_trajectories(const kt_result *result);

/* As kt_result_trajectories, for the features: the trajectories as the result's `log`, `asinh` and
 * `metric` have them compared, which is how a classifier should see them. A call may read all the
 * trajectories once more. KT_ERROR_INPUT if `log` meets a negative value. */
KT_API kt_status kt_result_features(kt_context *context, kt_result *result, uint64_t first,
                                    uint64_t count, double *rows);
/* Writes all of them: as a NumPy array if `path` ends in .npy, and otherwise as a table with the
 * names of the nodes and the columns. NULL or "-" is standard output. KT_ERROR_OUTPUT if it cannot.
 */
KT_API kt_status kt_result_write_features(kt_context *context, kt_result *result, const char *path);

/* Writes the graph in the file `graph_path`, read as the run read it, as GraphML: each node has its
 * name, its columns of nodes.tsv, its degrees and its cluster's colour. For `path`, NULL or "-" is
 * standard output. KT_ERROR_INPUT if the graph's nodes are not the result's, and as for
 * kt_graph_read. KT_ERROR_OUTPUT if it cannot be written. */
KT_API kt_status kt_result_write_graphml(kt_context *context, kt_result *result,
                                         const char *graph_path, const char *path);

/* Writes trajectories.npy and, if there is a tree, merges.tsv and order.tsv as R's hclust has them.
 * If there is none, it removes those two. It makes `folder`, but not its parents. KT_ERROR_OUTPUT
 * if they cannot be written. */
KT_API kt_status kt_result_export(kt_context *context, kt_result *result, const char *folder);

#endif
