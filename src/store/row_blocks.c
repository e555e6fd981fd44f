#include "store/row_blocks.h"

#include "base/memory.h"

enum {
    CHUNKS_A_THREAD = 2 /* in a block, so that no thread is idle while it is unpacked */
};

/* A block is several chunks down only if that takes at most this share of the spare memory. */
static const double MOST_OF_SPARE_MEMORY = 0.25;

static bool prepare_to_unpack(kt_row_blocks *blocks) {
    kt_context *ctx = blocks->ctx;
    const kt_array *trajectories = &blocks->array;
    double bytes_a_chunk_down = (double)(kt_chunk_size(trajectories) * trajectories->columns);
    size_t wanted = kt_ceil_div(CHUNKS_A_THREAD * (size_t)ctx->threads, trajectories->columns);
    blocks->block_chunks = kt_min(trajectories->chunks, wanted);
    if ((double)blocks->block_chunks * bytes_a_chunk_down >
        MOST_OF_SPARE_MEMORY * kt_spare_memory(ctx))
        blocks->block_chunks = 1;
    blocks->count = kt_ceil_div(trajectories->chunks, blocks->block_chunks);
    /* An odd number of cache lines, so that one row's columns do not evict each other. */
    size_t lines =
        kt_ceil_div(blocks->block_chunks * trajectories->chunk_rows, KT_DOUBLES_A_CACHE_LINE);
    blocks->stride = (lines | 1) * KT_DOUBLES_A_CACHE_LINE;

    KT_TRY(kt_require_memory(ctx, (double)blocks->block_chunks * bytes_a_chunk_down,
                             "reading the trajectories"));
    KT_TRY(KT_NEW(ctx, blocks->unpacked, blocks->stride * trajectories->columns));
    blocks->values = blocks->unpacked;
    return kt_chunks_open(ctx, trajectories, &blocks->chunks);
}

bool kt_row_blocks_open(kt_context *ctx, const kt_array *trajectories, kt_row_blocks *blocks) {
    *blocks = (kt_row_blocks){.ctx = ctx, .array = *trajectories};
    KT_TRY(kt_array_check(ctx, trajectories));
    blocks->values = kt_held_values(trajectories);
    if (!blocks->values)
        return prepare_to_unpack(blocks);
    blocks->count = 1;
    blocks->block_chunks = trajectories->chunks;
    blocks->rows = blocks->stride = trajectories->rows;
    return true;
}

bool kt_row_blocks_load(kt_row_blocks *blocks, size_t block) {
    assert(block < blocks->count);
    const kt_array *array = &blocks->array;
    size_t first_chunk = block * blocks->block_chunks;
    size_t first_row = first_chunk * array->chunk_rows;
    if (blocks->rows && blocks->first == first_row)
        return kt_proceed(blocks->ctx);

    size_t chunks = kt_min(blocks->block_chunks, array->chunks - first_chunk);
    blocks->rows = 0;
#pragma omp parallel for num_threads(blocks->ctx->threads) schedule(dynamic)
    for (size_t task = 0; task < chunks * array->columns; task++) {
        size_t column = task / chunks;
        size_t chunk = task % chunks;
        kt_chunk_read(&blocks->chunks, first_chunk + chunk, column,
                      blocks->unpacked + column * blocks->stride + chunk * array->chunk_rows);
    }
    KT_TRY(kt_proceed(blocks->ctx));
    blocks->first = first_row;
    blocks->rows = kt_min(chunks * array->chunk_rows, array->rows - first_row);
    return true;
}

void kt_row_blocks_close(kt_row_blocks *blocks) {
    kt_chunks_close(&blocks->chunks);
    free(blocks->unpacked);
    blocks->values = blocks->unpacked = NULL;
}
