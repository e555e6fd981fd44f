/* Fits the principal axes to a sample of the standardised rows, and finds how many of them the
 * sample needs. Any orthonormal axes keep distances, so a sample serves as well as all rows would,
 * as long as each row is then checked for what it has beyond those axes. */
#ifndef KT_POINTS_FIT_H
#define KT_POINTS_FIT_H

#include "points/axes.h"

typedef struct {
    kt_standard_rows *rows;
    uint32_t *nodes; /* ascending */
    size_t count;
    double *batches; /* of their rows, or NULL; see `held` in kt_pass */
} kt_row_sample;

/* Replaces the sample with one of these nodes, which ascend; NULL stands for the first `count`. It
 * is the same in every run. Free the sample even on failure. */
bool kt_row_sample_draw(kt_row_sample *sample, const uint32_t *nodes, size_t count);
/* Frees the rows, and keeps the nodes. */
void kt_row_sample_drop_rows(kt_row_sample *sample);
/* After that: adds some of these nodes, or all if they are few, and reads the rows again. */
bool kt_row_sample_extend(kt_row_sample *sample, const uint32_t *nodes, size_t count);
void kt_row_sample_free(kt_row_sample *sample);

/* About how many distinct rows all nodes have. */
bool kt_row_sample_estimate_distinct(const kt_row_sample *sample, double *distinct);

/* No row of the sample has more than `dropped_length` beyond the first `*needed` axes. All ranks
 * get the same. Free the axes even on failure. */
bool kt_fit_axes(const kt_row_sample *sample, double dropped_length, kt_axes *axes, size_t *needed);

/* The fewest of a rotated batch's first `count` axes that leave no row more than `dropped_length`.
 * `squares` holds each row's squared length beyond those, and gains its squares on them. */
size_t kt_axes_needed(const kt_batch *rotated, size_t count, double dropped_length,
                      double *squares);
/* Adds to each row's sum the squares of its first `count` values. */
void kt_add_squares(const double *values, size_t count, double *sums);

#endif
