#include "stages/resume.h"

#include "base/file_names.h"
#include "base/spelling.h"
#include "store/damage.h"
#include "store/run_json.h"
#include "store/zarr.h"

/* Says what differs between two jobs, or leaves `difference` empty. */
static bool compare_jobs(kt_context *ctx, const kt_job *ours, const kt_job *theirs,
                         kt_path *difference) {
    /* The start weights are compared by content, and not by their file's name. */
    kt_record_options their_options = theirs->options;
    their_options.init = ours->options.init;
    const char *option;
    KT_TRY(kt_find_different_option(ctx, &ours->options, &their_options, &option));
    if (option)
        *difference = kt_path_format("the option %s differs", option);
    else if (ours->graph != theirs->graph)
        *difference = kt_path_format("the input graph differs");
    else if (ours->start != theirs->start)
        *difference = kt_path_format("the start weights differ");
    return true;
}

/* An unfinished run comes before the result that it is to replace. */
static bool load_earlier(kt_context *ctx, const kt_folder *folder, kt_record *earlier) {
    if (folder->has_unfinished)
        return kt_job_load(ctx, folder->staging.text, earlier);
    KT_TRY(kt_folder_recover(ctx, folder->path.text));
    return kt_record_load(ctx, kt_path_join(folder->path.text, KT_RUN_FILE).text, earlier);
}

static bool is_same_job(kt_context *ctx, const kt_folder *folder, const kt_job *job, bool force,
                        bool *same) {
    kt_record earlier = {0};
    kt_path difference = {0};
    bool compared =
        load_earlier(ctx, folder, &earlier) && compare_jobs(ctx, job, &earlier.job, &difference);
    kt_record_free(&earlier);
    *same = false;
    if (!compared) /* what cannot be read can still be replaced */
        return force && kt_forgive(ctx, KT_ERROR_INPUT);
    *same = !difference.text[0];
    if (!*same && !force)
        return kt_fail(ctx, KT_ERROR_OUTPUT,
                       "%s: cannot resume: %s from that of the %s there; pass `--force` to start "
                       "over, or `-o` for another folder",
                       folder->path.text, difference.text,
                       folder->has_unfinished ? "unfinished run" : "result");
    return true;
}

static bool is_whole(kt_context *ctx, const kt_folder *folder, bool force, bool *whole) {
    kt_condition condition;
    kt_path cause;
    KT_TRY(kt_inspect_result(ctx, folder->path.text, &condition, &cause));
    *whole = condition == KT_WHOLE;
    if (condition == KT_ALTERED && !force)
        return kt_fail(ctx, KT_ERROR_OUTPUT,
                       "the result is not whole: %s; pass `--force` to make it anew", cause.text);
    if (!*whole)
        kt_warn(ctx, "the result was not whole, so it is made anew: %s", cause.text);
    return true;
}

bool kt_begin_or_resume(kt_context *ctx, kt_folder *folder, const kt_job *job,
                        const kt_run_options *options, bool *finished) {
    bool same = false;
    if (options->resume && (folder->has_result || folder->has_unfinished))
        KT_TRY(is_same_job(ctx, folder, job, options->force, &same));
    if (same && !folder->has_unfinished)
        KT_TRY(is_whole(ctx, folder, options->force, &same));
    *finished = same && !folder->has_unfinished;
    if (*finished) {
        kt_note(ctx, "%s is finished already: there is nothing to resume", folder->path.text);
        return true;
    }
    KT_TRY(kt_folder_begin_staging(folder, same));
    if (!same)
        KT_TRY(kt_job_publish(ctx, job, folder->staging.text));
    return kt_zarr_make_group(ctx, folder->store.text);
}

bool kt_offer_to_resume(kt_context *ctx, const kt_folder *folder) {
    kt_status status = ctx->status;
    if (status != KT_ERROR_STOPPED && status != KT_ERROR_MEMORY && status != KT_ERROR_OUTPUT)
        return false;
    if (!folder->staged || !kt_exists(kt_path_join(folder->staging.text, KT_JOB_FILE).text))
        return false;
    kt_phrase advice =
        kt_spell(ctx, "; the work so far is kept: run the command again with `--resume`");
    size_t used = strlen(ctx->error);
    size_t length = strnlen(advice.text, sizeof ctx->error - 1 - used);
    memcpy(ctx->error + used, advice.text, length);
    ctx->error[used + length] = '\0';
    return true;
}
