/* The stage that makes the tree: from the trajectories to points, and from those to the linkage. */
#ifndef KT_STAGES_LINK_H
#define KT_STAGES_LINK_H

#include "points/points.h"
#include "store/folder.h"
#include "store/result.h"

/* Links by the options in the result's record, and saves the points and the linkage in its tree
 * store. It makes the points, unless they have coordinates already. Both also stay at hand, in
 * `points` and `result->linkage`; free the points even on failure. With a `folder`, linking keeps
 * its checkpoints there; it is NULL for a result in memory. A team disbands once the merges are
 * found. */
bool kt_link_result(kt_context *ctx, kt_result *result, const kt_folder *folder, kt_points *points);
/* What the other ranks of a team do meanwhile. They keep nothing. */
bool kt_help_to_link(kt_context *ctx, kt_result *result);

#endif
