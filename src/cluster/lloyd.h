/* Lloyd's algorithm for k-means: give each point to its nearest centre, move each centre to the
 * mean of its points, and repeat until no point moves. Two bounds spare most distances, and change
 * no step.
 *
 * The first is after Hamerly, "Making k-means even faster" (2010). A point's *lead* is how much
 * nearer its centre is than the next. In one step that shrinks by no more than the two longest
 * moves of any centres. So the point is not looked at until the sum of those, the *drift*, has
 * grown by its lead. Points on a border are due often, so each also keeps its lead over the third
 * nearest. Until that is used up, it compares only two.
 *
 * The second is after Phillips, "Acceleration of k-means and related clustering algorithms" (2002).
 * A centre that is D from the point's own, which is u away, is at least D − u from the point. So
 * centres are tried by rising D, until none can be one of the three nearest. */
#ifndef KT_CLUSTER_LLOYD_H
#define KT_CLUSTER_LLOYD_H

#include "cluster/partition.h"

typedef struct {
    double sum_of_squares;
    bool settled; /* false if points still moved after the most steps that it takes */
} kt_lloyd_outcome;

/* Starts from the partition's centres, of which there are no more than points. Of equally near
 * centres a point takes the first. A cluster that falls empty takes the point that is farthest from
 * its centre. With one thread, it may be called in a parallel region. */
bool kt_lloyd(kt_context *ctx, const kt_weighted_points *points, int threads,
              kt_partition *partition, kt_lloyd_outcome *outcome);

/* In bytes, beside the partition. */
double kt_lloyd_memory(size_t points, size_t k, int threads);

#endif
