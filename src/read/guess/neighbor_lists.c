#include "read/guess/neighbor_lists.h"

/* Points for lists of neighbours. */
enum {
    NO_LISTS = -200,
    USUALLY_EDGES = -40,
    NAMED_SO =
        60, /* by the file's ending, by colons, or by a header such as gene,target1,target2 */
    LISTS_IN_A_FIELD = 60,
    TWO_WIDTHS = 10, /* or else an edge list has a wrong line */
    SOME_WIDTHS = 45,
    MANY_WIDTHS = 60,
    ALL_HAVE_A_ROW = 30,
    FURTHER_ARE_NODES = 30,
    COLUMNS_ALIKE = 45,
    COULD_BE_WEIGHTS = -45,   /* a third and last column of numbers */
    FIRST_ARE_NO_NODES = -45, /* they are ids of the edges */
    FURTHER_ARE_REMARKS = -60,
    NAMED_ENDS = -80,
    /* Rows of one width are always an edge list too, so they never get a clear lead. */
    MOST_IF_EVEN = KT_CLEAR_LEAD - 1
};

enum {
    WIDTHS_THAT_ARE_MANY = 5,
    WIDTHS_TOLD_APART = 64, /* the bits of a word */
    NEIGHBORS_CHECKED = 64  /* in a row; it bounds the time */
};

static const char LIST_MARKS[] = ",;| ";

kt_span kt_list_owner(kt_span first_field) {
    if (first_field.length > 1 && first_field.text[first_field.length - 1] == ':')
        first_field.length--;
    return kt_trimmed(first_field);
}

bool kt_take_listed(kt_span *list, char mark, kt_span *neighbor) {
    while (list->length) {
        const char *end = memchr(list->text, mark, list->length);
        kt_span item = end ? kt_between(list->text, end) : *list;
        *list = kt_after(*list, end ? item.length + 1 : item.length);
        while (kt_starts_with_any(item, " [{'"))
            item = kt_after(item, 1);
        while (item.length && kt_starts_with_any(kt_after(item, item.length - 1), " ]}'"))
            item.length--;
        *neighbor = item;
        if (item.length)
            return true;
    }
    return false;
}

/* Whether the second fields are lists under this mark: their parts are nodes, and they are not. */
static bool parts_second_field(const kt_reading *reading, char mark) {
    const kt_sample *sample = reading->sample;
    const kt_column *owners = &reading->profile.columns[0];
    size_t lists = 0, parts = 0, nodes = 0;
    for (size_t r = reading->first_row; r < sample->count; r++) {
        kt_span list = kt_sample_text(sample, r, 1), part;
        if (!memchr(list.text, mark, list.length) || kt_column_has(owners, kt_value_hash(list)))
            continue;
        lists++;
        for (size_t i = 0; i < NEIGHBORS_CHECKED && kt_take_listed(&list, mark, &part); i++) {
            parts++;
            nodes += kt_holds_integers(owners) ? kt_is_number(part)
                                               : kt_column_has(owners, kt_value_hash(part));
        }
    }
    /* Names that hold spaces may well be made of other names. */
    size_t percent = mark == ' ' || kt_holds_integers(owners) ? 90 : sample->complete ? 50 : 5;
    return parts && 4 * lists >= reading->profile.rows && kt_reaches_percent(nodes, parts, percent);
}

static char find_list_mark(const kt_reading *reading) {
    if (kt_sample_count_widths(reading->sample, KT_NAMES_AN_EDGE + 1, SIZE_MAX))
        return '\0';
    for (const char *mark = LIST_MARKS; *mark; mark++)
        if (parts_second_field(reading, *mark))
            return *mark;
    return '\0';
}

typedef struct {
    size_t widths; /* how many different ones the rows have */
    size_t colons; /* rows whose first field ends in one */
    size_t neighbors, with_a_row;
    size_t further,
        further_nodes; /* fields from the third on, and those that are in the first two columns */
    size_t unlike;     /* neighbours that could not be such a node as the first field */
} survey;

static void survey_neighbor(const kt_reading *reading, kt_span owner, kt_span text, size_t column,
                            survey *seen) {
    const kt_column *owners = &reading->profile.columns[0], *seconds = &reading->profile.columns[1];
    uint64_t hash = kt_value_hash(text);
    if (!hash)
        return;
    int64_t integer;
    bool is_integer = kt_parse_integer(text.text, text.length, &integer) ||
                      kt_parse_disguised_integer(text, &integer);
    bool has_a_row = kt_column_has(owners, hash);
    seen->neighbors++;
    seen->with_a_row += has_a_row;
    seen->unlike += !has_a_row && (kt_is_number(owner) ? !is_integer : kt_is_number(text));
    seen->further += column >= KT_NAMES_AN_EDGE;
    seen->further_nodes +=
        column >= KT_NAMES_AN_EDGE && (has_a_row || kt_column_has(seconds, hash));
}

static survey survey_rows(const kt_reading *reading) {
    survey seen = {0};
    uint64_t widths = 0;
    for (size_t r = reading->first_row; r < reading->sample->count; r++) {
        const kt_row *row = &reading->sample->rows[r].row;
        kt_span owner = kt_list_owner(row->fields[0].text);
        widths |= UINT64_C(1) << row->count % WIDTHS_TOLD_APART;
        seen.colons += owner.length < row->fields[0].text.length;
        for (size_t column = 1; column < kt_min(row->count, NEIGHBORS_CHECKED); column++)
            survey_neighbor(reading, owner, row->fields[column].text, column, &seen);
    }
    seen.widths = (size_t)__builtin_popcountll(widths);
    return seen;
}

/* Whether some column after the first has far fewer values than the rows would give nodes. */
static bool has_column_of_remarks(const kt_profile *profile) {
    for (size_t i = 1; i < profile->count; i++) {
        const kt_column *column = &profile->columns[i];
        bool is_constant = column->distinct == 1 && column->filled > 2 && i > 1;
        bool has_few = column->filled >= 20 && 10 * column->distinct < column->filled && i > 1;
        if (is_constant || has_few || kt_nearly_all(column, column->moments))
            return true;
    }
    return false;
}

/* The neighbours of the first rows of a large graph lie beyond the sample. But then each column is
 * a draw from all the nodes. */
static bool are_columns_alike(const kt_profile *profile) {
    const kt_column *second = &profile->columns[1];
    for (size_t i = 1; i < profile->count; i++) {
        const kt_column *column = &profile->columns[i];
        KT_TRY(kt_holds_integers(column) && 3 * column->distinct > column->filled);
        KT_TRY(column->most <= 2 * second->most && second->most <= 2 * column->most);
    }
    return profile->count > KT_NAMES_AN_EDGE + 1;
}

static bool header_numbers_neighbors(const kt_profile *profile) {
    const kt_column *columns = profile->columns;
    KT_TRY(profile->count > KT_NAMES_AN_EDGE &&
           !kt_are_numbered_alike(columns[0].name, columns[1].name));
    for (size_t i = 1; i < profile->count; i++)
        KT_TRY(kt_are_numbered_alike(columns[1].name, columns[i].name) &&
               columns[i].name.role >= KT_ROLE);
    return true;
}

static int points_for_widths(size_t widths) {
    if (widths >= WIDTHS_THAT_ARE_MANY)
        return MANY_WIDTHS;
    if (widths > 2)
        return SOME_WIDTHS;
    return widths == 2 ? TWO_WIDTHS : 0;
}

static int points_for_neighbors(const kt_reading *reading, survey seen) {
    const kt_profile *profile = &reading->profile;
    bool are_numbers = kt_holds_numbers(&profile->columns[1]);
    bool is_even = seen.widths == 1;
    int points = 0;
    if (reading->sample->complete && seen.with_a_row == seen.neighbors &&
        (seen.further || !is_even))
        points += ALL_HAVE_A_ROW;
    /* A kind of edge between the two ends is no node. */
    bool seconds_are_nodes =
        profile->count < 3 ||
        kt_overlap_of(profile, &profile->columns[0], &profile->columns[1]).values ||
        kt_overlap_of(profile, &profile->columns[1], &profile->columns[2]).values;
    if (seen.further && 2 * seen.further_nodes >= seen.further && seconds_are_nodes)
        points += FURTHER_ARE_NODES;
    else if (is_even && are_columns_alike(profile))
        points += COLUMNS_ALIKE;
    if (is_even && !seen.with_a_row && (!are_numbers || reading->sample->complete))
        points += FIRST_ARE_NO_NODES;
    if (is_even && are_numbers && profile->count == KT_NAMES_AN_EDGE + 1)
        points += COULD_BE_WEIGHTS;
    if (has_column_of_remarks(profile) ||
        (seen.further && !seen.further_nodes && !are_numbers && reading->sample->complete))
        points += FURTHER_ARE_REMARKS;
    return points;
}

int kt_weigh_neighbor_lists(kt_reading *reading) {
    const kt_profile *profile = &reading->profile;
    const kt_reader *reader = reading->sample->reader;
    bool has_weights =
        reader->weight_map || (reader->options->weight && !kt_reader_ignores_weights(reader));
    if (has_weights || reading->sample->preamble.konect)
        return NO_LISTS;
    reading->list_mark = find_list_mark(reading);
    if (reading->list_mark)
        return USUALLY_EDGES + LISTS_IN_A_FIELD;
    const kt_column *owners = &profile->columns[0];
    if (!kt_nearly_all(owners, owners->distinct))
        return NO_LISTS;
    survey seen = survey_rows(reading);
    bool is_named_so = header_numbers_neighbors(profile) || seen.colons == profile->rows ||
                       (kt_has_ending(reader->file_name, KT_NEIGHBOR_LIST_ENDINGS) &&
                        (seen.widths > 1 || seen.further));
    if (10 * seen.unlike > seen.neighbors || (profile->rows < 3 && !is_named_so))
        return NO_LISTS;
    int points =
        USUALLY_EDGES + points_for_widths(seen.widths) + points_for_neighbors(reading, seen);
    if (is_named_so)
        return points + NAMED_SO;
    if (reading->ends.is_named)
        points += NAMED_ENDS;
    return seen.widths == 1 && points > MOST_IF_EVEN ? MOST_IF_EVEN : points;
}
