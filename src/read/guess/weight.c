#include "read/guess/weight.h"

/* Points for a column. It is taken if it has more than 0, and earns a warning within KT_CLEAR_LEAD
 * of that. */
enum {
    STATED = 200, /* by an option, or by the file's format */
    HOLDS_MAPPED_WORDS = 150,
    HOLDS_OTHER_WORDS = 120,
    NAMED = 50,
    A_RANK_OF_NAME = 10,
    IN_BRACES = 40, /* that show no weight so far */
    ALONE_AFTER_ENDS = 30,
    NAMED_LIKE_ONE = -3,
    LOOKS_LIKE_ONE = -5,
    NO_WEIGHT = -100,

    /* Against a column that is alone after the ends. They leave it taken with a warning, passed
     * over with one, or passed over. */
    SUSPECT = -20,
    LIKELY_NOT = -40,
    SURELY_NOT = -60
};

enum {
    /* It is low so that weights with many faults get an error, and are not dropped in silence. */
    NUMERIC_PERCENT = 25,
    /* The rows that it takes for a pattern to be suspect, and to be unlikely by chance. */
    SOME_ROWS = 10,
    MANY_ROWS = 100,
    MOST_WORDS = 20, /* of a column that `--weight-map` could be for */
    FIRST_YEAR = 1900,
    LAST_YEAR = 2100,
    LEAST_LONG_ID = 1000000, /* as PubMed's are */
    LEAST_CLOCK = 1000       /* a count that rises so far is no sorted list of small weights */
};

static const char TIMES[] = "holds times";
static const char IDENTIFIERS[] = "holds identifiers";
static const char P_VALUES[] = "holds p-values";
static const char EMPTY_SO_FAR[] = "is empty in the first rows";

static kt_weight_choice objection(int points, const char *text) {
    return (kt_weight_choice){.points = points, .objection = text};
}

static bool holds_signs(const kt_column *column) {
    return column->negatives && column->negatives < column->filled &&
           column->ones + column->zeros == column->filled;
}

static bool holds_years(const kt_column *column) {
    return kt_holds_integers(column) && column->least >= FIRST_YEAR && column->most <= LAST_YEAR &&
           column->distinct > 1;
}

static kt_weight_choice objection_to_values(const kt_column *column) {
    size_t rows = column->filled;
    if (kt_nearly_all(column, column->moments))
        return objection(LIKELY_NOT, TIMES);
    if (holds_years(column))
        return objection(rows >= SOME_ROWS ? LIKELY_NOT : SUSPECT, "holds years or other times");
    if (kt_counts_rows(column) && rows >= SOME_ROWS)
        return objection(rows >= MANY_ROWS ? LIKELY_NOT : SUSPECT,
                         "counts up by one, as identifiers do");
    if (kt_holds_integers(column) && kt_rises(column) && column->distinct > 2 && rows >= SOME_ROWS)
        return objection(rows >= MANY_ROWS && column->most >= LEAST_CLOCK ? LIKELY_NOT : SUSPECT,
                         "rises from row to row, as a time does");
    /* Amounts that large would span more than two powers of ten, or be round. */
    if (kt_holds_integers(column) && !column->round && column->least >= LEAST_LONG_ID &&
        column->most < 100 * column->least && column->distinct > 1)
        return objection(SUSPECT, "holds long numbers, as identifiers are");
    if (column->least >= 0 && column->most <= 1 && column->most >= 1e-4 && 4 * column->tiny >= rows)
        return objection(SUSPECT, "spans many powers of ten below 1, as p-values do");
    return objection(0, NULL);
}

static kt_weight_choice objection_to(const kt_column *column) {
    kt_weight_choice to_values = objection_to_values(column);
    switch (column->name.topic) {
    case KT_TOPIC_MOMENT:
        return objection(SURELY_NOT, TIMES);
    case KT_TOPIC_TIME: /* it may be how long the edge takes */
        return objection(to_values.objection ? SURELY_NOT : SUSPECT, "may hold times");
    case KT_TOPIC_P_VALUE:
        return objection(LIKELY_NOT, P_VALUES);
    case KT_TOPIC_NODE:
    case KT_TOPIC_IDENTIFIER:
        return column->fractions
                   ? to_values
                   : objection(column->name.topic == KT_TOPIC_NODE && !to_values.objection
                                   ? SUSPECT
                                   : SURELY_NOT,
                               IDENTIFIERS);
    case KT_TOPIC_CATEGORY: /* as "edge" and "interactions" may head weights too */
        if (column->fractions || holds_signs(column))
            return to_values;
        return column->name.is_id || to_values.objection
                   ? objection(SURELY_NOT, IDENTIFIERS)
                   : objection(LIKELY_NOT, "is named like a kind of edge");
    case KT_TOPIC_UNKNOWN:
        return column->name.is_grouping && !column->fractions
                   ? objection(LIKELY_NOT, "is named like a kind of edge")
                   : to_values;
    default:
        return objection(0, NULL);
    }
}

static bool is_alone_after_ends(const kt_reading *reading, const kt_column *column) {
    size_t first = kt_first_data_column(reading);
    /* A counter that was not taken for an end labels the rows. */
    const kt_column *leftmost = &reading->profile.columns[0];
    if (!kt_is_an_end(reading, 0) && (kt_counts_rows(leftmost) || leftmost->name.is_row_number))
        first = 1;
    return column->index == first + KT_NAMES_AN_EDGE &&
           column->index + 1 == kt_column_count(reading) && kt_is_an_end(reading, first) &&
           kt_is_an_end(reading, first + 1);
}

/* For one of several further columns. Those of one end, flags and constants say nothing of how
 * strong an edge is. */
static bool looks_like_weights(const kt_reading *reading, const kt_column *column) {
    if (column->name.end || column->name.topic == KT_TOPIC_CATEGORY || column->distinct < 2 ||
        objection_to(column).objection)
        return false;
    if (column->fractions || column->negatives)
        return true;
    const kt_column *source = kt_profiled(&reading->profile, reading->ends.source);
    const kt_column *target = kt_profiled(&reading->profile, reading->ends.target);
    bool names_an_end = column->distinct < column->filled && (kt_match_one_to_one(column, source) ||
                                                              kt_match_one_to_one(column, target));
    /* Numbers before the ends are mostly ids. Those of `uniq -c` repeat, and in no order. */
    bool are_tallies =
        3 * column->distinct <= column->filled && column->falls && !kt_holds_numbers(source);
    return column->most > 1 && !names_an_end && !kt_counts_rows(column) &&
           (reading->header.count || column->index > reading->ends.source || are_tallies);
}

static kt_weight_choice weigh_named(const kt_reading *reading, const kt_column *column,
                                    int preference) {
    bool is_mostly_numbers = 2 * column->numbers >= reading->profile.rows;
    if (preference == KT_NAMED_WEIGHT || is_mostly_numbers)
        return objection(NAMED + A_RANK_OF_NAME * preference, NULL);
    if (!column->filled)
        return reading->sample->complete ? objection(NO_WEIGHT, "is empty")
                                         : objection(NAMED_LIKE_ONE, EMPTY_SO_FAR);
    return objection(NAMED_LIKE_ONE, column->numbers ? "is mostly empty" : "holds words");
}

/* A matrix that was thresholded and then melted has a row for every pair, and a weight in few. */
static kt_weight_choice weigh_without_numbers(const kt_reading *reading, const kt_column *column) {
    if (!is_alone_after_ends(reading, column) || objection_to(column).objection)
        return objection(NO_WEIGHT, NULL);
    if (!column->filled && !reading->sample->complete)
        return objection(LOOKS_LIKE_ONE, EMPTY_SO_FAR);
    return kt_holds_numbers(column) ? objection(LOOKS_LIKE_ONE, "is mostly empty")
                                    : objection(NO_WEIGHT, NULL);
}

/* As networkx writes an edge's attributes. An option may name one of those, or another column. */
static bool may_have_weight_in_braces(const kt_reading *reading, const kt_column *column) {
    const kt_reader *reader = reading->sample->reader;
    size_t given = kt_column_given_as(reading, reader->options->weight);
    return kt_nearly_all(column, column->braces) && !reader->is_callers_table &&
           (given == KT_NO_COLUMN || given == column->index);
}

static bool shows_weight_in_braces(const kt_reading *reading, const kt_column *column) {
    for (size_t r = reading->first_row; r < reading->sample->count; r++) {
        kt_span braces = kt_sample_text(reading->sample, r, column->index);
        if (kt_contains(braces, "'weight'") || kt_contains(braces, "\"weight\""))
            return true;
    }
    return false;
}

static bool is_konects_weight(const kt_sample *sample, const kt_column *third) {
    return sample->preamble.counts_repeats || (sample->width > KT_NAMES_AN_EDGE && third->numbers);
}

static kt_weight_choice weigh_column(const kt_reading *reading, const kt_column *column) {
    const kt_sample *sample = reading->sample;
    if (may_have_weight_in_braces(reading, column))
        return objection(shows_weight_in_braces(reading, column) ? STATED : IN_BRACES, NULL);
    if (sample->preamble.konect && column->index == KT_NAMES_AN_EDGE &&
        is_konects_weight(sample, column))
        return objection(STATED, NULL);
    int preference = kt_weight_preference(kt_column_title(reading, column->index));
    /* Numbers that the map lists are in many columns, and so only a name can choose among those. */
    if (column->mapped && (!kt_holds_numbers(column) || column->mapped == column->filled))
        return objection(HOLDS_MAPPED_WORDS + preference +
                             (int)(A_RANK_OF_NAME * column->mapped / reading->profile.rows),
                         NULL);
    /* If the map's words are misspelt, the error should list those of the likeliest column. */
    if (sample->reader->weight_map && column->filled && !column->numbers &&
        column->distinct <= MOST_WORDS)
        return objection(HOLDS_OTHER_WORDS + preference, NULL);
    if (preference)
        return weigh_named(reading, column, preference);
    if (!kt_reaches_percent(column->numbers, reading->profile.rows, NUMERIC_PERCENT))
        return weigh_without_numbers(reading, column);
    if (is_alone_after_ends(reading, column)) {
        kt_weight_choice choice = objection_to(column);
        choice.points += ALONE_AFTER_ENDS;
        return choice;
    }
    if (column->name.topic >= KT_TOPIC_SIGN && !column->name.end && column->distinct > 1)
        return objection(NAMED_LIKE_ONE, NULL);
    return objection(kt_holds_numbers(column) && looks_like_weights(reading, column)
                         ? LOOKS_LIKE_ONE
                         : NO_WEIGHT,
                     NULL);
}

static void keep_better(kt_weight_choice *kept, kt_weight_choice other) {
    if (other.points > kept->points)
        *kept = other;
}

static void weigh_columns(kt_reading *reading) {
    for (size_t i = 0; i < reading->profile.count; i++) {
        const kt_column *column = &reading->profile.columns[i];
        if (kt_is_an_end(reading, column->index) || column->index < kt_first_data_column(reading))
            continue;
        kt_weight_choice choice = weigh_column(reading, column);
        choice.column = column->index;
        bool is_sign = holds_signs(column) ||
                       (column->name.topic == KT_TOPIC_SIGN && kt_holds_numbers(column));
        if (choice.points > 0)
            keep_better(&reading->weight, choice);
        else
            keep_better(is_sign ? &reading->passed_sign : &reading->passed_weight, choice);
    }
}

void kt_weigh_weight(kt_reading *reading) {
    const kt_reader *reader = reading->sample->reader;
    const kt_weight_choice none = {.column = KT_NO_COLUMN, .points = NO_WEIGHT};
    reading->weight = reading->passed_weight = reading->passed_sign = none;
    weigh_columns(reading);
    const kt_column *taken = kt_profiled(&reading->profile, reading->weight.column);
    reading->weight_in_braces = taken && may_have_weight_in_braces(reading, taken);
    /* With a weight, only a sign that it lacks is missed. Braces may turn out to hold none. */
    if ((taken && !reading->weight_in_braces) || reader->options->weight)
        reading->passed_weight = none;
    if ((taken && taken->negatives) || reader->options->weight || reader->weight_map)
        reading->passed_sign = none;
    /* Among braces, the option names an attribute. */
    if (kt_reader_ignores_weights(reader))
        reading->weight = none;
    else if (reader->options->weight && !reading->weight_in_braces)
        reading->weight = (kt_weight_choice){
            .column = kt_column_given_as(reading, reader->options->weight), .points = STATED};
}
