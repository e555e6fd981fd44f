#include "read/guess/counts.h"

#include "base/number_parse.h"

/* -1 if it is no count. */
static int64_t count_at(const kt_sample *sample, size_t r, size_t column) {
    kt_span text = kt_sample_text(sample, r, column);
    int64_t count;
    return kt_parse_integer(text.text, text.length, &count) && count >= 0 ? count : -1;
}

/* Of the first two columns, from row `first` on. It is -1 if they hold only names. */
static int64_t highest_id(const kt_sample *sample, size_t first) {
    int64_t highest = -1;
    for (size_t r = first; r < sample->count; r++)
        for (size_t column = 0; column < KT_NAMES_AN_EDGE; column++)
            if (count_at(sample, r, column) > highest)
                highest = count_at(sample, r, column);
    return highest;
}

/* Where the file goes on past the window, the parser compares the two. */
static bool could_count_edges(const kt_sample *sample, size_t first, int64_t count) {
    if (!sample->total)
        return count >= (int64_t)(sample->count - first);
    return count == (int64_t)(sample->total - first);
}

static bool could_count_nodes(const kt_sample *sample, size_t first, int64_t count) {
    return count > 1 && count >= highest_id(sample, first);
}

static bool is_alone(const kt_sample *sample, size_t r) {
    return r + 1 < sample->count && sample->rows[r].row.count == 1 && count_at(sample, r, 0) > 0;
}

static kt_counts counts_on_lines_alone(const kt_sample *sample, size_t first) {
    int64_t count = count_at(sample, first, 0);
    if (is_alone(sample, first + 1) && could_count_nodes(sample, first + 2, count))
        return (kt_counts){.rows = 2, .nodes = count, .edges = count_at(sample, first + 1, 0)};
    if (sample->total && could_count_edges(sample, first + 1, count))
        return (kt_counts){.rows = 1, .edges = count};
    if (could_count_nodes(sample, first + 1, count))
        return (kt_counts){.rows = 1, .nodes = sample->total ? count : 0};
    return (kt_counts){0};
}

/* It has the form of an edge, so it takes a match with the whole file, and is skipped only if one
 * of its numbers is beyond all the nodes. A path that is listed backwards matches too. */
static kt_counts judge_like_an_edge(const kt_sample *sample, size_t first, kt_counts counts) {
    int64_t highest = highest_id(sample, first + 1);
    bool ids_fill_the_count = highest < 0 || counts.nodes <= highest + 1 || counts.edges > highest;
    if (sample->count - first <= 3 || (sample->total && !ids_fill_the_count))
        return (kt_counts){0};
    counts.is_doubtful = true;
    counts.rows = sample->total && counts.edges > highest && counts.edges != counts.nodes ? 1 : 0;
    return counts;
}

/* LightGraphs adds d or u for the direction, and a name. A matrix may give its shape instead. */
static kt_counts counts_on_one_line(const kt_sample *sample, size_t first, kt_choice has_header) {
    kt_counts counts = {
        .rows = 1, .nodes = count_at(sample, first, 0), .edges = count_at(sample, first, 1)};
    if (counts.edges < 0 || !could_count_nodes(sample, first + 1, counts.nodes))
        return (kt_counts){0};
    size_t width = sample->rows[first].row.count;
    if (width == sample->width) {
        bool matches =
            width == KT_NAMES_AN_EDGE && could_count_edges(sample, first + 1, counts.edges);
        return matches && has_header == KT_AUTO ? judge_like_an_edge(sample, first, counts)
                                                : (kt_counts){0};
    }
    counts.directed = kt_is_one_of(kt_sample_text(sample, first, 2), "d");
    if (could_count_edges(sample, first + 1, counts.edges))
        return counts;
    bool is_shape =
        width == 2 && counts.nodes == counts.edges && counts.nodes > highest_id(sample, first + 1);
    return is_shape ? (kt_counts){.rows = 1, .nodes = counts.nodes} : (kt_counts){0};
}

kt_counts kt_find_counts(const kt_sample *sample, size_t first, kt_choice has_header) {
    if (first + 1 >= sample->count || sample->width < KT_NAMES_AN_EDGE || sample->preamble.konect ||
        sample->reader->options->skip)
        return (kt_counts){0};
    kt_counts counts = is_alone(sample, first) ? counts_on_lines_alone(sample, first)
                                               : counts_on_one_line(sample, first, has_header);
    if (counts.rows || counts.is_doubtful)
        counts.line = sample->rows[first].line;
    return counts;
}
