#include "cluster/restarts.h"

#include "base/hash.h"
#include "base/memory.h"
#include "cluster/hartigan.h"
#include "cluster/lloyd.h"
#include "search/kernels.h"

#include <math.h>

typedef struct {
    kt_context *ctx;
    const kt_weighted_points *points;
    uint64_t random;
    kt_partition partition;
    /* A point's cost is its weight times its squared distance from the nearest centre. These are by
     * point: with the centres so far, and with a candidate too. */
    double *costs, *trial, *best_trial;
} restart;

static size_t draw_by_cost(restart *r, double total) {
    double left = kt_random_unit(&r->random) * total;
    size_t point = 0;
    for (; point + 1 < r->points->count && left >= r->costs[point]; point++)
        left -= r->costs[point];
    return point;
}

/* Fills `trial`, and returns its sum. */
static double try_candidate(const restart *r, size_t candidate, bool is_first) {
    const kt_weighted_points *points = r->points;
    const kt_kernels *kernels = kt_kernels_of(r->ctx);
    const double *center = kt_weighted_point(points, candidate);
    double total = 0;
    for (size_t point = 0; point < points->count; point++) {
        double cost = points->weights[point] *
                      kernels->distance(kt_weighted_point(points, point), center, points->stride);
        r->trial[point] = is_first || cost < r->costs[point] ? cost : r->costs[point];
        total += r->trial[point];
    }
    return total;
}

static void swap_arrays(double **a, double **b) {
    double *former = *a;
    *a = *b;
    *b = former;
}

/* `total` is the sum of the costs. Returns what that becomes. */
static double choose_center(restart *r, size_t cluster, double total) {
    size_t stride = r->points->stride;
    size_t candidates = cluster ? 2 + (size_t)log((double)r->partition.k) : 1;
    double best = INFINITY;
    for (size_t i = 0; i < candidates; i++) {
        size_t candidate = draw_by_cost(r, total);
        double with_candidate = try_candidate(r, candidate, cluster == 0);
        if (with_candidate < best) {
            best = with_candidate;
            swap_arrays(&r->trial, &r->best_trial);
            memcpy(r->partition.centers + cluster * stride, kt_weighted_point(r->points, candidate),
                   stride * sizeof(double));
        }
    }
    swap_arrays(&r->costs, &r->best_trial);
    return best;
}

static bool choose_centers(restart *r) {
    double total = 0;
    for (size_t point = 0; point < r->points->count; point++) {
        r->costs[point] = r->points->weights[point]; /* the first centre is a random node */
        total += r->costs[point];
    }
    for (size_t cluster = 0; cluster < r->partition.k && kt_proceed(r->ctx); cluster++)
        total = choose_center(r, cluster, total);
    return kt_proceed(r->ctx);
}

static bool run_restart(restart *r, size_t k, size_t number, const kt_restarts *restarts) {
    size_t count = r->points->count, values = k * r->points->stride;
    KT_TRY(kt_partition_create(r->ctx, r->points, k, &r->partition));
    KT_TRY(KT_NEW(r->ctx, r->costs, count));
    KT_TRY(KT_NEW(r->ctx, r->trial, count));
    KT_TRY(KT_NEW(r->ctx, r->best_trial, count));
    KT_TRY(choose_centers(r));
    kt_lloyd_outcome outcome;
    KT_TRY(kt_lloyd(r->ctx, r->points, 1, &r->partition, &outcome));
    KT_TRY(kt_hartigan(r->ctx, r->points, &r->partition));
    double sum_of_squares = kt_sum_of_squares(r->ctx, r->points, &r->partition, 1);
    memcpy(restarts->centers + number * values, r->partition.centers, values * sizeof(double));
    restarts->order[number] = (kt_keyed){kt_key_of_real(sum_of_squares), number};
    return true;
}

static double memory_needed(const kt_context *ctx, const kt_weighted_points *points, size_t k,
                            size_t count) {
    double each = kt_partition_memory(points->count, k, points->stride) +
                  kt_lloyd_memory(points->count, k, 1) +
                  (double)(3 * points->count * sizeof(double));
    return each * (double)kt_min(count, (size_t)ctx->threads) +
           (double)(count * k * points->stride * sizeof(double));
}

bool kt_restarts_run(kt_context *ctx, const kt_weighted_points *points, size_t k, size_t count,
                     uint64_t seed, kt_restarts *restarts) {
    *restarts = (kt_restarts){.count = count};
    KT_TRY(kt_require_memory(ctx, memory_needed(ctx, points, k, count), "refining"));
    KT_TRY(KT_NEW(ctx, restarts->centers, count * k * points->stride));
    KT_TRY(KT_NEW(ctx, restarts->order, count));
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic)
    for (size_t number = 0; number < count; number++) {
        restart r = {.ctx = ctx,
                     .points = points,
                     .random = kt_random_stream(seed, KT_FOR_RESTARTS, number)};
        run_restart(&r, k, number, restarts);
        kt_partition_free(&r.partition);
        free(r.costs);
        free(r.trial);
        free(r.best_trial);
    }
    KT_TRY(kt_proceed(ctx));
    kt_sort_serially(restarts->order, count);
    return true;
}

void kt_restarts_free(kt_restarts *restarts) {
    free(restarts->centers);
    free(restarts->order);
    *restarts = (kt_restarts){0};
}
