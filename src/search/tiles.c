#include "search/tiles.h"

#include "base/memory.h"

#include <string.h>

/* The arrays whose size depends on the axes follow the struct. */
size_t kt_tile_memory(size_t axes) {
    size_t bytes_an_axis = (KT_TILE_COLUMNS + KT_TILE_BAND) * sizeof(float) + sizeof(double);
    return sizeof(kt_tile) + kt_stride_of(axes) * bytes_an_axis;
}

kt_tile *kt_tile_create(kt_context *ctx, size_t axes) {
    kt_tile *tile = kt_alloc(ctx, 1, kt_tile_memory(axes));
    if (!tile)
        return NULL;
    memset(tile->column_offsets, 0, sizeof tile->column_offsets);
    memset(tile->row_offsets, 0, sizeof tile->row_offsets);
    tile->kernels = kt_kernels_of(ctx);
    tile->axes = axes;
    tile->stride = kt_stride_of(axes);
    tile->origin = (double *)(tile + 1);
    tile->cells = (float *)(tile->origin + tile->stride);
    tile->band = tile->cells + KT_TILE_COLUMNS * tile->stride;
    return tile;
}
