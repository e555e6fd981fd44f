#include "base/groups.h"

#include "base/memory.h"
#include "base/sort.h"

bool kt_groups_create(kt_context *ctx, const uint32_t *group_of, size_t items, size_t groups,
                      kt_groups *made) {
    kt_record *records = NULL;
    *made = (kt_groups){0};
    if (!KT_NEW(ctx, made->starts, groups + 1) || !KT_NEW(ctx, made->members, items) ||
        !KT_NEW(ctx, records, items))
        return false;
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (size_t item = 0; item < items; item++)
        records[item] = (kt_record){group_of[item], item};
    bool ok = kt_sort(ctx, records, items);
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (size_t i = 0; i <= items; i++) {
        size_t here = i < items ? records[i].key : groups;
        for (size_t group = i ? records[i - 1].key + 1 : 0; group <= here; group++)
            made->starts[group] = (uint32_t)i;
        if (i < items)
            made->members[i] = (uint32_t)records[i].value;
    }
    free(records);
    return ok;
}

void kt_groups_free(kt_groups *groups) {
    free(groups->starts);
    free(groups->members);
    *groups = (kt_groups){0};
}
