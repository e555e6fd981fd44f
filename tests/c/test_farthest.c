/* The farthest pair, and the bounds from sketches, against every pair. The clouds are chosen to be
 * hard on single precision: tiny beside their distance from 0, or with most of their length in
 * the remainder. */
#include "support.h"

#include "base/hash.h"
#include "cluster/farthest.h"

SUITE(farthest);

typedef struct {
    size_t axes;
    double width, decay; /* of the first axis, and from each axis to the next */
    double gap;          /* between the two clouds */
    double offset;       /* of both from 0 */
    bool hollow;         /* on a sphere, where many pairs nearly tie */
} shape;

static shape any_shape(uint64_t *state) {
    static const size_t axes[] = {2, 8, 15, 16, 17, 40};
    static const double decays[] = {0.3, 0.7, 1};
    shape s = {.width = 0.1 * pow(10, -(double)kt_random_below(state, 4) * 3.3)};
    const double gaps[] = {0, s.width, 0.5};
    s.axes = axes[kt_random_below(state, KT_COUNT_OF(axes))];
    s.decay = decays[kt_random_below(state, KT_COUNT_OF(decays))];
    s.gap = gaps[kt_random_below(state, KT_COUNT_OF(gaps))];
    s.offset = kt_random(state) % 4 ? 0.3 : 0;
    s.hollow = kt_random(state) % 4 == 0;
    return s;
}

static void draw_point(shape s, uint64_t *state, double shift, double *point) {
    double length = 0;
    for (size_t axis = 0; axis < s.axes; axis++) {
        point[axis] = (kt_random_unit(state) - 0.5) * pow(s.decay, (double)axis);
        length += point[axis] * point[axis];
    }
    for (size_t axis = 0; axis < s.axes; axis++)
        point[axis] = point[axis] * s.width / (s.hollow ? sqrt(length) : 1) +
                      s.offset * pow(s.decay / 1.1, (double)axis) + (axis == 1 ? shift : 0);
}

typedef struct {
    kt_points points;
    uint32_t *ids; /* of all points, which the sets borrow */
    kt_point_subset sets[2];
    double farthest; /* of all pairs, one from each set */
} clouds;

static clouds draw_clouds(kt_context *ctx, shape s, uint64_t *state, size_t first, size_t second) {
    size_t count = first + second, stride = kt_stride_of(s.axes);
    uint32_t *ids = calloc(count, sizeof *ids);
    clouds c = {.points = {.nodes = count,
                           .count = count,
                           .axes = s.axes,
                           .stride = stride,
                           .coordinates = calloc(count * stride, sizeof(double))},
                .ids = ids};
    for (size_t i = 0; i < count; i++) {
        ids[i] = (uint32_t)i;
        draw_point(s, state, i < first ? 0 : s.gap, c.points.coordinates + i * stride);
    }
    cr_assert(kt_points_sketch(ctx, &c.points));
    c.sets[0] = kt_subset_of(&c.points, ids, first);
    c.sets[1] = kt_subset_of(&c.points, ids + first, second);
    const kt_kernels *kernels = kt_kernels_of(ctx);
    for (size_t a = 0; a < first; a++)
        for (size_t b = first; b < count; b++)
            c.farthest = fmax(c.farthest, kernels->distance(kt_point(&c.points, a),
                                                            kt_point(&c.points, b), stride));
    return c;
}

static void free_clouds(clouds *c) {
    kt_points_free(&c->points);
    free(c->ids);
}

static void check_packed(const kt_kernels *kernels, const clouds *c) {
    kt_packed_points packed;
    kernels->pack(&packed, c->sets[0]);
    kt_range range = kernels->bound_farthest(&packed, c->sets[1], c->farthest);
    cr_assert(range.least <= c->farthest && c->farthest <= range.most, "%s: %g in %g to %g",
              kernels->name, c->farthest, range.least, range.most);
    cr_assert_eq(kernels->farthest(&packed, c->sets[1], range.least, c->farthest), c->farthest);
    for (size_t i = 0; i < c->sets[1].count; i++)
        cr_assert_not(
            kernels->any_farther(&packed, kt_sketch(&c->points, c->sets[1].ids[i]), c->farthest));
    if (c->points.axes <= KT_SKETCH_AXES && c->farthest > 1e-4)
        cr_assert_lt(range.most, 1.001 * range.least);
}

Test(farthest, sketches_bound_the_distance_on_every_instruction_set) {
    kt_context *ctx = context_with(1);
    uint64_t state = 1;
    for (size_t turn = 0; turn < 3000; turn++) {
        size_t others = 1 + kt_random_below(&state, 20);
        shape s = any_shape(&state);
        clouds c = draw_clouds(ctx, s, &state, 1 + turn % KT_MOST_PACKED, others);
        for (size_t rank = 0; kt_kernels_available(rank); rank++)
            check_packed(kt_kernels_available(rank), &c);
        free_clouds(&c);
    }
    kt_context_free(ctx);
}

static double search(kt_context *ctx, const clouds *c, double enough) {
    kt_point_set a = {.points = c->sets[0], .center = kt_point(&c->points, 0)};
    kt_point_set b = {.points = c->sets[1], .center = kt_point(&c->points, c->sets[0].count)};
    double found = 0;
#pragma omp parallel num_threads(ctx->threads)
#pragma omp single
    found = kt_farthest(ctx, &c->points, a, b, 0, enough).distance;
    return found;
}

static void check_search(kt_context *ctx, shape s, uint64_t *state, size_t first, size_t second) {
    clouds c = draw_clouds(ctx, s, state, first, second);
    for (ctx->kernel_rank = 0; kt_kernels_of(ctx); ctx->kernel_rank++)
        for (ctx->search = KT_SEARCH_AUTO; ctx->search <= KT_SEARCH_TILES; ctx->search++) {
            cr_assert_eq(search(ctx, &c, c.farthest), c.farthest, "%zu axes, %g wide, %g apart",
                         s.axes, s.width, s.gap);
            cr_assert_gt(search(ctx, &c, c.farthest * 0.999), c.farthest * 0.999);
        }
    ctx->kernel_rank = 0;
    free_clouds(&c);
}

Test(farthest, the_search_finds_the_farthest_of_all_pairs) {
    kt_context *ctx = context_with(1);
    uint64_t state = 2;
    for (size_t turn = 0; turn < 150; turn++) {
        shape s = any_shape(&state);
        check_search(ctx, s, &state, 30 + turn, 1 + kt_random_below(&state, 300));
    }
    kt_context_free(ctx);
}

Test(farthest, large_sets_are_searched_in_tasks) {
    kt_context *ctx = context_with(3);
    uint64_t state = 3;
    shape sphere = {.axes = 3, .width = 0.1, .decay = 1, .offset = 0.3, .hollow = true};
    check_search(ctx, sphere, &state, 20000, 100);
    sphere.width = 1e-9; /* too narrow for sketches */
    check_search(ctx, sphere, &state, 100, 20000);
    for (size_t axes = 6; axes < 18; axes++) {
        shape box = {.axes = axes, .width = 0.1, .decay = 0.95, .gap = 0.01};
        check_search(ctx, box, &state, 34000, 40);
    }
    kt_context_free(ctx);
}
