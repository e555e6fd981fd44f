#include "cluster/cells.h"

#include "base/memory.h"
#include "cluster/cut.h"

/* Labels each point with its cell, and sets `*count` to their number. */
static bool divide(kt_context *ctx, const kt_points *points, const kt_cut *cut, uint32_t *labels,
                   size_t *count) {
    struct {
        uint32_t cell, room;
    } * filling; /* by label of the cut */
    KT_TRY(KT_NEW_ZEROED(ctx, filling, cut->count + 1));
    size_t most_points = kt_ceil_div(points->count, cut->count);
    *count = 0;
    for (size_t point = 0; point < points->count; point++) {
        size_t label = cut->labels[points->first_nodes[point]];
        if (!filling[label].room) {
            filling[label].cell = (uint32_t)(*count)++;
            filling[label].room = (uint32_t)most_points;
        }
        filling[label].room--;
        labels[point] = filling[label].cell;
    }
    free(filling);
    return true;
}

bool kt_cells_create(kt_context *ctx, const kt_points *points, const kt_weighted_points *weighted,
                     const double *linkage, size_t count, kt_cells *cells) {
    *cells = (kt_cells){0};
    kt_partition *partition = &cells->partition;
    KT_TRY(kt_partition_create(ctx, weighted, 2 * count, partition));
    kt_cut cut;
    bool ok = kt_cut_tree(ctx, linkage, points->nodes, count, &cut);
    if (ok)
        ok = divide(ctx, points, &cut, partition->labels, &partition->k);
    kt_cut_free(&cut);
    KT_TRY(ok);
    kt_partition_from_labels(weighted, partition);
    KT_TRY(KT_NEW(ctx, cells->weights, partition->k));
    for (size_t cell = 0; cell < partition->k; cell++)
        cells->weights[cell] = (uint32_t)partition->weights[cell];
    cells->points = (kt_weighted_points){.coordinates = partition->centers,
                                         .weights = cells->weights,
                                         .count = partition->k,
                                         .stride = points->stride};
    return true;
}

void kt_cells_free(kt_cells *cells) {
    kt_partition_free(&cells->partition);
    free(cells->weights);
    *cells = (kt_cells){0};
}
