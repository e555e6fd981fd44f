/* Arrays in a store of either kind: whole, or a chunk at a time. */
#ifndef KT_STORE_ARRAY_H
#define KT_STORE_ARRAY_H

#include "store/store.h"

/* An array whose chunks hold whole rows. */
kt_array kt_array_of(kt_store *store, const char *name, kt_element element, size_t rows,
                     size_t columns);
/* Names the dimensions of an array whose rows are not the nodes. `columns` must be static. */
kt_array kt_array_along(kt_array array, const char *rows, const char *columns);
/* The trajectories, which are made a column at a time, and so chunked by column. */
kt_array kt_trajectory_array(kt_store *store, size_t nodes, size_t columns);

/* The last chunk may have fewer than the others. */
static inline size_t kt_rows_in_chunk(const kt_array *array, size_t chunk) {
    return kt_min(array->chunk_rows, array->rows - chunk * array->chunk_rows);
}

/* The bytes of one row of a chunk, and of a whole chunk. */
size_t kt_chunk_row_size(const kt_array *array);
size_t kt_chunk_size(const kt_array *array);

/* Whole arrays in row-major order, in parallel. */
bool kt_array_save(kt_context *ctx, const kt_array *array, const void *values);
/* The caller frees the values. NULL on failure. */
void *kt_array_load(kt_context *ctx, const kt_array *array);
/* Where the values lie, if the store is in memory, and otherwise NULL: row after row, or column
 * after column if the array is chunked by column. They stay there until it is given room again. */
void *kt_held_values(const kt_array *array);
/* As kt_array_save, but a store in memory takes over the block instead of copying it. Once `*taken`
 * is set, the caller must no longer free or change it. */
bool kt_array_hand_over(kt_context *ctx, const kt_array *array, void *values, bool *taken);
/* Makes the same array in another store, holding only a chunk for each thread. With no `target`, it
 * only reads it. */
bool kt_array_copy(kt_context *ctx, const kt_array *array, kt_store *target);

/* To write by chunks: make room, write them, and describe the array. An array that is chunked by
 * column may be given room again for more columns, while no thread is at work on it. */
bool kt_array_make_room(kt_context *ctx, const kt_array *array);
bool kt_array_describe(kt_context *ctx, const kt_array *array);
/* Before reading by chunks: fails unless the store has the array, with this shape. */
bool kt_array_check(kt_context *ctx, const kt_array *array);

/* Close it even on failure. One that is all zeros may be closed too. */
bool kt_chunks_open(kt_context *ctx, const kt_array *array, kt_chunks *chunks);
void kt_chunks_close(kt_chunks *chunks);

/* Both are for the threads of a parallel region. `values` always has room for a whole chunk.
 * `column` is 0 unless the array is chunked by column. */
bool kt_chunk_write(const kt_chunks *chunks, size_t chunk, size_t column, const void *values);
/* Fails with KT_ERROR_INPUT if the chunk is missing or damaged. */
bool kt_chunk_read(const kt_chunks *chunks, size_t chunk, size_t column, void *values);

/* Where a chunk lies in a store in memory, which has no room for its padding; NULL for another
 * store. Filling it there does what kt_chunk_write would. */
void *kt_held_chunk(const kt_array *array, size_t chunk, size_t column);

/* kt_chunk_read outside a parallel region of kt's. */
bool kt_chunk_read_alone(const kt_chunks *chunks, size_t chunk, size_t column, void *values);

/* Fills what a chunk has past the array's last row. Call it before writing the chunk. */
void kt_chunk_pad(const kt_array *array, size_t chunk, void *values);

#endif
