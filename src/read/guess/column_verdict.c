#include "read/guess/column_verdict.h"

#include "base/messages.h"
#include "base/spelling.h"
#include "read/guess/ends.h"

#include <stdio.h>

enum {
    LONGEST_HEADER_SHOWN = 600
};

kt_column_text kt_describe_column(const kt_reading *reading, size_t column) {
    kt_column_text described;
    kt_span title = kt_column_title(reading, column);
    if (title.length)
        snprintf(described.text, sizeof described.text, "'%.*s'", KT_SHOWN(title));
    else
        snprintf(described.text, sizeof described.text, "column %zu", column + 1);
    return described;
}

/* What an option must be given to mean this column: its name if that will do, or else its number.
 * A caller who holds the table looks up its names itself, even those that are numbers. */
static kt_column_text option_for(const kt_reading *reading, size_t column) {
    kt_column_text value;
    kt_span title = kt_column_title(reading, column);
    snprintf(value.text, sizeof value.text, "%.*s", KT_SHOWN(title));
    bool is_found = kt_column_given_as(reading, value.text) == column ||
                    (reading->sample->reader->is_callers_table && kt_is_number(title));
    if (!title.length || !strcmp(value.text, "none") || !is_found)
        snprintf(value.text, sizeof value.text, "%zu", column + 1);
    return value;
}

/* `option` is spelled by kt_spell. */
static bool check_given(const kt_reading *reading, const char *option, const char *wanted) {
    const kt_sample *sample = reading->sample;
    if (!wanted || kt_column_given_as(reading, wanted) != KT_NO_COLUMN)
        return true;
    kt_span names = reading->header.count ? reading->header.text : kt_span_of("");
    return kt_fail_at(sample->reader, sample->rows[0].line,
                      "%s: there is no column '%s'; %s has %zu, and %s%.*s", option, wanted,
                      sample->reader->is_callers_table ? "it" : "the file", sample->width,
                      reading->header.count ? "they are: " : "no header",
                      (int)kt_min(names.length, LONGEST_HEADER_SHOWN), names.text);
}

static bool check_options(const kt_reading *reading) {
    const kt_reader *reader = reading->sample->reader;
    const kt_read_options *options = reader->options;
    KT_TRY(check_given(reading, kt_spell(reader->ctx, "`--source`").text, options->source));
    KT_TRY(check_given(reading, kt_spell(reader->ctx, "`--target`").text, options->target));
    if (!reading->weight_in_braces && !kt_reader_ignores_weights(reader))
        KT_TRY(check_given(reading, kt_spell(reader->ctx, "`--weight`").text, options->weight));
    size_t source = kt_column_given_as(reading, options->source);
    if (source != KT_NO_COLUMN && source == kt_column_given_as(reading, options->target))
        return kt_fail_at(
            reader, 0, "column %zu would be both ends of an edge; give `--source` and `--target`",
            source + 1);
    size_t weight = kt_column_given_as(reading, options->weight);
    if (reading->ends.source == KT_NO_COLUMN || kt_is_an_end(reading, weight))
        return kt_fail_at(
            reader, 0,
            "a column would be both a node and the weight; give `--source` and `--target`");
    if (reader->weight_map && reading->weight.column == KT_NO_COLUMN)
        return kt_fail_at(reader, 0,
                          "no column holds the words of `--weight-map`; check their spelling, or "
                          "choose one with `--weight`");
    return true;
}

/* Its edge tables have the two ends only within the name of each edge. */
static bool is_from_cytoscape(const kt_reading *reading) {
    for (size_t i = 0; i < reading->profile.count; i++)
        if (kt_nearly_all(&reading->profile.columns[i], reading->profile.columns[i].pairs))
            return true;
    return false;
}

static bool judge_ends(const kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    const kt_reader *reader = sample->reader;
    kt_ends ends = reading->ends, rival = reading->rival_ends;
    size_t line = sample->rows[reading->first_row].line;
    if (reader->options->source && reader->options->target)
        return true;
    if (ends.points < KT_WEAK_ENDS && is_from_cytoscape(reading))
        return kt_fail_at(reader, line,
                          "both ends are in one field, as in Cytoscape's edge table; export the "
                          "network as SIF or GraphML, or "
                          "choose two columns with `--source` and `--target`");
    kt_column_text source = kt_describe_column(reading, ends.source),
                   target = kt_describe_column(reading, ends.target);
    kt_column_text objected = kt_describe_column(reading, ends.objected);
    if (ends.objection && ends.points < KT_IMPOSSIBLE_ENDS &&
        kt_column_count(reading) > KT_NAMES_AN_EDGE)
        return kt_fail_at(reader, line,
                          "no two columns look like the ends of edges: the likeliest are %s and "
                          "%s, but %s %s; if this is an edge "
                          "list, choose them with `--source` and `--target`",
                          source.text, target.text, objected.text, ends.objection);
    if (rival.source != KT_NO_COLUMN)
        kt_warn(reader->ctx,
                "the edges are read from %s to %s, but could run from %s to %s; choose with "
                "`--source %s` `--target %s`, or `--source %s` `--target %s`",
                source.text, target.text, kt_describe_column(reading, rival.source).text,
                kt_describe_column(reading, rival.target).text,
                option_for(reading, ends.source).text, option_for(reading, ends.target).text,
                option_for(reading, rival.source).text, option_for(reading, rival.target).text);
    else if (reading->ends_are_weak)
        kt_warn(reader->ctx,
                "the edges are read from %s to %s, but %s %s; if this is an edge list, confirm its "
                "ends with `--source %s` `--target %s`, or choose others",
                source.text, target.text, objected.text, ends.objection,
                option_for(reading, ends.source).text, option_for(reading, ends.target).text);
    return true;
}

static void warn_of_passed_column(const kt_reading *reading, kt_weight_choice passed,
                                  const char *kind) {
    if (passed.points <= -KT_CLEAR_LEAD)
        return;
    size_t taken = reading->weight.column;
    if (reading->weight_in_braces) {
        kt_warn(reading->sample->reader->ctx,
                "%s could be a %s, but only the braces are searched for one; pass `--weight %s` to "
                "take it, or name an attribute with `--weight`, or pass `--weight none`",
                kt_describe_column(reading, passed.column).text, kind,
                option_for(reading, passed.column).text);
        return;
    }
    kt_warn(reading->sample->reader->ctx,
            "%s %s%s, %s is not taken as the weight; pass `--weight %s` to take it, or `--weight "
            "%s` to go on without this warning",
            kt_describe_column(reading, passed.column).text,
            passed.objection ? passed.objection : "looks like a ", passed.objection ? "" : kind,
            passed.objection ? "so it" : "but", option_for(reading, passed.column).text,
            taken == KT_NO_COLUMN ? "none" : option_for(reading, taken).text);
}

static bool is_truth_value(kt_span text) {
    return kt_is_one_of(text, "true false yes no");
}

static bool is_percentage(kt_span text) {
    return text.length > 1 && text.text[text.length - 1] == '%' &&
           kt_is_number(kt_trimmed((kt_span){text.text, text.length - 1}));
}

static bool holds_only(const kt_reading *reading, size_t column, bool (*fits)(kt_span text)) {
    for (size_t r = reading->first_row; r < reading->sample->count; r++)
        KT_TRY(fits(kt_sample_text(reading->sample, r, column)));
    return true;
}

/* A third and last column can say how strong an edge is, or that there is none, without numbers. */
static bool warn_of_weights_in_words(const kt_reading *reading) {
    kt_context *ctx = reading->sample->reader->ctx;
    size_t last = kt_column_count(reading) - 1;
    const kt_column *column = kt_profiled(&reading->profile, last);
    KT_TRY(last == kt_first_data_column(reading) + KT_NAMES_AN_EDGE &&
           !kt_is_an_end(reading, last));
    KT_TRY(column && column->distinct > 1 && column->name.topic != KT_TOPIC_CATEGORY);
    bool is_logical = holds_only(reading, last, is_truth_value);
    if (is_logical && reading->sample->reader->is_callers_table)
        kt_warn(ctx,
                "%s is true or false, but every row is read as an edge; pass `--weight %s` to keep "
                "only those that are true, or `--weight none`",
                kt_describe_column(reading, last).text, option_for(reading, last).text);
    else if (is_logical)
        kt_warn(ctx,
                "%s is true or false, but every row is read as an edge; give its words weights, as "
                "with `--weight-map True=1,False=0`, or pass `--weight none`",
                kt_describe_column(reading, last).text);
    else if (holds_only(reading, last, is_percentage))
        kt_warn(ctx,
                "%s holds percentages, but is not taken as the weight; remove the percent signs, "
                "or pass `--weight none`",
                kt_describe_column(reading, last).text);
    else
        return false;
    return true;
}

static void judge_weight(const kt_reading *reading) {
    const kt_reader *reader = reading->sample->reader;
    kt_weight_choice weight = reading->weight, passed = reading->passed_weight;
    if (weight.column != KT_NO_COLUMN && weight.points < KT_CLEAR_LEAD)
        kt_warn(reader->ctx,
                "%s is taken as the weight, but %s; if it is none, pass `--weight none`, and "
                "otherwise `--weight %s`",
                kt_describe_column(reading, weight.column).text, weight.objection,
                option_for(reading, weight.column).text);
    warn_of_passed_column(reading, passed, "weight");
    warn_of_passed_column(reading, reading->passed_sign, "sign");
    bool has_warned =
        passed.points > -KT_CLEAR_LEAD || reading->passed_sign.points > -KT_CLEAR_LEAD;
    size_t columns = kt_column_count(reading);
    if (has_warned || weight.column != KT_NO_COLUMN || reader->options->weight ||
        columns <= kt_first_data_column(reading) + KT_NAMES_AN_EDGE)
        return;
    if (warn_of_weights_in_words(reading))
        return;
    if (passed.objection)
        kt_note(reader->ctx, "%s %s, so it is not taken as the weight; `--weight` chooses one",
                kt_describe_column(reading, passed.column).text, passed.objection);
    else
        kt_note(reader->ctx,
                "of the %zu columns none is taken as a weight; `--weight` chooses one, and "
                "`--weight-map` gives weights to words",
                columns);
}

/* Gephi states the direction in a column of kinds, and OmniPath in one of flags. */
static bool says_directed(const kt_reading *reading, size_t column) {
    kt_span title = kt_column_title(reading, column);
    const char *values = kt_column_is(title, "directed isdirected") ? "1 true yes" : "";
    if (kt_column_is(title, "type edgetype direction"))
        values = "directed";
    for (size_t r = reading->first_row; values[0] && r < reading->sample->count; r++)
        if (kt_is_one_of(kt_sample_text(reading->sample, r, column), values))
            return true;
    return false;
}

static void judge_direction(const kt_reading *reading) {
    const kt_reader *reader = reading->sample->reader;
    if (reader->options->directed != KT_AUTO || reading->sample->preamble.directed)
        return;
    for (size_t column = 0; column < reading->header.count + reading->header_shift; column++) {
        if (says_directed(reading, column)) {
            kt_warn(reader->ctx,
                    "%s says that edges are directed, but they are read as undirected; pass "
                    "`--directed`, or else `--undirected`",
                    kt_describe_column(reading, column).text);
            return;
        }
    }
}

/* Users and films are each numbered from 1, so user 1 would be film 1. */
static void judge_sides(const kt_reading *reading) {
    const kt_reader *reader = reading->sample->reader;
    const kt_column *a = kt_profiled(&reading->profile, reading->ends.source);
    const kt_column *b = kt_profiled(&reading->profile, reading->ends.target);
    if (reader->options->bipartite || (reader->options->source && reader->options->target))
        return;
    bool are_two_things = a->name.thing && b->name.thing && a->name.thing != b->name.thing;
    if (are_two_things && kt_holds_integers(a) && kt_holds_integers(b) &&
        (!reading->sample->complete || kt_overlap_of(&reading->profile, a, b).values))
        kt_warn(reader->ctx,
                "%s and %s seem to number different things, but equal numbers are read as one "
                "node; pass `--bipartite` to keep them apart, "
                "or confirm the ends with `--source` and `--target`",
                kt_describe_column(reading, a->index).text,
                kt_describe_column(reading, b->index).text);
}

/* networkx writes "Ann Lee Bo Wu" for an edge between two people. The first and third words are
 * then drawn from one set, and so are the second and fourth. */
static void judge_spaces_in_names(const kt_reading *reading) {
    const kt_reader *reader = reading->sample->reader;
    const kt_profile *profile = &reading->profile;
    const kt_column *words = profile->columns;
    if (reading->sample->dialect.separator != ' ' || reading->header.count || profile->count < 4 ||
        reader->options->source || reader->options->separator)
        return;
    for (size_t i = 0; i < 2; i++)
        if (words[i].numbers || words[i + 2].numbers ||
            !kt_overlap_of(profile, &words[i], &words[i + 2]).values)
            return;
    kt_warn(reader->ctx, "only one word of each line is read as each end, but the names seem to "
                         "hold spaces; if they do, save the file with tabs, and otherwise confirm "
                         "the ends with `--source` and `--target`");
}

bool kt_judge_columns(const kt_reading *reading) {
    KT_TRY(check_options(reading));
    KT_TRY(judge_ends(reading));
    judge_weight(reading);
    judge_direction(reading);
    judge_sides(reading);
    judge_spaces_in_names(reading);
    return true;
}
