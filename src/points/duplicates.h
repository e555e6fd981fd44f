/* Groups the nodes whose standardised rows are the same but for rounding, without keeping the rows.
 *
 * A row's fingerprint is two 64-bit hashes of its values, rounded to a fine grid. Rows with the
 * same fingerprint make a group. A grid line may run between two rows that are as close, the more
 * likely the more they differ. They become two points; KT_SAME_POINT says how the linkage joins
 * them. */
#ifndef KT_POINTS_DUPLICATES_H
#define KT_POINTS_DUPLICATES_H

#include "base/sort.h"
#include "points/standard_rows.h"

typedef struct {
    kt_context *ctx;
    size_t nodes;
    kt_keyed *by_hash;       /* a node's first hash, and the node; sorted once they are grouped */
    uint64_t *second_hashes; /* by node, until they are grouped */
    size_t group_count;
    uint32_t *group_starts; /* in `by_hash`, and then its end */
} kt_duplicates;

/* Free them even on failure. Freeing twice does no harm. */
bool kt_duplicates_create(kt_context *ctx, size_t nodes, kt_duplicates *duplicates);
void kt_duplicates_free(kt_duplicates *duplicates);

/* Takes the fingerprints of a batch, from a pass over all nodes. Safe in parallel regions. */
void kt_duplicates_add_batch(const kt_duplicates *duplicates, const kt_batch *batch,
                             size_t dimensions);

/* Gives every rank all fingerprints, if each has taken those of the nodes between its bounds. */
bool kt_duplicates_share(const kt_duplicates *duplicates, const uint64_t *bounds);

/* Once all have been added, groups them. `*first_nodes` lists each group's first node, in
 * ascending order. The caller frees it, even on failure. */
bool kt_duplicates_group(kt_duplicates *duplicates, uint32_t **first_nodes);

/* If the grouped nodes are a sample of `nodes`: about how many groups all of those make. */
double kt_duplicates_estimate(const kt_duplicates *sample, size_t nodes);

/* Gives every node the value that the first node of its group has. */
void kt_duplicates_copy_from_first(const kt_duplicates *duplicates, uint32_t *by_node);

#endif
