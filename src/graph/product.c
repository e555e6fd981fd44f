/* Arrays are packed into GraphBLAS objects and always unpacked again, so GraphBLAS never frees
 * them and it does not matter which allocator the program gave it. Accumulating into a full vector
 * lets it work in place, with no allocation in a step. */
#include "graph/product.h"

#include "base/memory.h"
#include "graph/graphblas.h"

enum {
    WORTH_THREADS = 1 << 16
};

struct kt_product {
    kt_context *ctx;
    kt_rows *rows;
    size_t nodes;
    size_t height; /* without the empty rows at the end */
    bool packed;
    double *unit_weight;
    GrB_Matrix matrix;
    GrB_Vector x, y;
    GrB_Descriptor by_dot_products;
};

static bool lend_rows(kt_product *product) {
    kt_rows lent = *product->rows;
    size_t slots = lent.starts[lent.count] + 1;
    bool iso = !lent.weights;
    void *values = iso ? product->unit_weight : lent.weights;
    product->packed = kt_graphblas_check(
        product->ctx,
        GxB_Matrix_pack_CSR(product->matrix, &lent.starts, &lent.columns, &values,
                            (lent.count + 1) * sizeof *lent.starts, slots * sizeof *lent.columns,
                            (iso ? 1 : slots) * sizeof(double), iso, false, NULL));
    return product->packed;
}

static void take_back_rows(kt_product *product) {
    kt_rows *rows = product->rows;
    void *values = NULL;
    GrB_Index sizes[3];
    bool iso, jumbled;
    if (GxB_Matrix_unpack_CSR(product->matrix, &rows->starts, &rows->columns, &values, &sizes[0],
                              &sizes[1], &sizes[2], &iso, &jumbled, NULL) != GrB_SUCCESS)
        return;
    *(rows->weights ? &rows->weights : &product->unit_weight) = values;
}

bool kt_product_create(kt_context *ctx, kt_rows *rows, size_t nodes, kt_product **product) {
    if (!KT_NEW_ZEROED(ctx, *product, 1))
        return false;
    kt_product *p = *product;
    *p = (kt_product){.ctx = ctx, .rows = rows, .nodes = nodes};
    for (size_t high = rows->count; p->height < high;) {
        size_t middle = (p->height + high) / 2;
        if (rows->starts[middle] < rows->starts[rows->count])
            p->height = middle + 1;
        else
            high = middle;
    }
    if (!p->height)
        return true;
    if (!KT_NEW(ctx, p->unit_weight, 1))
        return false;
    *p->unit_weight = 1;
    return kt_graphblas_start(ctx) &&
           kt_graphblas_check(ctx, GrB_Matrix_new(&p->matrix, GrB_FP64, p->height, nodes)) &&
           kt_graphblas_check(ctx, GrB_Vector_new(&p->x, GrB_FP64, nodes)) &&
           kt_graphblas_check(ctx, GrB_Vector_new(&p->y, GrB_FP64, p->height)) &&
           kt_graphblas_check(ctx, GrB_Descriptor_new(&p->by_dot_products)) &&
           kt_graphblas_check(ctx, GxB_Desc_set(p->by_dot_products, GxB_AxB_METHOD, GxB_AxB_DOT)) &&
           lend_rows(p);
}

void kt_product_free(kt_product *product) {
    if (!product)
        return;
    if (product->packed)
        take_back_rows(product);
    GrB_Matrix_free(&product->matrix);
    GrB_Vector_free(&product->x);
    GrB_Vector_free(&product->y);
    GrB_Descriptor_free(&product->by_dot_products);
    free(product->unit_weight);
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

bool kt_product_add(kt_product *product, const double *x, double *y) {
    kt_context *ctx = product->ctx;
    if (!product->packed)
        return true;
    if (!lend_vector(ctx, product->x, x, product->nodes))
        return false;
    bool ok = lend_vector(ctx, product->y, y, product->height);
    if (ok) {
        GrB_Semiring semiring =
            product->rows->weights ? GrB_PLUS_TIMES_SEMIRING_FP64 : GxB_PLUS_SECOND_FP64;
        /* All the threads or one, as their binding needs. */
        bool large = product->rows->starts[product->height] >= WORTH_THREADS;
        kt_graphblas_threading before =
            kt_graphblas_swap_threading((kt_graphblas_threading){large ? ctx->threads : 1, 1});
        ok =
            kt_graphblas_check(ctx, GrB_mxv(product->y, NULL, GrB_PLUS_FP64, semiring,
                                            product->matrix, product->x, product->by_dot_products));
        kt_graphblas_swap_threading(before);
        ok = take_back_vector(ctx, product->y, y) && ok;
    }
    return take_back_vector(ctx, product->x, x) && ok;
}
