#include "stages/ranks.h"

#include "base/memory.h"
#include "base/messages.h"
#include "base/team.h"
#include "stages/cost.h"

bool kt_links_as_a_team(kt_context *ctx, const kt_record *record, bool *together) {
    *together = false;
    if (!ctx->team || record->options.no_cluster)
        return true;
    double needed = kt_most_memory_to_cluster(ctx, record);
    uint64_t ranks_without_room = needed > kt_spare_memory(ctx);
    KT_TRY(kt_combine(ctx, &ranks_without_room, 1, KT_SUM_64));
    *together = ranks_without_room == 0;
    if (!*together)
        kt_note(ctx, "rank 0 clusters alone: to share that, every rank needs up to %s",
                kt_describe_size(needed).text);
    return true;
}

bool kt_disband(kt_context *ctx, kt_record *record) {
    if (!ctx->team)
        return true;
    uint64_t peak = kt_peak_memory();
    KT_TRY(kt_combine(ctx, &peak, 1, KT_MAX_64));
    record->peak_memory = peak;
    return ctx->team->disband(ctx);
}
