/* With centres p and q, a' = a − p and b' = b − q:
 *
 *     |a − b|² = |a − q|² + |b − p|² − |p − q|² − 2 a'·b'  ≤  the same with + 2 |a'| |b'|
 *
 * Each term but the last belongs to one point, so one scan of each set shows which points could be
 * in a pair above the best so far. The few that could are centred anew, which tightens the bound,
 * and split when that no longer thins them. */
#include "cluster/farthest.h"

#include "base/memory.h"

#include <math.h>

enum {
    PAIRS_A_SCANNED_POINT = 20,
    SCAN_GRAIN = 2048,
    MOST_PARTS = 64
};

typedef struct {
    uint32_t *ids; /* reordered freely */
    double *across, *radius;
    size_t count;
} side;

typedef struct {
    kt_context *ctx;
    const kt_points *points;
    const kt_kernels *kernels;
    double *centers[2];
    kt_panel panel;
    double best, enough;
} search;

static void compare_all(search *s, const uint32_t *few, size_t few_count, const side *many) {
    for (size_t i = 0; i < few_count && s->best <= s->enough; i += KT_PANEL_LANES) {
        s->kernels->fill_panel(&s->panel,
                               kt_some(s->points, few + i, kt_min(KT_PANEL_LANES, few_count - i)));
        s->best = fmax(
            s->best,
            s->kernels->farthest(&s->panel, kt_some(s->points, many->ids, many->count), s->enough));
    }
}

/* The mean of a sample serves, since the bound holds for any centre. */
static void find_center(const search *s, const side *set, double *center) {
    size_t step = set->count / 64 + 1, stride = s->points->stride;
    memset(center, 0, stride * sizeof *center);
    double share = 1 / (double)kt_ceil_div(set->count, step);
    for (size_t i = 0; i < set->count; i += step) {
        const double *point = kt_point(s->points, set->ids[i]);
#pragma omp simd
        for (size_t axis = 0; axis < stride; axis++)
            center[axis] += share * point[axis];
    }
}

typedef struct {
    double across, radius; /* the largest */
    uint32_t outermost;    /* the point farthest from the other centre */
} extent;

static extent scan_part(const search *s, const side *set, size_t own, size_t first, size_t end) {
    s->kernels->distances(kt_some(s->points, set->ids + first, end - first), s->centers[own],
                          s->centers[1 - own], set->radius + first, set->across + first);
    extent most = {-1, 0, 0};
    for (size_t i = first; i < end; i++) {
        most.radius = set->radius[i] > most.radius ? set->radius[i] : most.radius;
        if (set->across[i] > most.across) {
            most.across = set->across[i];
            most.outermost = set->ids[i];
        }
    }
    return most;
}

static extent scan(const search *s, const side *set, size_t own) {
    size_t parts = kt_min(MOST_PARTS, set->count / SCAN_GRAIN);
    if (parts < 2)
        return scan_part(s, set, own, 0, set->count);
    extent found[MOST_PARTS] = {{0}};
#pragma omp taskloop grainsize(1) shared(found)
    for (size_t part = 0; part < parts; part++)
        found[part] =
            scan_part(s, set, own, set->count * part / parts, set->count * (part + 1) / parts);
    for (size_t part = 1; part < parts; part++) {
        double radius = fmax(found[0].radius, found[part].radius);
        found[0] = found[found[part].across > found[0].across ? part : 0];
        found[0].radius = radius;
    }
    return found[0];
}

static void swap_points(const side *set, size_t i, size_t j) {
    uint32_t id = set->ids[i];
    set->ids[i] = set->ids[j];
    set->ids[j] = id;
}

/* Keeps the points whose bound reaches `needed`. The other side's best term is convex in a point's
 * radius, so the chord from radius 0 to the largest lies above it. */
static void thin(side *set, double radius, const side *other, double needed) {
    double at_center = 0, at_rim = 0;
#pragma omp simd reduction(max : at_center, at_rim)
    for (size_t i = 0; i < other->count; i++) {
        double term = other->across[i] + 2 * radius * other->radius[i];
        at_center = other->across[i] > at_center ? other->across[i] : at_center;
        at_rim = term > at_rim ? term : at_rim;
    }
    double slope = radius > 0 ? (at_rim - at_center) / radius : 0;
    size_t kept = 0;
    for (size_t i = 0; i < set->count; i++) {
        if (set->across[i] + at_center + slope * set->radius[i] < needed)
            continue;
        set->across[kept] = set->across[i];
        set->radius[kept] = set->radius[i];
        swap_points(set, kept++, i);
    }
    set->count = kept;
}

static void thin_both(const search *s, side *sets, const extent *most) {
    double gap = s->kernels->distance(s->centers[0], s->centers[1], s->points->stride);
    double rounding =
        1e-12 * (gap + most[0].across + most[1].across + most[0].radius * most[1].radius);
    for (size_t own = 0; own < 2; own++)
        thin(&sets[own], most[own].radius, &sets[1 - own], s->best + gap - rounding);
}

/* Splits at the centre, across the leading axis on which a sample spreads most. */
static size_t split(const search *s, const side *set, double *center) {
    double spreads[KT_LEAD_AXES] = {0};
    find_center(s, set, center);
    for (size_t i = 0; i < set->count; i += set->count / 32 + 1) {
        const double *point = kt_point(s->points, set->ids[i]);
        for (size_t axis = 0; axis < KT_LEAD_AXES; axis++)
            spreads[axis] += (point[axis] - center[axis]) * (point[axis] - center[axis]);
    }
    size_t widest = 0, low = 0;
    for (size_t axis = 1; axis < KT_LEAD_AXES; axis++)
        widest = spreads[axis] > spreads[widest] ? axis : widest;
    for (size_t i = 0; i < set->count; i++)
        if (kt_point(s->points, set->ids[i])[widest] < center[widest])
            swap_points(set, low++, i);
    return low > set->count / 16 && low < set->count - set->count / 16 ? low : set->count / 2;
}

static bool few_pairs(const side *sets) {
    return sets[0].count * sets[1].count <= PAIRS_A_SCANNED_POINT * (sets[0].count + sets[1].count);
}

static void descend(search *s, side a, side b, bool outermost_level) {
    side sets[2] = {a, b};
    for (; !few_pairs(sets); outermost_level = false) {
        if (s->best > s->enough || !kt_proceed(s->ctx))
            return;
        size_t before = sets[0].count + sets[1].count;
        for (size_t own = 0; !outermost_level && own < 2; own++)
            find_center(s, &sets[own], s->centers[own]);
        extent most[2] = {scan(s, &sets[0], 0), scan(s, &sets[1], 1)};
        s->best = fmax(s->best, s->kernels->distance(kt_point(s->points, most[0].outermost),
                                                     kt_point(s->points, most[1].outermost),
                                                     s->points->stride));
        if (s->best > s->enough)
            return;
        thin_both(s, sets, most);
        if (outermost_level && !few_pairs(sets)) { /* a better pair now saves much below */
            compare_all(s, &most[0].outermost, 1, &sets[1]);
            compare_all(s, &most[1].outermost, 1, &sets[0]);
            thin_both(s, sets, most);
        }
        if (2 * (sets[0].count + sets[1].count) <= before || few_pairs(sets))
            continue;
        size_t larger = sets[1].count > sets[0].count;
        side *set = &sets[larger], low = *set;
        low.count = split(s, set, s->centers[larger]);
        descend(s, low, sets[1 - larger], false);
        set->ids += low.count;
        set->count -= low.count;
    }
    size_t smaller = sets[1].count < sets[0].count;
    compare_all(s, sets[smaller].ids, sets[smaller].count, &sets[1 - smaller]);
}

double kt_farthest(kt_context *ctx, const kt_points *points, kt_point_set a, kt_point_set b,
                   double known, double enough) {
    size_t count = a.points.count + b.points.count, stride = points->stride;
    double *room;
    if (!KT_NEW(ctx, room, (KT_PANEL_LANES + 2) * stride + 2 * count + (count + 1) / 2))
        return known;
    search s = {ctx,   points, kt_kernels_of(ctx), {room, room + stride}, {room + 2 * stride},
                known, enough};
    double *across = room + (KT_PANEL_LANES + 2) * stride, *radius = across + count;
    uint32_t *ids = (uint32_t *)(radius + count);
    memcpy(mempcpy(ids, a.points.ids, a.points.count * sizeof *ids), b.points.ids,
           b.points.count * sizeof *ids);
    memcpy(mempcpy(room, a.center, stride * sizeof *room), b.center, stride * sizeof *room);
    size_t first = a.points.count;
    descend(&s, (side){ids, across, radius, first},
            (side){ids + first, across + first, radius + first, count - first}, true);
    free(room);
    return s.best;
}
