/* Reads the trajectories by blocks of rows, so that they are never all unpacked at once. A block is
 * some chunks down and all columns across. Those of a store in memory are read where they lie, as
 * one block. */
#ifndef KT_STORE_ROW_BLOCKS_H
#define KT_STORE_ROW_BLOCKS_H

#include "store/array.h"

typedef struct {
    kt_context *ctx;
    kt_array array;
    kt_chunks chunks;
    size_t count; /* of blocks */
    /* Chunks down a block. It depends on the threads and the store, so no sum may follow it. */
    size_t block_chunks;

    /* The block last loaded: row `first + i` of column `j` is values[j * stride + i]. */
    size_t first, rows, stride;
    const double *values;
    double *unpacked; /* room for a block; NULL if the store is in memory */
} kt_row_blocks;

/* Close it even on failure. */
bool kt_row_blocks_open(kt_context *ctx, const kt_array *trajectories, kt_row_blocks *blocks);
/* Does nothing if that block is the one loaded. */
bool kt_row_blocks_load(kt_row_blocks *blocks, size_t block);
void kt_row_blocks_close(kt_row_blocks *blocks);

static inline size_t kt_block_of_row(const kt_row_blocks *blocks, size_t row) {
    return row / (blocks->block_chunks * blocks->array.chunk_rows);
}

#endif
