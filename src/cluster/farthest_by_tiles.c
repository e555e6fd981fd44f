#include "cluster/farthest_by_tiles.h"

#include "base/memory.h"
#include "search/tiles.h"

typedef struct {
    kt_context *ctx;
    const kt_points *points;
    kt_point_subset columns, rows;
    double enough;
    _Atomic double best;
    atomic_size_t next_column; /* the first that no task has taken */
} comparison;

static bool is_same_list(kt_point_subset a, kt_point_subset b) {
    return a.ids == b.ids && a.count == b.count;
}

kt_effort kt_effort_by_tiles(const kt_points *points, kt_point_subset a, kt_point_subset b) {
    double pairs = (double)a.count * (double)b.count / (is_same_list(a, b) ? 2 : 1);
    return kt_effort_in_tiles(pairs, a.count + b.count, points->axes);
}

/* Lists up to `most` of the subset's points from `first` on, and returns how many. */
static size_t list_points(const kt_points *points, kt_point_subset subset, size_t first,
                          size_t most, const double **list) {
    size_t count = kt_min(most, subset.count - first);
    for (size_t i = 0; i < count; i++)
        list[i] = kt_point(points, subset.ids[first + i]);
    return count;
}

static bool goes_on(comparison *c) {
    return c->best <= c->enough && kt_proceed(c->ctx);
}

static void compare_columns(comparison *c, kt_tile *tile, size_t first_column) {
    kt_slice columns = {0}, rows = {0};
    columns.end = list_points(c->points, c->columns, first_column, KT_TILE_COLUMNS, tile->columns);
    kt_tile_set_columns(tile, columns.end);
    size_t first = is_same_list(c->columns, c->rows) ? first_column : 0;
    for (; first < c->rows.count && goes_on(c); first += rows.end) {
        rows.end = list_points(c->points, c->rows, first, KT_TILE_ROWS, tile->rows);
        kt_tile_compare(tile, rows.end, KT_ANY_DISTANCE);
        kt_raise_atomically(&c->best, kt_tile_farthest(tile, rows, columns, c->best));
    }
}

static void take_columns(comparison *c) {
    kt_tile *tile = NULL;
    while (goes_on(c)) {
        size_t first = atomic_fetch_add(&c->next_column, KT_TILE_COLUMNS);
        if (first >= c->columns.count)
            break;
        if (!tile)
            tile = kt_tile_create(c->ctx, c->points->axes);
        if (tile)
            compare_columns(c, tile, first);
    }
    free(tile);
}

double kt_farthest_by_tiles(kt_context *ctx, const kt_points *points, kt_point_subset a,
                            kt_point_subset b, double known, double enough) {
    comparison c = {
        .ctx = ctx, .points = points, .columns = a, .rows = b, .enough = enough, .best = known};
    size_t tasks = kt_min((size_t)ctx->threads, kt_ceil_div(a.count, KT_TILE_COLUMNS));
#pragma omp taskloop grainsize(1) shared(c) if (tasks > 1)
    for (size_t task = 0; task < tasks; task++)
        take_columns(&c);
    return c.best;
}
