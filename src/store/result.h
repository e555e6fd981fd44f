/* A result from the inside: its record, the stores of its arrays, and what has been loaded from
 * them. A job builds one up stage by stage, in a folder or in memory. */
#ifndef KT_STORE_RESULT_H
#define KT_STORE_RESULT_H

#include <kt/result.h>

#include "store/array.h"
#include "store/record.h"

struct kt_result {
    kt_path path; /* its folder; for one in memory, words that name it in a message */
    bool in_memory;
    kt_record record;

    /* The three are one and the same after a run. Clustering again gives a result stores of its own
     * for what it makes anew, and shares the others. */
    kt_store *trajectory_store; /* all that the iteration makes, and the names */
    kt_store *tree_store;       /* the linkage and the points */
    kt_store *cut_store;        /* the clusters */

    /* Each is loaded on first use, and then stays: callers may hold pointers to them. */
    kt_names names;
    double *delta, *relative_delta, *final, *extra_columns[KT_MOST_EXTRA_COLUMNS];
    uint32_t *clusters;
    double *linkage;
    kt_cluster_table cluster_table; /* filled by stages/describe.h */
    kt_text last_name;              /* of kt_result_name */
};

/* A result with an empty record, whose arrays go to a Zarr store at `store_path` or, for NULL, to
 * memory. NULL on failure. */
kt_result *kt_result_create(kt_context *ctx, const char *store_path);
/* The finished result in a folder. NULL on failure. */
kt_result *kt_result_load(kt_context *ctx, const char *path);
/* A new result with a copy of the record of `original`, and a share in its stores. NULL on failure.
 */
kt_result *kt_result_derive(kt_context *ctx, const kt_result *original);
/* Takes NULL too. */
void kt_result_destroy(kt_result *result);

/* Fails if another job has replaced the result's folder since it was opened. */
bool kt_result_unchanged(kt_context *ctx, const kt_result *result);

/* Names the result as an input, so that its files are known under their hard links too. */
bool kt_result_guard(kt_context *ctx, const kt_result *result);

/* Each loads on first use, and gives NULL on failure. */
kt_names *kt_result_load_names(kt_context *ctx, kt_result *result);
const double *kt_result_load_values(kt_context *ctx, kt_result *result, const char *column);
const uint32_t *kt_result_load_clusters(kt_context *ctx, kt_result *result);
const double *kt_result_load_linkage(kt_context *ctx, kt_result *result);

/* The node of a name. If there is none, the error suggests others. */
bool kt_result_locate(kt_context *ctx, kt_result *result, const char *name, uint32_t *node);

static inline bool kt_result_is_clustered(const kt_result *result) {
    return result->record.clusters > 0;
}

/* δ as a share of the largest. */
static inline double kt_relative_delta(const kt_result *result, size_t node) {
    double largest = result->record.top_delta[0].delta;
    return largest > 0 ? result->delta[node] / largest : 0;
}

bool kt_result_require_clusters(kt_context *ctx, const kt_result *result);
void kt_cluster_table_free(kt_cluster_table *table);

#endif
