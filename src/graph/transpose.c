#include "graph/transpose.h"

#include "base/memory.h"

/* A counting sort. While the entries are placed, starts[column + 1] is that column's next place, so
 * it ends as the start of the following column. */
bool kt_rows_transpose(kt_context *ctx, const kt_rows *rows, kt_rows *transposed) {
    size_t entries = rows->starts[rows->count];
    *transposed = (kt_rows){.count = rows->count};
    KT_TRY(KT_NEW_ZEROED(ctx, transposed->starts, rows->count + 2));
    KT_TRY(KT_NEW(ctx, transposed->columns, entries));
    if (rows->weights)
        KT_TRY(KT_NEW(ctx, transposed->weights, entries));
    for (size_t i = 0; i < entries; i++)
        transposed->starts[rows->columns[i] + 2]++;
    for (size_t column = 0; column < rows->count; column++)
        transposed->starts[column + 2] += transposed->starts[column + 1];
    for (size_t row = 0; row < rows->count; row++) {
        KT_TRY(kt_proceed(ctx));
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
            size_t place = transposed->starts[rows->columns[i] + 1]++;
            transposed->columns[place] = row;
            if (rows->weights)
                transposed->weights[place] = rows->weights[i];
        }
    }
    return true;
}
