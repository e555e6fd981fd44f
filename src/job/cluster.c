/* Clustering a result's folder again, in place. */
#include <kt/cluster.h>

#include "base/options.h"
#include "stages/finish.h"
#include "stages/settings.h"
#include "store/folder.h"
#include "store/result.h"

void kt_cluster_options_init(kt_cluster_options *options, size_t size) {
    kt_options_export(options, size, &KT_CLUSTER_UNSET, sizeof KT_CLUSTER_UNSET);
}

static bool cluster(kt_context *ctx, const char *path, const kt_cluster_options *options,
                    kt_folder *folder, kt_result **result) {
    KT_TRY(kt_folder_recover(ctx, path)); /* it says best why a path holds no result */
    KT_TRY(kt_folder_claim(ctx, path, false, folder));
    *result = kt_result_load(ctx, path);
    KT_TRY(*result);
    if (folder->has_unfinished)
        return kt_fail(ctx, KT_ERROR_OUTPUT,
                       "%s: an unfinished run is to replace this result; finish it with `kt-run "
                       "--resume`, or remove %s",
                       folder->path.text, folder->staging.text);
    return kt_cluster_again(ctx, *result, options, folder, true);
}

kt_status kt_cluster(kt_context *context, const char *result_path,
                     const kt_cluster_options *options) {
    kt_enter(context);
    kt_folder folder = {0};
    kt_result *result = NULL;
    cluster(context, result_path, options, &folder, &result);
    kt_result_destroy(result);
    kt_folder_release(&folder, KT_KEEP_MERGES);
    return kt_leave(context);
}
