/* The mean silhouette, exactly and in linear time. It needs each node's mean distance to each
 * cluster, and for squared distances that is the distance to the centroid plus the spread. Nested
 * cuts share their clusters, so one pass scores them all. */
#include "cluster/cut.h"

#include "base/memory.h"

#include <math.h>

enum {
    MOST_CLUSTERS = 2 * KT_MOST_AUTO_CLUSTERS,
    PARTS = 256
};

/* The clusters of the finest cut, by label, and after them those that their merges make. */
typedef struct {
    const kt_points *points;
    const kt_kernels *kernels;
    size_t finest;
    double *centers;
    double spreads[MOST_CLUSTERS], sizes[MOST_CLUSTERS];
    size_t sides[MOST_CLUSTERS][2];
} top;

static double *center_of(const top *t, size_t cluster) {
    return t->centers + cluster * t->points->stride;
}

static double distance_to(const top *t, const double *point, size_t cluster) {
    return t->kernels->distance(point, center_of(t, cluster), t->points->stride);
}

static void describe_finest(kt_context *ctx, const kt_cut *cut, top *t) {
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic)
    for (size_t label = 1; label <= cut->count; label++) {
        const uint32_t *nodes = cut->members.members + cut->members.starts[label];
        size_t count = kt_group_size(&cut->members, label);
        kt_centroid(ctx, t->points, nodes, count, center_of(t, label));
        double sum = 0;
        for (size_t i = 0; i < count; i++)
            sum += distance_to(t, kt_point(t->points, t->points->point_of[nodes[i]]), label);
        t->sizes[label] = (double)count;
        t->spreads[label] = sum / (double)count;
    }
}

static size_t cluster_of(const top *t, const kt_cut *cut, const double *linkage, size_t number) {
    size_t nodes = t->points->nodes, first_undone = 2 * nodes - t->finest;
    if (number >= first_undone)
        return t->finest + 1 + number - first_undone;
    while (number >= nodes)
        number = (size_t)linkage[4 * (number - nodes)];
    return cut->labels[number];
}

static void describe_merged(const kt_cut *cut, const double *linkage, top *t) {
    for (size_t c = t->finest + 1, row = t->points->nodes - t->finest; c < 2 * t->finest;
         c++, row++) {
        size_t a = t->sides[c][0] = cluster_of(t, cut, linkage, (size_t)linkage[4 * row]);
        size_t b = t->sides[c][1] = cluster_of(t, cut, linkage, (size_t)linkage[4 * row + 1]);
        t->sizes[c] = t->sizes[a] + t->sizes[b];
    }
}

static void score_node(const top *t, const double *point, size_t own, double *sums) {
    double totals[MOST_CLUSTERS]; /* of the distances to a cluster's nodes */
    double means[MOST_CLUSTERS]; /* infinite for the node's own cluster and for those merged away */
    for (size_t c = 1; c <= t->finest; c++) {
        means[c] = distance_to(t, point, c) + t->spreads[c];
        totals[c] = means[c] * t->sizes[c];
    }
    for (size_t k = t->finest, made = k + 1; k >= 2; k--, made++) {
        double outside = INFINITY;
        means[own] = INFINITY;
        for (size_t c = 1; c < made; c++)
            outside = means[c] < outside ? means[c] : outside;
        double inside = t->sizes[own] > 1 ? totals[own] / (t->sizes[own] - 1) : outside;
        sums[k] +=
            inside == outside ? 0 : (outside - inside) / (inside > outside ? inside : outside);
        const size_t *sides = t->sides[made];
        totals[made] = totals[sides[0]] + totals[sides[1]];
        means[made] = totals[made] / t->sizes[made];
        means[sides[0]] = means[sides[1]] = INFINITY;
        own = own == sides[0] || own == sides[1] ? made : own;
    }
}

bool kt_silhouettes(kt_context *ctx, const double *linkage, const kt_points *points, size_t most,
                    double *scores) {
    size_t nodes = points->nodes;
    top t = {points, kt_kernels_of(ctx), most};
    kt_cut cut;
    double(*sums)[KT_MOST_AUTO_CLUSTERS + 1] = NULL;
    bool ok = kt_cut_tree(ctx, linkage, nodes, most, &cut) &&
              KT_NEW(ctx, t.centers, (most + 1) * points->stride) &&
              KT_NEW_ZEROED(ctx, sums, PARTS);
    if (ok) {
        describe_finest(ctx, &cut, &t);
        describe_merged(&cut, linkage, &t);
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic)
        for (size_t part = 0; part < PARTS; part++)
            for (size_t node = nodes * part / PARTS; node < nodes * (part + 1) / PARTS; node++)
                score_node(&t, kt_point(points, points->point_of[node]), cut.labels[node],
                           sums[part]);
        for (size_t k = 2; k <= most; k++) {
            scores[k] = 0;
            for (size_t part = 0; part < PARTS; part++)
                scores[k] += sums[part][k] / (double)nodes;
        }
    }
    kt_cut_free(&cut);
    free(t.centers);
    free(sums);
    return ok && kt_proceed(ctx);
}
