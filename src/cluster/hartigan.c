#include "cluster/hartigan.h"

#include "base/memory.h"
#include "search/kernels.h"

#include <math.h>

enum {
    MOST_ROUNDS = 8,  /* later ones gain next to nothing */
    MOST_SWEEPS = 100 /* in a round */
};

/* A move must gain more than rounding could. */
static const double LEAST_GAIN = 1e-9;
/* A point is on the border if its best move would cost under this many times what it saves. */
static const double BORDER_RATIO = 1.5;

typedef struct {
    uint32_t point, cluster;
} move;

typedef struct {
    const kt_kernels *kernels;
    const kt_weighted_points *points;
    kt_partition *partition;
    move *border; /* the best move of each point there */
    size_t border_count;
} search;

/* By how much the cluster's sum of squares with the point exceeds that without it, over the point's
 * weight. It is 0 for a point that is alone there, which therefore stays. */
static double cost_in(const search *s, size_t point, size_t cluster) {
    const kt_partition *partition = s->partition;
    double weight = s->points->weights[point], now = (double)partition->weights[cluster];
    double after = cluster == partition->labels[point] ? now - weight : now + weight;
    size_t stride = s->points->stride;
    double distance = s->kernels->distance(kt_weighted_point(s->points, point),
                                           partition->centers + cluster * stride, stride);
    return after > 0 ? distance * now / after : 0;
}

static void find_border(search *s) {
    s->border_count = 0;
    for (size_t point = 0; point < s->points->count; point++) {
        size_t own = s->partition->labels[point], best = own;
        double least = BORDER_RATIO * cost_in(s, point, own);
        for (size_t cluster = 0; cluster < s->partition->k; cluster++) {
            double cost = cluster == own ? INFINITY : cost_in(s, point, cluster);
            best = cost < least ? cluster : best;
            least = cost < least ? cost : least;
        }
        if (best != own)
            s->border[s->border_count++] =
                (move){.point = (uint32_t)point, .cluster = (uint32_t)best};
    }
}

/* Makes the moves that pay, and lists the way back in place of each. Returns whether there were
 * any. */
static bool sweep_border(const search *s) {
    bool any = false;
    for (move *m = s->border; m < s->border + s->border_count; m++) {
        uint32_t own = s->partition->labels[m->point];
        if (cost_in(s, m->point, m->cluster) >= cost_in(s, m->point, own) * (1 - LEAST_GAIN))
            continue;
        s->partition->labels[m->point] = m->cluster;
        kt_partition_transfer(s->points, s->partition, m->point, own);
        kt_partition_center(s->points, s->partition, own);
        kt_partition_center(s->points, s->partition, m->cluster);
        m->cluster = own;
        any = true;
    }
    return any;
}

/* Few points can move, so it goes over those until they rest, and only then looks at all again. */
bool kt_hartigan(kt_context *ctx, const kt_weighted_points *points, kt_partition *partition) {
    search s = {.kernels = kt_kernels_of(ctx), .points = points, .partition = partition};
    KT_TRY(KT_NEW(ctx, s.border, points->count));
    for (size_t round = 0; round < MOST_ROUNDS && kt_proceed(ctx); round++) {
        find_border(&s);
        size_t sweeps = 0;
        while (sweeps < MOST_SWEEPS && sweep_border(&s))
            sweeps++;
        if (sweeps == 0)
            break;
    }
    free(s.border);
    return kt_proceed(ctx);
}
