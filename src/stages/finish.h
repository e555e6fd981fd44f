/* From stored trajectories to a whole result: the second half of a run, and all of clustering
 * again.
 *
 * With a `folder`, which this job has claimed, the tables are written too and the result is
 * committed there. It is NULL for a result in memory. Either way the record ends up sealed. */
#ifndef KT_STAGES_FINISH_H
#define KT_STAGES_FINISH_H

#include "stages/stability.h"
#include "store/folder.h"
#include "store/result.h"
#include "store/result_arrays.h"

/* For a result that has just been traced, into the folder's staged store if there is one. */
bool kt_finish_run(kt_context *ctx, const kt_repeatable *job, kt_result *result, kt_folder *folder);

/* For one that has just been loaded or derived. It lays the caller's `options` over those in the
 * record, and links again only if they call for another tree. A folder that is not `in_place` also
 * gets a copy of the arrays that stay. */
bool kt_cluster_again(kt_context *ctx, kt_result *result, const kt_cluster_options *options,
                      kt_folder *folder, bool in_place);

/* Starts a whole store in the staging folder, with a copy of the result's arrays. */
bool kt_stage_arrays(kt_context *ctx, kt_result *result, kt_extent extent, const kt_folder *folder);

/* Writes the tables to a folder whose store is staged, and waits until all is on disk. */
bool kt_write_tables_and_sync(kt_context *ctx, kt_result *result, const kt_folder *folder);

#endif
