/* What two results have in common: nodes by their names, and columns by direction and operator. */
#ifndef KT_PERTURB_MATCH_H
#define KT_PERTURB_MATCH_H

#include "store/result.h"

/* The two results, as indices of the arrays that have something for each. */
enum {
    KT_BASE,
    KT_OTHER,
    KT_SIDES
};

/* The steps that a part of each result has both reached. */
typedef struct {
    const kt_part *of_base;
    size_t first_column[KT_SIDES];
    size_t columns;
} kt_shared_part;

typedef struct {
    kt_result *results[KT_SIDES];
    size_t count;              /* of shared nodes */
    uint32_t *nodes[KT_SIDES]; /* each shared node's number on either side, in the base's order */
    kt_shared_part parts[KT_MOST_PARTS];
    size_t part_count;
    size_t columns; /* of all the parts */
} kt_match;

/* For a message: its folder, or else the part that it plays. */
const char *kt_side_name(const kt_match *match, size_t side);

/* Fails if they share no node or no part. The caller frees `nodes` even on failure. */
bool kt_match_results(kt_context *ctx, kt_result *base, kt_result *other, kt_match *match);

#endif
