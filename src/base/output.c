#include "base/output.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/team.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum {
    WRITEBACK_WINDOW = 4 << 20
};

static bool make_room(kt_text *text, size_t more) {
    return KT_RESERVE(text->ctx, text->bytes, text->capacity, text->length + more);
}

void kt_text_add(kt_text *text, const void *bytes, size_t length) {
    if (!length || !make_room(text, length))
        return;
    memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
}

void kt_text_string(kt_text *text, const char *string) {
    kt_text_add(text, string, strlen(string));
}

static void end_field(kt_text *text, char *end, char after) {
    *end = after;
    text->length = (size_t)(end + 1 - text->bytes);
}

void kt_text_integer(kt_text *text, int64_t value, char after) {
    if (make_room(text, KT_NUMBER_SIZE))
        end_field(text, kt_format_integer(text->bytes + text->length, value), after);
}

void kt_text_real(kt_text *text, double value, char after) {
    if (make_room(text, KT_NUMBER_SIZE))
        end_field(text, kt_format_real(text->bytes + text->length, value), after);
}

static bool open_part(const char *beside, kt_output *output) {
    kt_path path = beside ? kt_path_format("%s.part-XXXXXX", beside)
                          : kt_path_join(kt_temporary_folder(), "kt-part-XXXXXX");
    output->descriptor = mkostemp(path.text, O_CLOEXEC);
    output->owned = output->descriptor >= 0;
    return (output->owned && !unlink(path.text)) ||
           kt_fail_system(output->ctx, KT_ERROR_OUTPUT, path.text, "create the file");
}

bool kt_output_open(kt_context *ctx, const char *path, kt_output *output) {
    bool standard = !path || !strcmp(path, "-");
    *output = (kt_output){.ctx = ctx, .descriptor = STDOUT_FILENO};
    output->name = kt_path_format("%s", standard ? "standard output" : path);

    /* Links, pipes and devices are written through, since a move would replace them. */
    struct stat info;
    bool direct = standard || (!lstat(path, &info) && !S_ISREG(info.st_mode));
    if (!kt_leads(ctx))
        return open_part(direct ? NULL : path, output);
    if (standard)
        return true;
    if (!direct)
        output->draft = kt_path_format("%s.unfinished-%ld", path, (long)getpid());
    output->descriptor =
        open(direct ? path : output->draft.text, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    output->owned = output->descriptor >= 0;
    return output->owned || kt_fail_system(ctx, KT_ERROR_OUTPUT, path, "create the file");
}

bool kt_require_room_for(const kt_output *output, double bytes) {
    struct stat info;
    struct statvfs disk;
    if (!kt_leads(output->ctx) || fstat(output->descriptor, &info) || !S_ISREG(info.st_mode) ||
        fstatvfs(output->descriptor, &disk) || !disk.f_blocks)
        return true;
    double available = (double)disk.f_bavail * (double)disk.f_frsize;
    bytes *= 2 - 1 / (double)kt_ranks(output->ctx); /* the other ranks' parts are there twice */
    return bytes <= available || kt_fail(output->ctx, KT_ERROR_OUTPUT,
                                         "%s: the output would take about %s, but the disk has %s "
                                         "free; ask for less or write it elsewhere",
                                         output->name.text, kt_describe_size(bytes).text,
                                         kt_describe_size(available).text);
}

bool kt_output_write(kt_output *output, const void *bytes, size_t size) {
    return kt_proceed(output->ctx) &&
           kt_write_all(output->ctx, output->descriptor, output->name.text, bytes, size);
}

bool kt_output_string(kt_output *output, const char *string) {
    return kt_output_write(output, string, strlen(string));
}

static void write_at(const kt_output *output, const kt_text *text, off_t offset) {
    for (size_t done = 0; done < text->length && kt_proceed(output->ctx);) {
        ssize_t written = pwrite(output->descriptor, text->bytes + done, text->length - done,
                                 offset + (off_t)done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            kt_record_system_error(output->ctx, KT_ERROR_OUTPUT, output->name.text, "write");
    }
    /* Starts what lies well behind on its way to the disk, which leaves little for a sync. */
    off_t window = (offset + (off_t)text->length) / WRITEBACK_WINDOW;
    if (window > offset / WRITEBACK_WINDOW && window > 1)
        sync_file_range(output->descriptor, 0, (window - 1) * WRITEBACK_WINDOW,
                        SYNC_FILE_RANGE_WRITE);
}

/* Into a file of our own, only the choice of a block's place is made in turn. */
bool kt_output_rows(kt_output *output, size_t rows, size_t rows_per_block,
                    kt_rows_formatter *format, const void *source) {
    kt_context *ctx = output->ctx;
    bool seekable = output->draft.text[0];
    off_t end = seekable ? lseek(output->descriptor, 0, SEEK_CUR) : 0;
#pragma omp parallel num_threads(ctx->threads)
    {
        kt_text text = {.ctx = ctx};
#pragma omp for ordered schedule(dynamic)
        for (size_t first = 0; first < rows; first += rows_per_block) {
            off_t offset;
            text.length = 0;
            if (kt_proceed(ctx))
                format(source, first, kt_min(rows, first + rows_per_block), &text);
#pragma omp ordered
            {
                offset = end;
                end += (off_t)text.length;
                if (!seekable)
                    kt_output_write(output, text.bytes, text.length);
            }
            if (seekable)
                write_at(output, &text, offset);
            kt_stage_progress(ctx, (double)first / (double)rows);
        }
        free(text.bytes);
    }
    if (seekable)
        lseek(output->descriptor, end, SEEK_SET);
    return kt_proceed(ctx);
}

bool kt_output_close(kt_output *output) {
    kt_context *ctx = output->ctx;
    if (ctx->team && ctx->status == KT_OK)
        ctx->team->collect(ctx, output);
    if (output->owned && close(output->descriptor))
        kt_record_system_error(ctx, KT_ERROR_OUTPUT, output->name.text, "write");
    if (output->owned && output->draft.text[0] &&
        !(ctx->status == KT_OK && kt_move(ctx, output->draft.text, output->name.text)))
        unlink(output->draft.text);
    output->owned = false;
    return ctx->status == KT_OK;
}

bool kt_write_table(kt_context *ctx, const char *path, const char *header, size_t rows,
                    kt_rows_formatter *format, const void *source) {
    kt_output output;
    if (kt_output_open(ctx, path, &output) && kt_output_string(&output, header))
        kt_output_rows(&output, rows, 4096, format, source);
    return kt_output_close(&output);
}
