#include "read/text/serial.h"

#include "base/memory.h"
#include "base/progress.h"
#include "read/bytes/prefix.h"
#include "read/text/words.h"

enum {
    WINDOW_SIZE = 1 << 20, /* memory is checked once a window */
    /* An allowance for what is made of the text: an edge of 16 bytes takes as few as two. */
    MEMORY_A_TEXT_BYTE = 12
};

/* Of the stage's progress. Building the matrix is quick beside parsing on one thread. */
static const double PARSING_SHARE = 0.9;

static bool fill_window(kt_reader *reader) {
    kt_lines *lines = &reader->lines;
    KT_TRY(kt_proceed(reader->ctx));
    KT_TRY(kt_lines_fill(lines, WINDOW_SIZE));
    kt_stage_progress(reader->ctx, PARSING_SHARE * kt_stream_fraction(lines->stream));
    return kt_require_memory(reader->ctx,
                             MEMORY_A_TEXT_BYTE * (double)kt_lines_unused(lines).length,
                             "reading even this part of the file");
}

static bool parse_windows(kt_piece *piece, kt_line_parser *parse, void *state) {
    kt_lines *lines = &piece->reader->lines;
    for (;;) {
        KT_TRY(fill_window(piece->reader));
        kt_span rest = kt_lines_window(lines), line;
        if (!rest.length)
            return true;
        for (piece->line = lines->line; kt_take_line(&rest, &line); piece->line++)
            if (line.length)
                KT_TRY(parse(state, piece, line));
        kt_lines_skip_to(lines, rest.text);
    }
}

bool kt_parse_serially(kt_reader *reader, kt_line_parser *parse, void *state) {
    kt_piece piece = kt_piece_of(reader);
    bool ok = parse_windows(&piece, parse, state);
    kt_piece_release(&piece);
    if (piece.failed)
        return kt_fail_at(reader, piece.line, "%s", piece.cause);
    return ok;
}

/* The end of the last word that is surely whole, or else of all the text. */
static size_t after_last_blank(const kt_lines *lines) {
    for (size_t end = lines->filled; end > lines->at && !lines->ended; end--)
        if (kt_is_blank(lines->buffer[end - 1]))
            return end;
    return lines->filled;
}

bool kt_take_stretch(kt_reader *reader, kt_span *stretch) {
    kt_lines *lines = &reader->lines;
    lines->long_lines = true;
    KT_TRY(fill_window(reader));
    if (lines->whole <= lines->at)
        lines->whole = after_last_blank(lines);
    *stretch = kt_lines_window(lines);
    kt_lines_skip_to(lines, stretch->text + stretch->length);
    return true;
}
