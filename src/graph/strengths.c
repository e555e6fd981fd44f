#include "graph/strengths.h"

#include "base/memory.h"

#include <math.h>

enum {
    ROWS_A_TURN = 1024, /* rows differ much in length, so threads take few at a time */
    /* Every thread that sums columns reads all entries, so more would only share the bandwidth. */
    MOST_COLUMN_SUMMERS = 8
};

static double sum_of_row(const kt_rows *rows, size_t row) {
    if (!rows->weights)
        return (double)(rows->starts[row + 1] - rows->starts[row]);
    double sum = 0;
    for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++)
        sum += fabs(rows->weights[i]);
    return sum;
}

void kt_out_strengths(const kt_context *ctx, const kt_graph *graph, double *strengths) {
    const kt_rows *rows = &graph->rows;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, ROWS_A_TURN)
    for (size_t row = 0; row < rows->count; row++)
        strengths[rows->first + row] = sum_of_row(rows, row);
}

/* Each thread owns some cache lines of `strengths` and goes down all rows, which fixes the order of
 * every sum. */
void kt_in_strengths(const kt_context *ctx, const kt_graph *graph, double *strengths) {
    const kt_rows *rows = &graph->rows;
    if (!graph->directed) { /* the matrix is symmetric */
        kt_out_strengths(ctx, graph, strengths);
        return;
    }
    size_t parts = kt_min((size_t)ctx->threads, MOST_COLUMN_SUMMERS);
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (size_t part = 0; part < parts; part++) {
        for (size_t i = 0; i < rows->starts[rows->count]; i++) {
            size_t column = rows->columns[i];
            size_t cache_line = column / KT_DOUBLES_A_CACHE_LINE;
            if (cache_line % parts == part)
                strengths[column] += fabs(kt_weight_at(rows, i));
        }
    }
}
