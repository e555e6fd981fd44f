#include "cluster/summary.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "cluster/farthest.h"

#include <string.h>

enum {
    /* These two fix the order in which sums are rounded. */
    PART_SIZE = 4096, /* nodes that are worth a task */
    MOST_PARTS = 128,
    LOOKAHEAD = 8 /* nodes to prefetch ahead: their points lie scattered in memory */
};

static size_t parts_of(size_t count) {
    return kt_min(MOST_PARTS, count / PART_SIZE + 1);
}

/* The point of nodes[i], in a loop that runs up to `end`. */
static const double *fetch_point(const kt_points *points, const uint32_t *nodes, size_t i,
                                 size_t end) {
    const double *ahead = kt_point(points, points->point_of[nodes[kt_min(i + LOOKAHEAD, end - 1)]]);
    for (size_t axis = 0; axis < points->stride; axis += KT_DOUBLES_A_CACHE_LINE)
        __builtin_prefetch(ahead + axis);
    return kt_point(points, points->point_of[nodes[i]]);
}

void kt_centroid(kt_context *ctx, const kt_points *points, const uint32_t *nodes, size_t count,
                 double *centroid) {
    size_t parts = parts_of(count), stride = points->stride;
    memset(centroid, 0, stride * sizeof *centroid);
    double *sums; /* [part][axis] */
    if (!KT_NEW_ZEROED(ctx, sums, parts * stride))
        return;
#pragma omp taskloop num_tasks(kt_tasks(ctx, parts)) if (parts > 1)
    for (size_t part = 0; part < parts; part++) {
        kt_slice slice = kt_slice_of(count, part, parts);
        for (size_t i = slice.first; i < slice.end; i++) {
            const double *point = fetch_point(points, nodes, i, slice.end);
#pragma omp simd
            for (size_t axis = 0; axis < stride; axis++)
                sums[part * stride + axis] += point[axis];
        }
    }
    for (size_t part = 0; part < parts; part++)
        for (size_t axis = 0; axis < stride; axis++)
            centroid[axis] += sums[part * stride + axis] / (double)count;
    free(sums);
}

typedef struct {
    kt_context *ctx;
    const kt_points *points;
    const double *delta, *final; /* by node */
    const uint32_t *nodes;
    size_t count;
    double *centroid;
} cluster;

/* Over some of a cluster's nodes. */
typedef struct {
    double delta_sum, final_sum;
    uint32_t exemplar;
    double distance; /* from the exemplar to the centroid */
} totals;

static totals total_part(const cluster *c, size_t first, size_t end) {
    const kt_kernels *kernels = kt_kernels_of(c->ctx);
    totals part = {.exemplar = c->nodes[first], .distance = KT_ANY_DISTANCE};
    for (size_t i = first; i < end; i++) {
        uint32_t node = c->nodes[i];
        const double *point = fetch_point(c->points, c->nodes, i, end);
        double distance = kernels->distance(point, c->centroid, c->points->stride);
        part.delta_sum += c->delta[node];
        part.final_sum += c->final[node];
        if (distance < part.distance) {
            part.distance = distance;
            part.exemplar = c->points->first_nodes[c->points->point_of[node]];
        }
    }
    return part;
}

static totals total_all(const cluster *c) {
    totals parts[MOST_PARTS];
    size_t count = parts_of(c->count);
#pragma omp taskloop num_tasks(kt_tasks(c->ctx, count)) shared(parts) if (count > 1)
    for (size_t part = 0; part < count; part++) {
        kt_slice slice = kt_slice_of(c->count, part, count);
        parts[part] = total_part(c, slice.first, slice.end);
    }
    totals all = {.exemplar = c->nodes[0], .distance = KT_ANY_DISTANCE};
    for (size_t part = 0; part < count; part++) {
        all.delta_sum += parts[part].delta_sum;
        all.final_sum += parts[part].final_sum;
        if (parts[part].distance < all.distance) {
            all.distance = parts[part].distance;
            all.exemplar = parts[part].exemplar;
        }
    }
    return all;
}

static double square_diameter(const cluster *c) {
    uint32_t *ids;
    if (!KT_NEW(c->ctx, ids, c->count))
        return 0;
    size_t count = 0;
    for (size_t i = 0; i < c->count; i++) {
        uint32_t point = c->points->point_of[c->nodes[i]];
        if (c->points->first_nodes[point] == c->nodes[i]) /* so that each point is listed once */
            ids[count++] = point;
    }
    kt_point_set all = {.points = kt_subset_of(c->points, ids, count), .center = c->centroid};
    double distance =
        count > 1 ? kt_farthest(c->ctx, c->points, all, all, 0, KT_ANY_DISTANCE).distance : 0;
    free(ids);
    return distance;
}

static kt_summary summarize(const cluster *c, bool with_diameter) {
    kt_centroid(c->ctx, c->points, c->nodes, c->count, c->centroid);
    totals all = total_all(c);
    return (kt_summary){.square_diameter = with_diameter ? square_diameter(c) : 0,
                        .mean_delta = all.delta_sum / (double)c->count,
                        .mean_final = all.final_sum / (double)c->count,
                        .exemplar = all.exemplar};
}

bool kt_summarize(kt_context *ctx, const kt_cut *cut, const kt_points *points, const double *delta,
                  const double *final, bool with_diameters, kt_summary *summaries) {
#pragma omp parallel num_threads(ctx->threads)
    {
        cluster c = {.ctx = ctx, .points = points, .delta = delta, .final = final};
        /* A thread that fails here must still enter the loop, as OpenMP requires of all. */
        bool ready = KT_NEW(ctx, c.centroid, points->stride);
#pragma omp for schedule(dynamic)
        for (size_t label = 1; label <= cut->count; label++) {
            c.nodes = cut->members.members + cut->members.starts[label];
            c.count = kt_group_size(&cut->members, label);
            if (ready && c.count && kt_proceed(ctx))
                summaries[label] = summarize(&c, with_diameters);
        }
        free(c.centroid);
    }
    return kt_proceed(ctx);
}
