#include "read/detect.h"

#include "base/number_parse.h"
#include "read/formats/formats.h"
#include "read/guess/foreign.h"
#include "read/guess/guess.h"
#include "read/guess/verdict.h"
#include "read/text/own_part.h"

enum {
    /* Binary formats have a NUL this early. One further on is damage, and gets a line number. */
    BINARY_CHECK_SIZE = 4096
};

typedef enum {
    BY_BYTES,
    BY_LINES
} detection_round;

static bool parse_skip(const char *text, int64_t *lines) {
    *lines = 0;
    return !text || (kt_parse_integer(text, strlen(text), lines) && *lines >= 0);
}

bool kt_check_text_options(kt_context *ctx, const kt_read_options *options) {
    const char *name = options->format;
    int64_t lines;
    if (!parse_skip(options->skip, &lines))
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "`--skip` takes a count of lines from 0, not '%s'",
                       options->skip);
    if (options->weight_map && options->weight && !strcmp(options->weight, "none"))
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "`--weight-map` and `--weight none` exclude each other");
    if (name && !kt_format_named(name))
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "there is no format '%s'; choose one of: %s", name,
                       kt_list_formats().text);
    return true;
}

static bool refuse_foreign(const kt_reader *reader, size_t line, const kt_foreign *kind) {
    return kt_fail_at(reader, line, "this is %s; %s", kind->name, kind->advice);
}

static bool check_is_text(const kt_reader *reader) {
    kt_span head = kt_lines_unused(&reader->lines);
    if (!head.length)
        return kt_fail_at(reader, 0, "the file is empty");
    if (kt_foreign_binary(head))
        return refuse_foreign(reader, 0, kt_foreign_binary(head));
    if (memchr(head.text, 0, kt_min(head.length, BINARY_CHECK_SIZE)))
        return kt_fail_at(reader, 0, "this is binary data, not a graph in one of the formats %s",
                          kt_list_formats().text);
    return true;
}

static bool skip_titles(kt_reader *reader) {
    int64_t count;
    parse_skip(reader->options->skip, &count);
    for (int64_t skipped = 0; skipped < count; skipped++) {
        kt_span line;
        KT_TRY(kt_lines_peek(&reader->lines, &line));
        if (!line.text)
            return kt_fail_at(reader, 0, "`--skip` leaves nothing, as the file has only %lld lines",
                              (long long)skipped);
        kt_lines_skip(&reader->lines);
    }
    return !count || kt_lines_fill_head(&reader->lines);
}

static bool claims(const kt_format *format, detection_round round, const kt_reader *reader) {
    if (round == BY_BYTES)
        return format->claims_bytes && format->claims_bytes(kt_lines_unused(&reader->lines));
    return format->claims_lines && format->claims_lines(reader);
}

/* NULL if no format claims the text. */
static const kt_format *find_claimant(detection_round round, const kt_reader *reader) {
    const kt_format *best = NULL;
    for (size_t i = 0; kt_format_at(i); i++) {
        const kt_format *format = kt_format_at(i);
        if (best && format->precedence <= best->precedence)
            continue;
        if (claims(format, round, reader))
            best = format;
    }
    return best;
}

/* `reading` is NULL if none has been guessed. */
static bool parse(kt_reader *reader, const kt_format *format, const kt_reading *reading) {
    if (reader->ctx->team && !format->shared_by_ranks) {
        /* Markup is named as the user spelled it, such as "GraphML". */
        const char *given = reader->options->format;
        const char *name = given && format->claims_bytes ? given : format->name;
        return kt_refuse_for_ranks(reader, kt_path_format("its format is %s", name).text);
    }
    KT_TRY(kt_check_options_apply(reader, format));
    if (format->read)
        return format->read(reader);
    assert(reading);
    return format->read_as_guessed(reader, reading);
}

/* `shape` is 0 if it is still to be found. */
static bool read_delimited(kt_reader *reader, kt_shape shape, kt_sample *sample,
                           kt_reading *reading) {
    /* Only an edge list has ends to choose. */
    if (!shape && (reader->options->source || reader->options->target))
        shape = KT_EDGE_LIST;
    KT_TRY(kt_sample_begin(reader, KT_NAMES_AN_EDGE, sample));
    KT_TRY(kt_guess(sample, shape, reader->options->header, reading));
    KT_TRY(kt_judge(reading));
    return parse(reader, kt_format_of_shape(reading->shape), reading);
}

bool kt_read_text(kt_reader *reader) {
    KT_TRY(check_is_text(reader));
    KT_TRY(skip_titles(reader));
    const char *given = reader->options->format;
    const kt_format *format = given ? kt_format_named(given) : find_claimant(BY_BYTES, reader);
    if (format && format->claims_bytes) /* it may have no whole line to wait for */
        return parse(reader, format, NULL);
    const kt_foreign *foreign =
        format ? NULL : kt_foreign_text(kt_lines_unused(&reader->lines), reader->file_name);
    if (foreign)
        return refuse_foreign(reader, reader->lines.line, foreign);

    KT_TRY(kt_lines_fill_head(&reader->lines));
    if (!format)
        format = find_claimant(BY_LINES, reader);
    if (format && format->read)
        return parse(reader, format, NULL);

    kt_sample sample = {0};
    kt_reading reading = {0};
    bool ok = read_delimited(reader, format ? format->shape : 0, &sample, &reading);
    kt_reading_free(&reading);
    kt_sample_free(&sample);
    return ok;
}
