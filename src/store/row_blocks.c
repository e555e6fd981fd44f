#include "store/row_blocks.h"

#include "base/memory.h"

#include <omp.h>

bool kt_row_blocks_open(kt_context *ctx, const kt_array *trajectories, kt_row_blocks *blocks) {
    size_t threads = (size_t)ctx->threads;
    *blocks = (kt_row_blocks){ctx, *trajectories};
    /* Enough chunks for every thread to have some to decompress, if memory allows. */
    double chunk_size = (double)(trajectories->chunk_rows * trajectories->columns * sizeof(double));
    blocks->block_chunks =
        kt_min(trajectories->chunks, kt_ceil_div(2 * threads, trajectories->columns));
    if ((double)blocks->block_chunks * chunk_size > kt_spare_memory(ctx) / 4)
        blocks->block_chunks = 1;
    blocks->count = kt_ceil_div(trajectories->chunks, blocks->block_chunks);
    /* An odd number of cache lines, so that the columns of a tile do not evict each other. */
    blocks->stride = (kt_ceil_div(blocks->block_chunks * trajectories->chunk_rows, 8) | 1) * 8;
    return kt_array_check(ctx, trajectories) &&
           kt_require_memory(ctx, (double)blocks->block_chunks * chunk_size,
                             "reading the trajectories") &&
           KT_NEW(ctx, blocks->values, blocks->stride * trajectories->columns) &&
           (blocks->codecs = kt_codecs_create(ctx)) != NULL;
}

bool kt_row_blocks_load(kt_row_blocks *blocks, size_t block) {
    const kt_array *array = &blocks->array;
    size_t first_chunk = block * blocks->block_chunks, first = first_chunk * array->chunk_rows;
    size_t chunks = kt_min(blocks->block_chunks, array->chunks - first_chunk);
    if (blocks->rows && blocks->first == first)
        return kt_proceed(blocks->ctx);
#pragma omp parallel for num_threads(blocks->ctx->threads) schedule(dynamic)
    for (size_t task = 0; task < chunks * array->columns; task++) {
        size_t column = task / chunks, chunk = task % chunks;
        kt_chunk_read(&blocks->codecs[omp_get_thread_num()], array, first_chunk + chunk, column,
                      blocks->values + column * blocks->stride + chunk * array->chunk_rows,
                      array->chunk_rows * sizeof(double));
    }
    bool ok = kt_proceed(blocks->ctx);
    blocks->first = first;
    blocks->rows = ok ? kt_min(chunks * array->chunk_rows, array->rows - first) : 0;
    return ok;
}

void kt_row_blocks_close(kt_row_blocks *blocks) {
    kt_codecs_free(blocks->codecs);
    free(blocks->values);
    blocks->codecs = NULL;
    blocks->values = NULL;
}
