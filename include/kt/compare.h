/* Trajectory clusters beside three other methods. docs/compare.md describes them. */
#ifndef KT_COMPARE_H
#define KT_COMPARE_H

#include <kt/run.h>

typedef enum {
    KT_BY_TRAJECTORY, /* as kt_run */
    KT_BY_LOUVAIN,    /* communities, by modularity */
    KT_BY_LHN,        /* the similarity of Leicht, Holme and Newman */
    KT_BY_CENTRALITY  /* k-means on the eigenvector centrality */
} kt_method;

enum {
    KT_METHODS = 4
};

typedef struct {
    size_t size;
    /* For the methods that need a count. The default, 0, takes Louvain's, or 10 if that is skipped.
     */
    uint64_t clusters;
    uint64_t seed; /* for Louvain and the layout; default 1 */
    double alpha;  /* how much longer walks count in LHN: above 0 and below 1; default 0.5 */
    /* LHN is skipped past this many nodes, since its matrix is dense. Default 5000; more than 2^20
     * counts as that. */
    uint64_t lhn_limit;
    const char *picture; /* an SVG file for the four clusterings; default NULL, for none */
    /* For the trajectories; default NULL. Its no_cluster, centrality, clusters and height are not
     * used, and a knockout is refused. */
    const kt_run_options *run;
} kt_compare_options;

/* The caller sets `size` to its sizeof, and the call fills the rest, by kt_method. A method that
 * was skipped has 0 clusters, and NaNs. */
typedef struct {
    size_t size;
    uint64_t clusters[KT_METHODS];
    double modularity[KT_METHODS];                /* NaN with negative weights */
    double adjusted_rand[KT_METHODS][KT_METHODS]; /* 1 where two methods agree wholly */
} kt_compare_summary;

KT_API void kt_compare_options_init(kt_compare_options *options, size_t size);

/* Writes `node trajectory louvain lhn centrality` to `path` or, for NULL, to standard output. A
 * method that does not apply to the graph is skipped, with a note or a warning, and its column is
 * NA. The trajectories are held in memory. `summary` may be NULL. KT_ERROR_INPUT as for kt_run, and
 * if a picture is asked of a graph too large to draw. KT_ERROR_OUTPUT if a file cannot be written.
 */
KT_API kt_status kt_compare(kt_context *context, kt_graph *graph, const kt_compare_options *options,
                            const char *path, kt_compare_summary *summary);

/* The same without the table. `labels` has room for KT_METHODS × nodes, and gets each method's
 * clusters in turn: from 1 for the largest, or all 0 if the method was skipped. */
KT_API kt_status kt_compare_arrays(kt_context *context, kt_graph *graph,
                                   const kt_compare_options *options, uint32_t *labels,
                                   kt_compare_summary *summary);

/* Writes `node similarity`, the row of the LHN matrix for the node with this name, at any size of
 * graph. Of the options it uses `alpha`. KT_ERROR_INPUT for an unknown node, negative weights, a
 * graph without a cycle, a series that does not converge, or values beyond the range of doubles.
 * `path` is as for kt_compare. */
KT_API kt_status kt_lhn_of(kt_context *context, kt_graph *graph, const char *node,
                           const kt_compare_options *options, const char *path);

#endif
