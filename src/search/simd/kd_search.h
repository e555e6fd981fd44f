/* The search of the k-d tree of search/index.h.
 *
 * It starts in the query's own leaf and works outwards, so that the reach shrinks early. On the way
 * down into another part of the tree, it opens all of a level's nodes that are within reach in one
 * loop. That opens more nodes than always taking the nearest next would. But no branch in the loop
 * depends on a distance, and a mispredicted one costs more than a node does. */
#ifndef KT_SEARCH_SIMD_KD_SEARCH_H
#define KT_SEARCH_SIMD_KD_SEARCH_H

#include "search/kernels.h"
#include "search/simd/vectors.h"

bool KERNEL(search_kd_tree)(const kt_index *index, kt_query *query);

#endif
