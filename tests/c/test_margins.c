/* Each rounding margin against seeded inputs that are hard on it: clouds that are tiny beside their
 * distance from 0, and values right at a threshold. Those of sketches and farthest pairs are in
 * test_farthest.c. */
#include "support.h"

#include "base/hash.h"
#include "cluster/forest.h"
#include "points/axes.h"
#include "points/duplicates.h"
#include "search/search.h"
#include "search/tiles.h"

#include <math.h>

SUITE(margins);

static double centered_unit(uint64_t *state) {
    return 2 * kt_random_unit(state) - 1;
}

/* Points within `width` of a place that is about 1 from 0. */
static kt_points draw_cloud(uint64_t *state, size_t count, size_t axes, double width) {
    kt_points cloud = {.nodes = count, .count = count, .axes = axes, .stride = kt_stride_of(axes)};
    cloud.coordinates = calloc(count * cloud.stride, sizeof(double));
    for (size_t axis = 0; axis < axes; axis++) {
        double middle = 1 + 0.4 * centered_unit(state);
        for (size_t point = 0; point < count; point++)
            cloud.coordinates[point * cloud.stride + axis] =
                (middle + width * centered_unit(state)) / sqrt((double)axes);
    }
    return cloud;
}

enum {
    SLOTS = 110 /* two tiles, and two levels of branches */
};

/* Each query's reach just takes in the next slot. */
typedef struct {
    const kt_kernels *kernels;
    kt_points cloud;
    double offsets[SLOTS], offset_weight;
    bool found[SLOTS]; /* by query */
} edge_search;

typedef struct {
    kt_query query;
    uint32_t target;
    bool *found;
} edge_query;

static void visit_edge(kt_query *query, uint32_t slot) {
    edge_query *q = (edge_query *)query;
    if (slot == q->target)
        *q->found = true;
}

static bool begin_edge(void *user, size_t slot, kt_query *query) {
    edge_search *s = user;
    uint32_t target = (uint32_t)(slot + 1) % SLOTS;
    const double *point = kt_point(&s->cloud, slot);
    double distance = s->kernels->distance(point, kt_point(&s->cloud, target), s->cloud.stride);
    /* As a linkage does, it takes the margin on the sum of the magnitudes. */
    double added = s->offset_weight * s->offsets[target];
    double reach = kt_reach_of(distance + fabs(added)) - fabs(added) + added;
    *(edge_query *)query = (edge_query){.query = {.point = point,
                                                  .reach = reach,
                                                  .offset_weight = s->offset_weight,
                                                  .home = (uint32_t)slot,
                                                  .visit = visit_edge},
                                        .target = target,
                                        .found = &s->found[slot]};
    return true;
}

static kt_slot slot_of(const void *user, size_t slot) {
    const edge_search *s = user;
    return (kt_slot){.center = kt_point(&s->cloud, slot), .offset = s->offsets[slot]};
}

static void check_edges(kt_context *ctx, edge_search *s) {
    kt_index index;
    cr_assert(kt_index_create(ctx, SLOTS, s->cloud.axes, slot_of, s, &index));
    memset(s->found, false, sizeof s->found);
    kt_search_plan plan = {.user = s, .query_size = sizeof(edge_query), .begin = begin_edge};
    kt_searcher *searcher = kt_searcher_create(ctx, &plan);
    cr_assert(kt_search(searcher, &index, (kt_search_batch){.items = SLOTS}));
    for (size_t slot = 0; slot < SLOTS; slot++)
        if (!s->found[slot])
            cr_assert_fail("%s, search %d, %zu axes, weight %g", kt_kernels_of(ctx)->name,
                           ctx->search, s->cloud.axes, s->offset_weight);
    kt_searcher_free(searcher);
    kt_index_free(&index);
}

Test(margins, both_searches_visit_a_slot_at_the_edge_of_the_reach) {
    static const size_t axes[] = {1, 3, 8, 16, 17, 100, 700};
    static const double widths[] = {0.5, 1e-3, 1e-7, 1e-13};
    static const double weights[] = {0, 1e-6, 1, 1e6};
    kt_context *ctx = context_with(1);
    uint64_t state = 1;
    for (size_t turn = 0; turn < 400; turn++) {
        double width = widths[kt_random_below(&state, KT_COUNT_OF(widths))];
        edge_search s = {.kernels = kt_kernels_of(ctx)};
        s.cloud = draw_cloud(&state, SLOTS, axes[turn % KT_COUNT_OF(axes)], width);
        s.offset_weight = weights[kt_random_below(&state, KT_COUNT_OF(weights))];
        for (size_t slot = 0; slot < SLOTS; slot++)
            s.offsets[slot] = centered_unit(&state);
        if (turn % 3 == 0) /* so that some origins lie far from the cloud */
            for (size_t slot = 0; slot < SLOTS; slot += 24)
                s.cloud.coordinates[slot * s.cloud.stride] *= -0.3;
        kt_search_method last = s.offset_weight ? KT_SEARCH_KD_TREE : KT_SEARCH_TILES;
        for (ctx->kernel_rank = 0; kt_kernels_of(ctx); ctx->kernel_rank++)
            for (ctx->search = KT_SEARCH_KD_TREE; ctx->search <= last; ctx->search++)
                check_edges(ctx, &s);
        ctx->kernel_rank = 0;
        kt_points_free(&s.cloud);
    }
    kt_context_free(ctx);
}

/* Row i's offset puts it right at the limit with column i. */
static void check_tile(kt_context *ctx, const kt_points *cloud, uint64_t *state) {
    kt_tile *tile = kt_tile_create(ctx, cloud->axes);
    size_t count = cloud->count / 2;
    double limit = kt_random_below(state, 2) ? 0 : kt_random_unit(state);
    for (size_t i = 0; i < count; i++) {
        tile->columns[i] = kt_point(cloud, i);
        tile->rows[i] = kt_point(cloud, count + i);
        double distance = tile->kernels->distance(tile->rows[i], tile->columns[i], cloud->stride);
        double offset = distance * centered_unit(state);
        tile->column_offsets[i] = kt_tile_offset(offset);
        tile->row_offsets[i] = kt_tile_offset(limit - distance - offset);
    }
    kt_tile_set_columns(tile, count);
    kt_tile_compare(tile, count, limit);
    for (size_t i = 0; i < count; i++)
        if (!kt_has_column(&tile->within[i], i))
            cr_assert_fail("%s, %zu axes", tile->kernels->name, cloud->axes);
    free(tile);
}

Test(margins, a_tile_keeps_a_pair_at_its_limit) {
    static const size_t axes[] = {1, 7, 16, 17, 48, 49, 100, 700};
    kt_context *ctx = context_with(1);
    uint64_t state = 6;
    for (size_t turn = 0; turn < 200; turn++) {
        size_t count = 2 * (1 + kt_random_below(&state, KT_TILE_ROWS));
        double width = 0.5 * pow(10, -13 * kt_random_unit(&state));
        kt_points cloud = draw_cloud(&state, count, axes[turn % KT_COUNT_OF(axes)], width);
        if (turn % 3 == 0) /* so that the origin lies far from the cloud */
            cloud.coordinates[0] *= -0.3;
        for (ctx->kernel_rank = 0; kt_kernels_of(ctx); ctx->kernel_rank++)
            check_tile(ctx, &cloud, &state);
        kt_points_free(&cloud);
    }
    kt_context_free(ctx);
}

/* The mean distance between the points below `middle` and the rest. */
static double mean_across(const kt_kernels *kernels, const kt_points *cloud, size_t middle) {
    long double sum = 0;
    for (size_t a = 0; a < middle; a++)
        for (size_t b = middle; b < cloud->count; b++)
            sum += kernels->distance(kt_point(cloud, a), kt_point(cloud, b), cloud->stride);
    return (double)(sum / (middle * (cloud->count - middle)));
}

/* Merges each half of the cloud point by point, which is as deep as a cluster can be. */
static void check_centroid_bound(kt_context *ctx, const kt_points *cloud) {
    uint32_t count = (uint32_t)cloud->count, middle = count / 2;
    uint32_t *point_of = calloc(count, sizeof *point_of);
    for (uint32_t node = 0; node < count; node++)
        point_of[node] = node;
    kt_linking linking = {.ctx = ctx,
                          .points = cloud,
                          .linkage = KT_AVERAGE,
                          .merges = calloc(count, sizeof(kt_merge))};
    cr_assert(kt_groups_create(ctx, point_of, count, count, &linking.nodes));
    kt_forest forest;
    cr_assert(kt_forest_create(&linking, false, &forest));
    for (uint32_t id = 1; id < count; id++)
        if (id != middle && !kt_forest_merge(&forest, 0, id - 1, id, 0))
            cr_assert_fail("%s", kt_context_error(ctx));
    double gap = forest.kernels->distance(kt_centroid_of(&forest, middle - 1),
                                          kt_centroid_of(&forest, count - 1), cloud->stride);
    double bound = gap + forest.clusters[middle - 1].spread + forest.clusters[count - 1].spread;
    cr_assert_leq(bound, kt_reach_of(mean_across(forest.kernels, cloud, middle)));
    kt_forest_free(&forest);
    kt_groups_free(&linking.nodes);
    free(linking.merges);
    free(point_of);
}

/* Against the mean distance, which is the least that complete linkage can be. */
Test(margins, the_reach_covers_the_rounding_of_centroids_and_spreads) {
    kt_context *ctx = context_with(1);
    uint64_t state = 2;
    for (int digits = 1; digits <= 16; digits++)
        for (size_t count = 4; count <= 1024; count *= 4) {
            size_t axes = 1 + kt_random_below(&state, 20);
            kt_points cloud = draw_cloud(&state, count, axes, pow(10, -digits));
            check_centroid_bound(ctx, &cloud);
            kt_points_free(&cloud);
        }
    kt_context_free(ctx);
}

static kt_batch new_batch(size_t dimensions) {
    return (kt_batch){.values = calloc(dimensions * KT_BATCH_ROWS, sizeof(double)),
                      .scratch = calloc(dimensions * KT_BATCH_ROWS, sizeof(double)),
                      .count = KT_BATCH_ROWS};
}

static void free_batch(const kt_batch *batch) {
    free(batch->values);
    free(batch->scratch);
}

static double square_length(const double *values, size_t dimensions, size_t row) {
    double sum = 0;
    for (size_t d = 0; d < dimensions; d++)
        sum += pow(values[d * KT_BATCH_ROWS + row], 2);
    return sum;
}

static double length_between(const double *values, size_t dimensions, size_t a, size_t b) {
    double sum = 0;
    for (size_t d = 0; d < dimensions; d++)
        sum += pow(values[d * KT_BATCH_ROWS + a] - values[d * KT_BATCH_ROWS + b], 2);
    return sqrt(sum);
}

/* Returns how many rows are grouped with an earlier one. */
static size_t check_duplicates(kt_context *ctx, const kt_batch *batch, size_t dimensions) {
    kt_duplicates duplicates;
    uint32_t *first_nodes, first_of[KT_BATCH_ROWS];
    cr_assert(kt_duplicates_create(ctx, KT_BATCH_ROWS, &duplicates));
    kt_duplicates_add_batch(&duplicates, batch, dimensions);
    cr_assert(kt_duplicates_group(&duplicates, &first_nodes));
    for (uint32_t row = 0; row < KT_BATCH_ROWS; row++)
        first_of[row] = row;
    kt_duplicates_copy_from_first(&duplicates, first_of);
    double longest = 0;
    for (size_t row = 0; row < KT_BATCH_ROWS; row++)
        longest = fmax(longest, length_between(batch->values, dimensions, row, first_of[row]));
    cr_assert_leq(longest, KT_SAME_POINT + 0x1p-52);
    size_t grouped = KT_BATCH_ROWS - duplicates.group_count;
    kt_duplicates_free(&duplicates);
    free(first_nodes);
    return grouped;
}

Test(margins, rows_with_one_fingerprint_are_the_same_point) {
    kt_context *ctx = context_with(1);
    uint64_t state = 3;
    for (size_t dimensions = 1; dimensions <= 6; dimensions++) {
        kt_batch batch = new_batch(dimensions);
        size_t grouped = 0;
        for (size_t turn = 0; turn < 30; turn++) {
            for (size_t d = 0; d < dimensions; d++) {
                double middle = centered_unit(&state) / sqrt((double)dimensions);
                for (size_t row = 0; row < KT_BATCH_ROWS; row++)
                    batch.values[d * KT_BATCH_ROWS + row] =
                        middle + KT_SAME_POINT * centered_unit(&state);
            }
            grouped += check_duplicates(ctx, &batch, dimensions);
        }
        cr_assert_gt(grouped, 0);
        free_batch(&batch);
    }
    kt_context_free(ctx);
}

/* Every row takes two values in turn, so it standardises to ±1/√COLUMNS unless it is flat. */
Test(margins, a_row_just_above_the_flat_range_keeps_its_shape) {
    enum {
        COLUMNS = 10
    };
    uint64_t state = 4;
    kt_batch batch = new_batch(COLUMNS + 1);
    for (size_t rank = 0; kt_kernels_available(rank); rank++) {
        for (size_t row = 0; row < KT_BATCH_ROWS; row++) {
            double low = pow(10, -290 * kt_random_unit(&state));
            double high = low * (1 + KT_FLAT_RANGE * (row % 2 ? 0.99 : 1.01));
            for (size_t column = 0; column < COLUMNS; column++)
                batch.values[column * KT_BATCH_ROWS + row] = column % 2 ? low : high;
        }
        kt_kernels_available(rank)->standardize(batch.values, COLUMNS, KT_CORRELATION);
        for (size_t row = 0; row < KT_BATCH_ROWS; row++) {
            bool flat = row % 2;
            cr_assert_eq(batch.values[COLUMNS * KT_BATCH_ROWS + row], flat ? 1 : 0);
            cr_assert_float_eq(batch.values[row], flat ? 0 : 1 / sqrt(COLUMNS), 1e-15);
        }
    }
    free_batch(&batch);
}

/* Unit rows near one direction, but for one that is opposite, and so nearly 2 from the mean. */
static void draw_unit_rows(uint64_t *state, size_t dimensions, const kt_batch *batch) {
    for (size_t row = 0; row < KT_BATCH_ROWS; row++) {
        for (size_t d = 0; d < dimensions; d++)
            batch->values[d * KT_BATCH_ROWS + row] = (row ? 1 : -1) + 0.1 * centered_unit(state);
        double length = sqrt(square_length(batch->values, dimensions, row));
        for (size_t d = 0; d < dimensions; d++)
            batch->values[d * KT_BATCH_ROWS + row] /= length;
    }
}

Test(margins, a_right_rotation_passes_the_check_on_blas_with_room_to_spare) {
    kt_context *ctx = context_with(1);
    uint64_t state = 5;
    for (size_t dimensions = 5; dimensions <= 320; dimensions *= 4) {
        kt_axes axes;
        cr_assert(kt_axes_create(ctx, dimensions, &axes));
        kt_batch batch = new_batch(dimensions);
        batch.sums = axes.moments;
        draw_unit_rows(&state, dimensions, &batch);
        kt_axes_add_batch(&axes, &batch);
        cr_assert(kt_axes_solve(&axes, KT_BATCH_ROWS));
        kt_axes_rotate(&axes, &batch, dimensions);
        for (size_t row = 0; row < KT_BATCH_ROWS; row++)
            cr_assert_float_eq(square_length(batch.scratch, dimensions, row),
                               square_length(batch.values, dimensions, row),
                               KT_ROTATION_TOLERANCE / 10);
        kt_axes_free(&axes);
        free_batch(&batch);
    }
    kt_context_free(ctx);
}
