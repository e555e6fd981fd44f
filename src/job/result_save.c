/* Any result, written as an ordinary folder. */
#include <kt/result.h>

#include "base/options.h"
#include "base/progress.h"
#include "stages/finish.h"
#include "store/folder.h"
#include "store/result_arrays.h"

static const kt_save_options DEFAULTS = {.force = false};

void kt_save_options_init(kt_save_options *options, size_t size) {
    kt_options_export(options, size, &DEFAULTS, sizeof DEFAULTS);
}

static bool save(kt_context *ctx, kt_result *result, const char *path, const kt_save_options *given,
                 kt_folder *folder) {
    kt_save_options options = DEFAULTS;
    KT_TRY(kt_options_import(ctx, &options, sizeof options, given));
    KT_TRY(kt_folder_claim(ctx, path, true, folder));
    if (!options.force)
        KT_TRY(kt_folder_require_vacant(folder));
    kt_stage_begin(ctx, "writing the result");
    KT_TRY(kt_folder_begin_staging(folder, false));
    KT_TRY(kt_stage_arrays(ctx, result, KT_WITH_CLUSTERS, folder));
    KT_TRY(kt_write_tables_and_sync(ctx, result, folder));
    KT_TRY(kt_folder_commit(folder, &result->record));
    kt_stage_end(ctx);
    return true;
}

kt_status kt_result_save(kt_context *context, kt_result *result, const char *path,
                         const kt_save_options *options) {
    kt_enter(context);
    kt_folder folder = {0};
    save(context, result, path, options, &folder);
    kt_folder_release(&folder, KT_KEEP_NOTHING);
    return kt_leave(context);
}
