#include "store/zarr.h"

#include "base/file_names.h"
#include "base/memory.h"
#include "store/array.h"
#include "store/chunk_file.h"
#include "store/json.h"
#include "store/zarr_names.h"

#include <fcntl.h>
#include <omp.h>
#include <unistd.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "chunks are written as they lie in memory");

typedef struct {
    kt_store base;
    kt_path result; /* the folder around the store, if it was opened */
    int run_file;   /* −1 if it was not */
} zarr_store;

bool kt_zarr_make_group(kt_context *ctx, const char *path) {
    static const char group[] = "{\"zarr_format\": 2}\n";
    KT_TRY(kt_make_folder(ctx, path));
    return kt_write_file(ctx, kt_path_join(path, ".zgroup").text, group, sizeof group - 1);
}

bool kt_zarr_is_group(const char *path) {
    return kt_exists(kt_path_join(path, ".zgroup").text);
}

static json_t *dimensions(size_t rows, size_t columns) {
    if (columns)
        return json_pack("[I,I]", (json_int_t)rows, (json_int_t)columns);
    return json_pack("[I]", (json_int_t)rows);
}

/* NULL if memory ran out. The level is only advice to other writers: a frame describes itself. */
static json_t *metadata_of(const kt_array *array) {
    static const char *const dtypes[] = {[KT_ELEMENT_REAL] = "<f8",
                                         [KT_ELEMENT_INT64] = "<i8",
                                         [KT_ELEMENT_UINT32] = "<u4",
                                         [KT_ELEMENT_STRING] = "|O"};
    json_t *shape = dimensions(array->rows, array->columns);
    json_t *chunks = dimensions(array->chunk_rows, array->by_column ? 1 : array->columns);
    json_t *fill = array->element == KT_ELEMENT_REAL ? json_string("NaN") : json_null();
    json_t *filters =
        array->element == KT_ELEMENT_STRING ? json_pack("[{s:s}]", "id", "vlen-utf8") : json_null();
    json_t *compressor = json_pack("{s:s,s:i}", "id", "zstd", "level", 1);
    return json_pack("{s:i,s:o,s:o,s:s,s:s,s:o,s:o,s:o,s:s}", "zarr_format", 2, "shape", shape,
                     "chunks", chunks, "dtype", dtypes[array->element], "order", "C", "fill_value",
                     fill, "filters", filters, "compressor", compressor, "dimension_separator",
                     ".");
}

static kt_path metadata_path(const kt_array *array) {
    return kt_path_format("%s/%s/.zarray", array->store->path.text, array->name);
}

static bool make_room(kt_context *ctx, const kt_array *array) {
    return kt_make_folder(ctx, kt_path_join(array->store->path.text, array->name).text);
}

/* It releases `json`, which is NULL if memory ran out. */
static bool save_json(kt_context *ctx, const char *path, json_t *json) {
    KT_TRY(kt_json_made(ctx, json));
    bool ok = kt_json_save(ctx, path, json);
    json_decref(json);
    return ok;
}

/* The attribute is xarray's. kt does not read it, and so opens a store that lacks it. */
static bool describe(kt_context *ctx, const kt_array *array) {
    KT_TRY(save_json(ctx, metadata_path(array).text, metadata_of(array)));
    kt_path attributes = kt_path_format("%s/%s/.zattrs", array->store->path.text, array->name);
    json_t *names = array->columns
                        ? json_pack("[s,s]", array->row_dimension, array->column_dimension)
                        : json_pack("[s]", array->row_dimension);
    return save_json(ctx, attributes.text, json_pack("{s:o}", "_ARRAY_DIMENSIONS", names));
}

/* The shape fixes all of the metadata, so the file must equal what would be written. */
static bool check(kt_context *ctx, const kt_array *array) {
    kt_path path = metadata_path(array);
    json_t *found = kt_json_load(ctx, path.text);
    KT_TRY(found);
    json_t *expected = metadata_of(array);
    bool made = kt_json_made(ctx, expected);
    bool equal = json_equal(expected, found);
    json_decref(expected);
    json_decref(found);
    KT_TRY(made);
    if (!equal)
        return kt_fail(ctx, KT_ERROR_INPUT,
                       "%s: damaged: it does not describe the array that run.json does; restore "
                       "the result or run it again",
                       path.text);
    return true;
}

static bool open_chunks(kt_chunks *chunks) {
    kt_context *ctx = chunks->ctx;
    kt_codec *codecs; /* one for each thread */
    KT_TRY(KT_NEW(ctx, codecs, (size_t)ctx->threads));
    for (int thread = 0; thread < ctx->threads; thread++)
        codecs[thread] = (kt_codec){.ctx = ctx};
    chunks->state = codecs;
    return true;
}

static void close_chunks(kt_chunks *chunks) {
    kt_codec *codecs = chunks->state;
    for (int thread = 0; thread < chunks->ctx->threads; thread++)
        kt_codec_free(&codecs[thread]);
    free(codecs);
}

static kt_codec *own_codec(const kt_chunks *chunks) {
    assert(omp_get_thread_num() < chunks->ctx->threads);
    return (kt_codec *)chunks->state + omp_get_thread_num();
}

static bool write_chunk(const kt_chunks *chunks, size_t chunk, size_t column, const void *values) {
    const kt_array *array = &chunks->array;
    return kt_chunk_file_write(own_codec(chunks), kt_chunk_path(array, chunk, column).text,
                               array->element, values, kt_chunk_size(array));
}

static bool read_chunk(const kt_chunks *chunks, size_t chunk, size_t column, void *values) {
    const kt_array *array = &chunks->array;
    return kt_chunk_file_read(own_codec(chunks), kt_chunk_path(array, chunk, column).text, values,
                              kt_chunk_size(array));
}

/* A commit always puts a new run.json in place. The open file keeps its inode from being reused. */
static bool unchanged(kt_context *ctx, const kt_store *base) {
    const zarr_store *store = (const zarr_store *)base;
    if (store->run_file < 0)
        return true;
    if (!kt_is_open_file(store->run_file, kt_path_join(store->result.text, KT_RUN_FILE).text))
        return kt_fail(ctx, KT_ERROR_INPUT,
                       "%s: the result was replaced while it was read; try again",
                       store->result.text);
    return true;
}

static void destroy(kt_store *base) {
    zarr_store *store = (zarr_store *)base;
    if (store->run_file >= 0)
        close(store->run_file);
    free(store);
}

static const kt_store_operations OPERATIONS = {.make_room = make_room,
                                               .describe = describe,
                                               .check = check,
                                               .open_chunks = open_chunks,
                                               .close_chunks = close_chunks,
                                               .write_chunk = write_chunk,
                                               .read_chunk = read_chunk,
                                               .save_names = kt_zarr_save_names,
                                               .load_names = kt_zarr_load_names,
                                               .unchanged = unchanged,
                                               .destroy = destroy};

kt_store *kt_zarr_create(kt_context *ctx, const char *path) {
    zarr_store *store;
    if (!KT_NEW(ctx, store, 1))
        return NULL;
    *store = (zarr_store){
        .base = {.operations = &OPERATIONS, .path = kt_path_format("%s", path), .owners = 1},
        .run_file = -1};
    return &store->base;
}

kt_store *kt_zarr_open(kt_context *ctx, const char *folder) {
    zarr_store *store =
        (zarr_store *)kt_zarr_create(ctx, kt_path_join(folder, KT_STORE_FOLDER).text);
    if (!store)
        return NULL;
    store->result = kt_path_format("%s", folder);
    /* If this fails, reading run.json will too, and will say why. */
    store->run_file = open(kt_path_join(folder, KT_RUN_FILE).text, O_RDONLY | O_CLOEXEC);
    return &store->base;
}
