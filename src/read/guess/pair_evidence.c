#include "read/guess/pair_evidence.h"

#include <math.h>

/* Points for a pair of columns. */
enum {
    /* Their names. */
    USUAL_ROLES = 90,  /* source and target */
    LIKE_ROLES = 70,   /* ligand_id and receptor_id */
    UNLIKE_ROLES = 50, /* tf and target_gene */
    TWIN_NODES = 50,   /* gene1 and gene2 */
    ONE_ROLE = 35,     /* regulator, and a name that is not known */
    TWINS = 25,        /* u and v */
    NAMED_PAIR = 50,   /* from this on, the header says that they are the ends */
    NAMES_A_NODE = 5,
    SAME_ROLE = -20,   /* source and source_name */
    NAMES_OTHER = -35, /* time, type, score */

    /* Their places. */
    FIRST_PAIR = 30,
    FIRST_PAIR_UNDER_HEADER = 20,
    AFTER_A_COUNTER = 20,

    /* Their values together. Small numbers are in two columns by chance, so they count only by how
     * far each column is made of the other's. */
    SAME_KIND = 10,
    OTHER_KINDS = -15, /* numbers and text */
    SHARED_NAMES = 30,
    MOSTLY_SHARED_NAMES = 10,
    SHARED_NUMBERS = 45,
    WITHIN_THE_OTHER = 20,
    SORTED_SOURCES = 40,
    ONE_NODE_TWICE = -45, /* an id and its symbol */
    SAME_IN_EACH_ROW = -80,
    HOLDS_THE_OTHER = -45, /* as A_B, the name of an edge, holds A */
    ONLY_FLAGS = -100,
    LAYERS = -45, /* as in "layer u v weight" */

    /* The values of one. */
    FRACTIONS = -50,
    FRACTIONS_IN_BOTH = -18, /* as arXiv's ids and the codes of diseases are */
    MOMENTS = -45,
    RISING = -10,
    NAMED_COUNTER = -40,
    COUNTER = -10,
    FEW_VALUES = -25,
    GRADES = -40,
    SIGNS = -40,
    MOSTLY_ZERO = -40,
    OFTEN_MISSING = -30,
    SENTENCES = -20,
    NO_NAMES = -70 /* empty, attributes in braces, or both ends in one */
};

enum {
    ROWS_THAT_MAKE_A_COUNTER = 8, /* fewer count up by chance */
    MOST_FEW_VALUES = 30,
    MOST_GRADES = 6,
    LONGEST_GRADE = 2
};

/* Two columns, with `a` to the left of `b`. */
typedef struct {
    const kt_reading *reading;
    const kt_column *a, *b;
    kt_overlap overlap;
    bool is_first; /* they are the first two that could hold nodes */
    bool is_only;
    kt_ends ends;
} candidate;

static void add(candidate *pair, bool condition, int points) {
    if (condition)
        pair->ends.points += points;
}

static void object(candidate *pair, const kt_column *column, bool condition, int points,
                   const char *objection) {
    add(pair, condition, points);
    if (!condition || points >= pair->ends.objection_points)
        return;
    pair->ends.objection = objection;
    pair->ends.objected = column->index;
    pair->ends.objection_points = points;
    pair->ends.objects_to_few_values = false;
}

static bool are_twins(const kt_column *a, const kt_column *b) {
    bool are_opposite = a->name.end && b->name.end && a->name.end != b->name.end;
    bool are_told_apart = are_opposite || kt_are_numbered_alike(a->name, b->name);
    return are_told_apart && a->name.stem == b->name.stem && !a->in_a_series && !b->in_a_series;
}

static int points_for_names(const kt_column *a, const kt_column *b) {
    kt_column_name first = a->name, second = b->name;
    if (kt_is_about_the_edge(first) || kt_is_about_the_edge(second))
        return 0;
    bool have_roles = first.role >= KT_ROLE && second.role >= KT_ROLE;
    if (have_roles && first.end == second.end && !are_twins(a, b))
        return SAME_ROLE;
    /* After a target, a source is as often the database that the edge comes from. */
    if (first.role == KT_USUAL_ROLE && second.role == KT_USUAL_ROLE && first.end == KT_FIRST_END)
        return USUAL_ROLES;
    if (have_roles)
        return first.stem == second.stem ? LIKE_ROLES : UNLIKE_ROLES;
    if (are_twins(a, b) && first.topic != KT_TOPIC_UNKNOWN)
        return TWIN_NODES;
    if (first.role >= KT_ROLE || second.role >= KT_ROLE)
        return ONE_ROLE;
    return are_twins(a, b) ? TWINS : 0;
}

/* How far the two ranges of numbers are one, from 0 to 1. */
static double likeness_of_ranges(const kt_column *a, const kt_column *b) {
    double common = fmin(a->most, b->most) - fmax(a->least, b->least) + 1;
    double whole = fmax(a->most, b->most) - fmin(a->least, b->least) + 1;
    return isfinite(whole) ? fmax(0, common) / whole : 0;
}

/* As in a tree whose nodes are listed in order, each with its parent; or in a path or a ring. */
static bool follows_counter(const kt_column *counter, const kt_column *other, kt_overlap overlap) {
    return kt_counts_rows(other) || (overlap.greater >= 0.9 && other->most < counter->most &&
                                     3 * other->distinct > other->filled);
}

static bool is_named_like_a_node(const kt_column *column) {
    kt_column_name name = column->name;
    return name.role || name.topic == KT_TOPIC_NODE || name.topic == KT_TOPIC_IDENTIFIER;
}

/* As in id,parent_id,size: each row is a node, the next column points to another, and the numbers
 * after that do not make a pair with it. */
static bool numbers_nodes(const kt_profile *profile, const kt_column *counter) {
    const kt_column *end = profile->columns + profile->count, *next = counter + 1;
    KT_TRY(next + 1 < end && kt_holds_integers(next) && kt_holds_numbers(next + 1));
    for (const kt_column *other = next + 1; other < end; other++)
        KT_TRY(!is_named_like_a_node(other));
    bool is_like_third = kt_holds_integers(next + 1) && likeness_of_ranges(next, next + 1) > 0.5;
    KT_TRY(next->name.is_id || !is_like_third);
    return is_named_like_a_node(next) ||
           follows_counter(counter, next, kt_overlap_of(profile, counter, next));
}

/* Under a name such as id, it counts the rows, or gives each a text that is in neither of the next
 * two columns. */
static bool has_row_keys(const kt_profile *profile, const kt_column *column) {
    KT_TRY(column->name.is_row_number);
    if (kt_counts_rows(column))
        return !numbers_nodes(profile, column);
    KT_TRY(column->distinct == column->filled && column + 2 < profile->columns + profile->count);
    return !kt_overlap_of(profile, column, column + 1).values &&
           !kt_overlap_of(profile, column, column + 2).values &&
           !kt_is_about_the_edge(column[2].name) &&
           kt_holds_numbers(column + 1) == kt_holds_numbers(column + 2);
}

bool kt_has_long_counter(const kt_column *column) {
    return column->filled >= ROWS_THAT_MAKE_A_COUNTER && kt_counts_rows(column);
}

static bool shares_names(const candidate *pair) {
    /* Among many names, one in common is chance. */
    size_t fewer = kt_min(pair->a->distinct, pair->b->distinct);
    return !kt_holds_numbers(pair->a) && !kt_holds_numbers(pair->b) &&
           pair->overlap.values > (fewer > MOST_FEW_VALUES ? 1 : 0);
}

/* The start of a sorted list shows only the lowest few sources, with no long gaps between them. */
static bool has_sorted_sources(const kt_column *a, const kt_column *b) {
    double margin = (b->most - b->least) / 10 + 1;
    bool is_within = a->least >= b->least - margin && a->most <= b->most + margin;
    return !a->falls && a->distinct < a->filled && is_within &&
           a->most - a->least < 3 * (double)a->distinct;
}

/* Of rows that are sorted by `a`: those whose two values an earlier row has too. */
static size_t count_repeated_pairs(const kt_column *a, const kt_column *b, size_t rows) {
    size_t repeats = 0;
    for (size_t row = 1; row < rows; row++) {
        size_t other = row;
        while (other > 0 && a->by_row[other - 1] == a->by_row[row] &&
               b->by_row[other - 1] != b->by_row[row])
            other--;
        repeats += other > 0 && a->by_row[other - 1] == a->by_row[row];
    }
    return repeats;
}

/* A few long runs could be the hubs of a sorted list. But a hub's neighbours do not repeat, and are
 * not drawn from one set with the column after them. */
static bool numbers_layers(const candidate *pair) {
    const kt_profile *profile = &pair->reading->profile;
    const kt_column *a = pair->a, *b = pair->b, *next = kt_profiled(profile, b->index + 1);
    KT_TRY(next && a->runs == a->distinct && MOST_FEW_VALUES * a->distinct <= a->filled);
    KT_TRY(kt_holds_integers(next) && 2 * next->distinct > b->distinct &&
           kt_overlap_of(profile, b, next).lesser >= 0.5);
    return 4 * count_repeated_pairs(a, b, profile->rows) > profile->rows;
}

static void weigh_shared_numbers(candidate *pair) {
    const kt_column *a = pair->a, *b = pair->b;
    double likeness = pair->overlap.lesser * (pair->is_first ? 1 : likeness_of_ranges(a, b));
    /* None below a tenth, and all from a half. */
    add(pair, true, (int)(SHARED_NUMBERS * fmin(1, fmax(0, likeness - 0.1) / 0.4)));
    if (!pair->is_first)
        return;
    if (kt_has_long_counter(a))
        add(pair, follows_counter(a, b, pair->overlap), WITHIN_THE_OTHER);
    else if (!pair->ends.is_named && numbers_layers(pair))
        object(pair, a, true, LAYERS, "numbers layers or times");
    else if (has_sorted_sources(a, b))
        add(pair, true, SORTED_SOURCES);
    else if (pair->overlap.greater >= 0.5)
        add(pair, true, WITHIN_THE_OTHER);
    else
        object(pair, a, kt_rises(a), RISING, "rises like a time");
}

static bool holds_only_flags(const kt_column *column) {
    return kt_holds_integers(column) && column->least >= 0 && column->most <= 1;
}

/* Whether the first rows all have the text of `part` within a longer one of `whole`. */
static bool is_made_of(const kt_reading *reading, const kt_column *whole, const kt_column *part) {
    size_t end = kt_min(reading->sample->count, reading->first_row + ROWS_THAT_MAKE_A_COUNTER);
    for (size_t r = reading->first_row; r < end; r++) {
        kt_span text = kt_sample_text(reading->sample, r, whole->index),
                within = kt_sample_text(reading->sample, r, part->index);
        KT_TRY(within.length > 1 && text.length > within.length + 2 &&
               memmem(text.text, text.length, within.text, within.length));
    }
    return whole->distinct > part->distinct && !whole->numbers;
}

static void weigh_together(candidate *pair) {
    const kt_column *a = pair->a, *b = pair->b;
    size_t rows = pair->reading->profile.rows;
    bool are_far_apart = kt_holds_numbers(a) && kt_holds_numbers(b) && !pair->is_first &&
                         !pair->ends.is_named && likeness_of_ranges(a, b) < 0.01;
    add(pair, true,
        kt_holds_numbers(a) == kt_holds_numbers(b) && !are_far_apart ? SAME_KIND : OTHER_KINDS);
    int before = pair->ends.points;
    if (shares_names(pair))
        add(pair, true, SHARED_NAMES + (int)(MOSTLY_SHARED_NAMES * pair->overlap.lesser));
    else if (kt_holds_integers(a) && kt_holds_integers(b))
        weigh_shared_numbers(pair);
    /* Named ends are often two sets, as ligands and receptors are, so sharing says less of them. */
    add(pair, pair->ends.is_named, (before - pair->ends.points) / 2);
    if (pair->is_only || rows < 3)
        return;
    object(pair, b, kt_nearly_all(a, pair->overlap.loops), SAME_IN_EACH_ROW, "repeats the other");
    object(pair, b, holds_only_flags(a) && holds_only_flags(b), ONLY_FLAGS, "holds only 0 and 1");
    object(pair, a, is_made_of(pair->reading, a, b), HOLDS_THE_OTHER,
           "holds the other's name within its own");
    /* It takes a few repeats to show, and more of a single value. */
    bool is_alias = a->distinct + (a->distinct > 1 ? 3 : ROWS_THAT_MAKE_A_COUNTER) <= a->filled &&
                    kt_match_one_to_one(a, b);
    object(pair, b, is_alias && !pair->overlap.values, ONE_NODE_TWICE,
           "is only another name for the other");
}

/* A sorted list has few sources in the sample too, but each in one run. */
static bool has_few_values(const candidate *pair, const kt_column *column, const kt_column *other) {
    bool may_be_sorted = column->runs == column->distinct &&
                         (pair->is_first || column->name.role >= KT_ROLE) && column == pair->a;
    if (may_be_sorted || column->distinct > MOST_FEW_VALUES || column->distinct == column->filled)
        return false;
    if (!pair->is_first && 4 * kt_max(column->distinct, other->distinct) <= column->filled &&
        pair->overlap.values <= MOST_GRADES)
        return true;
    return 3 * column->distinct <= other->distinct && !shares_names(pair) &&
           !(pair->is_first && column->runs == column->distinct);
}

static bool holds_grades(const kt_column *column, const kt_column *other) {
    return !column->numbers && column->longest <= LONGEST_GRADE && other->longest > LONGEST_GRADE &&
           column->distinct <= MOST_GRADES && column->distinct < column->filled;
}

static bool holds_fractions(const kt_column *column) {
    return kt_holds_numbers(column) && 4 * column->fractions >= column->filled;
}

/* These speak against a column even if the file has no other. */
static void weigh_values(candidate *pair, const kt_column *column, const kt_column *other) {
    bool both_are = holds_fractions(other) && pair->is_first && kt_column_count(pair->reading) <= 3;
    bool fractions_are_names = both_are && pair->overlap.greater >= 0.3;
    object(pair, column, holds_fractions(column) && !fractions_are_names,
           both_are ? FRACTIONS_IN_BOTH : FRACTIONS, "holds fractions");
    bool both_may_be_ids = kt_nearly_all(other, other->moments) && pair->is_first;
    object(pair, column, kt_nearly_all(column, column->moments) && !both_may_be_ids, MOMENTS,
           "holds times");
    object(pair, column, kt_nearly_all(column, column->braces), NO_NAMES,
           "holds attributes in braces");
}

static void weigh_alone(candidate *pair, const kt_column *column, const kt_column *other) {
    weigh_values(pair, column, other);
    if (pair->is_only)
        return;
    add(pair, column->name.topic == KT_TOPIC_NODE, NAMES_A_NODE);
    object(pair, column, kt_is_about_the_edge(column->name), NAMES_OTHER,
           "is not named like a node");
    object(pair, column, has_row_keys(&pair->reading->profile, column), NAMED_COUNTER,
           "numbers the rows");
    object(pair, column, kt_has_long_counter(column) && !kt_holds_numbers(other), COUNTER,
           "counts up by one");
    object(pair, column, !column->filled, NO_NAMES, "is empty");
    object(pair, column, 10 * column->missing > column->filled, OFTEN_MISSING, "is often empty");
    object(pair, column, 2 * column->sentences > column->filled, SENTENCES, "holds sentences");
    object(pair, column, kt_nearly_all(column, column->pairs), NO_NAMES,
           "holds both ends, as Cytoscape names an edge");
    bool holds_signs = column->negatives && column->ones + column->zeros == column->filled;
    bool is_mostly_zero = 2 * column->zeros >= column->filled && column->runs > column->distinct &&
                          kt_column_count(pair->reading) > 3;
    object(pair, column, holds_signs, SIGNS, "holds signs");
    object(pair, column, is_mostly_zero, MOSTLY_ZERO, "is mostly 0");
    int objection_points = pair->ends.objection_points;
    if (holds_grades(column, other) && !shares_names(pair))
        object(pair, column, true, GRADES, "holds only a few grades");
    else
        object(pair, column, has_few_values(pair, column, other), FEW_VALUES,
               "holds only a few different values");
    pair->ends.objects_to_few_values |= pair->ends.objection_points < objection_points;
}

/* Sets the indices of the first two columns that could hold nodes, by their names. */
static void find_first_pair(const kt_reading *reading, size_t first[2]) {
    size_t found = 0;
    for (size_t i = 0; i < reading->profile.count && found < 2; i++) {
        const kt_column *column = &reading->profile.columns[i];
        bool is_data = column->index >= kt_first_data_column(reading) && column->filled;
        if (is_data && !kt_is_about_the_edge(column->name) &&
            !has_row_keys(&reading->profile, column))
            first[found++] = column->index;
    }
    if (found == 2)
        return;
    first[0] = kt_first_data_column(reading);
    first[1] = first[0] + 1;
}

/* The columns keep their order, unless a name says which way the edges run. */
static bool runs_backwards(kt_column_name a, kt_column_name b) {
    kt_end left = a.role >= KT_DIRECTION ? a.end : KT_NEITHER_END;
    kt_end right = b.role >= KT_DIRECTION ? b.end : KT_NEITHER_END;
    return left != right && (left == KT_SECOND_END || right == KT_FIRST_END);
}

kt_ends kt_weigh_pair(const kt_reading *reading, const kt_column *a, const kt_column *b) {
    size_t first[2];
    find_first_pair(reading, first);
    bool backwards = runs_backwards(a->name, b->name);
    candidate pair = {.reading = reading,
                      .a = a,
                      .b = b,
                      .overlap = kt_overlap_of(&reading->profile, a, b),
                      .is_first = a->index == first[0] && b->index == first[1],
                      .is_only = kt_column_count(reading) ==
                                 kt_first_data_column(reading) + KT_NAMES_AN_EDGE,
                      .ends = {.source = backwards ? b->index : a->index,
                               .target = backwards ? a->index : b->index}};
    int for_names = points_for_names(a, b);
    pair.ends.is_named = for_names >= NAMED_PAIR;
    add(&pair, true, for_names);
    add(&pair, pair.is_first, reading->header.count ? FIRST_PAIR_UNDER_HEADER : FIRST_PAIR);
    const kt_column *leftmost = &reading->profile.columns[0];
    add(&pair,
        a->index == 1 && b->index == 2 && !pair.is_first && kt_has_long_counter(leftmost) &&
            !reading->header.count,
        AFTER_A_COUNTER);
    weigh_together(&pair);
    weigh_alone(&pair, a, b);
    weigh_alone(&pair, b, a);
    return pair.ends;
}
