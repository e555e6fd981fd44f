/* Arrays are packed into GraphBLAS objects and always unpacked again, so GraphBLAS never frees
 * them and it does not matter which allocator the program gave it. Accumulating into a full vector
 * lets it work in place, with no allocation in a step.
 *
 * GraphBLAS would share out the rows by their entries alone, and leave the short rows, which cost
 * several times as much an entry, to the end. So each band of rows is a matrix of its own, which
 * one thread multiplies. */
#include "graph/product.h"

#include "base/memory.h"
#include "graph/graphblas.h"

enum {
    ROW_COST = 8, /* in entries */
    LEAST_BAND_COST = 1 << 16,
    BANDS_A_THREAD = 64
};

typedef struct {
    size_t first_row, height;
    GrB_Matrix matrix;
    GrB_Vector y;
    bool packed;
} band;

struct kt_product {
    kt_context *ctx;
    const kt_rows *rows;
    size_t nodes;
    band *bands;
    size_t band_count;
    uint64_t *starts; /* each band's own, from 0 */
    double unit_weight;
    GrB_Vector x;
    GrB_Descriptor by_dot_products;
};

/* Leaves out the empty rows at the end, and any band without entries. */
static bool plan_bands(kt_product *p) {
    const kt_rows *rows = p->rows;
    size_t height = kt_row_at_cost(rows->starts, rows->count, 0, rows->starts[rows->count]);
    size_t cost = rows->starts[height] + ROW_COST * height;
    size_t most = kt_min(BANDS_A_THREAD * (size_t)p->ctx->threads, cost / LEAST_BAND_COST + 1);
    if (!KT_NEW(p->ctx, p->bands, most))
        return false;
    for (size_t part = 1, first = 0; part <= most; part++) {
        size_t end = kt_row_at_cost(rows->starts, rows->count, ROW_COST, cost * part / most);
        if (rows->starts[end] > rows->starts[first])
            p->bands[p->band_count++] = (band){first, end - first};
        first = end;
    }
    return kt_require_memory(p->ctx, (double)(height * sizeof *p->starts), "the product") &&
           KT_NEW(p->ctx, p->starts, height + most);
}

static void lend_band(kt_product *p, size_t index) {
    const kt_rows *rows = p->rows;
    band *b = &p->bands[index];
    uint64_t *starts = p->starts + b->first_row + index, first = rows->starts[b->first_row];
    for (size_t row = 0; row <= b->height; row++)
        starts[row] = rows->starts[b->first_row + row] - first;
    size_t entries = starts[b->height];
    uint64_t *columns = rows->columns + first;
    bool iso = !rows->weights;
    void *values = iso ? &p->unit_weight : rows->weights + first;
    b->packed =
        kt_graphblas_check(p->ctx, GrB_Matrix_new(&b->matrix, GrB_FP64, b->height, p->nodes)) &&
        kt_graphblas_check(p->ctx, GrB_Vector_new(&b->y, GrB_FP64, b->height)) &&
        kt_graphblas_check(
            p->ctx, GxB_Matrix_pack_CSR(b->matrix, &starts, &columns, &values,
                                        (b->height + 1) * sizeof *starts, entries * sizeof *columns,
                                        (iso ? 1 : entries) * sizeof(double), iso, false, NULL));
}

static void free_band(band *b) {
    GrB_Index *starts, *columns, sizes[3];
    void *values;
    bool iso, jumbled;
    if (b->packed &&
        GxB_Matrix_unpack_CSR(b->matrix, &starts, &columns, &values, &sizes[0], &sizes[1],
                              &sizes[2], &iso, &jumbled, NULL) != GrB_SUCCESS)
        return;
    GrB_Matrix_free(&b->matrix);
    GrB_Vector_free(&b->y);
}

bool kt_product_create(kt_context *ctx, const kt_rows *rows, size_t nodes, kt_product **product) {
    if (!KT_NEW(ctx, *product, 1))
        return false;
    kt_product *p = *product;
    *p = (kt_product){ctx, rows, nodes, .unit_weight = 1};
    if (!plan_bands(p) || !kt_graphblas_start(ctx) ||
        !kt_graphblas_check(ctx, GrB_Vector_new(&p->x, GrB_FP64, nodes)) ||
        !kt_graphblas_check(ctx, GrB_Descriptor_new(&p->by_dot_products)) ||
        !kt_graphblas_check(ctx, GxB_Desc_set(p->by_dot_products, GxB_AxB_METHOD, GxB_AxB_DOT)))
        return false;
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
    free(product->starts);
    free(product);
}

static bool lend_vector(kt_context *ctx, GrB_Vector vector, const double *values, size_t count) {
    void *lent = (void *)values;
    return kt_graphblas_check(
        ctx, GxB_Vector_pack_Full(vector, &lent, count * sizeof *values, false, NULL));
}

static bool take_back_vector(kt_context *ctx, GrB_Vector vector, const double *values) {
    void *returned = NULL;
    GrB_Index size;
    bool iso;
    return kt_graphblas_check(ctx, GxB_Vector_unpack_Full(vector, &returned, &size, &iso, NULL)) &&
           (returned == values ||
            kt_fail(ctx, KT_ERROR_LIBRARY, "this GraphBLAS does not multiply in place"));
}

static void add_band(const kt_product *p, const band *b, double *y) {
    GrB_Semiring semiring = p->rows->weights ? GrB_PLUS_TIMES_SEMIRING_FP64 : GxB_PLUS_SECOND_FP64;
    if (!lend_vector(p->ctx, b->y, y + b->first_row, b->height))
        return;
    kt_graphblas_check(
        p->ctx, GrB_mxv(b->y, NULL, GrB_PLUS_FP64, semiring, b->matrix, p->x, p->by_dot_products));
    take_back_vector(p->ctx, b->y, y + b->first_row);
}

bool kt_product_add(kt_product *product, const double *x, double *y) {
    kt_context *ctx = product->ctx;
    if (!lend_vector(ctx, product->x, x, product->nodes))
        return false;
    kt_graphblas_threading before = kt_graphblas_swap_threading((kt_graphblas_threading){1, 1});
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic) if (product->band_count > 1)
    for (size_t i = 0; i < product->band_count; i++)
        add_band(product, &product->bands[i], y);
    kt_graphblas_swap_threading(before);
    return take_back_vector(ctx, product->x, x) && ctx->status == KT_OK;
}
