/* A scan finds two numbers for each point: its distance to its own set's centre, and to the
 * other's. If the centres lie on a sketch's axes (search/sketch.h), sketches give both but for
 * rounding, and reading them takes a fraction of the memory. So a search scans sketches until a set
 * is too narrow for them to resolve.
 *
 * The last rounds of a linkage have fewer searches than there are threads. So every pass over a
 * large set, and every large side of a split, is shared out in tasks. */
#include "cluster/farthest.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "cluster/farthest_by_tiles.h"

#include <math.h>
#include <string.h>

/* These are tuned, and change no answer. */
enum {
    PAIRS_A_SCANNED_POINT = 10, /* comparing so many pairs costs as much as scanning a point */
    CENTER_SAMPLE = 32,         /* more points would give a better centre, at a cache miss each */
    BUDGET_DIVISOR = 4,         /* of the effort of all pairs, which gives pruning its budget */
    LEAST_BUDGET_A_POINT = 20 * KT_SKETCH_EFFORT,
    MOST_UNEVEN_SPLIT = 16, /* a side must have more than one in so many points */
    /* Points that are worth a task: of a pass that reads them, of a pass that reads only their
     * scanned numbers, and of a whole search. */
    PART_SIZE = 2048,
    LIGHT_PART_SIZE = 8192,
    WORTH_A_TASK = 2048
};

/* Points that may still be in the farthest pair, and what the latest scan found for each. */
typedef struct {
    uint32_t *ids;  /* the search reorders them, and pruning moves those that stay to the front */
    double *across; /* the squared distance to the other set's centre */
    double *radius; /* the distance to this set's centre, not squared */
    size_t count;
} candidates;

/* What all the tasks of one call share. */
typedef struct {
    kt_context *ctx;
    const kt_points *points;
    const kt_kernels *kernels;
    double enough;
    _Atomic double best;
    double pair_effort; /* in tiles */
    _Atomic kt_effort spent, allowed;
    atomic_bool given_up; /* it stays so, even if another task then earns more */
} problem;

/* The largest values of a scan. */
typedef struct {
    double across, radius;
    double remainder;   /* of a sketch; 0 if the scan read the points themselves */
    uint32_t outermost; /* the point with that `across` */
} extent;

/* For a point of radius r, the most that a partner b adds to the bound is the largest
 * across(b) + 2 r radius(b). These are its values at r = 0 and at the largest r. */
typedef struct {
    double at_center, at_rim;
} partner_terms;

/* What a pass over a set found in one part of it. Each kind of pass sets one member. */
typedef union {
    extent most;
    partner_terms terms;
    size_t kept;
} part_result;

/* One task's state. */
typedef struct {
    problem *problem;
    double *centers[2];
    bool by_sketches;     /* whether its sets are scanned by their sketches */
    part_result *results; /* by part, of the latest pass */
    candidates start[2];  /* the sets that it was given */
    void *memory;         /* one allocation, which holds all of its arrays */
} search;

typedef part_result part_pass(const search *s, candidates part, const void *argument);

static size_t part_start(const candidates *set, size_t part, size_t parts) {
    return set->count * part / parts;
}

static candidates part_of(const candidates *set, size_t part, size_t parts) {
    size_t first = part_start(set, part, parts);
    return (candidates){.ids = set->ids + first,
                        .across = set->across + first,
                        .radius = set->radius + first,
                        .count = part_start(set, part + 1, parts) - first};
}

/* Runs the pass on each part of the set, into `s->results`. Returns the number of parts. */
static size_t run_in_parts(const search *s, const candidates *set, size_t part_size,
                           part_pass *pass, const void *argument) {
    size_t parts = kt_tasks(s->problem->ctx, set->count / part_size);
    if (parts < 2) {
        s->results[0] = pass(s, *set, argument);
        return 1;
    }
    /* clang 14 crashes unless `pass` is named here. */
#pragma omp taskloop grainsize(1) firstprivate(pass)
    for (size_t part = 0; part < parts; part++)
        s->results[part] = pass(s, part_of(set, part, parts), argument);
    return parts;
}

static bool is_over(problem *p) {
    if (p->spent > p->allowed)
        p->given_up = true;
    return p->best > p->enough || p->given_up;
}

static double pairs_of(const candidates sets[2]) {
    return (double)sets[0].count * (double)sets[1].count;
}

/* Pairs that are done with earn what they would cost in tiles. So a search that stays ahead of the
 * tiles is not given up when it is nearly over. */
static void settle_pairs(problem *p, double pairs) {
    p->allowed += (kt_effort)(pairs * p->pair_effort);
}

static part_result compare_part(const search *s, candidates part, const void *packed) {
    problem *p = s->problem;
    kt_point_subset points = kt_subset_of(p->points, part.ids, part.count);
    kt_raise_atomically(&p->best, p->kernels->farthest(packed, points, p->best, p->enough));
    return (part_result){0};
}

static void compare_all_pairs(const search *s, const uint32_t *few, size_t few_count,
                              const candidates *many) {
    problem *p = s->problem;
    size_t pairs = few_count * many->count;
    p->spent += s->by_sketches ? (kt_effort)pairs * KT_SKETCH_PAIR_EFFORT
                               : kt_effort_in_doubles(pairs, p->points->stride);
    for (size_t first = 0; first < few_count && !is_over(p); first += KT_MOST_PACKED) {
        size_t count = kt_min(KT_MOST_PACKED, few_count - first);
        kt_packed_points packed;
        p->kernels->pack(&packed, kt_subset_of(p->points, few + first, count));
        run_in_parts(s, many, PART_SIZE, compare_part, &packed);
    }
}

/* Centres and scans. */

static inline double coordinate(const kt_points *points, bool by_sketches, uint32_t id,
                                size_t axis) {
    return by_sketches ? kt_sketch(points, id)[axis] : kt_point(points, id)[axis];
}

static size_t sample_step(const candidates *set) {
    return set->count / CENTER_SAMPLE + 1;
}

static void add_sketch(double *center, double share, const float *sketch, size_t axes) {
#pragma omp simd
    for (size_t axis = 0; axis < axes; axis++)
        center[axis] += share * sketch[axis];
}

/* The mean of a sample serves, since the bound holds for any centre. */
static void find_center(const search *s, const candidates *set, double *center) {
    const kt_points *points = s->problem->points;
    size_t step = sample_step(set);
    double share = 1 / (double)kt_ceil_div(set->count, step);
    memset(center, 0, points->stride * sizeof *center);
    for (size_t i = 0; i < set->count; i += step) {
        if (s->by_sketches)
            add_sketch(center, share, kt_sketch(points, set->ids[i]),
                       kt_min(points->stride, KT_SKETCH_AXES));
        else
            kt_add_point(center, share, kt_point(points, set->ids[i]), points->stride);
    }
}

/* Moves a centre to where its sketch is exact, and has no remainder. */
static void round_to_sketch(const search *s, double *center) {
    for (size_t axis = 0; axis < s->problem->points->stride; axis++)
        center[axis] = axis < KT_SKETCH_AXES ? (float)center[axis] : 0;
}

static double largest_of(const kt_kernels *kernels, const double *values, size_t count) {
    return kernels->largest_sum(values, values, 0, count);
}

static part_result scan_part(const search *s, candidates part, const void *which_set) {
    const kt_kernels *kernels = s->problem->kernels;
    size_t own = *(const size_t *)which_set;
    const double *center = s->centers[own], *other = s->centers[1 - own];
    kt_point_subset points = kt_subset_of(s->problem->points, part.ids, part.count);
    assert(part.count > 0);
    extent most = {0};
    if (s->by_sketches)
        most.remainder =
            kernels->sketch_center_distances(points, center, other, part.radius, part.across);
    else
        kernels->center_distances(points, center, other, part.radius, part.across);
    most.radius = largest_of(kernels, part.radius, part.count);
    most.across = largest_of(kernels, part.across, part.count);
    /* If it is none of the others, it is the last. */
    size_t at = kernels->find_sum(part.across, part.radius, 0, 0, part.count - 1, most.across);
    most.outermost = part.ids[at];
    return (part_result){.most = most};
}

/* Finds `across` and `radius` for each point of sets[own]. */
static extent scan(const search *s, const candidates sets[2], size_t own) {
    size_t parts = run_in_parts(s, &sets[own], PART_SIZE, scan_part, &own);
    extent most = s->results[0].most;
    for (size_t part = 1; part < parts; part++) {
        extent here = s->results[part].most;
        if (here.across > most.across) {
            most.across = here.across;
            most.outermost = here.outermost;
        }
        most.radius = fmax(most.radius, here.radius);
        most.remainder = fmax(most.remainder, here.remainder);
    }
    return most;
}

/* Pruning. */

/* The id at `to` is kept, by a swap, since a search further up the stack may still need it. Its
 * scanned numbers are not: that search will scan again. */
static void move_forward(const candidates *set, size_t to, size_t from) {
    uint32_t id = set->ids[to];
    set->ids[to] = set->ids[from];
    set->ids[from] = id;
    set->across[to] = set->across[from];
    set->radius[to] = set->radius[from];
}

/* Runs a pass that moves some points to the front of each part, and then fills the gaps between
 * those from their ends. Returns how many points are then at the front of the set. */
static size_t partition(const search *s, const candidates *set, size_t part_size, part_pass *keep,
                        const void *argument) {
    size_t parts = run_in_parts(s, set, part_size, keep, argument);
    size_t kept = s->results[0].kept;
    for (size_t part = 1; part < parts; part++) {
        size_t first = part_start(set, part, parts), count = s->results[part].kept;
        size_t moves = kt_min(first - kept, count);
        for (size_t i = 0; i < moves; i++)
            move_forward(set, kept + i, first + count - 1 - i);
        kept += count;
    }
    return kept;
}

static part_result find_partner_terms(const search *s, candidates part, const void *argument) {
    const kt_kernels *kernels = s->problem->kernels;
    double rim = *(const double *)argument;
    partner_terms terms = {.at_center = largest_of(kernels, part.across, part.count),
                           .at_rim =
                               kernels->largest_sum(part.across, part.radius, 2 * rim, part.count)};
    return (part_result){.terms = terms};
}

/* A point stays if across + slope × radius ≥ least. */
typedef struct {
    double slope, least;
} pruning_test;

static part_result keep_passing(const search *s, candidates part, const void *argument) {
    const kt_kernels *kernels = s->problem->kernels;
    pruning_test test = *(const pruning_test *)argument;
    size_t kept = 0;
    for (size_t from = 0;;) {
        size_t next =
            kernels->find_sum(part.across, part.radius, test.slope, from, part.count, test.least);
        if (next == part.count)
            return (part_result){.kept = kept};
        move_forward(&part, kept, next);
        kept++;
        from = next + 1;
    }
}

/* Keeps the points whose `across`, with the best partner's term, may reach `needed`. That term is a
 * maximum of lines in the point's radius, and so convex. So its chord from 0 to the largest radius,
 * `rim`, lies above it, and serves for all points. */
static void prune(const search *s, candidates *set, double rim, const candidates *partners,
                  double needed) {
    size_t parts = run_in_parts(s, partners, LIGHT_PART_SIZE, find_partner_terms, &rim);
    partner_terms best = {0};
    for (size_t part = 0; part < parts; part++) {
        partner_terms here = s->results[part].terms;
        best.at_center = here.at_center > best.at_center ? here.at_center : best.at_center;
        best.at_rim = here.at_rim > best.at_rim ? here.at_rim : best.at_rim;
    }
    pruning_test test = {.slope = rim > 0 ? (best.at_rim - best.at_center) / rim : 0,
                         .least = needed - best.at_center};
    set->count = partition(s, set, LIGHT_PART_SIZE, keep_passing, &test);
}

/* How far rounding can take the computed bound of a pair that beats `best` below `best`. `terms`
 * is T = |p − q|² + both largest `across` + the product of the largest radii. The magnitudes of the
 * bound's terms total at most 2T, and so does any distance. Let u = 2⁻⁵³ and v = 2⁻²⁴.
 *
 * From the points, each term is off by at most (stride / 2 + 5) u of itself, the pair's own
 * distance by (stride / 8 + 5) u, and the chord by 10 u: two sums of products, their difference, a
 * quotient and one more sum of a product are under ten roundings. In all that is (1.25 stride + 40)
 * u T, which 1e-12 T = 9,000 u T covers for up to 7,000 axes. Past that it relies on roundings that
 * cancel.
 *
 * From sketches, the bound holds exactly for slightly moved points: each with its first coordinates
 * rounded to floats, and the rest scaled to the length that its sketch stores. Those are nearer
 * each other by at most e = kt_sketch_error(2), as no point is more than 2 from the origin. That
 * lowers a squared distance from above `best` to no less than best − 2e √best. Then the arithmetic
 * in floats leaves `across` off by 8v and a radius by 5v, so the bound by at most 20v T, and 1e-5
 * is 168v. */
static double rounding_margin(const search *s, double terms, double best) {
    if (s->by_sketches)
        return 1e-5 * terms + 2 * sqrt(best) * kt_sketch_error(2);
    return 1e-12 * terms;
}

static void prune_both(const search *s, candidates sets[2], const extent most[2]) {
    const problem *p = s->problem;
    double gap = p->kernels->distance(s->centers[0], s->centers[1], p->points->stride);
    double terms = gap + most[0].across + most[1].across + most[0].radius * most[1].radius;
    double best = p->best; /* read once, since other tasks may raise it */
    double needed = best + gap - rounding_margin(s, terms, best);
    for (size_t own = 0; own < 2; own++)
        prune(s, &sets[own], most[own].radius, &sets[1 - own], needed);
}

/* Splitting. */

typedef struct {
    size_t axis;
    double at;
} plane;

static part_result keep_below(const search *s, candidates part, const void *argument) {
    plane cut = *(const plane *)argument;
    size_t kept = 0;
    /* It always swaps, and adds the comparison, since a branch on that could not be predicted. */
    for (size_t i = 0; i < part.count; i++) {
        uint32_t id = part.ids[i];
        part.ids[i] = part.ids[kept];
        part.ids[kept] = id;
        kept += coordinate(s->problem->points, s->by_sketches, id, cut.axis) < cut.at;
    }
    return (part_result){.kept = kept};
}

/* The leading axis on which a sample varies most. */
static size_t widest_axis(const search *s, const candidates *set, const double *center) {
    double squares[KT_LEAD_AXES] = {0};
    for (size_t i = 0; i < set->count; i += sample_step(set))
        for (size_t axis = 0; axis < KT_LEAD_AXES; axis++) {
            double value = coordinate(s->problem->points, s->by_sketches, set->ids[i], axis);
            squares[axis] += (value - center[axis]) * (value - center[axis]);
        }
    size_t widest = 0;
    for (size_t axis = 1; axis < KT_LEAD_AXES; axis++)
        widest = squares[axis] > squares[widest] ? axis : widest;
    return widest;
}

/* Reorders the set about its centre, which it finds anew, and returns the size of the first side.
 * Any split is right, so one that is too uneven gives way to halves, which bounds the depth. */
static size_t split(const search *s, const candidates *set, double *center) {
    find_center(s, set, center);
    size_t axis = widest_axis(s, set, center);
    plane cut = {.axis = axis, .at = center[axis]};
    size_t below = partition(s, set, PART_SIZE, keep_below, &cut);
    size_t fewest = set->count / MOST_UNEVEN_SPLIT;
    return below > fewest && below < set->count - fewest ? below : set->count / 2;
}

/* The search. */

static void *take_bytes(char **next, size_t bytes) {
    void *taken = *next;
    *next += bytes;
    return taken;
}

/* Starts a search on copies of the ids, with its centres not yet set. It has one allocation, since
 * a linkage starts very many searches. */
static bool begin_search(problem *p, kt_point_subset a, kt_point_subset b, search *s) {
    size_t count = a.count + b.count, stride = p->points->stride;
    size_t center_bytes = stride * sizeof(double), scan_bytes = count * sizeof(double);
    size_t result_bytes = (kt_tasks(p->ctx, count / PART_SIZE) + 1) * sizeof(part_result);
    size_t id_bytes = count * sizeof(uint32_t);
    char *next;
    KT_TRY(KT_NEW(p->ctx, next, 2 * center_bytes + result_bytes + 2 * scan_bytes + id_bytes));
    s->problem = p;
    s->by_sketches = true;
    s->memory = next;
    s->centers[0] = take_bytes(&next, center_bytes);
    s->centers[1] = take_bytes(&next, center_bytes);
    s->results = take_bytes(&next, result_bytes);
    double *across = take_bytes(&next, scan_bytes);
    double *radius = take_bytes(&next, scan_bytes);
    uint32_t *ids = take_bytes(&next, id_bytes); /* last, since they need the least alignment */
    memcpy(ids, a.ids, a.count * sizeof *ids);
    memcpy(ids + a.count, b.ids, b.count * sizeof *ids);
    s->start[0] = (candidates){.ids = ids, .across = across, .radius = radius, .count = a.count};
    s->start[1] = (candidates){.ids = ids + a.count,
                               .across = across + a.count,
                               .radius = radius + a.count,
                               .count = b.count};
    return true;
}

/* Whether comparing all pairs costs no more than another scan. True if a set is empty. */
static bool few_pairs(const candidates sets[2]) {
    return sets[0].count * sets[1].count <= PAIRS_A_SCANNED_POINT * (sets[0].count + sets[1].count);
}

/* Whether a set is wide enough for its sketches to prune it: beside their remainders, beside the
 * relative part of rounding_margin, and beside kt_sketch_error. The factors are tuned. */
static bool sketches_resolve(const problem *p, extent most) {
    return most.radius > 2 * most.remainder + 1e-3 * sqrt(p->best) + 1e-5;
}

/* Scans and prunes both sets once. Returns whether doing so again is better than a split. */
static bool scan_and_prune(search *s, candidates sets[2], bool first_scan) {
    problem *p = s->problem;
    size_t before = sets[0].count + sets[1].count;
    for (size_t own = 0; own < 2; own++) {
        if (!first_scan) /* which has the caller's centres */
            find_center(s, &sets[own], s->centers[own]);
        if (s->by_sketches)
            round_to_sketch(s, s->centers[own]);
    }
    p->spent += s->by_sketches ? (kt_effort)before * KT_SKETCH_EFFORT
                               : kt_effort_in_doubles(2 * before, p->points->stride);
    extent most[2];
    most[0] = scan(s, sets, 0);
    most[1] = scan(s, sets, 1);
    /* The two outermost points are a good guess at the farthest pair. */
    kt_raise_atomically(&p->best, p->kernels->distance(kt_point(p->points, most[0].outermost),
                                                       kt_point(p->points, most[1].outermost),
                                                       p->points->stride));
    if (is_over(p))
        return true; /* the caller stops */
    prune_both(s, sets, most);
    if (first_scan && !few_pairs(sets)) { /* a better guess now saves much later */
        compare_all_pairs(s, &most[0].outermost, 1, &sets[1]);
        compare_all_pairs(s, &most[1].outermost, 1, &sets[0]);
        prune_both(s, sets, most);
    }
    if (s->by_sketches && !(sketches_resolve(p, most[0]) && sketches_resolve(p, most[1]))) {
        s->by_sketches = false;
        return true;
    }
    return 2 * (sets[0].count + sets[1].count) <= before;
}

static void search_sets(search *s, candidates a, candidates b, bool first_scan);

/* Searches one side of a split against the other set: in a task if they are large, else at once. */
static void search_side(const search *s, candidates a, candidates b) {
    problem *p = s->problem;
    search own;
    if (p->ctx->threads == 1 || a.count + b.count < WORTH_A_TASK) {
        own = *s; /* it shares the arrays, but may give up the sketches on its own */
        search_sets(&own, a, b, false);
        return;
    }
    if (!begin_search(p, kt_subset_of(p->points, a.ids, a.count),
                      kt_subset_of(p->points, b.ids, b.count), &own))
        return;
    own.by_sketches = s->by_sketches;
#pragma omp task firstprivate(own)
    {
        search_sets(&own, own.start[0], own.start[1], false);
        free(own.memory);
    }
}

/* Raises the problem's best to the farthest pair of `a` and `b`. */
static void search_sets(search *s, candidates a, candidates b, bool first_scan) {
    problem *p = s->problem;
    candidates sets[2] = {a, b};
    while (!few_pairs(sets)) {
        if (is_over(p) || !kt_proceed(p->ctx))
            return;
        double pairs = pairs_of(sets);
        bool scan_again = scan_and_prune(s, sets, first_scan);
        settle_pairs(p, pairs - pairs_of(sets));
        first_scan = false;
        if (scan_again || few_pairs(sets))
            continue;
        size_t larger = sets[1].count > sets[0].count ? 1 : 0;
        candidates side = sets[larger];
        side.count = split(s, &sets[larger], s->centers[larger]);
        search_side(s, side, sets[1 - larger]);
        /* Go on with the other side. The next scan refills `across` and `radius` from the start. */
        sets[larger].ids += side.count;
        sets[larger].count -= side.count;
    }
    size_t smaller = sets[1].count < sets[0].count ? 1 : 0;
    compare_all_pairs(s, sets[smaller].ids, sets[smaller].count, &sets[1 - smaller]);
    settle_pairs(p, pairs_of(sets));
}

static void branch_and_bound(problem *p, kt_point_set a, kt_point_set b) {
    search s;
    if (!begin_search(p, a.points, b.points, &s))
        return;
    size_t axes = kt_min(p->points->stride, KT_SKETCH_AXES); /* the first scan clears the rest */
    memcpy(s.centers[0], a.center, axes * sizeof *a.center);
    memcpy(s.centers[1], b.center, axes * sizeof *b.center);
#pragma omp taskgroup
    search_sets(&s, s.start[0], s.start[1], true);
    free(s.memory);
}

static kt_effort budget_for(const kt_context *ctx, kt_effort all_pairs, size_t points) {
    if (ctx->search != KT_SEARCH_AUTO)
        return ctx->search == KT_SEARCH_TILES ? KT_NO_EFFORT : KT_ANY_EFFORT;
    return all_pairs / BUDGET_DIVISOR + (kt_effort)points * LEAST_BUDGET_A_POINT;
}

kt_measurement kt_farthest(kt_context *ctx, const kt_points *points, kt_point_set a, kt_point_set b,
                           double known, double enough) {
    assert(points->sketches);
    kt_effort all_pairs = kt_effort_by_tiles(points, a.points, b.points);
    double pairs = (double)a.points.count * (double)b.points.count;
    problem p = {.ctx = ctx,
                 .points = points,
                 .kernels = kt_kernels_of(ctx),
                 .enough = enough,
                 .best = known,
                 .pair_effort = ctx->search == KT_SEARCH_AUTO ? (double)all_pairs / pairs : 0,
                 .allowed = budget_for(ctx, all_pairs, a.points.count + b.points.count)};
    branch_and_bound(&p, a, b);
    kt_measurement found = {.distance = p.best, .effort = p.spent};
    if (p.given_up && found.distance <= enough) {
        found.distance = kt_farthest_by_tiles(ctx, points, a.points, b.points, p.best, enough);
        found.effort += all_pairs;
    }
    return found;
}
