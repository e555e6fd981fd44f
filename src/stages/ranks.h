/* How long a team of ranks stays together in a run. */
#ifndef KT_STAGES_RANKS_H
#define KT_STAGES_RANKS_H

#include "store/record.h"

/* After the iteration: whether all ranks link together. Each then holds all the points, so they do
 * not if those might not fit on every one. */
bool kt_links_as_a_team(kt_context *ctx, const kt_record *record, bool *together);

/* From here on the leader works alone. It does nothing if there is no team. */
bool kt_disband(kt_context *ctx, kt_record *record);

#endif
