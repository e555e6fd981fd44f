#include "cluster/stored_cut.h"

bool kt_cut_load(kt_context *ctx, kt_result *result, kt_cut *cut) {
    const kt_record *record = &result->record;
    *cut = (kt_cut){0};
    if (!record->refined) {
        KT_TRY(kt_result_load_linkage(ctx, result));
        return kt_cut_tree(ctx, result->linkage, record->nodes, record->clusters, cut);
    }
    KT_TRY(kt_result_load_clusters(ctx, result));
    KT_TRY(kt_cut_of_labels(ctx, result->clusters, record->nodes, cut));
    if (cut->count != record->clusters)
        return kt_fail(ctx, KT_ERROR_INPUT, "%s/clusters: damaged: it does not fit run.json",
                       result->cut_store->path.text);
    return true;
}
