/* A cluster's nearest other cluster. Ties go to the lower number; since merging never lowers a
 * number, that order survives merges as the distances do, and the tree is the same in whatever
 * order the merges are found.
 *
 * For average and Ward linkage the centroids give the distance. For complete linkage they give a
 * bound, the outlines a closer one, and only what passes both is measured in full. */
#include "cluster/forest.h"

#include "base/memory.h"
#include "cluster/farthest.h"

/* A candidate whose bound is below this share of the best is measured at once, to shrink the reach.
 * The others wait, and most are beaten before their turn. */
static const double SURE_GAIN = 0.7;

/* Up to here, comparing the points one by one costs less than filling a panel. */
enum {
    FEW_PAIRS = 4
};

typedef struct {
    kt_query query;
    const kt_forest *forest;
    const kt_cluster_state *self;
    size_t item;
    uint32_t id, nearest;
    double distance, limit; /* the limit is the distance and a margin for rounding */
    kt_panel outline;

    kt_record *waiting; /* a bound and a cluster */
    size_t waiting_count, waiting_capacity;
} nearest_query;

static void set_best(nearest_query *q, uint32_t other, double distance) {
    q->nearest = other;
    q->distance = distance;
    q->limit = kt_reach_of(distance);
    if (q->forest->linking.linkage == KT_WARD) {
        q->query.extra_weight = q->limit / 2;
        q->query.reach = q->limit / 2 / q->self->nodes;
    } else {
        q->query.reach = q->limit - q->self->spread;
    }
}

static void offer(nearest_query *q, uint32_t other, double distance) {
    if (distance < q->distance || (distance == q->distance && other < q->nearest))
        set_best(q, other, distance);
}

static void visit_by_centroid(kt_query *query, uint32_t slot) {
    nearest_query *q = (nearest_query *)query;
    const kt_forest *forest = q->forest;
    uint32_t id = forest->occupants[slot];
    const kt_cluster_state *other = &forest->clusters[id];
    double gap = forest->kernels->distance(query->point, forest->index.centers[slot],
                                           forest->linking.points->stride);
    double nodes[2] = {q->self->nodes, other->nodes};
    offer(q, id,
          forest->linking.linkage == KT_WARD
              ? gap * (2 * (nodes[0] * nodes[1]) / (nodes[0] + nodes[1]))
              : gap + (q->self->spread + other->spread));
}

static void measure(nearest_query *q, uint32_t other, double bound) {
    const kt_forest *forest = q->forest;
    kt_point_set mine = {kt_members_of(forest, &q->id), q->query.point};
    kt_point_set theirs = {kt_members_of(forest, &other), kt_center_of(forest, other)};
    offer(q, other,
          q->self->points <= KT_OUTLINE
              ? forest->kernels->farthest(&q->outline, theirs.points, q->distance)
              : kt_farthest(forest->linking.ctx, forest->linking.points, mine, theirs, bound,
                            q->distance));
}

static void consider(nearest_query *q, uint32_t id, double bound) {
    if (q->self->points <= KT_OUTLINE && q->forest->clusters[id].points <= KT_OUTLINE)
        offer(q, id, bound);
    else if (bound < SURE_GAIN * q->distance)
        measure(q, id, bound);
    else if (bound <= q->distance && KT_RESERVE(q->forest->linking.ctx, q->waiting,
                                                q->waiting_capacity, q->waiting_count + 1))
        q->waiting[q->waiting_count++] = (kt_record){kt_key_of_real(bound), id};
}

static double farthest_of_few(const nearest_query *q, uint32_t other) {
    const kt_points *points = q->forest->linking.points;
    kt_some_points mine = kt_outline_of(q->forest, &q->id),
                   theirs = kt_outline_of(q->forest, &other);
    double largest = 0;
    for (size_t i = 0; i < mine.count; i++)
        for (size_t j = 0; j < theirs.count && largest <= q->distance; j++) {
            double distance = q->forest->kernels->distance(
                kt_point(points, mine.ids[i]), kt_point(points, theirs.ids[j]), points->stride);
            largest = distance > largest ? distance : largest;
        }
    return largest;
}

/* The leading axes beat most candidates, for one cache line a point. */
static double farthest_on_leading_axes(nearest_query *q, kt_some_points points, double enough) {
    const kt_kernels *kernels = q->forest->kernels;
    if (!q->outline.count)
        kernels->fill_panel(&q->outline, kt_outline_of(q->forest, &q->id));
    return kernels->farthest(&(kt_panel){q->outline.values, q->outline.count, KT_LEAD_AXES}, points,
                             enough);
}

/* From any point, the mean squared distance to a cluster is that to its centroid plus its spread.
 * Both are in the leaf just searched, so this reads no new memory. */
static bool beaten_at_centroid(nearest_query *q, uint32_t slot) {
    const kt_leaf *leaf = &q->forest->index.leaves[slot / KT_FANOUT];
    double center[KT_LEAD_AXES];
    for (size_t axis = 0; axis < KT_LEAD_AXES; axis++)
        center[axis] = leaf->at[axis][slot % KT_FANOUT];
    return farthest_on_leading_axes(q, (kt_some_points){center, 0, &slot, 1}, 0) +
               leaf->extra[slot % KT_FANOUT] >
           q->limit;
}

static void compare_outlines(nearest_query *q, uint32_t id) {
    kt_some_points theirs = kt_outline_of(q->forest, &id);
    for (size_t i = 0; i < theirs.count; i++)
        __builtin_prefetch(theirs.coordinates + theirs.ids[i] * theirs.stride);
    bool whole = theirs.stride == KT_LEAD_AXES;
    double bound =
        farthest_on_leading_axes(q, theirs, whole || q->nearest != KT_NO_SLOT ? q->distance : -1);
    if (bound <= q->distance)
        consider(q, id,
                 whole ? bound : q->forest->kernels->farthest(&q->outline, theirs, q->distance));
}

static void visit_completely(kt_query *query, uint32_t slot) {
    nearest_query *q = (nearest_query *)query;
    const kt_forest *forest = q->forest;
    uint32_t id = forest->occupants[slot];
    const kt_cluster_state *other = &forest->clusters[id];
    __builtin_prefetch(other);
    if (q->self->points > 2 && q->nearest != KT_NO_SLOT && beaten_at_centroid(q, slot))
        return;
    __builtin_prefetch(forest->index.centers[slot] + forest->linking.points->stride);
    if (other->distance > q->distance || id == q->nearest)
        return;
    if (other->nearest == q->id && other->nearest_points == q->self->points)
        offer(q, id, other->distance);
    else if ((size_t)q->self->points * other->points <= FEW_PAIRS)
        offer(q, id, farthest_of_few(q, id));
    else
        compare_outlines(q, id);
}

static bool begin(void *user, size_t item, kt_query *query) {
    const kt_forest *forest = user;
    nearest_query *q = (nearest_query *)query;
    uint32_t slot = forest->searching[item];
    bool complete = forest->linking.linkage == KT_COMPLETE;
    *query = (kt_query){forest->index.centers[slot], .extra_weight = 1, .home = slot,
                        .visit = complete ? visit_completely : visit_by_centroid};
    q->forest = forest;
    q->id = forest->occupants[slot];
    q->self = &forest->clusters[q->id];
    q->outline.count = 0;
    q->waiting_count = 0;
    set_best(q, KT_NO_SLOT, KT_ANY_DISTANCE);

    q->item = item;
    return q->outline.values || KT_NEW(forest->linking.ctx, q->outline.values,
                                       forest->linking.points->stride * KT_PANEL_LANES);
}

static void restart(kt_query *query) {
    ((nearest_query *)query)->waiting_count = 0;
}

static void finish(kt_query *query) {
    nearest_query *q = (nearest_query *)query;
    kt_sort_serially(q->waiting, q->waiting_count);
    for (size_t i = 0; i < q->waiting_count && kt_real_of_key(q->waiting[i].key) <= q->distance;
         i++)
        measure(q, (uint32_t)q->waiting[i].value, kt_real_of_key(q->waiting[i].key));
    q->forest->found[q->item] = (kt_neighbor){q->distance, q->nearest};
}

static void release(kt_query *query) {
    free(((nearest_query *)query)->outline.values);
    free(((nearest_query *)query)->waiting);
}

kt_search_plan kt_nearest_plan(kt_forest *forest) {
    return (kt_search_plan){forest, sizeof(nearest_query), begin, restart, finish, release};
}
