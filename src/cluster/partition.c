#include "cluster/partition.h"

#include "base/memory.h"
#include "points/points.h"
#include "search/kernels.h"

#include <string.h>

enum {
    PARTS = 128 /* fixes the order in which the sum of squares is rounded */
};

bool kt_partition_create(kt_context *ctx, const kt_weighted_points *points, size_t k,
                         kt_partition *partition) {
    *partition = (kt_partition){.k = k};
    KT_TRY(KT_NEW(ctx, partition->labels, points->count));
    KT_TRY(KT_NEW(ctx, partition->centers, k * points->stride));
    KT_TRY(KT_NEW(ctx, partition->sums, k * points->stride));
    return KT_NEW(ctx, partition->weights, k);
}

void kt_partition_free(kt_partition *partition) {
    free(partition->labels);
    free(partition->centers);
    free(partition->sums);
    free(partition->weights);
    *partition = (kt_partition){0};
}

double kt_partition_memory(size_t points, size_t k, size_t stride) {
    return (double)(points * sizeof(uint32_t) + k * (2 * stride + 1) * sizeof(double));
}

static void count_in(const kt_weighted_points *points, kt_partition *partition, size_t point) {
    size_t cluster = partition->labels[point], stride = points->stride;
    kt_add_point(partition->sums + cluster * stride, points->weights[point],
                 kt_weighted_point(points, point), stride);
    partition->weights[cluster] += points->weights[point];
}

void kt_partition_sum(const kt_weighted_points *points, kt_partition *partition) {
    memset(partition->sums, 0, partition->k * points->stride * sizeof *partition->sums);
    memset(partition->weights, 0, partition->k * sizeof *partition->weights);
    for (size_t point = 0; point < points->count; point++)
        count_in(points, partition, point);
}

void kt_partition_transfer(const kt_weighted_points *points, kt_partition *partition, size_t point,
                           size_t from) {
    double weight = points->weights[point];
    kt_add_point(partition->sums + from * points->stride, -weight, kt_weighted_point(points, point),
                 points->stride);
    partition->weights[from] -= points->weights[point];
    count_in(points, partition, point);
}

void kt_partition_center(const kt_weighted_points *points, kt_partition *partition,
                         size_t cluster) {
    assert(partition->weights[cluster] > 0);
    double weight = (double)partition->weights[cluster];
    for (size_t i = cluster * points->stride; i < (cluster + 1) * points->stride; i++)
        partition->centers[i] = partition->sums[i] / weight;
}

void kt_partition_from_labels(const kt_weighted_points *points, kt_partition *partition) {
    kt_partition_sum(points, partition);
    for (size_t cluster = 0; cluster < partition->k; cluster++)
        kt_partition_center(points, partition, cluster);
}

double kt_sum_of_squares(const kt_context *ctx, const kt_weighted_points *points,
                         const kt_partition *partition, int threads) {
    const kt_kernels *kernels = kt_kernels_of(ctx);
    double sums[PARTS];
#pragma omp parallel for num_threads(threads) schedule(dynamic) if (threads > 1)
    for (size_t part = 0; part < PARTS; part++) {
        kt_slice slice = kt_slice_of(points->count, part, PARTS);
        double sum = 0;
        for (size_t point = slice.first; point < slice.end; point++) {
            const double *center = partition->centers + partition->labels[point] * points->stride;
            sum += points->weights[point] *
                   kernels->distance(kt_weighted_point(points, point), center, points->stride);
        }
        sums[part] = sum;
    }
    double total = 0;
    for (size_t part = 0; part < PARTS; part++)
        total += sums[part];
    return total;
}
