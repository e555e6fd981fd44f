#include "read/guess/ends.h"

#include "read/guess/pair_evidence.h"

#include <limits.h>

/* In the points of pair_evidence.c. */
enum {
    SLIGHT_OBJECTION = -10,
    GRAVE_OBJECTION = -45,
    OTHERS_ARE_NAMED = -35
};

/* Turns the pair as the options have it. False if they rule it out, or KONECT's format does. */
static bool fit_to_options(const kt_reading *reading, kt_ends *ends) {
    const kt_read_options *options = reading->sample->reader->options;
    if (reading->sample->preamble.konect && !options->source && !options->target)
        return ends->source == 0 && ends->target == 1;
    size_t source = kt_column_given_as(reading, options->source);
    size_t target = kt_column_given_as(reading, options->target);
    size_t weight = kt_column_given_as(reading, options->weight);
    if (ends->target == source || ends->source == target) {
        size_t first = ends->target;
        ends->target = ends->source;
        ends->source = first;
    }
    size_t free_ends[] = {source == KT_NO_COLUMN ? ends->source : KT_NO_COLUMN,
                          target == KT_NO_COLUMN ? ends->target : KT_NO_COLUMN};
    for (size_t i = 0; i < KT_COUNT_OF(free_ends); i++)
        KT_TRY(free_ends[i] == KT_NO_COLUMN ||
               (free_ends[i] != weight && free_ends[i] >= kt_first_data_column(reading)));
    return (source == KT_NO_COLUMN || ends->source == source) &&
           (target == KT_NO_COLUMN || ends->target == target);
}

/* Whether `other` only says more about the node in `column`, or calls it by another name. */
static bool describes_same_node(const kt_profile *profile, size_t column, size_t other) {
    const kt_column *a = kt_profiled(profile, column), *b = kt_profiled(profile, other);
    bool is_no_finer = 2 * b->distinct <= 3 * a->distinct;
    if (a->name.end && b->name.end)
        return a->name.end == b->name.end && is_no_finer;
    return a == b || (a->distinct < a->filled && kt_match_one_to_one(a, b));
}

static bool gives_same_graph(const kt_profile *profile, kt_ends ends, kt_ends other) {
    bool same_way = describes_same_node(profile, ends.source, other.source) &&
                    describes_same_node(profile, ends.target, other.target);
    return same_way || (describes_same_node(profile, ends.source, other.target) &&
                        describes_same_node(profile, ends.target, other.source));
}

/* Of two pairs that name the same nodes, as by id and by symbol, the first is taken. */
static bool is_earlier_alias(const kt_profile *profile, kt_ends best, kt_ends other) {
    const kt_column *a = kt_profiled(profile, other.source),
                    *b = kt_profiled(profile, other.target);
    return other.source < best.source && other.target < best.target &&
           other.objection_points >= SLIGHT_OBJECTION &&
           kt_holds_numbers(a) == kt_holds_numbers(b) && a->name.stem == b->name.stem &&
           gives_same_graph(profile, other, best);
}

typedef struct {
    kt_ends items[KT_MOST_PROFILED * (KT_MOST_PROFILED - 1) / 2];
    size_t count;
} pair_list;

/* A header that names two columns as the ends speaks against all others, unless those two hold what
 * ends cannot. */
static void heed_named_pair(pair_list *list) {
    bool has_one = false;
    for (size_t i = 0; i < list->count && !has_one; i++)
        has_one = list->items[i].objection_points >= SLIGHT_OBJECTION && list->items[i].is_named;
    for (size_t i = 0; has_one && i < list->count; i++)
        if (!list->items[i].is_named)
            list->items[i].points += OTHERS_ARE_NAMED;
}

static void list_pairs(const kt_reading *reading, pair_list *list) {
    const kt_profile *profile = &reading->profile;
    list->count = 0;
    for (size_t i = 0; i < profile->count; i++) {
        for (size_t j = i + 1; j < profile->count; j++) {
            kt_ends ends = kt_weigh_pair(reading, &profile->columns[i], &profile->columns[j]);
            if (fit_to_options(reading, &ends))
                list->items[list->count++] = ends;
        }
    }
}

/* Without a header, numbers come as "u v w" far more often than otherwise, and small weights are
 * among the nodes by chance. So the first two columns yield only to a clear lead, and only if
 * something speaks against them; even then they remain the rival. */
static void favour_first_numbers(kt_reading *reading, const pair_list *list) {
    const kt_profile *profile = &reading->profile;
    kt_ends first = list->items[0], best = reading->ends;
    bool are_first =
        first.source == kt_first_data_column(reading) && first.target == first.source + 1;
    if (reading->header.count || !are_first ||
        (best.source == first.source && best.target == first.target))
        return;
    const kt_column *a = kt_profiled(profile, first.source),
                    *b = kt_profiled(profile, first.target);
    if (!kt_holds_integers(a) || !kt_holds_integers(b) ||
        !kt_holds_numbers(kt_profiled(profile, best.target)) ||
        first.objection_points <= GRAVE_OBJECTION)
        return;
    bool first_is_a_clock =
        (kt_rises(a) || kt_has_long_counter(a)) && !kt_is_an_end(reading, a->index);
    bool is_explained =
        first_is_a_clock || (first.objection && !kt_is_an_end(reading, first.objected));
    bool yields = is_explained && best.points - first.points >= KT_CLEAR_LEAD;
    reading->ends = yields ? best : first;
    reading->rival_ends = yields ? first : best;
}

/* A hub, or a side of a few nodes, is no reason for doubt where the only other column is a weight.
 */
static bool is_weak(const kt_reading *reading, kt_ends ends) {
    return ends.objection && ends.points < KT_WEAK_ENDS &&
           (!ends.objects_to_few_values || kt_column_count(reading) > KT_NAMES_AN_EDGE + 1);
}

/* Whether its columns are called source and target, or the like. */
static bool has_usual_names(const kt_profile *profile, kt_ends ends) {
    kt_column_name source = kt_profiled(profile, ends.source)->name;
    kt_column_name target = kt_profiled(profile, ends.target)->name;
    return source.role == KT_USUAL_ROLE && target.role == KT_USUAL_ROLE && source.end != target.end;
}

void kt_weigh_ends(kt_reading *reading) {
    const kt_ends none = {.source = KT_NO_COLUMN, .target = KT_NO_COLUMN, .points = INT_MIN / 2};
    pair_list pairs;
    list_pairs(reading, &pairs);
    heed_named_pair(&pairs);
    kt_ends best = none, rival = none;
    for (size_t i = 0; i < pairs.count; i++)
        if (pairs.items[i].points > best.points)
            best = pairs.items[i];
    for (size_t i = 0; i < pairs.count; i++)
        if (pairs.items[i].points > rival.points &&
            !gives_same_graph(&reading->profile, best, pairs.items[i]))
            rival = pairs.items[i];
    reading->ends = best;
    reading->rival_ends = best.points - rival.points < KT_CLEAR_LEAD ? rival : none;
    /* Whatever such columns hold, they are not passed over in silence. */
    for (size_t i = 0; i < pairs.count && !best.is_named; i++)
        if (has_usual_names(&reading->profile, pairs.items[i]) &&
            !gives_same_graph(&reading->profile, best, pairs.items[i]))
            reading->rival_ends = pairs.items[i];
    for (size_t i = pairs.count; i-- > 0;)
        if (is_earlier_alias(&reading->profile, best, pairs.items[i]))
            reading->ends = pairs.items[i];
    reading->ends.points = best.points;
    reading->ends.is_named = best.is_named;
    if (pairs.count)
        favour_first_numbers(reading, &pairs);
    reading->ends_are_weak = is_weak(reading, reading->ends);
}
