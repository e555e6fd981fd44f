/* How each node's trajectory differs between two results, such as before and after a perturbation.
 * Nodes are matched by name, and steps by direction and operator; see docs/perturbation.md. Each
 * call gives KT_ERROR_INPUT if the results share no node. Two results of one direction and operator
 * each are compared whatever those are, with a note; otherwise they must have one in common. */
#ifndef KT_DIFF_H
#define KT_DIFF_H

#include <kt/result.h>

enum {
    KT_MOST_AFFECTED = 10
};

/* The caller sets `size` to its sizeof, and the call fills the rest. */
typedef struct {
    size_t size;
    uint64_t shared_nodes;                   /* those compared */
    uint64_t only_in_base, only_in_other;    /* those left out, with a warning */
    uint64_t shared_columns;                 /* of the trajectories */
    double adjusted_rand;                    /* of the two clusterings; NaN unless both have one */
    size_t affected_count;                   /* of the next two; no node at distance 0 is listed */
    uint64_t affected[KT_MOST_AFFECTED];     /* nodes of the base, by falling distance */
    double distances[KT_MOST_AFFECTED];      /* their 1 − r */
    size_t changed_count;                    /* of the next three; no unchanged node is listed */
    uint64_t changed[KT_MOST_AFFECTED];      /* nodes of the base, by falling size of max_change */
    double changes[KT_MOST_AFFECTED];        /* their max_change, with its sign */
    uint64_t change_steps[KT_MOST_AFFECTED]; /* at which that is */
} kt_diff_summary;

/* Writes a row for each shared node, with the columns of kt_diff_table, to `path` or, for NULL, to
 * standard output. `summary` may be NULL. KT_ERROR_OUTPUT if it cannot be written. */
KT_API kt_status kt_diff(kt_context *context, kt_result *base, kt_result *other, const char *path,
                         kt_diff_summary *summary);

typedef struct {
    uint64_t count;
    uint32_t *nodes; /* in rising order */
} kt_node_list;

/* Each array has an element for each shared node, in the base's order. Only kt makes one, so it can
 * grow. */
typedef struct {
    uint64_t count;
    uint32_t *node_base, *node_other;       /* the node in each result */
    double *distance;                       /* 1 − r of its two trajectories */
    double *max_change;                     /* their largest difference by size, other − base */
    uint32_t *step;                         /* at which that is */
    double *delta_change;                   /* δ in the other − δ in the base */
    uint32_t *cluster_base, *cluster_other; /* each NULL if that result has no clusters */

    kt_node_list only_in_base, only_in_other; /* nodes of that result, which are left out */
    /* Nodes of the base that have edges in, or out, and none in the other result. The first has
     * NULL `nodes` if either result is of a directed graph and has no in-degrees. */
    kt_node_list lost_edges_in, lost_edges_out;
} kt_diff_table;

/* kt_diff as arrays. The caller frees them; they outlive the results. `summary` may be NULL. */
KT_API kt_status kt_diff_arrays(kt_context *context, kt_result *base, kt_result *other,
                                kt_diff_table **table, kt_diff_summary *summary);

/* Where kt_diff_tables writes. "-" is standard output, for one of them at most. */
typedef struct {
    size_t size;
    const char *path; /* the table of kt_diff; default NULL, for standard output */
    /* A row for each shared node, with other − base at each shared step. Default NULL, for none. */
    const char *steps_path;
    /* `node why`, for the four lists of kt_diff_table. Default NULL, for none. */
    const char *list_path;
} kt_diff_options;

KT_API void kt_diff_options_init(kt_diff_options *options, size_t size);

/* kt_diff with more tables. `options`, `table` and `summary` may be NULL. The caller frees
 * `*table`, which is NULL after a failure. */
KT_API kt_status kt_diff_tables(kt_context *context, kt_result *base, kt_result *other,
                                const kt_diff_options *options, kt_diff_table **table,
                                kt_diff_summary *summary);

/* Frees the struct and its arrays. Takes NULL too. */
KT_API void kt_diff_table_free(kt_diff_table *table);

#endif
