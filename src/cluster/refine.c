#include "cluster/refine.h"

#include "base/memory.h"
#include "base/progress.h"
#include "cluster/cells.h"
#include "cluster/lloyd.h"
#include "cluster/restarts.h"

/* These are tuned for the lowest sum of squares in about the time of linking. A change to one
 * changes what a seed gives. */
enum {
    POINTS_A_CELL = 32,
    FEWEST_CELLS = 512,
    MOST_CELLS = 4096,
    CELLS_A_CLUSTER = 4, /* at least */
    MOST_RESTARTS = 32,
    RESTART_BUDGET = 1 << 23, /* in cells times clusters, for all restarts together */
    MOST_FINALISTS = 3,       /* restarts that go on to the points */
    /* With more, a run is dearer and all optima are much alike, so only one goes on. */
    FEW_CLUSTERS = 20
};

static const double NEARLY_AS_GOOD = 0.005; /* as a share of the lowest sum of squares */
static const double NEAR_SHARE = 0.05;      /* of a node's mean squared distance from its centre */

/* Sums of squares that differ by less than this share are taken as equal. */
static const double ROUNDING = 1e-12;

typedef struct {
    kt_context *ctx;
    const kt_points *points;
    uint32_t *weights;
    kt_weighted_points weighted;
    kt_partition best, trial;
    kt_cells cells;
    kt_restarts restarts;
    kt_refinement *refinement;
} refiner;

static bool prepare(refiner *r, size_t k) {
    const kt_points *points = r->points;
    double needed = 3 * kt_partition_memory(points->count, k * CELLS_A_CLUSTER, points->stride) +
                    kt_lloyd_memory(points->count, k, r->ctx->threads);
    KT_TRY(kt_require_memory(r->ctx, needed, "refining"));
    KT_TRY(KT_NEW_ZEROED(r->ctx, r->weights, points->count));
    for (size_t node = 0; node < points->nodes; node++)
        r->weights[points->point_of[node]]++;
    r->weighted = (kt_weighted_points){.coordinates = points->coordinates,
                                       .weights = r->weights,
                                       .count = points->count,
                                       .stride = points->stride};
    KT_TRY(kt_partition_create(r->ctx, &r->weighted, k, &r->best));
    return kt_partition_create(r->ctx, &r->weighted, k, &r->trial);
}

/* Runs from the trial's centres, and keeps what it ends in if that is the best so far. */
static bool run_trial(refiner *r) {
    kt_lloyd_outcome outcome;
    KT_TRY(kt_lloyd(r->ctx, &r->weighted, r->ctx->threads, &r->trial, &outcome));
    if (outcome.sum_of_squares >= r->refinement->sum_of_squares * (1 - ROUNDING))
        return true;
    r->refinement->sum_of_squares = outcome.sum_of_squares;
    r->refinement->settled = outcome.settled;
    kt_partition former = r->best;
    r->best = r->trial;
    r->trial = former;
    return true;
}

static bool run_from_cut(refiner *r, const kt_cut *cut) {
    for (size_t point = 0; point < r->points->count; point++)
        r->trial.labels[point] = cut->labels[r->points->first_nodes[point]] - 1;
    kt_partition_from_labels(&r->weighted, &r->trial);
    r->refinement->cut_sum_of_squares =
        kt_sum_of_squares(r->ctx, &r->weighted, &r->trial, r->ctx->threads);
    return run_trial(r);
}

static const double *centers_of(const refiner *r, kt_keyed restart) {
    return r->restarts.centers + restart.value * r->trial.k * r->points->stride;
}

/* Whether each centre of one is near some centre of the other. */
static bool ended_alike(const refiner *r, kt_keyed one, kt_keyed other) {
    const kt_kernels *kernels = kt_kernels_of(r->ctx);
    size_t k = r->trial.k, stride = r->points->stride;
    double near = NEAR_SHARE * kt_real_of_key(one.key) / (double)r->points->nodes;
    for (size_t i = 0; i < k; i++) {
        bool has_partner = false;
        for (size_t j = 0; j < k && !has_partner; j++)
            has_partner = kernels->distance(centers_of(r, one) + i * stride,
                                            centers_of(r, other) + j * stride, stride) <= near;
        if (!has_partner)
            return false;
    }
    return true;
}

/* The cells cannot rank optima that are nearly as good as each other, so all those that really
 * differ go on. Returns their number. */
static size_t choose_finalists(const refiner *r, kt_keyed finalists[MOST_FINALISTS]) {
    double enough = kt_real_of_key(r->restarts.order[0].key) * (1 + NEARLY_AS_GOOD);
    size_t most = r->trial.k <= FEW_CLUSTERS ? MOST_FINALISTS : 1, count = 0;
    for (size_t i = 0; i < r->restarts.count && count < most; i++) {
        kt_keyed restart = r->restarts.order[i];
        bool is_wanted = kt_real_of_key(restart.key) <= enough;
        for (size_t earlier = 0; earlier < count && is_wanted; earlier++)
            is_wanted = !ended_alike(r, restart, finalists[earlier]);
        if (is_wanted)
            finalists[count++] = restart;
    }
    return count;
}

static bool run_finalists(refiner *r) {
    kt_keyed finalists[MOST_FINALISTS];
    size_t count = choose_finalists(r, finalists);
    for (size_t i = 0; i < count; i++) {
        kt_stage_progress(r->ctx, (double)(1 + i) / (double)(1 + count));
        memcpy(r->trial.centers, centers_of(r, finalists[i]),
               r->trial.k * r->points->stride * sizeof(double));
        KT_TRY(run_trial(r));
    }
    return true;
}

static bool run_restarts(refiner *r, const double *linkage, size_t distinct, uint64_t seed) {
    size_t k = r->trial.k;
    size_t cells = kt_min(kt_max(r->points->count / POINTS_A_CELL, FEWEST_CELLS), MOST_CELLS);
    cells = kt_min(kt_max(cells, CELLS_A_CLUSTER * k), distinct);
    size_t count = kt_min(MOST_RESTARTS, RESTART_BUDGET / cells / k);
    if (k == 1 || k == distinct || count == 0)
        return true;
    r->refinement->restarts = count;
    KT_TRY(kt_cells_create(r->ctx, r->points, &r->weighted, linkage, cells, &r->cells));
    KT_TRY(kt_restarts_run(r->ctx, &r->cells.points, k, count, seed, &r->restarts));
    return run_finalists(r);
}

static bool replace_cut(const refiner *r, kt_cut *cut) {
    uint32_t *labels = cut->labels;
    cut->labels = NULL;
    kt_cut_free(cut);
    for (size_t node = 0; node < r->points->nodes; node++)
        labels[node] = r->best.labels[r->points->point_of[node]];
    bool ok = kt_cut_of_labels(r->ctx, labels, r->points->nodes, cut);
    free(labels);
    return ok;
}

static bool refine(refiner *r, const double *linkage, size_t distinct, uint64_t seed, kt_cut *cut) {
    KT_TRY(prepare(r, cut->count));
    KT_TRY(run_from_cut(r, cut));
    KT_TRY(run_restarts(r, linkage, distinct, seed));
    return replace_cut(r, cut);
}

bool kt_refine(kt_context *ctx, const kt_points *points, const double *linkage, size_t distinct,
               uint64_t seed, kt_cut *cut, kt_refinement *refinement) {
    *refinement = (kt_refinement){.sum_of_squares = INFINITY};
    refiner r = {.ctx = ctx, .points = points, .refinement = refinement};
    bool ok = refine(&r, linkage, distinct, seed, cut);
    free(r.weights);
    kt_partition_free(&r.best);
    kt_partition_free(&r.trial);
    kt_cells_free(&r.cells);
    kt_restarts_free(&r.restarts);
    return ok;
}
