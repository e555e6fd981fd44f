/* Times the work on a clustered result's points, from memory to memory, for run.py. Each kind
 * prints one line of JSON, with the seconds and an "answer" by which rivals are checked.
 *
 *   complete, average, ward, single   the merges; the answer is the sum of their lengths
 *   top                               each point's nearest 10; the sum of their squared distances
 *   pass                              every point against every point, on all axes, in tiles */
#include <kt/kt.h>

#include "base/memory.h"
#include "base/progress.h"
#include "cluster/reciprocal.h"
#include "cluster/single.h"
#include "corr/neighbors.h"
#include "points/stored.h"
#include "search/tiles.h"

#include <stdio.h>

enum {
    NEIGHBORS = 10,
    COLUMNS_TIMED = 16 * KT_TILE_COLUMNS /* a pass is timed on so many, and scaled up */
};

typedef struct {
    kt_context *ctx;
    kt_points points;
    uint32_t *numbers; /* 0, 1, 2 and so on */
    kt_linking linking;
    kt_finder finder;
    kt_neighbor_list *lists;
    double seconds, answer;
} bench;

static bool load(bench *b, const char *path) {
    kt_points *points = &b->points;
    kt_result *result = kt_result_load(b->ctx, path);
    KT_TRY(result);
    bool loaded = kt_points_load(b->ctx, result, points);
    kt_result_destroy(result);
    KT_TRY(loaded);
    points->nodes = points->count;
    for (uint32_t point = 0; point < points->count; point++)
        points->point_of[point] = point;
    b->numbers = points->point_of;
    return true;
}

static bool time_linkage(bench *b, kt_linkage linkage) {
    kt_points *points = &b->points;
    kt_linking *linking = &b->linking;
    *linking = (kt_linking){.ctx = b->ctx, .points = points, .linkage = linkage};
    KT_TRY(kt_groups_create(b->ctx, b->numbers, points->count, points->count, &linking->nodes));
    double began = kt_now();
    KT_TRY(KT_NEW_ZEROED(b->ctx, linking->merges, points->count));
    if (linkage == KT_COMPLETE)
        KT_TRY(kt_points_sketch(b->ctx, points));
    KT_TRY(linkage == KT_SINGLE ? kt_link_single(linking) : kt_link_reciprocal(linking));
    b->seconds = kt_now() - began;
    for (size_t i = 0; i + 1 < points->count; i++)
        b->answer += sqrt(linking->merges[i].distance);
    return true;
}

static bool time_neighbors(bench *b) {
    size_t count = b->points.count;
    b->finder = (kt_finder){
        .ctx = b->ctx, .points = &b->points, .top = NEIGHBORS, .farthest = 2, .budget = SIZE_MAX};
    double began = kt_now();
    KT_TRY(KT_NEW(b->ctx, b->lists, count));
    KT_TRY(kt_finder_start(&b->finder));
    KT_TRY(kt_find_neighbors(&b->finder, b->numbers, count, b->lists, 0, 1));
    b->seconds = kt_now() - began;
    for (size_t point = 0; point < count; point++)
        for (size_t i = 0; i < b->lists[point].count; i++)
            b->answer += 2 * kt_real_of_key(b->lists[point].pairs[i].key);
    kt_release_neighbors(&b->finder, count);
    return true;
}

static void stream_all_points(const kt_points *points, kt_tile *tile, size_t first_column) {
    for (size_t column = 0; column < KT_TILE_COLUMNS; column++)
        tile->columns[column] = kt_point(points, (first_column + column) % points->count);
    kt_tile_set_columns(tile, KT_TILE_COLUMNS);
    for (size_t first = 0; first < points->count; first += KT_TILE_ROWS) {
        size_t count = kt_min(KT_TILE_ROWS, points->count - first);
        for (size_t row = 0; row < count; row++)
            tile->rows[row] = kt_point(points, first + row);
        kt_tile_compare(tile, count, KT_ANY_DISTANCE);
    }
}

static bool time_pass(bench *b) {
    const kt_points *points = &b->points;
    size_t columns = COLUMNS_TIMED * (size_t)b->ctx->threads;
    double began = kt_now();
#pragma omp parallel for num_threads(b->ctx->threads) schedule(dynamic)
    for (size_t first = 0; first < columns; first += KT_TILE_COLUMNS) {
        kt_tile *tile = kt_tile_create(b->ctx, points->axes);
        if (tile)
            stream_all_points(points, tile, first);
        free(tile);
    }
    b->seconds = (kt_now() - began) * (double)points->count / (double)columns;
    return kt_proceed(b->ctx);
}

static bool run(bench *b, const char *work, const char *path) {
    KT_TRY(load(b, path));
    if (!strcmp(work, "top"))
        return time_neighbors(b);
    if (!strcmp(work, "pass"))
        return time_pass(b);
    for (kt_linkage linkage = KT_COMPLETE; linkage <= KT_WARD; linkage++)
        if (!strcmp(work, KT_LINKAGE_NAMES[linkage]))
            return time_linkage(b, linkage);
    return kt_fail(b->ctx, KT_ERROR_ARGUMENT, "%s is no kind of work", work);
}

int main(int argc, char **argv) {
    kt_context_options options;
    kt_context_options_init(&options, sizeof options);
    options.bind_threads = true;
    bench b = {0};
    if (argc != 3 || kt_context_create(&options, &b.ctx) != KT_OK) {
        fputs("usage: on_points complete|average|ward|single|top|pass RESULT\n", stderr);
        return 2;
    }
    kt_stage_begin(b.ctx, argv[1]);
    bool ok = run(&b, argv[1], argv[2]);
    if (ok)
        printf("{\"seconds\": %g, \"answer\": [%.15g]}\n", b.seconds, b.answer);
    else
        fprintf(stderr, "%s\n", kt_context_error(b.ctx));
    free(b.lists);
    free(b.linking.merges);
    kt_groups_free(&b.linking.nodes);
    kt_finder_free(&b.finder);
    kt_points_free(&b.points);
    kt_context_free(b.ctx);
    return ok ? 0 : 1;
}
