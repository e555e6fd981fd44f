#include "store/array.h"

#include "base/memory.h"

#include <math.h>
#include <omp.h>
#include <stdio.h>

/* The most that a chunk holds. Both are part of the format. 2 MiB of doubles keeps the files few,
 * and still gives a graph of a million nodes several chunks to compress at once. */
enum {
    CHUNK_ELEMENTS = 1 << 18,
    CHUNK_STRINGS = 1 << 16
};

kt_array kt_array_of(kt_store *store, const char *name, kt_element element, size_t rows,
                     size_t columns) {
    kt_array array = {.store = store,
                      .element = element,
                      .rows = rows,
                      .columns = columns,
                      .chunk_rows = 1,
                      .row_dimension = "node",
                      .column_dimension = "column"};
    assert(strlen(name) < sizeof array.name);
    snprintf(array.name, sizeof array.name, "%s", name);
    if (!rows) /* the tree of a single node */
        return array;
    size_t most_rows = kt_max(1, CHUNK_ELEMENTS / kt_max(columns, 1));
    if (element == KT_ELEMENT_STRING)
        most_rows = CHUNK_STRINGS;
    /* Zarr pads the last chunk to full size, so equal chunks waste least. */
    array.chunk_rows = kt_ceil_div(rows, kt_ceil_div(rows, most_rows));
    array.chunks = kt_ceil_div(rows, array.chunk_rows);
    return array;
}

kt_array kt_array_along(kt_array array, const char *rows, const char *columns) {
    assert(strlen(rows) < sizeof array.row_dimension);
    *stpncpy(array.row_dimension, rows, sizeof array.row_dimension - 1) = '\0';
    array.column_dimension = columns;
    return array;
}

kt_array kt_trajectory_array(kt_store *store, size_t nodes, size_t columns) {
    kt_array array = kt_array_of(store, "trajectories", KT_ELEMENT_REAL, nodes, 0);
    array.columns = columns;
    array.by_column = true;
    return array;
}

size_t kt_chunk_row_size(const kt_array *array) {
    assert(array->element != KT_ELEMENT_STRING);
    size_t element_size = array->element == KT_ELEMENT_UINT32 ? sizeof(uint32_t) : sizeof(double);
    return array->by_column ? element_size : kt_max(array->columns, 1) * element_size;
}

size_t kt_chunk_size(const kt_array *array) {
    return array->chunk_rows * kt_chunk_row_size(array);
}

bool kt_array_make_room(kt_context *ctx, const kt_array *array) {
    return array->store->operations->make_room(ctx, array);
}

bool kt_array_describe(kt_context *ctx, const kt_array *array) {
    return array->store->operations->describe(ctx, array);
}

bool kt_array_check(kt_context *ctx, const kt_array *array) {
    KT_TRY(kt_store_unchanged(ctx, array->store)); /* or a replaced array would be called damaged */
    return array->store->operations->check(ctx, array);
}

bool kt_chunks_open(kt_context *ctx, const kt_array *array, kt_chunks *chunks) {
    *chunks = (kt_chunks){.ctx = ctx, .array = *array};
    return array->store->operations->open_chunks(chunks);
}

void kt_chunks_close(kt_chunks *chunks) {
    if (chunks->state)
        chunks->array.store->operations->close_chunks(chunks);
    chunks->state = NULL;
}

bool kt_chunk_write(const kt_chunks *chunks, size_t chunk, size_t column, const void *values) {
    assert(chunk < chunks->array.chunks);
    KT_TRY(kt_proceed(chunks->ctx));
    return chunks->array.store->operations->write_chunk(chunks, chunk, column, values);
}

bool kt_chunk_read(const kt_chunks *chunks, size_t chunk, size_t column, void *values) {
    assert(chunk < chunks->array.chunks);
    KT_TRY(kt_proceed(chunks->ctx));
    return chunks->array.store->operations->read_chunk(chunks, chunk, column, values);
}

/* The program may call kt from a parallel region of its own. A region of one makes its thread
 * number 0. */
bool kt_chunk_read_alone(const kt_chunks *chunks, size_t chunk, size_t column, void *values) {
    bool ok;
#pragma omp parallel num_threads(1)
    ok = kt_chunk_read(chunks, chunk, column, values);
    return ok;
}

/* Either way a real is NaN there. Its bits differ only because format 1 has them so. */
void kt_chunk_pad(const kt_array *array, size_t chunk, void *values) {
    size_t rows = kt_rows_in_chunk(array, chunk);
    if (array->by_column) {
        for (size_t row = rows; row < array->chunk_rows; row++)
            ((double *)values)[row] = NAN;
        return;
    }
    size_t used = rows * kt_chunk_row_size(array);
    memset((char *)values + used, 0xff, kt_chunk_size(array) - used);
}

static void save_chunk(const kt_chunks *chunks, size_t chunk, const char *values) {
    const kt_array *array = &chunks->array;
    const char *start = values + chunk * kt_chunk_size(array);
    size_t rows = kt_rows_in_chunk(array, chunk);
    if (rows == array->chunk_rows) {
        kt_chunk_write(chunks, chunk, 0, start);
        return;
    }
    char *padded;
    if (!KT_NEW(chunks->ctx, padded, kt_chunk_size(array)))
        return;
    memcpy(padded, start, rows * kt_chunk_row_size(array));
    kt_chunk_pad(array, chunk, padded);
    kt_chunk_write(chunks, chunk, 0, padded);
    free(padded);
}

bool kt_array_save(kt_context *ctx, const kt_array *array, const void *values) {
    assert(!array->by_column);
    KT_TRY(kt_array_make_room(ctx, array));
    KT_TRY(kt_array_describe(ctx, array));
    kt_chunks chunks;
    if (kt_chunks_open(ctx, array, &chunks)) {
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic) if (array->chunks > 1)
        for (size_t chunk = 0; chunk < array->chunks; chunk++)
            save_chunk(&chunks, chunk, values);
    }
    kt_chunks_close(&chunks);
    return kt_proceed(ctx);
}

void *kt_held_values(const kt_array *array) {
    const kt_store_operations *operations = array->store->operations;
    return operations->held_values ? operations->held_values(array) : NULL;
}

void *kt_held_chunk(const kt_array *array, size_t chunk, size_t column) {
    assert(chunk < array->chunks && column < kt_max(array->columns, 1));
    char *values = kt_held_values(array);
    size_t first_row = column * array->rows + chunk * array->chunk_rows;
    return values ? values + first_row * kt_chunk_row_size(array) : NULL;
}

bool kt_array_hand_over(kt_context *ctx, const kt_array *array, void *values, bool *taken) {
    const kt_store_operations *operations = array->store->operations;
    *taken = false;
    if (!operations->adopt)
        return kt_array_save(ctx, array, values);
    *taken = operations->adopt(ctx, array, values);
    return *taken;
}

static bool read_whole(kt_context *ctx, const kt_array *array, char *values) {
    kt_chunks chunks;
    if (kt_chunks_open(ctx, array, &chunks)) {
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic) if (array->chunks > 1)
        for (size_t chunk = 0; chunk < array->chunks; chunk++)
            kt_chunk_read(&chunks, chunk, 0, values + chunk * kt_chunk_size(array));
    }
    kt_chunks_close(&chunks);
    return kt_proceed(ctx);
}

void *kt_array_load(kt_context *ctx, const kt_array *array) {
    assert(!array->by_column);
    if (!kt_array_check(ctx, array))
        return NULL;
    size_t size = array->chunks * kt_chunk_size(array);
    kt_path purpose = kt_path_format("reading %s/%s", array->store->path.text, array->name);
    if (!kt_require_memory(ctx, (double)size, purpose.text))
        return NULL;
    char *values;
    if (!KT_NEW(ctx, values, size))
        return NULL;
    if (read_whole(ctx, array, values) && kt_store_unchanged(ctx, array->store))
        return values;
    free(values);
    return NULL;
}

typedef struct {
    kt_chunks from, to;
    char *buffers; /* a chunk for each thread */
} copier;

static bool copy_chunks(kt_context *ctx, const kt_array *array, const kt_array *copy, copier *c) {
    KT_TRY(kt_chunks_open(ctx, array, &c->from));
    if (copy->store)
        KT_TRY(kt_chunks_open(ctx, copy, &c->to));
    KT_TRY(KT_NEW(ctx, c->buffers, (size_t)ctx->threads * kt_chunk_size(array)));
    size_t tasks = array->chunks * (array->by_column ? array->columns : 1);
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic) if (tasks > 1)
    for (size_t task = 0; task < tasks; task++) {
        size_t chunk = task % array->chunks;
        size_t column = task / array->chunks;
        char *values = c->buffers + (size_t)omp_get_thread_num() * kt_chunk_size(array);
        if (!kt_chunk_read(&c->from, chunk, column, values) || !copy->store)
            continue;
        kt_chunk_pad(array, chunk, values);
        kt_chunk_write(&c->to, chunk, column, values);
    }
    return kt_proceed(ctx);
}

bool kt_array_copy(kt_context *ctx, const kt_array *array, kt_store *target) {
    kt_array copy = *array;
    copy.store = target;
    KT_TRY(kt_array_check(ctx, array));
    if (target) {
        KT_TRY(kt_array_make_room(ctx, &copy));
        KT_TRY(kt_array_describe(ctx, &copy));
    }
    copier c = {0};
    bool copied = copy_chunks(ctx, array, &copy, &c);
    kt_chunks_close(&c.from);
    kt_chunks_close(&c.to);
    free(c.buffers);
    KT_TRY(copied);
    return kt_store_unchanged(ctx, array->store);
}
