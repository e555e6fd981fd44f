/* A store holds named arrays, in a Zarr folder (zarr.h) or in memory (memory_store.h). The stages
 * of a job write and read them through array.h, and do not know which it is.
 *
 * Arrays move in chunks. Their size follows from the array's shape alone, so work that is divided
 * by chunks gives the same bits from either kind of store. */
#ifndef KT_STORE_STORE_H
#define KT_STORE_STORE_H

#include "base/files.h"
#include "names/names.h"

typedef struct kt_store kt_store;

typedef enum {
    KT_ELEMENT_REAL, /* double */
    KT_ELEMENT_INT64,
    KT_ELEMENT_UINT32,
    KT_ELEMENT_STRING /* only the names, which have operations of their own */
} kt_element;

enum {
    KT_ARRAY_NAME_SIZE = 64
};

/* Where an array is, and its shape. It owns nothing, and the array need not exist yet. */
typedef struct {
    kt_store *store;
    char name[KT_ARRAY_NAME_SIZE];
    kt_element element;
    size_t rows, columns;      /* 0 columns make a vector */
    size_t chunk_rows, chunks; /* the rows of each chunk, and the chunks down the array */
    char row_dimension[KT_ARRAY_NAME_SIZE]; /* its name and that of the columns, for xarray */
    const char *column_dimension;
    bool by_column; /* a chunk holds part of one column, and not whole rows */
} kt_array;

/* An array opened for all of the context's threads to move its chunks. */
typedef struct {
    kt_context *ctx;
    kt_array array;
    void *state; /* the store's own */
} kt_chunks;

/* How the nodes are named, which decides what a store must hold. */
typedef enum {
    KT_NAMES_ONE_TO_N, /* nothing */
    KT_NAMES_INTEGER,
    KT_NAMES_TEXT
} kt_names_kind;

/* What a kind of store provides. The functions of like names, here and in array.h, say what each
 * does. */
typedef struct {
    bool (*make_room)(kt_context *ctx, const kt_array *array);
    bool (*describe)(kt_context *ctx, const kt_array *array);
    bool (*check)(kt_context *ctx, const kt_array *array);
    /* Only a store in memory has these two. */
    void *(*held_values)(const kt_array *array);
    bool (*adopt)(kt_context *ctx, const kt_array *array, void *values);

    bool (*open_chunks)(kt_chunks *chunks);
    void (*close_chunks)(kt_chunks *chunks);
    bool (*write_chunk)(const kt_chunks *chunks, size_t chunk, size_t column, const void *values);
    bool (*read_chunk)(const kt_chunks *chunks, size_t chunk, size_t column, void *values);

    bool (*save_names)(kt_context *ctx, kt_store *store, const kt_names *names);
    bool (*load_names)(kt_context *ctx, kt_store *store, kt_names_kind kind, kt_names *names);

    bool (*unchanged)(kt_context *ctx, const kt_store *store);
    void (*destroy)(kt_store *store);
} kt_store_operations;

/* The first member of each kind of store. */
struct kt_store {
    const kt_store_operations *operations;
    kt_path path;         /* for messages */
    atomic_size_t owners; /* results share a store, and never write to one that they share */
};

/* A new store has one owner. Both take NULL too. */
kt_store *kt_store_share(kt_store *store);
void kt_store_release(kt_store *store);

/* Fails if another job has replaced the store since it was opened. Call it after reading. */
bool kt_store_unchanged(kt_context *ctx, const kt_store *store);

kt_names_kind kt_names_kind_of(const kt_names *names);
bool kt_store_save_names(kt_context *ctx, kt_store *store, const kt_names *names);
/* Free the names even on failure. */
bool kt_store_load_names(kt_context *ctx, kt_store *store, kt_names_kind kind, size_t count,
                         kt_names *names);

#endif
