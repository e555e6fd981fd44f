#include "store/memory_store.h"

#include "base/memory.h"
#include "store/array.h"

typedef struct held_array {
    struct held_array *next;
    kt_array shape;
    char *values;          /* row after row, or column after column if it is chunked by column */
    size_t size, capacity; /* in bytes */
} held_array;

typedef struct {
    kt_store base;
    held_array *arrays;
    kt_names names;
} memory_store;

static held_array *find(const kt_array *array) {
    const memory_store *store = (const memory_store *)array->store;
    for (held_array *held = store->arrays; held; held = held->next)
        if (!strcmp(held->shape.name, array->name))
            return held;
    return NULL;
}

static held_array *find_or_add(kt_context *ctx, const kt_array *array) {
    held_array *held = find(array);
    if (held || !KT_NEW(ctx, held, 1))
        return held;
    memory_store *store = (memory_store *)array->store;
    *held = (held_array){.next = store->arrays, .shape = *array};
    store->arrays = held;
    return held;
}

static size_t bytes_of(const kt_array *array) {
    return array->rows * kt_chunk_row_size(array) * (array->by_column ? array->columns : 1);
}

/* The block grows by half at a time. Pages that are not yet written cost no memory, and large
 * blocks are moved by remapping them, so only the new columns count against the limit. */
static bool make_room(kt_context *ctx, const kt_array *array) {
    held_array *held = find_or_add(ctx, array);
    KT_TRY(held);
    size_t size = bytes_of(array);
    /* Asking what the process holds takes longer than a step on a small graph. */
    if (size / KT_HUGE_PAGE > held->size / KT_HUGE_PAGE)
        KT_TRY(kt_require_memory(ctx, (double)(size - held->size), "keeping the result in memory"));
    KT_TRY(KT_RESERVE(ctx, held->values, held->capacity, size));
    kt_prefer_huge_pages(held->values, held->capacity);
    held->shape = *array;
    held->size = size;
    return true;
}

/* Only this process has written the store, so a mismatch is a fault of kt's own. */
static bool check(kt_context *ctx, const kt_array *array) {
    const held_array *held = find(array);
    if (!held || held->shape.element != array->element || held->shape.rows != array->rows ||
        held->shape.columns != array->columns)
        return kt_fail(ctx, KT_ERROR_LIBRARY, "the array '%s' in memory does not fit its result",
                       array->name);
    return true;
}

static void *held_values(const kt_array *array) {
    const held_array *held = find(array);
    return held ? held->values : NULL;
}

static bool adopt(kt_context *ctx, const kt_array *array, void *values) {
    held_array *held = find_or_add(ctx, array);
    KT_TRY(held);
    assert(!held->values);
    held->values = values;
    held->size = held->capacity = bytes_of(array);
    return true;
}

static bool open_chunks(kt_chunks *chunks) {
    (void)chunks;
    assert(find(&chunks->array));
    return true;
}

static void close_chunks(kt_chunks *chunks) {
    (void)chunks;
}

static size_t bytes_in_chunk(const kt_array *array, size_t chunk) {
    return kt_rows_in_chunk(array, chunk) * kt_chunk_row_size(array);
}

static bool write_chunk(const kt_chunks *chunks, size_t chunk, size_t column, const void *values) {
    memcpy(kt_held_chunk(&chunks->array, chunk, column), values,
           bytes_in_chunk(&chunks->array, chunk));
    return true;
}

static bool read_chunk(const kt_chunks *chunks, size_t chunk, size_t column, void *values) {
    memcpy(values, kt_held_chunk(&chunks->array, chunk, column),
           bytes_in_chunk(&chunks->array, chunk));
    return true;
}

static bool save_names(kt_context *ctx, kt_store *store, const kt_names *names) {
    return kt_names_copy(ctx, names, &((memory_store *)store)->names);
}

static bool load_names(kt_context *ctx, kt_store *store, kt_names_kind kind, kt_names *names) {
    (void)kind;
    return kt_names_copy(ctx, &((memory_store *)store)->names, names);
}

static bool unchanged(kt_context *ctx, const kt_store *store) {
    (void)ctx, (void)store;
    return true;
}

static void destroy(kt_store *base) {
    memory_store *store = (memory_store *)base;
    while (store->arrays) {
        held_array *held = store->arrays;
        store->arrays = held->next;
        free(held->values);
        free(held);
    }
    kt_names_free(&store->names);
    free(store);
}

static const kt_store_operations OPERATIONS = {
    .make_room = make_room,
    .describe = check, /* making room has noted the shape */
    .check = check,
    .held_values = held_values,
    .adopt = adopt,
    .open_chunks = open_chunks,
    .close_chunks = close_chunks,
    .write_chunk = write_chunk,
    .read_chunk = read_chunk,
    .save_names = save_names,
    .load_names = load_names,
    .unchanged = unchanged,
    .destroy = destroy,
};

kt_store *kt_memory_store_create(kt_context *ctx) {
    memory_store *store;
    if (!KT_NEW(ctx, store, 1))
        return NULL;
    *store = (memory_store){.base = {.operations = &OPERATIONS,
                                     .path = kt_path_format("%s", KT_IN_MEMORY),
                                     .owners = 1}};
    return &store->base;
}
