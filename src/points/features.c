#include "points/features.h"

#include "store/result_arrays.h"

bool kt_features_open(kt_context *ctx, const kt_result *result, kt_standard_rows *rows) {
    const kt_cluster_options *options = &result->record.options.cluster;
    kt_array trajectories = kt_result_trajectory_array(result);
    KT_TRY(
        kt_standard_rows_open(ctx, &trajectories, options->metric, kt_transform_of(options), rows));
    rows->scale = 1; /* only the points must lie in the unit ball */
    return true;
}

typedef struct {
    size_t first_node, columns;
    double *values;
} destination;

static void copy_batch(void *user, const kt_batch *batch) {
    const destination *to = user;
    double *values = to->values + (batch->first - to->first_node) * to->columns;
    for (size_t row = 0; row < batch->count; row++)
        for (size_t column = 0; column < to->columns; column++)
            values[row * to->columns + column] = batch->values[column * KT_BATCH_ROWS + row];
}

bool kt_features_read(kt_standard_rows *rows, kt_slice nodes, double *values) {
    const kt_array *array = &rows->blocks.array;
    destination to = {.first_node = nodes.first, .columns = array->columns};
    to.values = values;
    kt_pass pass = {.on_batch = copy_batch,
                    .user = &to,
                    .count = array->rows,
                    .share = &nodes,
                    .from = (double)nodes.first / (double)array->rows,
                    .to = (double)nodes.end / (double)array->rows};
    return kt_standard_rows_pass(rows, &pass);
}
