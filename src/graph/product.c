/* Lending. SuiteSparse's "pack" moves an array into a GraphBLAS object without a copy, and "unpack"
 * moves it out again. In between, GraphBLAS believes that it owns the array. But it does not change
 * an input, and it adds to a full vector in place. Every array is unpacked before its object is
 * freed, so GraphBLAS never frees one. That is why an array may be a part of a larger one, and why
 * it does not matter which allocator the program gave GraphBLAS.
 *
 * Bands. GraphBLAS would share out the rows by their entries alone, and leave the short rows, which
 * cost several times as much an entry, to the end. So kt cuts the rows into bands of equal cost.
 * Each band is a matrix of its own, which one of kt's threads multiplies. */
#include "graph/product.h"

#include "base/memory.h"
#include "graph/graphblas.h"

enum {
    ROW_COST = 8, /* starting and ending a row takes about as long as so many entries */
    LEAST_BAND_COST = 1 << 16, /* a smaller band would not repay the calls to GraphBLAS */
    BANDS_PER_THREAD = 64      /* enough that the threads finish at nearly the same time */
};

typedef struct {
    size_t first_row, height;
    GrB_Matrix matrix;
    GrB_Vector y; /* holds the band's part of the result during a product */
    bool lent;    /* whether `matrix` holds arrays of ours */
} band;

struct kt_product {
    kt_context *ctx;
    const kt_rows *rows;
    size_t nodes;
    band *bands;
    size_t band_count;
    /* A matrix's row starts must begin at 0, so they cannot be lent as they are. These are copies,
     * height + 1 for each band. */
    uint64_t *band_starts;
    double unit_weight; /* the one value of all entries of an unweighted matrix */
    GrB_Vector x;
    GrB_Descriptor by_dot_products; /* has each row summed in the order of its entries */
};

/* Leaves out the empty rows at the end, and any band without entries. */
static bool plan_bands(kt_product *p) {
    const kt_rows *rows = p->rows;
    size_t entries = rows->starts[rows->count];
    size_t used_rows = kt_row_at_cost(rows->starts, rows->count, 0, entries);
    size_t cost = entries + ROW_COST * used_rows;
    size_t parts = kt_min(BANDS_PER_THREAD * (size_t)p->ctx->threads, cost / LEAST_BAND_COST + 1);
    KT_TRY(KT_NEW(p->ctx, p->bands, parts));
    size_t first = 0;
    for (size_t part = 1; part <= parts; part++) {
        size_t end = kt_row_at_cost(rows->starts, rows->count, ROW_COST, cost * part / parts);
        assert(end <= used_rows);
        if (rows->starts[end] > rows->starts[first])
            p->bands[p->band_count++] = (band){.first_row = first, .height = end - first};
        first = end;
    }
    KT_TRY(kt_require_memory_often(p->ctx, (double)(used_rows * sizeof *p->band_starts),
                                   "the product"));
    return KT_NEW(p->ctx, p->band_starts, used_rows + parts);
}

static bool lend_band(kt_product *p, size_t index) {
    kt_context *ctx = p->ctx;
    const kt_rows *rows = p->rows;
    band *b = &p->bands[index];
    size_t first_entry = rows->starts[b->first_row];
    uint64_t *starts = p->band_starts + b->first_row + index; /* each band before has one extra */
    for (size_t row = 0; row <= b->height; row++)
        starts[row] = rows->starts[b->first_row + row] - first_entry;
    size_t entries = starts[b->height];
    uint64_t *columns = rows->columns + first_entry;

    bool iso = !rows->weights; /* GraphBLAS's word for a matrix that stores one value for all */
    bool jumbled = false;      /* and for one whose rows are not sorted */
    void *values = iso ? &p->unit_weight : rows->weights + first_entry;
    size_t value_count = iso ? 1 : entries;
    KT_TRY(kt_graphblas_check(ctx, GrB_Matrix_new(&b->matrix, GrB_FP64, b->height, p->nodes)));
    KT_TRY(kt_graphblas_check(ctx, GrB_Vector_new(&b->y, GrB_FP64, b->height)));
    GrB_Info info = GxB_Matrix_pack_CSR(b->matrix, &starts, &columns, &values,
                                        (b->height + 1) * sizeof *starts, entries * sizeof *columns,
                                        value_count * sizeof(double), iso, jumbled, NULL);
    b->lent = kt_graphblas_check(ctx, info);
    return b->lent;
}

static bool take_back_band(band *b) {
    GrB_Index *starts, *columns;
    void *values;
    GrB_Index start_bytes, column_bytes, value_bytes;
    bool iso, jumbled;
    return GxB_Matrix_unpack_CSR(b->matrix, &starts, &columns, &values, &start_bytes, &column_bytes,
                                 &value_bytes, &iso, &jumbled, NULL) == GrB_SUCCESS;
}

static void free_band(band *b) {
    /* Better to leak the objects than to have GraphBLAS free our arrays. */
    if (b->lent && !take_back_band(b))
        return;
    GrB_Matrix_free(&b->matrix);
    GrB_Vector_free(&b->y);
}

bool kt_product_create(kt_context *ctx, const kt_rows *rows, size_t nodes, kt_product **product) {
    KT_TRY(KT_NEW(ctx, *product, 1));
    kt_product *p = *product;
    *p = (kt_product){.ctx = ctx, .rows = rows, .nodes = nodes, .unit_weight = 1};
    KT_TRY(plan_bands(p));
    KT_TRY(kt_graphblas_start(ctx));
    KT_TRY(kt_graphblas_check(ctx, GrB_Vector_new(&p->x, GrB_FP64, nodes)));
    KT_TRY(kt_graphblas_check(ctx, GrB_Descriptor_new(&p->by_dot_products)));
    KT_TRY(kt_graphblas_check(ctx, GxB_Desc_set(p->by_dot_products, GxB_AxB_METHOD, GxB_AxB_DOT)));
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic) if (p->band_count > 1)
    for (size_t i = 0; i < p->band_count; i++)
        lend_band(p, i);
    return ctx->status == KT_OK;
}

void kt_product_free(kt_product *product) {
    if (!product)
        return;
    for (size_t i = 0; i < product->band_count; i++)
        free_band(&product->bands[i]);
    GrB_Vector_free(&product->x);
    GrB_Descriptor_free(&product->by_dot_products);
    free(product->bands);
    free(product->band_starts);
    free(product);
}

static bool lend_vector(kt_context *ctx, GrB_Vector vector, const double *values, size_t count) {
    void *lent = (void *)values; /* packing sets this pointer to NULL */
    bool iso = false;
    GrB_Info info = GxB_Vector_pack_Full(vector, &lent, count * sizeof *values, iso, NULL);
    return kt_graphblas_check(ctx, info);
}

static bool take_back_vector(kt_context *ctx, GrB_Vector vector, const double *values) {
    void *returned = NULL;
    GrB_Index bytes;
    bool iso;
    KT_TRY(kt_graphblas_check(ctx, GxB_Vector_unpack_Full(vector, &returned, &bytes, &iso, NULL)));
    if (returned != values)
        return kt_fail(ctx, KT_ERROR_LIBRARY, "this GraphBLAS does not multiply in place");
    return true;
}

static void multiply_band(const kt_product *p, const band *b, double *y) {
    /* PLUS_SECOND sums the elements of x, and reads no weights. */
    GrB_Semiring semiring = p->rows->weights ? GrB_PLUS_TIMES_SEMIRING_FP64 : GxB_PLUS_SECOND_FP64;
    if (!lend_vector(p->ctx, b->y, y + b->first_row, b->height))
        return;
    GrB_Info info =
        GrB_mxv(b->y, NULL, GrB_PLUS_FP64, semiring, b->matrix, p->x, p->by_dot_products);
    kt_graphblas_check(p->ctx, info);
    take_back_vector(p->ctx, b->y, y + b->first_row);
}

bool kt_product_add(kt_product *product, const double *x, double *y) {
    kt_context *ctx = product->ctx;
    KT_TRY(lend_vector(ctx, product->x, x, product->nodes));
    kt_graphblas_begin_serial();
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic) if (product->band_count > 1)
    for (size_t i = 0; i < product->band_count; i++)
        multiply_band(product, &product->bands[i], y);
    kt_graphblas_end_serial();
    KT_TRY(take_back_vector(ctx, product->x, x));
    return ctx->status == KT_OK;
}
