/* One step of two results' trajectories at a time, so that neither is ever in memory whole. */
#ifndef KT_PERTURB_COLUMN_PAIR_H
#define KT_PERTURB_COLUMN_PAIR_H

#include "base/parallel.h"
#include "perturb/match.h"

typedef struct {
    kt_context *ctx;
    const kt_match *match;
    kt_chunks chunks[KT_SIDES];
    kt_slice wanted[KT_SIDES]; /* the chunks that are read */
    double *columns[KT_SIDES]; /* by node */
} kt_column_pair;

size_t kt_column_pair_bytes(const kt_match *match);
/* Close it even on failure. One that is all zeros may be closed too. */
bool kt_column_pair_open(kt_context *ctx, const kt_match *match, kt_column_pair *pair);
void kt_column_pair_close(kt_column_pair *pair);

/* From now on, only the values of these shared nodes are sure to be read. */
void kt_column_pair_narrow(kt_column_pair *pair, kt_slice shared);
bool kt_column_pair_load(const kt_column_pair *pair, const kt_shared_part *part, size_t step);
/* Fails if either result has been replaced while it was read. */
bool kt_column_pair_unchanged(const kt_column_pair *pair);

static inline double kt_shared_value(const kt_column_pair *pair, size_t side, size_t shared) {
    return pair->columns[side][pair->match->nodes[side][shared]];
}

#endif
