#include "cluster/nearest.h"

#include "base/memory.h"

_Static_assert((int)KT_MOST_EXTREMES <= (int)KT_MOST_PACKED,
               "the extreme points are packed as one");

#define NO_CLUSTER UINT32_MAX /* above every id, so it loses every tie */

/* These are tuned, and change no answer. */

/* A linkage is seldom more than this many times its lower bound from the extreme points. */
static const double LIKELY_RATIO = 1.15;
/* Sketches whose two bounds are farther apart than this ratio leave out too much to rank by. */
static const double TIGHT_RATIO = 1.1;

enum {
    FEW_PAIRS = 4, /* up to here, measuring all pairs costs less than packing points */
    FEW_POINTS = 2 /* up to here, a query's points show little more than its centroid has */
};

typedef struct {
    kt_query query;
    const kt_forest *forest;
    uint32_t id; /* of the cluster that searches */
    const kt_cluster_state *self;
    kt_nearest_answer *answer; /* where it goes in the end */

    /* The best so far. `nearest` is NO_CLUSTER while `distance` is only an upper bound, or a
     * guess at one. */
    uint32_t nearest;
    double distance;
    double with_margin; /* kt_reach_of(distance) */

    /* For complete linkage. */
    bool may_guess;
    kt_keyed *deferred; /* candidates to measure at the end: a lower bound, and an id */
    size_t deferred_count, deferred_capacity;
    kt_packed_points extremes; /* its own; empty until they are needed */
} nearest_query;

/* In the terms of nearest.h, with D for the best distance, a cluster can match D only if
 *
 *     g + t ≤ D − s                    for average and complete linkage,
 *     g + (D/2) (−1/n) ≤ (D/2) / m     for Ward linkage.
 *
 * Both have the form of a kt_query, with t or −1/n as the other cluster's offset. */
static void set_best(nearest_query *q, uint32_t other, double distance) {
    q->nearest = other;
    q->distance = distance;
    q->with_margin = kt_reach_of(distance);
    if (q->forest->linking.linkage == KT_WARD) {
        q->query.offset_weight = q->with_margin / 2;
        q->query.reach = q->with_margin / 2 / q->self->nodes;
    } else {
        q->query.reach = q->with_margin - q->self->spread;
    }
}

static void offer(nearest_query *q, uint32_t other, double distance) {
    if (distance < q->distance || (distance == q->distance && other < q->nearest))
        set_best(q, other, distance);
}

static void visit_average_or_ward(kt_query *query, uint32_t slot) {
    nearest_query *q = (nearest_query *)query;
    const kt_forest *forest = q->forest;
    size_t stride = forest->stride;
    uint32_t id = forest->occupants[slot];
    double gap = forest->kernels->distance(query->point, forest->index.centers[slot], stride);
    query->budget -= kt_effort_in_doubles(1, stride);
    offer(q, id, kt_linkage_from_gap(forest, q->id, id, gap));
}

/* Complete linkage. A measurement stops once it passes the best distance, since the candidate has
 * then lost. */

static const kt_packed_points *own_extremes(nearest_query *q) {
    if (!q->extremes.points.count)
        q->forest->kernels->pack(&q->extremes, kt_extremes_of(q->forest, &q->id));
    return &q->extremes;
}

static bool all_points_are_extremes(const kt_cluster_state *cluster) {
    return cluster->points <= KT_MOST_EXTREMES;
}

static double measure_in_full(nearest_query *q, uint32_t other, double lower_bound) {
    const kt_forest *forest = q->forest;
    kt_point_set theirs = kt_point_set_of(forest, &other);
    kt_measurement found;
    if (all_points_are_extremes(q->self)) {
        assert(q->extremes.points.count); /* the lower bound came from them */
        found.distance =
            forest->kernels->farthest(&q->extremes, theirs.points, lower_bound, q->distance);
        found.effort = (kt_effort)(q->self->points * theirs.points.count) * KT_SKETCH_PAIR_EFFORT;
    } else {
        found = kt_farthest(forest->linking.ctx, forest->linking.points,
                            kt_point_set_of(forest, &q->id), theirs, lower_bound, q->distance);
    }
    q->query.budget -= found.effort;
    return found.distance;
}

static void defer(nearest_query *q, uint32_t other, double lower_bound) {
    kt_context *ctx = q->forest->linking.ctx;
    if (KT_RESERVE(ctx, q->deferred, q->deferred_capacity, q->deferred_count + 1))
        q->deferred[q->deferred_count++] = (kt_keyed){kt_key_of_real(lower_bound), other};
}

static double farthest_of_few(const nearest_query *q, uint32_t other) {
    const kt_points *points = q->forest->linking.points;
    kt_point_subset mine = kt_extremes_of(q->forest, &q->id);
    kt_point_subset theirs = kt_extremes_of(q->forest, &other);
    double largest = 0;
    for (size_t i = 0; i < mine.count; i++)
        for (size_t j = 0; j < theirs.count && largest <= q->distance; j++) {
            double distance = q->forest->kernels->distance(
                kt_point(points, mine.ids[i]), kt_point(points, theirs.ids[j]), points->stride);
            largest = distance > largest ? distance : largest;
        }
    return largest;
}

/* From any point, the mean squared distance to a cluster is that to its centroid plus its spread.
 * So the candidate loses if that passes the best for one of the query's extreme points. Both are in
 * the leaf that has just been searched, so this reads no new memory. */
static bool loses_by_centroid(nearest_query *q, uint32_t slot) {
    if (q->self->points <= FEW_POINTS || q->distance >= KT_ANY_DISTANCE)
        return false;
    const kt_leaf *leaf = &q->forest->index.leaves[slot / KT_FANOUT];
    size_t lane = slot % KT_FANOUT;
    float centroid[KT_LEAD_AXES];
    for (size_t axis = 0; axis < KT_LEAD_AXES; axis++)
        centroid[axis] = leaf->origin[axis] + leaf->at[axis][lane];
    double needed = q->with_margin - leaf->offset[lane] + leaf->slack[lane];
    return q->forest->kernels->any_farther(own_extremes(q), centroid,
                                           needed * (1 / (1 - KT_INDEX_ERROR)));
}

/* The farthest pair of the two clusters' extreme points is a lower bound on their linkage. If those
 * are all their points, it is the linkage itself. */
static void compare_extremes(nearest_query *q, uint32_t other) {
    const kt_kernels *kernels = q->forest->kernels;
    kt_point_subset theirs = kt_extremes_of(q->forest, &other);
    kt_range range = kernels->bound_farthest(own_extremes(q), theirs, q->distance);
    bool measured = !(range.most <= TIGHT_RATIO * range.least); /* sketches alone say too little */
    double bound = range.least;
    size_t pairs = q->extremes.points.count * theirs.count;
    q->query.budget -= (kt_effort)pairs * KT_SKETCH_PAIR_EFFORT / 2;
    if (measured && bound <= q->distance) {
        bound = kernels->farthest(&q->extremes, theirs, range.least, q->distance);
        q->query.budget -= kt_effort_in_doubles(pairs / 2, theirs.stride);
    }
    if (bound > q->distance)
        return;

    bool is_whole =
        all_points_are_extremes(q->self) && all_points_are_extremes(&q->forest->clusters[other]);
    if (is_whole && measured) {
        offer(q, other, bound);
        return;
    }
    /* Most deferred candidates are beaten before their turn, and the reach shrinks meanwhile. */
    defer(q, other, bound);
    double above = is_whole ? range.most : q->may_guess ? LIKELY_RATIO * bound : q->distance;
    if (above < q->distance)
        set_best(q, NO_CLUSTER, above);
}

static void visit_complete(kt_query *query, uint32_t slot) {
    nearest_query *q = (nearest_query *)query;
    const kt_forest *forest = q->forest;
    uint32_t id = forest->occupants[slot];
    const kt_cluster_state *other = &forest->clusters[id];
    if (loses_by_centroid(q, slot))
        return;
    /* No cluster is nearer to the candidate than its own `distance`, so this one is not. */
    if (other->distance > q->distance || id == q->nearest)
        return;
    bool has_measured_this = other->nearest == q->id && other->nearest_points == q->self->points;
    if (has_measured_this)
        offer(q, id, other->distance);
    else if ((size_t)q->self->points * other->points <= FEW_PAIRS)
        offer(q, id, farthest_of_few(q, id));
    else
        compare_extremes(q, id);
}

static void foresee(const kt_query *query, const uint32_t *slots, size_t count) {
    const kt_forest *forest = ((const nearest_query *)query)->forest;
    /* In a block, the extreme points follow the centroid. */
    size_t wanted = forest->linking.linkage == KT_COMPLETE ? forest->stride : 0;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(&forest->clusters[forest->occupants[slots[i]]]);
        __builtin_prefetch(forest->index.centers[slots[i]] + wanted);
    }
}

static bool begin(void *user, size_t item, kt_query *query) {
    const kt_nearest_items *items = user;
    const kt_forest *forest = items->forest;
    uint32_t slot = items->slots[item * items->step];
    bool complete = forest->linking.linkage == KT_COMPLETE;
    *query = (kt_query){.point = forest->index.centers[slot],
                        .offset_weight = 1,
                        .home = slot,
                        .visit = complete ? visit_complete : visit_average_or_ward,
                        .foresee = foresee};
    nearest_query *q = (nearest_query *)query;
    q->forest = forest;
    q->id = forest->occupants[slot];
    q->self = &forest->clusters[q->id];
    q->answer = &items->answers[item];
    q->extremes.points.count = 0;
    q->deferred_count = 0;
    q->may_guess = true;
    set_best(q, NO_CLUSTER, KT_ANY_DISTANCE);
    return true;
}

/* Measures the deferred candidates, lowest bound first, until the rest have lost. */
static void measure_deferred(nearest_query *q) {
    kt_sort_serially(q->deferred, q->deferred_count);
    for (size_t i = 0; i < q->deferred_count; i++) {
        double lower_bound = kt_real_of_key(q->deferred[i].key);
        uint32_t other = (uint32_t)q->deferred[i].value;
        if (lower_bound > q->distance)
            break;
        offer(q, other, measure_in_full(q, other, lower_bound));
    }
    q->deferred_count = 0;
}

/* If the best turns out to be beyond the guess, the search is made again, up to that. */
static void finish(kt_query *query) {
    nearest_query *q = (nearest_query *)query;
    double searched = q->distance;
    if (q->nearest == NO_CLUSTER)
        set_best(q, NO_CLUSTER, KT_ANY_DISTANCE);
    measure_deferred(q);
    if (q->distance > searched) {
        q->may_guess = false;
        q->forest->kernels->search_kd_tree(&q->forest->index, query);
        measure_deferred(q);
    }
    *q->answer = (kt_nearest_answer){.distance = q->distance, .id = q->nearest};
}

static void release(kt_query *query) {
    free(((nearest_query *)query)->deferred);
}

kt_search_plan kt_nearest_plan(kt_nearest_items *items) {
    return (kt_search_plan){.user = items,
                            .query_size = sizeof(nearest_query),
                            .begin = begin,
                            .finish = finish,
                            .release = release};
}
