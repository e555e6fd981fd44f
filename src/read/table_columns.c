#include "read/table_columns.h"

#include "base/messages.h"
#include "base/text.h"
#include "read/guess/column_verdict.h"
#include "read/guess/guess.h"

#include <stdlib.h>

typedef struct {
    kt_reader reader;
    kt_weight_map weight_map;
    kt_text text;
    kt_sample sample;
    kt_reading reading;
} chooser;

/* Nothing is quoted, so a tab or a line break within a cell becomes a space. */
static void add_cell(kt_text *text, const char *cell, const char *after) {
    size_t start = text->length;
    kt_text_string(text, cell ? cell : "");
    for (size_t i = start; i < text->length; i++)
        if ((unsigned char)text->bytes[i] < ' ')
            text->bytes[i] = ' ';
    kt_text_string(text, after);
}

static void add_row(kt_text *text, const kt_table_head *head, const char *const *first,
                    size_t stride) {
    for (size_t column = 0; column < head->columns; column++)
        add_cell(text, first[column * stride], column + 1 < head->columns ? "\t" : "\n");
}

static bool take_sample(chooser *c, const kt_table_head *head) {
    add_row(&c->text, head, head->titles, 1);
    for (size_t row = 0; row < head->rows; row++)
        add_row(&c->text, head, head->cells + row, head->rows);
    size_t length = c->text.length;
    kt_text_add(&c->text, (char[KT_LINE_PADDING]){0}, KT_LINE_PADDING);
    KT_TRY(kt_proceed(c->reader.ctx));
    c->reader.lines = (kt_lines){.buffer = c->text.bytes,
                                 .whole = length,
                                 .filled = length,
                                 .line = 1,
                                 .ended = head->rows == head->total_rows};
    c->sample = (kt_sample){
        .reader = &c->reader, .name_columns = KT_NAMES_AN_EDGE, .preamble.comment_marks = ""};
    KT_TRY(kt_sample_split(&c->sample, (kt_dialect){.separator = '\t'}));
    c->sample.total = head->total_rows + 1;
    return true;
}

static const char *words_for(kt_shape shape) {
    if (shape == KT_TABLE)
        return "a matrix";
    return shape == KT_TWO_ROWS ? "edges as columns" : "a node and its neighbours a row";
}

static bool judge_shape(const chooser *c) {
    const kt_reading *reading = &c->reading;
    if (reading->shape == KT_TABLE)
        return kt_fail_at(
            &c->reader, 0,
            "it seems to hold a matrix; if so, label its rows and columns and pass "
            "`--format table`, with `--bipartite` if those are different nodes. If its "
            "rows are edges, name their ends with `--source` and `--target`");
    if (reading->shape != KT_EDGE_LIST)
        return kt_fail_at(&c->reader, 0,
                          "it seems to hold %s; if so, reshape it to an edge a row, and otherwise "
                          "name the ends with `--source` and `--target`",
                          words_for(reading->shape));
    if (reading->rival_shape)
        kt_warn(c->reader.ctx,
                "each row is read as an edge, but the table could hold %s; confirm the ends with "
                "`--source` and `--target`",
                words_for(reading->rival_shape));
    return true;
}

static bool choose(chooser *c, const kt_table_head *head) {
    kt_reader *reader = &c->reader;
    const kt_read_options *options = reader->options;
    if (head->columns < KT_NAMES_AN_EDGE)
        return kt_fail_at(reader, 0, "edges need two columns for their ends");
    KT_TRY(kt_weight_map_parse(reader->ctx, options->weight_map, &c->weight_map));
    reader->weight_map = c->weight_map.count ? &c->weight_map : NULL;
    KT_TRY(take_sample(c, head));
    kt_shape shape = options->source && options->target ? KT_EDGE_LIST : 0;
    KT_TRY(kt_guess_as_split(&c->sample, shape, KT_YES, &c->reading));
    if (!kt_data_row_count(&c->reading))
        return kt_fail_at(reader, 0, "it has no edges");
    KT_TRY(judge_shape(c));
    return kt_judge_columns(&c->reading);
}

bool kt_guess_table_columns(kt_context *ctx, const kt_table_head *head,
                            const kt_read_options *options, kt_edge_columns *columns) {
    kt_read_options of_text = *options;
    of_text.header = KT_YES;
    of_text.skip = "0"; /* no row is a title */
    chooser c = {.reader = {.ctx = ctx,
                            .options = &of_text,
                            .path = head->label ? head->label : "table",
                            .file_name = "", /* no ending hints at a format */
                            .is_callers_table = true},
                 .text = {.ctx = ctx}};
    bool ok = choose(&c, head);
    size_t weight = c.reading.weight.column;
    if (ok)
        *columns = (kt_edge_columns){.source = (int64_t)c.reading.ends.source,
                                     .target = (int64_t)c.reading.ends.target,
                                     .weight = weight == KT_NO_COLUMN ? -1 : (int64_t)weight};
    kt_reading_free(&c.reading);
    kt_sample_free(&c.sample);
    free(c.text.bytes);
    free(c.weight_map.words);
    return ok;
}
