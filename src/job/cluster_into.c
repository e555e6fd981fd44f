/* Clustering a result's folder again, into a new folder. */
#include <kt/cluster.h>

#include "base/file_names.h"
#include "base/guard.h"
#include "base/options.h"
#include "stages/finish.h"
#include "store/folder.h"
#include "store/result.h"

typedef struct {
    kt_context *ctx;
    kt_result *result;
    kt_folder folder;
} job;

static bool cluster(job *j, const char *path, const char *new_path,
                    const kt_cluster_options *options, const kt_save_options *given) {
    kt_context *ctx = j->ctx;
    kt_save_options saving = {.force = false};
    KT_TRY(kt_options_import(ctx, &saving, sizeof saving, given));
    j->result = kt_result_load(ctx, path);
    KT_TRY(j->result);
    KT_TRY(kt_guard_check_outside(ctx, kt_path_join(path, KT_RUN_FILE).text, new_path));
    KT_TRY(kt_folder_claim(ctx, new_path, true, &j->folder));
    if (!saving.force)
        KT_TRY(kt_folder_require_vacant(&j->folder));
    return kt_cluster_again(ctx, j->result, options, &j->folder, false);
}

kt_status kt_cluster_into(kt_context *context, const char *result_path, const char *new_path,
                          const kt_cluster_options *options, const kt_save_options *saving) {
    kt_enter(context);
    job j = {.ctx = context};
    cluster(&j, result_path, new_path, options, saving);
    kt_result_destroy(j.result);
    kt_folder_release(&j.folder, KT_KEEP_MERGES);
    return kt_leave(context);
}
