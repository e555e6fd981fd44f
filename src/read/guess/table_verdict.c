#include "read/guess/table_verdict.h"

#include "base/messages.h"
#include "base/number_parse.h"
#include "read/guess/column_verdict.h"
#include "read/guess/header.h"

static bool holds_only_numbers(const kt_profile *profile) {
    for (size_t i = 0; i < profile->count; i++)
        if (profile->columns[i].numbers < profile->columns[i].filled)
            return false;
    return true;
}

static bool judge_shape(const kt_reading *reading, bool has_row_labels) {
    const kt_reader *reader = reading->sample->reader;
    if (reading->shape == KT_TABLE)
        return kt_fail_at(
            reader, 0,
            "it seems to hold a matrix; if so, label its rows and columns and pass "
            "`--format table`, with `--bipartite` if those are different nodes. If its "
            "rows are edges, name their ends with `--source` and `--target`");
    if (reading->shape != KT_EDGE_LIST)
        return kt_fail_at(reader, 0,
                          "it seems to hold %s; if so, reshape it to an edge a row, and otherwise "
                          "name the ends with `--source` and `--target`",
                          reading->shape == KT_TWO_ROWS ? "an edge a column"
                                                        : "a node and its neighbours a row");
    bool is_like_a_crosstab =
        has_row_labels && !reading->ends.is_named && holds_only_numbers(&reading->profile);
    if (reading->rival_shape == KT_TABLE || is_like_a_crosstab)
        kt_warn(reader->ctx,
                "each row is read as an edge, but the table could be a matrix; pass "
                "`--format table`, or confirm the ends with `--source` and `--target`");
    else if (reading->rival_shape)
        kt_warn(reader->ctx, "each row is read as one edge, but could be a node and its "
                             "neighbours; confirm the ends with `--source` and `--target`");
    return true;
}

/* R puts an X before a title that is a number. Those that only count the columns name no node. */
static bool title_is_a_node(const kt_reading *reading, size_t column) {
    kt_span title = kt_column_title(reading, column);
    kt_span digits = kt_starts_with_any(title, "X") ? kt_after(title, 1) : title;
    int64_t number;
    if (kt_parse_integer(digits.text, digits.length, &number)) {
        if ((size_t)number == column || (size_t)number == column + 1)
            return false;
        title = digits;
    }
    uint64_t hash = kt_value_hash(title);
    return kt_column_has(kt_profiled(&reading->profile, reading->ends.source), hash) ||
           kt_column_has(kt_profiled(&reading->profile, reading->ends.target), hash);
}

static bool judge_header(const kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    kt_context *ctx = sample->reader->ctx;
    if (reading->ends.is_named)
        return true;
    if (title_is_a_node(reading, reading->ends.source) ||
        title_is_a_node(reading, reading->ends.target))
        kt_warn(ctx,
                "the columns %s and %s are named like nodes; if a first edge was taken for the "
                "header, it is missing. Otherwise confirm the ends with `--source` and `--target`",
                kt_describe_column(reading, reading->ends.source).text,
                kt_describe_column(reading, reading->ends.target).text);

    kt_sample rows = *sample; /* without the titles */
    rows.rows++;
    rows.count--;
    kt_reading alone = {.sample = &rows};
    bool ok = kt_weigh_header(&alone, KT_AUTO);
    if (ok && alone.header_points >= KT_CLEAR_LEAD && alone.header_row == 0)
        kt_warn(ctx,
                "the first row, '%.*s', is read as an edge, but looks like a header; remove it, or "
                "confirm the ends with `--source` and `--target`",
                KT_SHOWN(rows.rows[0].row.text));
    kt_reading_free(&alone);
    return ok;
}

bool kt_judge_callers_table(const kt_reading *reading, bool has_row_labels) {
    const kt_reader *reader = reading->sample->reader;
    if (!kt_data_row_count(reading))
        return kt_fail_at(reader, 0, "it has no edges");
    if (reader->options->source && reader->options->target)
        return kt_judge_columns(reading);
    KT_TRY(judge_shape(reading, has_row_labels));
    KT_TRY(kt_judge_columns(reading));
    return judge_header(reading);
}
