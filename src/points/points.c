#include "points/points.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <math.h>

void kt_points_free(kt_points *points) {
    if (!points->lender)
        free(points->coordinates);
    kt_store_release(points->lender);
    free(points->sketches);
    free(points->point_of);
    free(points->first_nodes);
    *points = (kt_points){0};
}

static float sketch_value(double value) {
    return fabs(value) < KT_SKETCH_LEAST ? 0 : (float)value;
}

static void sketch_point(const double *point, size_t stride, float *sketch) {
    for (size_t axis = 0; axis < KT_SKETCH_AXES; axis++)
        sketch[axis] = axis < stride ? sketch_value(point[axis]) : 0;
    double squares = 0;
    for (size_t axis = KT_SKETCH_AXES; axis < stride; axis++)
        squares += point[axis] * point[axis];
    sketch[KT_SKETCH_REMAINDER] = sketch_value(sqrt(squares));
}

bool kt_points_sketch(kt_context *ctx, kt_points *points) {
    assert(!points->sketches);
    size_t floats = points->count * KT_SKETCH_SIZE;
    KT_TRY(kt_require_memory(ctx, (double)(floats * sizeof(float)), "comparing clusters"));
    KT_TRY(KT_NEW(ctx, points->sketches, floats));
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, points->count))
    for (size_t point = 0; point < points->count; point++)
        sketch_point(kt_point(points, point), points->stride,
                     points->sketches + point * KT_SKETCH_SIZE);
    return true;
}

static kt_slot slot_of_point(const void *points, size_t point) {
    return (kt_slot){.center = kt_point(points, point)};
}

bool kt_points_index(kt_context *ctx, const kt_points *points, kt_index *index) {
    *index = (kt_index){0};
    KT_TRY(kt_require_memory(ctx, kt_index_memory(points->count), "the k-d tree"));
    return kt_index_create(ctx, points->count, points->axes, slot_of_point, points, index);
}
