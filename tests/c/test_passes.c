/* Linking by passes over all pairs, against the rounds, which tests/c/test_linkage.c checks by
 * brute force. The clouds are large enough for several passes, and for clusters wider than a tile.
 */
#include "support.h"

#include "base/hash.h"
#include "base/progress.h"
#include "cluster/checkpoint.h"
#include "cluster/pair_list.h"
#include "cluster/reciprocal.h"
#include "cluster/single.h"

#include <math.h>
#include <stdio.h>

SUITE(passes);

typedef enum {
    CUBE,
    RADIAL, /* at all distances from one centre, so that one cluster takes in the rest one by one */
    LATTICE, /* with many ties, and points that coincide */
    BLOBS,   /* tight, far apart, and each of another size */
    SHAPES
} shape;

static double draw_coordinate(shape kind, size_t point, size_t axis, uint64_t *state) {
    double unit = kt_random_unit(state) - 0.5;
    uint64_t of_blob = point % 3 * 1000 + axis, of_point = point;
    switch (kind) {
    case RADIAL:
        return unit * kt_random_unit(&of_point);
    case LATTICE:
        return axis < 12 && unit > 0 ? 0.37 : 0.11;
    case BLOBS:
        return kt_random_unit(&of_blob) - 0.5 + unit * pow(1e-3, (double)(1 + point % 3));
    default:
        return unit;
    }
}

static kt_points draw_points(kt_context *ctx, shape kind, size_t count, size_t axes) {
    kt_points points = {.nodes = count, .count = count, .axes = axes, .stride = kt_stride_of(axes)};
    points.coordinates = calloc(count * points.stride, sizeof(double));
    points.point_of = calloc(count, sizeof *points.point_of); /* only a checkpoint reads it */
    uint64_t state = count;
    for (size_t point = 0; point < count; point++)
        for (size_t axis = 0; axis < axes; axis++)
            points.coordinates[point * points.stride + axis] =
                draw_coordinate(kind, point, axis, &state) / 4;
    cr_assert(kt_points_sketch(ctx, &points));
    return points;
}

/* Some points have several nodes. The caller frees the merges. */
static kt_merge *try_to_link(kt_context *ctx, const kt_points *points, kt_linkage linkage,
                             const char *checkpoint) {
    assert(points->count > 1);
    size_t nodes = points->count + points->count / 2;
    uint32_t *point_of = calloc(nodes, sizeof *point_of);
    for (size_t node = 0; node < nodes; node++)
        point_of[node] = (uint32_t)(node < points->count ? node : node * node % points->count);
    kt_linking linking = {.ctx = ctx,
                          .points = points,
                          .linkage = linkage,
                          .checkpoint = checkpoint,
                          .merges = calloc(points->count, sizeof(kt_merge))};
    cr_assert(kt_groups_create(ctx, point_of, nodes, points->count, &linking.nodes));
    if (linkage == KT_SINGLE)
        kt_link_single(&linking);
    else
        kt_link_reciprocal(&linking);
    kt_groups_free(&linking.nodes);
    free(point_of);
    return linking.merges;
}

static kt_merge *link_points(kt_context *ctx, const kt_points *points, kt_linkage linkage) {
    kt_merge *merges = try_to_link(ctx, points, linkage, NULL);
    assert_ok(ctx, ctx->status);
    return merges;
}

static bool same_merges(const kt_merge *a, const kt_merge *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (a[i].distance != b[i].distance || a[i].into != b[i].into || a[i].size != b[i].size)
            return false;
    return true;
}

static void check_shape(shape kind, kt_linkage linkage) {
    kt_context *ctx = context_with(3);
    kt_points points = draw_points(ctx, kind, 1100 + 37 * kind, kind == CUBE ? 50 : 20);
    ctx->search = KT_SEARCH_KD_TREE;
    kt_merge *by_rounds = link_points(ctx, &points, linkage);
    const kt_search_method methods[] = {KT_SEARCH_TILES, KT_SEARCH_AUTO};
    for (size_t i = 0; i < KT_COUNT_OF(methods); i++) {
        ctx->search = methods[i];
        kt_merge *merges = link_points(ctx, &points, linkage);
        cr_assert(same_merges(merges, by_rounds, points.count), "shape %d, linkage %d, search %d",
                  kind, linkage, ctx->search);
        free(merges);
    }
    free(by_rounds);
    kt_points_free(&points);
    kt_context_free(ctx);
}

/* On the lattice, rounding decides the ties of average and Ward linkage. */
Test(passes, give_the_merges_of_the_rounds_to_the_bit) {
    for (shape kind = CUBE; kind < SHAPES; kind++)
        for (kt_linkage linkage = KT_COMPLETE; linkage <= KT_WARD; linkage++)
            if (kind != LATTICE || linkage == KT_COMPLETE || linkage == KT_SINGLE)
                check_shape(kind, linkage);
}

typedef struct {
    kt_context *ctx;
    size_t reports_left;
} stopper;

/* Has every report go through, and stops at one of them. */
static void count_down(void *user, const kt_progress *progress) {
    (void)progress;
    stopper *s = user;
    s->ctx->last_report -= 1;
    if (s->reports_left-- == 0)
        kt_context_stop(s->ctx);
}

/* Returns whether the stop came before the end. */
static bool link_until_stopped(kt_context *ctx, const kt_points *points, kt_linkage linkage,
                               size_t reports) {
    stopper s = {.ctx = ctx, .reports_left = reports};
    ctx->options.on_progress = count_down;
    ctx->options.user = &s;
    remove("merges");
    kt_enter(ctx);
    kt_stage_begin(ctx, "linking");
    free(try_to_link(ctx, points, linkage, "merges"));
    bool stopped = kt_leave(ctx) == KT_ERROR_STOPPED;
    ctx->options.on_progress = NULL;
    ctx->options.user = NULL;
    return stopped;
}

static void check_resuming(kt_linkage linkage, kt_search_method search, bool marks_often) {
    kt_context *one = context_with(1), *several = context_with(3);
    one->search = several->search = search;
    one->marks_often = several->marks_often = marks_often;
    kt_points points = draw_points(one, LATTICE, 900, 12);
    kt_merge *unbroken = link_points(one, &points, linkage);
    size_t stops = 0;
    for (size_t reports = 1; link_until_stopped(one, &points, linkage, reports);
         reports += 1 + reports / 3) {
        kt_merge *resumed = try_to_link(several, &points, linkage, "merges");
        cr_assert(same_merges(resumed, unbroken, points.count), "linkage %d, search %d, report %zu",
                  linkage, search, reports);
        free(resumed);
        stops++;
    }
    cr_assert_gt(stops, 3);
    free(unbroken);
    kt_points_free(&points);
    kt_context_free(one);
    kt_context_free(several);
}

Test(passes, break_rounded_ties_alike_after_resuming_on_other_threads) {
    const kt_linkage linkages[] = {KT_AVERAGE, KT_WARD};
    for (size_t i = 0; i < KT_COUNT_OF(linkages); i++) {
        check_resuming(linkages[i], KT_SEARCH_TILES, false);
        check_resuming(linkages[i], KT_SEARCH_KD_TREE, true);
        check_resuming(linkages[i], KT_SEARCH_AUTO, true);
        check_resuming(linkages[i], KT_SEARCH_AUTO, false);
    }
}

static size_t count_merges(const kt_merge *merges, size_t points) {
    size_t made = 0;
    for (size_t id = 0; id < points; id++)
        made += merges[id].size > 0;
    return made;
}

/* Marks are where the clusters have halved, so none lies between no merge and half of them. */
Test(passes, a_stop_keeps_only_the_merges_up_to_a_mark) {
    kt_context *ctx = context_with(1);
    ctx->search = KT_SEARCH_KD_TREE;
    ctx->marks_often = true;
    kt_points points = draw_points(ctx, CUBE, 900, 4);
    kt_linking saved = {.ctx = ctx,
                        .points = &points,
                        .linkage = KT_AVERAGE,
                        .merges = calloc(points.count, sizeof(kt_merge)),
                        .checkpoint = "merges"};
    size_t most = 0;
    for (size_t reports = 1; link_until_stopped(ctx, &points, KT_AVERAGE, reports); reports += 7) {
        kt_checkpoint checkpoint;
        kt_enter(ctx);
        cr_assert(kt_checkpoint_open(&saved, &checkpoint) && checkpoint.restored);
        kt_checkpoint_free(&checkpoint);
        most = count_merges(saved.merges, points.count);
        cr_assert(most == 0 || 2 * most >= points.count, "%zu merges", most);
    }
    cr_assert_gt(most, 0);
    free(saved.merges);
    kt_points_free(&points);
    kt_context_free(ctx);
}

Test(passes, a_list_keeps_the_closest_pairs_in_whatever_order_they_come) {
    enum {
        PAIRS = 5000,
        KEPT = 300
    };
    kt_context *ctx = context_with(1);
    kt_keyed *pairs = calloc(PAIRS, sizeof *pairs);
    uint64_t state = 1;
    for (uint32_t i = 0; i < PAIRS; i++)
        pairs[i] = kt_pair_of((double)kt_random_below(&state, 40), i * 7 % PAIRS, PAIRS);
    kt_pair_list list;
    cr_assert(kt_pair_list_create(ctx, KEPT, &list));
    kt_pair_list_add(&list, pairs, PAIRS);
    cr_assert(kt_pair_list_finish(&list));
    kt_sort_serially(pairs, PAIRS);
    cr_assert_eq(list.count, KEPT);
    cr_assert_arr_eq(list.pairs, pairs, KEPT * sizeof *pairs);
    cr_assert_eq(list.limit.value, pairs[KEPT - 1].value);
    kt_pair_list_free(&list);
    free(pairs);
    kt_context_free(ctx);
}

typedef struct {
    kt_context *ctx;
    int warnings;
} slow_machine;

/* Moves the start of linking back a day, and has every report go through. */
static void slow_down(void *user, const kt_progress *progress) {
    const slow_machine *machine = user;
    if (strcmp(progress->stage, "linking") != 0)
        return;
    machine->ctx->stage_began = kt_now() - 86400;
    machine->ctx->last_report -= 1;
}

static void count_warnings(void *user, kt_severity severity, const char *text) {
    slow_machine *machine = user;
    if (severity == KT_WARNING && strstr(text, "hours; --sample N"))
        machine->warnings++;
}

Test(passes, a_job_of_hours_says_so_once_and_names_the_sample) {
    generate("graph", (kt_generate_options){.model = "pa", .nodes = 3000});
    kt_run_options options = default_run();
    slow_machine machine = {.ctx = context_with(1)};
    kt_context *ctx = machine.ctx;
    ctx->options.user = &machine;
    ctx->options.on_message = count_warnings;
    assert_ok(ctx, kt_run(ctx, "graph", "result", &options));
    cr_assert_eq(machine.warnings, 0);
    ctx->options.on_progress = slow_down;
    assert_ok(ctx, kt_run(ctx, "graph", "result", &options));
    cr_assert_eq(machine.warnings, 1);
    kt_context_free(ctx);
}
