#include "cluster/lloyd.h"

#include "base/memory.h"
#include "base/sort.h"
#include "search/kernels.h"

#include <math.h>
#include <omp.h>
#include <string.h>

enum {
    MOST_STEPS = 10000, /* far more than it takes, unless rounding makes it cycle */
    /* These are tuned, and change no answer. */
    BLOCK_POINTS = 128, /* neighbours in k-d order, which are mostly skipped together */
    BLOCKS_A_TURN = 16,
    MOST_LISTED = 128, /* of the other centres, for each */
    CENTERS_WORTH_THREADS = 64
};

/* Both bounds are widened by this share, which is far above the rounding of their distances. */
static const double MARGIN = 1e-9;

typedef struct {
    uint32_t point, from;
} transfer;

/* What a point knows beyond its nearest centre. */
typedef struct {
    double due; /* the drift at which a third centre may be nearer than both */
    uint32_t cluster;
} runner_up;

typedef struct {
    double due;       /* the least of its points' */
    size_t transfers; /* in the latest step */
} block;

typedef struct {
    kt_context *ctx;
    const kt_kernels *kernels;
    const kt_weighted_points *points;
    kt_partition *partition;
    int threads;

    double drift;
    double *due;           /* by point: the drift at which it may have another nearest centre */
    runner_up *runners_up; /* by point */
    block *blocks;
    size_t block_count;
    transfer *transfers; /* those of a block begin at the place of its first point */

    size_t listed;
    kt_keyed *nearby;  /* [centre][listed]: the nearest others, as a distance and a number */
    kt_keyed *scratch; /* [thread][k] */
    double *former;    /* room for a centre */
} lloyd;

static double *center_of(const lloyd *l, size_t cluster) {
    return l->partition->centers + cluster * l->points->stride;
}

static double square_distance(const lloyd *l, const double *place, size_t cluster) {
    return l->kernels->distance(place, center_of(l, cluster), l->points->stride);
}

static void list_nearby_centers(const lloyd *l) {
    size_t k = l->partition->k;
#pragma omp parallel for num_threads(l->threads) schedule(dynamic) if (k > CENTERS_WORTH_THREADS)
    for (size_t own = 0; own < k; own++) {
        kt_keyed *others = l->scratch + (size_t)omp_get_thread_num() * k;
        size_t count = 0;
        for (size_t other = 0; other < k; other++)
            if (other != own)
                others[count++] = (kt_keyed){
                    kt_key_of_real(sqrt(square_distance(l, center_of(l, own), other))), other};
        if (count > l->listed)
            kt_select_rank(others, count, l->listed);
        kt_sort_serially(others, l->listed);
        memcpy(l->nearby + own * l->listed, others, l->listed * sizeof *others);
    }
}

/* A point's three nearest centres so far. */
typedef struct {
    size_t clusters[2];
    double distances[3]; /* squared */
} nearest_three;

static const nearest_three NONE_YET = {.distances = {INFINITY, INFINITY, INFINITY}};

static inline void try_center(const lloyd *l, const double *point, size_t cluster,
                              nearest_three *found) {
    double distance = square_distance(l, point, cluster);
    nearest_three was = *found;
    if (distance < was.distances[0] || (distance == was.distances[0] && cluster < was.clusters[0]))
        *found = (nearest_three){{cluster, was.clusters[0]},
                                 {distance, was.distances[0], was.distances[1]}};
    else if (distance < was.distances[1])
        *found = (nearest_three){{was.clusters[0], cluster},
                                 {was.distances[0], distance, was.distances[1]}};
    else if (distance < was.distances[2])
        found->distances[2] = distance;
}

static nearest_three try_all_centers(const lloyd *l, const double *point) {
    nearest_three found = NONE_YET;
    for (size_t cluster = 0; cluster < l->partition->k; cluster++)
        try_center(l, point, cluster, &found);
    return found;
}

/* Any `guess` gives the same answer, and a near one gives it soonest. */
static nearest_three find_nearest(const lloyd *l, const double *point, size_t guess) {
    nearest_three found = NONE_YET;
    try_center(l, point, guess, &found);
    double radius = sqrt(found.distances[0]);
    const kt_keyed *nearby = l->nearby + guess * l->listed;
    for (size_t i = 0; i < l->listed; i++) {
        double least = kt_real_of_key(nearby[i].key) * (1 - MARGIN) - radius;
        if (least > 0 && least * least > found.distances[2])
            return found;
        try_center(l, point, nearby[i].value, &found);
    }
    return l->listed + 1 == l->partition->k ? found : try_all_centers(l, point);
}

/* The drift at which a centre that is `farther` away may have overtaken one that is `nearer`. */
static double due_for(const lloyd *l, double nearer, double farther) {
    return l->drift + sqrt(farther) * (1 - MARGIN) - sqrt(nearer);
}

/* Returns the nearest centre of a point that is due, and renews what the point knows. */
static uint32_t reassign(const lloyd *l, size_t point) {
    const double *place = kt_weighted_point(l->points, point);
    runner_up *next = &l->runners_up[point];
    nearest_three found = NONE_YET;
    if (l->drift < next->due) {
        try_center(l, place, l->partition->labels[point], &found);
        try_center(l, place, next->cluster, &found);
    } else {
        found = find_nearest(l, place, l->partition->labels[point]);
        next->due = due_for(l, found.distances[0], found.distances[2]);
    }
    next->cluster = (uint32_t)found.clusters[1];
    double due = due_for(l, found.distances[0], found.distances[1]);
    l->due[point] = due < next->due ? due : next->due;
    return (uint32_t)found.clusters[0];
}

static kt_slice points_in(const lloyd *l, size_t block_number) {
    size_t first = block_number * BLOCK_POINTS;
    return (kt_slice){.first = first, .end = kt_min(l->points->count, first + BLOCK_POINTS)};
}

/* Without a branch, which could not be predicted. Returns their number. */
static size_t list_due_points(const lloyd *l, kt_slice slice, uint32_t due[BLOCK_POINTS]) {
    size_t count = 0;
    for (size_t point = slice.first; point < slice.end; point++) {
        due[count] = (uint32_t)point;
        count += l->due[point] <= l->drift;
    }
    for (size_t i = 0; i < count; i++) { /* they lie scattered */
        __builtin_prefetch(kt_weighted_point(l->points, due[i]));
        __builtin_prefetch(&l->runners_up[due[i]]);
        __builtin_prefetch(&l->partition->labels[due[i]]);
    }
    return count;
}

static double earliest_due(const lloyd *l, kt_slice slice) {
    const double *due = l->due;
    double earliest = INFINITY;
#pragma omp simd reduction(min : earliest)
    for (size_t point = slice.first; point < slice.end; point++)
        earliest = due[point] < earliest ? due[point] : earliest;
    return earliest;
}

/* In the first step all points are due and none has a label, so each tries that of the one before.
 */
static void assign_block(const lloyd *l, size_t block_number, bool is_first_step) {
    uint32_t *labels = l->partition->labels;
    kt_slice slice = points_in(l, block_number);
    uint32_t due[BLOCK_POINTS] = {0};
    size_t count = list_due_points(l, slice, due), transfers = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t point = due[i];
        if (is_first_step)
            labels[point] = point > slice.first ? labels[point - 1] : 0;
        uint32_t nearest = reassign(l, point);
        if (nearest != labels[point])
            l->transfers[slice.first + transfers++] =
                (transfer){.point = point, .from = labels[point]};
        labels[point] = nearest;
    }
    l->blocks[block_number] = (block){.due = earliest_due(l, slice), .transfers = transfers};
}

static void assign_points(const lloyd *l, bool is_first_step) {
    list_nearby_centers(l);
#pragma omp parallel for num_threads(l->threads)                                                   \
    schedule(dynamic, BLOCKS_A_TURN) if (l->block_count > BLOCKS_A_TURN)
    for (size_t b = 0; b < l->block_count; b++) {
        l->blocks[b].transfers = 0;
        if (l->blocks[b].due <= l->drift && kt_proceed(l->ctx))
            assign_block(l, b, is_first_step);
    }
}

/* On one thread, which fixes the order of the sums. Returns whether there were any. */
static bool make_transfers(const lloyd *l) {
    bool any = false;
    for (size_t b = 0; b < l->block_count; b++) {
        const transfer *transfers = l->transfers + b * BLOCK_POINTS;
        for (size_t i = 0; i < l->blocks[b].transfers; i++) {
            kt_partition_transfer(l->points, l->partition, transfers[i].point, transfers[i].from);
            any = true;
        }
    }
    return any;
}

/* Of those that are not alone in their clusters. */
static size_t farthest_point(const lloyd *l) {
    size_t farthest = 0;
    double largest = -1;
    for (size_t point = 0; point < l->points->count; point++) {
        size_t cluster = l->partition->labels[point];
        double distance = square_distance(l, kt_weighted_point(l->points, point), cluster);
        if (distance > largest && l->partition->weights[cluster] > l->points->weights[point]) {
            farthest = point;
            largest = distance;
        }
    }
    return farthest;
}

static void fill_empty_clusters(const lloyd *l) {
    kt_partition *partition = l->partition;
    for (size_t cluster = 0; cluster < partition->k; cluster++) {
        if (partition->weights[cluster])
            continue;
        size_t point = farthest_point(l), from = partition->labels[point];
        partition->labels[point] = (uint32_t)cluster;
        kt_partition_transfer(l->points, partition, point, from);
        l->due[point] = l->runners_up[point].due = l->blocks[point / BLOCK_POINTS].due = 0;
    }
}

static void move_centers(lloyd *l) {
    double longest = 0, next_longest = 0;
    for (size_t cluster = 0; cluster < l->partition->k; cluster++) {
        memcpy(l->former, center_of(l, cluster), l->points->stride * sizeof *l->former);
        kt_partition_center(l->points, l->partition, cluster);
        double move = sqrt(square_distance(l, l->former, cluster));
        next_longest = fmax(next_longest, fmin(longest, move));
        longest = fmax(longest, move);
    }
    /* Rounded up, so that no move is lost beside a large drift. */
    l->drift = nextafter(l->drift + (longest + next_longest) * (1 + MARGIN), INFINITY);
}

/* Transfers leave their rounding in the sums. So it ends only when no point moves after summing
 * afresh, and the centres are then those that the labels alone give. */
static bool take_steps(lloyd *l, kt_lloyd_outcome *outcome) {
    bool sums_are_fresh = false;
    *outcome = (kt_lloyd_outcome){0};
    for (size_t step = 0; step < MOST_STEPS; step++) {
        bool is_first_step = step == 0;
        assign_points(l, is_first_step);
        KT_TRY(kt_proceed(l->ctx));
        bool transferred = !is_first_step && make_transfers(l);
        outcome->settled = sums_are_fresh && !transferred;
        if (outcome->settled)
            break;
        sums_are_fresh = !transferred;
        if (sums_are_fresh)
            kt_partition_sum(l->points, l->partition);
        fill_empty_clusters(l);
        move_centers(l);
    }
    outcome->sum_of_squares = kt_sum_of_squares(l->ctx, l->points, l->partition, l->threads);
    return true;
}

double kt_lloyd_memory(size_t points, size_t k, int threads) {
    return (double)(points * (sizeof(double) + sizeof(runner_up) + sizeof(transfer) + 1) +
                    k * (MOST_LISTED + (size_t)threads) * sizeof(kt_keyed));
}

static bool allocate(lloyd *l) {
    size_t k = l->partition->k;
    KT_TRY(KT_NEW_ZEROED(l->ctx, l->due, l->points->count));
    KT_TRY(KT_NEW_ZEROED(l->ctx, l->runners_up, l->points->count));
    KT_TRY(KT_NEW_ZEROED(l->ctx, l->blocks, l->block_count));
    KT_TRY(KT_NEW(l->ctx, l->transfers, l->points->count));
    KT_TRY(KT_NEW(l->ctx, l->nearby, k * l->listed));
    KT_TRY(KT_NEW(l->ctx, l->scratch, k * (size_t)l->threads));
    return KT_NEW(l->ctx, l->former, l->points->stride);
}

bool kt_lloyd(kt_context *ctx, const kt_weighted_points *points, int threads,
              kt_partition *partition, kt_lloyd_outcome *outcome) {
    assert(partition->k >= 1 && partition->k <= points->count);
    lloyd l = {.ctx = ctx,
               .kernels = kt_kernels_of(ctx),
               .points = points,
               .partition = partition,
               .threads = threads,
               .block_count = kt_ceil_div(points->count, BLOCK_POINTS),
               .listed = kt_min(partition->k - 1, MOST_LISTED)};
    bool ok = allocate(&l);
    if (ok)
        ok = take_steps(&l, outcome);
    free(l.due);
    free(l.runners_up);
    free(l.blocks);
    free(l.transfers);
    free(l.nearby);
    free(l.scratch);
    free(l.former);
    return ok;
}
