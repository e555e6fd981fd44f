#include "points/transform.h"

#include "base/memory.h"
#include "base/messages.h"

#include <math.h>

typedef struct kt_column_fit {
    double least_positive; /* 0 until there is one */
    double sum_of_sizes;
    size_t zeros, negatives;

    double floor;  /* what stands in for log 0 */
    double factor; /* by which asinh's argument is multiplied */
} column_fit;

/* One thread goes down a column, which fixes the order of its sum. */
static void survey_block(const kt_row_blocks *blocks, column_fit *columns) {
#pragma omp parallel for num_threads(blocks->ctx->threads) schedule(dynamic)
    for (size_t column = 0; column < blocks->array.columns; column++) {
        column_fit seen = columns[column];
        for (size_t row = 0; row < blocks->rows; row++) {
            double value = blocks->values[column * blocks->stride + row];
            if (value > 0 && (value < seen.least_positive || seen.least_positive == 0))
                seen.least_positive = value;
            seen.sum_of_sizes += fabs(value);
            if (value == 0)
                seen.zeros++;
            if (value < 0)
                seen.negatives++;
        }
        columns[column] = seen;
    }
}

/* A sink's trajectory falls to 0, which has no logarithm. Half the column's least positive value
 * keeps it below every other node without making it an outlier. */
static bool fit_logarithms(kt_context *ctx, column_fit *columns, size_t count) {
    size_t zeros = 0, negatives = 0;
    for (column_fit *column = columns; column < columns + count; column++) {
        column->floor = column->least_positive > 0 ? log(column->least_positive) - M_LN2 : 0;
        zeros += column->zeros;
        negatives += column->negatives;
    }
    if (negatives)
        return kt_fail(ctx, KT_ERROR_INPUT,
                       "`--log`: %zu values of the trajectories are negative and have no "
                       "logarithm; leave the option out, or pass `--asinh 0.1` in its place",
                       negatives);
    if (zeros)
        kt_note(ctx,
                "`--log`: %zu values are 0, and count as half the least positive value of their "
                "step",
                zeros);
    return true;
}

/* Values count from their column's mean size, so they mean the same in graphs of any size. */
static void fit_asinh(double cofactor, size_t nodes, column_fit *columns, size_t count) {
    for (column_fit *column = columns; column < columns + count; column++)
        column->factor =
            column->sum_of_sizes > 0 ? (double)nodes / (cofactor * column->sum_of_sizes) : 0;
}

bool kt_transformer_create(kt_transform transform, kt_row_blocks *blocks,
                           kt_transformer *transformer) {
    *transformer = (kt_transformer){.transform = transform};
    if (kt_same_transform(transform, KT_NO_TRANSFORM))
        return true;
    const kt_array *array = &blocks->array;
    KT_TRY(KT_NEW_ZEROED(blocks->ctx, transformer->columns, array->columns));
    for (size_t block = 0; block < blocks->count; block++) {
        KT_TRY(kt_row_blocks_load(blocks, block));
        survey_block(blocks, transformer->columns);
    }
    if (transform.log)
        return fit_logarithms(blocks->ctx, transformer->columns, array->columns);
    fit_asinh(transform.asinh, array->rows, transformer->columns, array->columns);
    return true;
}

void kt_transformer_free(kt_transformer *transformer) {
    free(transformer->columns);
    transformer->columns = NULL;
}

void kt_transform_values(const kt_transformer *transformer, size_t column, double *values,
                         size_t count) {
    if (!transformer->columns)
        return;
    column_fit fit = transformer->columns[column];
    if (transformer->transform.log)
        for (size_t i = 0; i < count; i++)
            values[i] = values[i] > 0 ? log(values[i]) : fit.floor;
    else
        for (size_t i = 0; i < count; i++)
            values[i] = asinh(values[i] * fit.factor);
}

/* A column is a unit vector, so no value is above 1, and no logarithm is larger in size than the
 * floor. */
double kt_largest_transformed(const kt_transformer *transformer, size_t column) {
    if (!transformer->columns)
        return 1;
    const column_fit *fit = &transformer->columns[column];
    return transformer->transform.log ? fabs(fit->floor) : asinh(fit->factor);
}
