/* Makes every merge that is within the limit of a list of the closest pairs, always the closest
 * pair next. It is the "generic algorithm" of Müllner, "Modern hierarchical, agglomerative
 * clustering algorithms", 2011, on a sparse matrix.
 *
 * The pairs stand in a queue. After merges, an entry stands for the clusters that now hold its two
 * ends, and the earliest of those for two clusters is a lower bound on their linkage. So the first
 * entry is measured anew. If it is still right, the two merge. If not, it goes back into the queue,
 * unless it has passed the limit.
 *
 * No pair within the limit lacks an entry that is early enough. For average and Ward linkage that
 * is reducibility: some part of one was as near to some part of the other. For complete linkage all
 * their parts were, and so the linkage is the largest of those entries, and needs no points. */
#ifndef KT_CLUSTER_GREEDY_H
#define KT_CLUSTER_GREEDY_H

#include "cluster/forest.h"
#include "cluster/pair_list.h"

enum {
    KT_GREEDY_BYTES = 6 /* for each pair of the list; the entries that go back take more */
};

/* The list is finished, and of the forest's clusters as they are now. */
bool kt_merge_greedily(kt_forest *forest, const kt_pair_list *list);

#endif
