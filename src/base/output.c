#include "base/output.h"

#include "base/guard.h"
#include "base/memory.h"
#include "base/messages.h"
#include "base/pipeline.h"
#include "base/progress.h"
#include "base/team.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum {
    WRITEBACK_WINDOW = 4 << 20,  /* bytes; a smaller one costs more calls, a larger a longer sync */
    USUAL_BLOCK_BYTES = 1 << 20, /* assumed where the caller gives no size */
    TABLE_BLOCK_ROWS = 4096      /* rows of up to 256 bytes stay within that */
};

/* For a rank other than the leader. It lies beside the output if it can, since the temporary folder
 * may be small, and is unlinked at once, so that nothing is left however the job ends. */
static bool open_nameless_part(const char *beside, kt_output *output) {
    kt_path path = beside ? kt_path_format("%s.part-XXXXXX", beside)
                          : kt_path_join(kt_temporary_folder(), "kt-part-XXXXXX");
    output->descriptor = mkostemp(path.text, O_CLOEXEC);
    output->owned = output->descriptor >= 0;
    if (!output->owned || unlink(path.text))
        return kt_fail_system(output->ctx, KT_ERROR_OUTPUT, path.text, "create the file");
    return true;
}

static bool open_file(const char *path, kt_output *output) {
    output->descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    output->owned = output->descriptor >= 0;
    if (!output->owned)
        return kt_fail_system(output->ctx, KT_ERROR_OUTPUT, output->name.text, "create the file");
    return true;
}

/* Links, pipes and devices get no draft, since moving it would replace them. */
static bool takes_a_draft(const char *path) {
    struct stat info;
    bool exists = !lstat(path, &info);
    return !exists || S_ISREG(info.st_mode);
}

static kt_path draft_of(const char *path) {
    return kt_path_format("%s.unfinished-%ld", path, (long)getpid());
}

static bool has_draft(const kt_output *output) {
    return output->draft.text[0] != '\0';
}

static void warn_of_packed_name(kt_context *ctx, const char *path) {
    if (!fnmatch("*.@(gz|bgz|bz2|xz|zst|zip)", path, FNM_EXTMATCH | FNM_CASEFOLD))
        kt_warn(ctx,
                "%s is not compressed, whatever its name says; write to standard output, and pipe "
                "that through a compressor",
                path);
}

bool kt_output_open(kt_context *ctx, const char *path, kt_output *output) {
    bool standard = !path || !strcmp(path, "-");
    bool drafted = !standard && takes_a_draft(path);
    *output = (kt_output){.ctx = ctx, .descriptor = STDOUT_FILENO};
    output->name = kt_path_format("%s", standard ? "standard output" : path);
    if (!kt_leads(ctx))
        return open_nameless_part(drafted ? path : NULL, output);
    KT_TRY(kt_guard_output(ctx, path));
    if (standard)
        return true;
    warn_of_packed_name(ctx, path);
    if (!drafted)
        return open_file(path, output);
    output->draft = draft_of(path);
    KT_TRY(open_file(output->draft.text, output));
    kt_inherit_permissions(path, output->draft.text);
    return true;
}

bool kt_output_try(kt_context *ctx, const char *path) {
    KT_TRY(kt_guard_check(ctx, path));
    if (!path || !strcmp(path, "-") || !takes_a_draft(path))
        return true;
    kt_output trial = {.ctx = ctx, .name = kt_path_format("%s", path), .draft = draft_of(path)};
    KT_TRY(open_file(trial.draft.text, &trial));
    close(trial.descriptor);
    unlink(trial.draft.text);
    return true;
}

/* False if there is no telling, as for a pipe or a file system that states no size. */
static bool find_free_bytes(int descriptor, double *bytes) {
    struct stat info;
    struct statvfs disk;
    if (fstat(descriptor, &info) || !S_ISREG(info.st_mode))
        return false;
    if (fstatvfs(descriptor, &disk) || !disk.f_blocks)
        return false;
    *bytes = (double)disk.f_bavail * (double)disk.f_frsize;
    return true;
}

bool kt_require_room_for(const kt_output *output, double bytes) {
    kt_context *ctx = output->ctx;
    double available;
    if (!kt_leads(ctx) || !find_free_bytes(output->descriptor, &available))
        return true;
    /* All but the leader's share is on the disk twice: in a rank's part, and in the output. */
    double needed = bytes * (2 - 1 / (double)kt_ranks(ctx));
    if (needed <= available)
        return true;
    return kt_fail(ctx, KT_ERROR_OUTPUT,
                   "%s: the output would take about %s, but the disk has %s free; ask for less or "
                   "write it elsewhere",
                   output->name.text, kt_describe_size(needed).text,
                   kt_describe_size(available).text);
}

bool kt_output_write(kt_output *output, const void *bytes, size_t size) {
    KT_TRY(kt_proceed(output->ctx));
    return kt_write_all(output->ctx, output->descriptor, output->name.text, bytes, size);
}

bool kt_output_string(kt_output *output, const char *string) {
    return kt_output_write(output, string, strlen(string));
}

/* On a cache line of its own, since its length changes with every field. */
typedef struct {
    _Alignas(KT_CACHE_LINE) kt_text text;
} block_buffer;

typedef struct {
    kt_output *output;
    size_t rows, rows_per_block;
    kt_rows_formatter *format;
    const void *source;
    block_buffer *buffers; /* by slot of the pipeline */
    size_t slots;
} row_writer;

static void format_block(void *user, size_t block) {
    const row_writer *w = user;
    kt_text *text = &w->buffers[block % w->slots].text;
    size_t first = block * w->rows_per_block;
    text->ctx = w->output->ctx;
    text->length = 0;
    w->format(w->source, first, kt_min(w->rows, first + w->rows_per_block), text);
    kt_stage_progress(text->ctx, (double)first / (double)w->rows);
}

/* Each time the file completes a window, the kernel is told to start writing it to the disk. That
 * leaves little for a sync at the end to wait for. */
static void start_writeback(int descriptor, size_t just_written) {
    off_t end = lseek(descriptor, 0, SEEK_CUR);
    off_t windows = end / WRITEBACK_WINDOW;
    off_t windows_before = (end - (off_t)just_written) / WRITEBACK_WINDOW;
    if (windows > windows_before)
        sync_file_range(descriptor, 0, windows * WRITEBACK_WINDOW, SYNC_FILE_RANGE_WRITE);
}

/* One thread writes at a time. Local file systems lock a file for each write anyway. */
static void write_block(void *user, size_t block) {
    const row_writer *w = user;
    const kt_text *text = &w->buffers[block % w->slots].text;
    bool written = kt_output_write(w->output, text->bytes, text->length);
    if (written && has_draft(w->output))
        start_writeback(w->output->descriptor, text->length);
}

bool kt_output_blocks(kt_output *output, size_t rows, size_t rows_per_block, double block_bytes,
                      kt_rows_formatter *format, const void *source) {
    kt_context *ctx = output->ctx;
    row_writer w = {.output = output,
                    .rows = rows,
                    .rows_per_block = rows_per_block,
                    .format = format,
                    .source = source,
                    .slots = kt_pipeline_slots(ctx, block_bytes)};
    KT_TRY(KT_NEW_ZEROED(ctx, w.buffers, w.slots));
    kt_pipeline pipeline = {.user = &w,
                            .items = kt_ceil_div(rows, rows_per_block),
                            .slots = w.slots,
                            .make = format_block,
                            .take = write_block};
    bool ok = kt_pipeline_run(ctx, &pipeline);
    for (size_t slot = 0; slot < w.slots; slot++)
        free(w.buffers[slot].text.bytes);
    free(w.buffers);
    return ok;
}

bool kt_output_rows(kt_output *output, size_t rows, size_t rows_per_block,
                    kt_rows_formatter *format, const void *source) {
    return kt_output_blocks(output, rows, rows_per_block, USUAL_BLOCK_BYTES, format, source);
}

static void keep_or_drop_draft(const kt_output *output) {
    if (output->ctx->status == KT_OK && kt_move(output->ctx, output->draft.text, output->name.text))
        return;
    unlink(output->draft.text);
}

bool kt_output_close(kt_output *output) {
    kt_context *ctx = output->ctx;
    if (ctx->team && ctx->status == KT_OK)
        ctx->team->collect(ctx, output);
    if (output->owned) {
        output->owned = false;
        if (close(output->descriptor))
            kt_set_system_error(ctx, KT_ERROR_OUTPUT, output->name.text, "write");
        if (has_draft(output))
            keep_or_drop_draft(output);
    }
    return ctx->status == KT_OK;
}

bool kt_output_table(kt_output *output, const char *header, size_t rows, kt_rows_formatter *format,
                     const void *source) {
    KT_TRY(kt_output_string(output, header));
    return kt_output_rows(output, rows, TABLE_BLOCK_ROWS, format, source);
}

bool kt_write_table(kt_context *ctx, const char *path, const char *header, size_t rows,
                    kt_rows_formatter *format, const void *source) {
    kt_output output;
    if (kt_output_open(ctx, path, &output))
        kt_output_table(&output, header, rows, format, source);
    return kt_output_close(&output);
}
