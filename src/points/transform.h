/* What is done to each value of the trajectories before they are compared: nothing, a logarithm, or
 * asinh. The last two depend a little on the rest of the value's column. */
#ifndef KT_POINTS_TRANSFORM_H
#define KT_POINTS_TRANSFORM_H

#include <kt/cluster.h>

#include "store/row_blocks.h"

/* At most one is set. kt_cluster_options says what they mean. */
typedef struct {
    bool log;
    double asinh;
} kt_transform;

#define KT_NO_TRANSFORM ((kt_transform){0})

static inline kt_transform kt_transform_of(const kt_cluster_options *options) {
    return (kt_transform){.log = options->log == KT_YES, .asinh = options->asinh};
}

static inline bool kt_same_transform(kt_transform a, kt_transform b) {
    return a.log == b.log && a.asinh == b.asinh;
}

/* A transform that is fitted to the columns. */
typedef struct {
    kt_transform transform;
    struct kt_column_fit *columns; /* NULL if it does nothing */
} kt_transformer;

/* Unless it does nothing, this reads all values once. A logarithm fails on a negative one. Free it
 * even on failure. */
bool kt_transformer_create(kt_transform transform, kt_row_blocks *blocks,
                           kt_transformer *transformer);
void kt_transformer_free(kt_transformer *transformer);

/* In place, for values of one column. */
void kt_transform_values(const kt_transformer *transformer, size_t column, double *values,
                         size_t count);
/* A bound on the size of a column's values, once they are transformed. */
double kt_largest_transformed(const kt_transformer *transformer, size_t column);

#endif
