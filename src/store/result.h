/* A result's description and the arrays loaded from it so far. A job that is still staging its
 * result works on one too. */
#ifndef KT_STORE_RESULT_H
#define KT_STORE_RESULT_H

#include <kt/result.h>

#include "store/folder.h"
#include "store/zarr.h"

/* Two directions of four operators, each with two columns, and the few others. */
enum {
    KT_MOST_PARTS = 8,
    KT_MOST_NODE_COLUMNS = 2 * KT_MOST_PARTS + 8
};

struct kt_result {
    kt_path path, store;
    json_t *run;
    int run_file; /* held open, to notice if the result is replaced; −1 while staging */
    size_t nodes, columns;

    kt_names names;
    struct {
        char name[32];
        double *values;
    } loaded[KT_MOST_NODE_COLUMNS];
    uint32_t *clusters;
    double *linkage;
    kt_text last_name;
};

/* For a staged result. It shares `run`. */
kt_result *kt_result_staged(kt_context *ctx, const char *path, json_t *run);
/* Close it even on failure. */
bool kt_result_load(kt_context *ctx, const char *path, kt_result **result);
/* Fails if another job has replaced the result since it was opened. */
bool kt_result_unchanged(kt_context *ctx, const kt_result *result);

/* Each loads on first use, and gives NULL on failure. */
kt_names *kt_result_load_names(kt_context *ctx, kt_result *result);
const double *kt_result_load_values(kt_context *ctx, kt_result *result, const char *column);
const uint32_t *kt_result_load_clusters(kt_context *ctx, kt_result *result);
const double *kt_result_load_linkage(kt_context *ctx, kt_result *result);
bool kt_result_locate(kt_context *ctx, kt_result *result, const char *name, uint32_t *node);

static inline kt_array kt_result_trajectory_array(const kt_result *result) {
    return kt_trajectory_array(result->store.text, result->nodes, result->columns);
}

static inline bool kt_result_is_clustered(const kt_result *result) {
    return kt_json_count(result->run, "clusters");
}

#endif
