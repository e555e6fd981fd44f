/* Principal axes of standardised rows. Any orthonormal axes keep distances; these only let the tree
 * prune and the last axes go. */
#ifndef KT_CORR_AXES_H
#define KT_CORR_AXES_H

#include "corr/standard_rows.h"

typedef struct {
    kt_context *ctx;
    size_t dimensions;
    double *center;
    double *basis;   /* [axis][dimension], widest first; NULL keeps the axes as they are */
    double *moments; /* while they are summed: the products, then the sums */
} kt_axes;

bool kt_axes_create(kt_context *ctx, size_t dimensions, kt_axes *axes);
void kt_axes_free(kt_axes *axes);

/* For a pass: the doubles of scratch that it needs, and its two callbacks. */
size_t kt_axes_scratch(const kt_axes *axes);
void kt_axes_add_tile(const kt_axes *axes, const kt_tile *tile);
void kt_axes_add_run(kt_axes *axes, const double *scratch);
bool kt_axes_solve(kt_axes *axes, size_t rows);

/* Moves the tile to the centre, and puts its first `count` coordinates in the tile's scratch, which
 * needs room for as many as a tile. */
void kt_axes_rotate(const kt_axes *axes, const kt_tile *tile, size_t count);

#endif
