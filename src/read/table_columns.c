#include "read/table_columns.h"

#include "base/text.h"
#include "read/guess/guess.h"
#include "read/guess/table_verdict.h"

#include <stdlib.h>

typedef struct {
    kt_reader reader;
    kt_weight_map weight_map;
    kt_text text;
    kt_sample sample;
    kt_reading reading;
} chooser;

/* Nothing is quoted, so a tab or a line break within a cell becomes a space. So does a comma, if
 * there is a map of weights, whose words can hold none. */
static void add_cell(chooser *c, const char *cell, const char *after) {
    kt_text *text = &c->text;
    size_t start = text->length;
    kt_text_string(text, cell ? cell : "");
    for (size_t i = start; i < text->length; i++)
        if ((unsigned char)text->bytes[i] < ' ' || (text->bytes[i] == ',' && c->weight_map.count))
            text->bytes[i] = ' ';
    kt_text_string(text, after);
}

static void add_row(chooser *c, size_t columns, const char *const *first, size_t stride) {
    for (size_t column = 0; column < columns; column++)
        add_cell(c, first[column * stride], column + 1 < columns ? "\t" : "\n");
}

static bool take_sample(chooser *c, const kt_table_head *head) {
    add_row(c, head->columns, head->titles, 1);
    for (size_t row = 0; row < head->rows; row++)
        add_row(c, head->columns, head->cells + row, head->rows);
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
    return kt_judge_callers_table(&c->reading, head->has_row_labels);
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
