/* Lloyd's algorithm with its bounds, against the plain one. */
#include "support.h"

#include "base/hash.h"
#include "cluster/hartigan.h"
#include "cluster/lloyd.h"

#include <math.h>

SUITE(kmeans);

enum {
    COUNT = 900,
    STRIDE = 8,
    MOST_CLUSTERS = 200
};

static double coordinates[COUNT * STRIDE];
static uint32_t weights[COUNT];
static const kt_weighted_points POINTS = {
    .coordinates = coordinates, .weights = weights, .count = COUNT, .stride = STRIDE};

static void draw_points(uint64_t seed, size_t axes, double size) {
    for (size_t point = 0; point < COUNT; point++) {
        weights[point] = 1 + (uint32_t)kt_random_below(&seed, 5);
        for (size_t axis = 0; axis < STRIDE; axis++)
            coordinates[point * STRIDE + axis] =
                axis < axes ? 0.5 + size * pow(kt_random_unit(&seed), 3) : 0;
    }
}

static uint32_t nearest_center(const double *centers, size_t k, size_t point) {
    uint32_t nearest = 0;
    double least = INFINITY;
    for (uint32_t cluster = 0; cluster < k; cluster++) {
        double distance = 0;
        for (size_t axis = 0; axis < STRIDE; axis++)
            distance += pow(
                coordinates[point * STRIDE + axis] - centers[(size_t)cluster * STRIDE + axis], 2);
        nearest = distance < least ? cluster : nearest;
        least = fmin(least, distance);
    }
    return nearest;
}

/* False if a cluster is empty. */
static bool find_means(const uint32_t *labels, size_t k, double *centers) {
    double totals[MOST_CLUSTERS] = {0};
    memset(centers, 0, k * STRIDE * sizeof *centers);
    for (size_t point = 0; point < COUNT; point++)
        totals[labels[point]] += weights[point];
    for (size_t i = 0; i < (size_t)COUNT * STRIDE; i++) {
        size_t point = i / STRIDE, cluster = labels[point];
        double weight = weights[point];
        centers[cluster * STRIDE + i % STRIDE] += coordinates[i] * weight / totals[cluster];
    }
    for (size_t cluster = 0; cluster < k; cluster++)
        KT_TRY(totals[cluster] > 0);
    return true;
}

static bool plain_lloyd(size_t k, double *centers, uint32_t *labels) {
    for (bool moved = true; moved;) {
        moved = false;
        for (size_t point = 0; point < COUNT; point++) {
            uint32_t nearest = nearest_center(centers, k, point);
            moved |= nearest != labels[point];
            labels[point] = nearest;
        }
        KT_TRY(find_means(labels, k, centers));
    }
    return true;
}

static kt_partition started_on_first_points(kt_context *ctx, size_t k) {
    kt_partition partition;
    cr_assert(kt_partition_create(ctx, &POINTS, k, &partition));
    memcpy(partition.centers, coordinates, k * STRIDE * sizeof *coordinates);
    return partition;
}

Test(kmeans, bounds_change_no_step) {
    kt_context *ctx = context_with(2);
    const size_t counts[] = {1, 2, 7, 40, MOST_CLUSTERS}; /* the last has more than are listed */
    size_t compared = 0;
    for (uint64_t seed = 0; seed < 20; seed++) {
        size_t k = counts[seed % KT_COUNT_OF(counts)];
        draw_points(seed, 2 + seed % 7, seed % 2 ? 1 : 1e-4);
        kt_partition partition = started_on_first_points(ctx, k);
        kt_lloyd_outcome outcome;
        cr_assert(kt_lloyd(ctx, &POINTS, 2, &partition, &outcome) && outcome.settled);
        double centers[MOST_CLUSTERS * STRIDE];
        uint32_t labels[COUNT] = {0};
        memcpy(centers, coordinates, sizeof centers);
        if (plain_lloyd(k, centers, labels)) {
            cr_assert_arr_eq(partition.labels, labels, sizeof labels, "seed %d", (int)seed);
            compared++;
        }
        kt_partition_free(&partition);
    }
    cr_assert_geq(compared, 16);
    kt_context_free(ctx);
}

Test(kmeans, empty_clusters_are_filled) {
    kt_context *ctx = context_with(1);
    const size_t k = 6;
    draw_points(1, 3, 1);
    kt_partition partition = started_on_first_points(ctx, k);
    memset(partition.centers, 0, k * STRIDE * sizeof *partition.centers);
    kt_lloyd_outcome outcome;
    cr_assert(kt_lloyd(ctx, &POINTS, 1, &partition, &outcome) && outcome.settled);
    double centers[MOST_CLUSTERS * STRIDE];
    cr_assert(find_means(partition.labels, k, centers));
    for (size_t point = 0; point < COUNT; point++)
        cr_assert_eq(partition.labels[point], nearest_center(centers, k, point));
    kt_partition_free(&partition);
    kt_context_free(ctx);
}

Test(kmeans, hartigan_gets_below_lloyd) {
    kt_context *ctx = context_with(1);
    for (uint64_t seed = 0; seed < 5; seed++) {
        draw_points(seed, 6, 1);
        kt_partition partition = started_on_first_points(ctx, 30);
        kt_lloyd_outcome outcome;
        cr_assert(kt_lloyd(ctx, &POINTS, 1, &partition, &outcome));
        cr_assert(kt_hartigan(ctx, &POINTS, &partition));
        cr_assert(find_means(partition.labels, partition.k, partition.centers));
        cr_assert_lt(kt_sum_of_squares(ctx, &POINTS, &partition, 1),
                     outcome.sum_of_squares * 0.999);
        kt_partition_free(&partition);
    }
    kt_context_free(ctx);
}
