#include "points/sample.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/progress.h"
#include "base/team.h"
#include "search/search.h"
#include "search/spatial_order.h"

/* The points that are drawn, in the order of their nodes. */
typedef struct {
    bool *is_drawn;  /* by point */
    uint32_t *nodes; /* for each, the first of its nodes to be drawn */
    double *lead;    /* its leading coordinates */
    size_t count;
} drawing;

/* Selection sampling: Algorithm S of Knuth, "The Art of Computer Programming", section 3.4.2. */
static void draw(const kt_points *all, size_t sample, uint64_t seed, drawing *d) {
    uint64_t state = 1 + kt_mix(seed); /* 1 for the default seed, as stored samples were drawn */
    size_t wanted = sample;
    for (size_t node = 0; wanted > 0; node++) {
        if (kt_random_below(&state, all->nodes - node) >= wanted)
            continue;
        wanted--;
        uint32_t point = all->point_of[node];
        if (d->is_drawn[point])
            continue;
        d->is_drawn[point] = true;
        d->nodes[d->count] = (uint32_t)node;
        memcpy(d->lead + d->count * KT_LEAD_AXES, kt_point(all, point),
               KT_LEAD_AXES * sizeof *d->lead);
        d->count++;
    }
}

static bool draw_and_copy(kt_context *ctx, const kt_points *all, size_t sample, uint64_t seed,
                          drawing *d, kt_points *kept) {
    KT_TRY(KT_NEW_ZEROED(ctx, d->is_drawn, all->count));
    KT_TRY(KT_NEW(ctx, d->nodes, sample));
    KT_TRY(KT_NEW(ctx, d->lead, sample * KT_LEAD_AXES));
    KT_TRY(KT_NEW(ctx, kept->first_nodes, sample));
    draw(all, sample, seed, d);
    kept->count = d->count;
    KT_TRY(kt_spatial_order(ctx, d->lead, d->nodes, kept->count, kept->first_nodes));
    KT_TRY(KT_NEW(ctx, kept->coordinates, kept->count * kept->stride));
    for (size_t point = 0; point < kept->count; point++) {
        const double *from = kt_point(all, all->point_of[kept->first_nodes[point]]);
        memcpy(kept->coordinates + point * kept->stride, from, kept->stride * sizeof *from);
    }
    return true;
}

/* Gives `kept` its count, its first nodes and its coordinates. */
static bool keep_sample(kt_context *ctx, const kt_points *all, size_t sample, uint64_t seed,
                        kt_points *kept) {
    drawing d = {0};
    bool ok = draw_and_copy(ctx, all, sample, seed, &d, kept);
    free(d.is_drawn);
    free(d.nodes);
    free(d.lead);
    return ok;
}

typedef struct {
    const kt_points *all;
    kt_points kept;
    const kt_kernels *kernels;
    kt_index index; /* of `kept` */
    kt_searcher *searcher;
    uint32_t *nearest; /* by point of `all`, a point of `kept` */
} assignment;

typedef struct {
    kt_query query;
    const assignment *work;
    uint32_t *nearest; /* where the best so far goes */
    double distance;   /* to that */
} nearest_query;

static void visit(kt_query *query, uint32_t slot) {
    nearest_query *q = (nearest_query *)query;
    const kt_points *kept = &q->work->kept;
    double distance = q->work->kernels->distance(query->point, kt_point(kept, slot), kept->stride);
    if (distance < q->distance || (distance == q->distance && slot < *q->nearest)) {
        *q->nearest = slot;
        q->distance = distance;
        query->reach = kt_reach_of(distance);
    }
}

static bool begin(void *user, size_t point, kt_query *query) {
    const assignment *work = user;
    *(nearest_query *)query = (nearest_query){.query = {.point = kt_point(work->all, point),
                                                        .reach = KT_ANY_DISTANCE,
                                                        .home = KT_NO_SLOT,
                                                        .visit = visit},
                                              .work = work,
                                              .nearest = &work->nearest[point],
                                              .distance = KT_ANY_DISTANCE};
    return true;
}

static bool assign_to_sample(kt_context *ctx, assignment *work, size_t sample, uint64_t seed) {
    kt_search_plan plan = {.user = work, .query_size = sizeof(nearest_query), .begin = begin};
    work->searcher = kt_searcher_create(ctx, &plan);
    if (!work->searcher)
        return false;
    KT_TRY(keep_sample(ctx, work->all, sample, seed, &work->kept));
    KT_TRY(KT_NEW_ZEROED(ctx, work->nearest, work->all->count));
    KT_TRY(kt_points_index(ctx, &work->kept, &work->index));
    kt_search_batch batch = {.items = work->all->count, .shared = true, .to = 1};
    KT_TRY(kt_search(work->searcher, &work->index, batch));
    return kt_combine(ctx, work->nearest, work->all->count, KT_SUM_32);
}

/* Moves the kept points into `points`. */
static void replace_points(const kt_context *ctx, assignment *work, kt_points *points) {
    uint32_t *point_of = points->point_of;
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (size_t node = 0; node < points->nodes; node++)
        point_of[node] = work->nearest[point_of[node]];
    /* Two points may coincide once axes are dropped, and each must keep a node. */
    for (size_t point = 0; point < work->kept.count; point++)
        point_of[work->kept.first_nodes[point]] = (uint32_t)point;
    points->point_of = NULL;
    kt_points_free(points);
    *points = work->kept;
    points->point_of = point_of;
    work->kept = (kt_points){0};
}

bool kt_points_sample(kt_context *ctx, kt_points *points, size_t sample, uint64_t seed) {
    assert(sample >= 1 && sample <= points->nodes);
    assert(!points->sketches);
    assignment work = {.all = points,
                       .kept = {.nodes = points->nodes,
                                .axes = points->axes,
                                .stride = points->stride,
                                .scale = points->scale,
                                .flat_nodes = points->flat_nodes},
                       .kernels = kt_kernels_of(ctx)};
    kt_stage_begin(ctx, "assigning nodes to the sample");
    bool ok = assign_to_sample(ctx, &work, sample, seed);
    if (ok)
        replace_points(ctx, &work, points);
    kt_points_free(&work.kept);
    kt_searcher_free(work.searcher);
    kt_index_free(&work.index);
    free(work.nearest);
    kt_stage_end(ctx);
    return ok;
}
