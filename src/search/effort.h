/* Effort is work in the unit of one multiply-add in a tile (search/tiles.h). Searches count it,
 * to tell when comparing all pairs would cost less than going on. It is a count and no clock, so
 * where the choice can decide a tie (cluster/checkpoint.h), every run makes the same. The figures
 * are rough. */
#ifndef KT_SEARCH_EFFORT_H
#define KT_SEARCH_EFFORT_H

#include <stddef.h>
#include <stdint.h>

typedef int64_t kt_effort;

#define KT_NO_EFFORT (-1)             /* as a budget: spent before anything is done */
#define KT_ANY_EFFORT (INT64_MAX / 4) /* a few of these can still be added */

enum {
    KT_NODE_EFFORT = 300,      /* to test the children of a node of the k-d tree */
    KT_VISIT_EFFORT = 400,     /* to fetch a candidate that it has found */
    KT_DOUBLE_EFFORT = 8,      /* for each axis of a distance in double precision */
    KT_SKETCH_EFFORT = 120,    /* to scan a point's sketch */
    KT_SKETCH_PAIR_EFFORT = 40 /* to compare two sketches, if one of them is packed */
};

/* Of comparing so many pairs in tiles, among so many points. */
static inline kt_effort kt_effort_in_tiles(double pairs, size_t points, size_t axes) {
    const double a_pair = 8, a_coordinate = 24, setting_up = 1e5; /* beside the multiply-adds */
    double effort = pairs * ((double)axes + a_pair) + (double)(points * axes) * a_coordinate;
    return effort < (double)KT_ANY_EFFORT ? (kt_effort)(effort + setting_up) : KT_ANY_EFFORT;
}

/* Of measuring so many pairs in double precision. */
static inline kt_effort kt_effort_in_doubles(size_t pairs, size_t stride) {
    return (kt_effort)(pairs * stride * KT_DOUBLE_EFFORT);
}

#endif
