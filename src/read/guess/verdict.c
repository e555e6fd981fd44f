#include "read/guess/verdict.h"

#include "base/messages.h"
#include "read/guess/column_verdict.h"
#include "read/guess/decimal_mark.h"

enum {
    ENDS_AND_WEIGHT = 3,
    KONECT_FIELDS = 4 /* the two ends, a weight and a time */
};

static const struct {
    const char *title, *format;
} SHAPES[] = {
    [KT_EDGE_LIST] = {"an edge list", "edgelist"},
    [KT_NEIGHBOR_LISTS] = {"a node and its neighbours a line", "adjlist"},
    [KT_INTERACTIONS] = {"SIF", "sif"},
    [KT_TABLE] = {"an adjacency table", "table"},
};

typedef struct {
    char text[sizeof "space"];
} separator_value;

static separator_value separator_word(char separator) {
    if (separator == ' ')
        return (separator_value){"space"};
    return separator == '\t' ? (separator_value){"tab"} : (separator_value){{separator}};
}

static void warn_of_rivals(const kt_reading *reading) {
    kt_context *ctx = reading->sample->reader->ctx;
    char separator = reading->sample->dialect.separator, rival = reading->rival_separator;
    if (rival)
        kt_warn(ctx,
                "the fields are taken as separated by %s, but could be by %s; choose with "
                "`--separator %s` or `--separator %s`",
                kt_separator_name(separator), kt_separator_name(rival),
                separator_word(separator).text, separator_word(rival).text);
    if (reading->rival_shape)
        kt_warn(
            ctx,
            "the file is read as %s, but could be %s; choose with `--format %s` or `--format %s`",
            SHAPES[reading->shape].title, SHAPES[reading->rival_shape].title,
            SHAPES[reading->shape].format, SHAPES[reading->rival_shape].format);
}

static void warn_of_titles(const kt_sample *sample, size_t titles) {
    if (!titles)
        return;
    const kt_sample_row *first = &sample->rows[0], *last = &sample->rows[titles - 1];
    if (sample->name_columns == KT_NAMES_A_NODE) /* no option applies to start weights */
        kt_warn(sample->reader->ctx, "%zu line%s at the top of %s skipped as a title, from '%.*s'",
                titles, titles == 1 ? "" : "s", sample->reader->path, KT_SHOWN(first->row.text));
    else
        kt_warn(sample->reader->ctx,
                "%zu line%s skipped as a title, from line %zu, '%.*s'; `--skip %zu` does so "
                "without this warning. If "
                "that is the header or an edge, pass `--skip 0` with `--header` or `--no-header`, "
                "or set `--separator`",
                titles, titles == 1 ? " is" : "s are", first->line, KT_SHOWN(first->row.text),
                last->line + last->row.inner_newlines);
}

static void tell_of_counts(const kt_reading *reading) {
    const kt_counts *counts = &reading->counts;
    kt_reader *reader = reading->sample->reader;
    kt_span text = reading->sample->rows[reading->titles].row.text;
    if (counts->rows)
        reader->stated_nodes = (size_t)counts->nodes;
    if (counts->rows && counts->is_doubtful)
        kt_warn(reader->ctx,
                "line %zu, '%.*s', is skipped as the counts of nodes and edges; if it is an edge, "
                "pass `--no-header`, and otherwise `--header`",
                counts->line, KT_SHOWN(text));
    else if (counts->rows)
        kt_note(reader->ctx, "line %zu, '%.*s', is read as the counts of nodes or edges",
                counts->line, KT_SHOWN(text));
}

static bool judge_header(const kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    kt_context *ctx = sample->reader->ctx;
    const kt_sample_row *row = &sample->rows[reading->header_row];
    int points = reading->header_points;
    warn_of_titles(sample, reading->titles);
    tell_of_counts(reading);
    if (points > 0 && reading->first_row > reading->header_row + 1)
        kt_warn(ctx,
                "line %zu is skipped as more of the header: '%.*s'; if it is an edge, correct its "
                "numbers, and otherwise remove it",
                row[1].line, KT_SHOWN(row[1].row.text));
    if (reading->shape ==
        KT_NODE_LIST) /* a wrong guess there makes an unknown node, and an error */
        return true;
    if (points == 0)
        return kt_fail_at(sample->reader, row->line,
                          "'%.*s' could be a header or an edge; pass `--header` or `--no-header`",
                          KT_SHOWN(row->row.text));
    if (points > 0 && points < KT_CLEAR_LEAD)
        kt_warn(ctx,
                "line %zu, '%.*s', is read as the header; if it is an edge, pass `--no-header`, "
                "and otherwise `--header`",
                row->line, KT_SHOWN(row->row.text));
    if (points < 0 && points > -KT_CLEAR_LEAD)
        kt_warn(ctx,
                "line %zu, '%.*s', is read as an edge, but is unlike those below it; if it is a "
                "header, pass `--header`, and otherwise `--no-header`",
                row->line, KT_SHOWN(row->row.text));
    return true;
}

static void set_widths(kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    char separator = sample->dialect.separator;
    reading->least_fields = KT_NAMES_AN_EDGE;
    reading->most_fields = kt_max(sample->width, sample->name_columns);
    if (sample->preamble.konect) {
        bool may_have_more = sample->width > KT_NAMES_AN_EDGE || sample->preamble.counts_repeats;
        reading->most_fields =
            kt_max(reading->most_fields, may_have_more ? KONECT_FIELDS : KT_NAMES_AN_EDGE);
    } else if (reading->weight_in_braces) {
        reading->most_fields = kt_max(reading->most_fields, ENDS_AND_WEIGHT);
    } else if (separator == ' ') {
        /* Between blanks a missing field shifts the others, so all rows must be equally wide. */
        reading->least_fields = kt_max(reading->least_fields, reading->most_fields);
    } else if (reading->header.count) {
        reading->most_fields = kt_column_count(reading);
    } else if (separator == '\t' && sample->width > ENDS_AND_WEIGHT) {
        /* Names hold no tabs, so more fields are only more annotations. */
        reading->most_fields = SIZE_MAX;
    }
}

static bool refuse_single_fields(const kt_sample *sample) {
    const kt_sample_row *row = &sample->rows[sample->count - 1];
    if (sample->dialect.brackets && kt_starts_with_any(row->row.text, "([{"))
        return kt_fail_at(sample->reader, row->line,
                          "each line is in brackets, as Python prints a tuple or a list: '%.*s'; "
                          "write the two ends without them",
                          KT_SHOWN(row->row.text));
    if (row->row.fields[0].quote)
        return kt_fail_at(sample->reader, row->line,
                          "each line is one field in quotes, as a spreadsheet saves what it did "
                          "not split: '%.*s'; remove the quotes",
                          KT_SHOWN(row->row.text));
    return kt_fail_at(sample->reader, row->line,
                      "expected 2 fields or more, but the lines have only one, such as '%.*s'; a "
                      "list of names is no graph, "
                      "and if another character parts the ends, set `--separator`",
                      KT_SHOWN(row->row.text));
}

static bool judge_edge_list(kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    if (sample->width < KT_NAMES_AN_EDGE &&
        !kt_sample_count_widths(sample, KT_NAMES_AN_EDGE, SIZE_MAX) &&
        reading->profile.columns[1].filled == 0)
        return refuse_single_fields(sample);
    KT_TRY(judge_header(reading));
    set_widths(reading);
    KT_TRY(kt_judge_columns(reading));
    if (reading->weight.column == KT_NO_COLUMN || reading->weight_in_braces)
        return true;
    return kt_guess_decimal_mark(sample, reading->first_row, reading->weight.column,
                                 reading->weight.column + 1, &reading->decimal);
}

static bool judge_node_list(kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    KT_TRY(judge_header(reading));
    set_widths(reading);
    if (sample->width > kt_first_data_column(reading) + 2 && !reading->weight.points)
        return kt_fail_at(
            sample->reader, sample->rows[0].line,
            "several columns could hold the start weights; keep one, or name it 'weight'");
    return kt_guess_decimal_mark(sample, reading->first_row, reading->weight.column,
                                 reading->weight.column + 1, &reading->decimal);
}

/* Rows of any width are data here, so only a clear header is skipped, and what stands above it. */
static bool judge_neighbor_lists(kt_reading *reading) {
    reading->least_fields = 1;
    reading->most_fields = SIZE_MAX;
    if (reading->header_points > 0) {
        reading->counts = (kt_counts){0};
        return judge_header(reading);
    }
    reading->first_row = 0;
    reading->header.count = 0;
    return true;
}

static bool judge_table(kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    const kt_table_shape *table = &reading->table;
    if (!table->columns)
        return kt_fail_at(sample->reader, sample->rows[0].line, "a table needs rows of values");
    size_t titles = kt_min(table->header_row, table->first_row);
    char spare[KT_NUMBER_SIZE];
    if (titles != 1 || !kt_span_equal(sample->rows[0].row.text,
                                      kt_span_of_integer((int64_t)table->columns, spare)))
        warn_of_titles(sample, titles); /* or else it is the count of the nodes */
    reading->first_row = table->first_row;
    return kt_guess_decimal_mark(sample, table->first_row, table->has_row_labels ? 1 : 0, SIZE_MAX,
                                 &reading->decimal);
}

static bool judge_shape(kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    switch (reading->shape) {
    case KT_EDGE_LIST:
        return judge_edge_list(reading);
    case KT_NEIGHBOR_LISTS:
        return judge_neighbor_lists(reading);
    case KT_TABLE:
        return judge_table(reading);
    case KT_NODE_LIST:
        return judge_node_list(reading);
    case KT_TWO_ROWS:
        return kt_fail_at(sample->reader, sample->rows[0].line,
                          "the file has only two rows, as an edge_index has the two ends; "
                          "transpose it to an edge a line. "
                          "If each row is an edge, pass `--format edgelist`, and if it is a "
                          "matrix, `--bipartite`");
    default:
        warn_of_titles(sample, reading->titles);
        return true;
    }
}

bool kt_judge(kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    if (!kt_data_row_count(reading))
        return kt_fail_at(sample->reader, 0, "the file has no %s",
                          reading->shape == KT_NODE_LIST ? "nodes" : "edges");
    warn_of_rivals(reading);
    KT_TRY(judge_shape(reading));
    kt_lines_skip_to(&sample->reader->lines, sample->rows[reading->first_row].start);
    return true;
}
