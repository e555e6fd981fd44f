/* The principal axes of the standardised rows: the eigenvectors of their covariance.
 *
 * Any orthonormal axes keep all distances, so no result rests on these being accurate. They put
 * most of a distance on the first axes, where the k-d tree and the sketches see it, and leave the
 * last axes so empty that they can be dropped.
 *
 * The covariance holds squares, so an axis that is 1e-8 times as wide as the first is lost in its
 * rounding. The axes from about there on, the tail, come out as random mixtures, and the little
 * that lies along the true ones is smeared over all of them. The products of the rows' coordinates
 * on the tail alone have no large values to drown in, and tell its axes apart. */
#ifndef KT_POINTS_AXES_H
#define KT_POINTS_AXES_H

#include "points/standard_rows.h"

/* A rotation that changes a row's squared length by more than this is taken to be wrong.
 *
 * Let u = 2⁻⁵³, and let a centred row x have d dimensions and |x|² ≤ 4. A rotated coordinate is off
 * by at most d u |x|, which moves the squared length by at most 2 d √d u |x|². Summing the squares,
 * before and after, adds 2 d u |x|², and LAPACK's axes are orthonormal to about d u. The total,
 * 4u (2 d √d + 3 d), is within this 18,000 u for d ≤ 150. For more dimensions a right rotation
 * passes because roundings mostly cancel. If they did not, the run would fail with an error. */
#define KT_ROTATION_TOLERANCE 2e-12

typedef struct {
    kt_context *ctx;
    size_t dimensions;
    double *center; /* the mean; until kt_axes_solve, the row that the moments are taken about */
    /* Until kt_axes_solve: the sums of products [dimension][dimension], and then the plain sums. */
    double *moments;
    /* [axis][dimension], widest first. With too many dimensions it stays NULL, and the rows are
     * neither centred nor rotated. */
    double *basis;
    size_t resolved; /* the axes before the tail */
} kt_axes;

/* Whether rows of so many dimensions are put on principal axes at all. */
bool kt_is_rotated(size_t dimensions);

/* Free the axes even on failure. */
bool kt_axes_create(kt_context *ctx, size_t dimensions, kt_axes *axes);
void kt_axes_free(kt_axes *axes);

/* Takes the moments about the batch's first row. About 0, those of a tight cloud would cancel. */
void kt_axes_start_at(kt_axes *axes, const kt_batch *batch);
/* A pass totals so many sums into `moments`. */
size_t kt_axes_moment_count(const kt_axes *axes);
/* Adds to the batch's sums for that pass. It subtracts `center` from the batch's values. */
void kt_axes_add_batch(const kt_axes *axes, const kt_batch *batch);
/* Finds the mean and the axes, once the moments of that many rows are in. */
bool kt_axes_solve(kt_axes *axes, size_t rows);

/* Centres the batch's rows, and puts their first `count` rotated coordinates in its scratch. */
void kt_axes_rotate(const kt_axes *axes, const kt_batch *batch, size_t count);

/* After that: leaves in the batch's values what those coordinates do not give of each row. */
void kt_axes_subtract(const kt_axes *axes, const kt_batch *rotated, size_t count);
/* Gives every rank the leader's centre and axes, which another CPU may have rounded otherwise. */
bool kt_axes_broadcast(kt_axes *axes);

/* A pass totals so many products of the tail, and each rotated batch adds to its sums for them. */
size_t kt_axes_tail_size(const kt_axes *axes);
void kt_axes_add_tail(const kt_axes *axes, const kt_batch *rotated);
/* Replaces the tail with the principal axes of `products`, which it overwrites. */
bool kt_axes_refine_tail(kt_axes *axes, double *products);

#endif
