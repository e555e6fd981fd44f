#include "read/formats/edge_list.h"

#include "base/messages.h"
#include "base/team.h"
#include "read/formats/attributes.h"
#include "read/formats/braces.h"
#include "read/guess/column_verdict.h"
#include "read/guess/data_rows.h"
#include "read/text/body.h"
#include "read/text/plain_lines.h"

#include <stdio.h>

typedef struct {
    const kt_reading *reading;
    kt_body body;
    bool may_be_plain; /* lines may take the fast path */
    bool plain_has_weight;
    bool weight_is_optional;  /* it is then 1 */
    kt_attributes attributes; /* of weights in braces */
    atomic_bool *saw_weight;  /* in braces; behind a pointer, as the threads get this as const */
} edge_list;

/* Leaves `*weight` as it is on a line without the attribute. */
static bool take_braced_weight(const edge_list *list, kt_piece *piece, kt_span braces,
                               double *weight) {
    if (braces.length && !KT_STARTS_WITH(braces, "{"))
        return kt_piece_fail(
            piece, "expected attributes in braces, as on the other lines, but found '%.*s'",
            KT_SHOWN(braces));
    for (kt_span name, value; kt_take_attribute(&braces, &name, &value);) {
        if (!kt_is_chosen(&list->attributes, name))
            continue;
        if (!*list->saw_weight) /* read first, so that threads do not fight for its cache line */
            *list->saw_weight = true;
        return kt_piece_weight(piece, value, KT_DECIMAL_PLAIN, weight);
    }
    return true;
}

static bool take_weight(const edge_list *list, kt_piece *piece, double *weight) {
    const kt_reading *reading = list->reading;
    kt_span text = kt_row_field(&piece->row, reading->weight.column).text;
    *weight = 1;
    if (reading->weight.column == KT_NO_COLUMN || (list->weight_is_optional && !text.length))
        return true;
    if (reading->weight_in_braces)
        return take_braced_weight(list, piece, text, weight);
    return kt_piece_weight(piece, text, reading->decimal, weight);
}

static bool parse_edges(const void *state, kt_piece *piece) {
    const edge_list *list = state;
    const kt_reading *reading = list->reading;
    /* An integer below KT_INTERNED is its own id, so these lines need no name table. */
    if (list->may_be_plain)
        kt_parse_plain_lines(piece,
                             (kt_plain_lines){.separator = reading->sample->dialect.separator,
                                              .first_id = 0,
                                              .id_count = KT_INTERNED,
                                              .weighted = list->plain_has_weight});
    if (!piece->rest.length)
        return true;
    KT_TRY(kt_take_data_row(reading, piece));
    if (!piece->row.count)
        return true;
    kt_edge edge;
    double weight;
    KT_TRY(
        kt_piece_end(piece, kt_row_field(&piece->row, reading->ends.source), KT_LEFT, &edge.from));
    KT_TRY(
        kt_piece_end(piece, kt_row_field(&piece->row, reading->ends.target), KT_RIGHT, &edge.to));
    KT_TRY(take_weight(list, piece, &weight));
    kt_piece_add(piece, edge.from, edge.to, weight);
    return kt_piece_count_item(piece);
}

static bool ends_come_first(const kt_reading *reading) {
    return reading->ends.source == 0 && reading->ends.target == 1;
}

static void describe(kt_reader *reader, const kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    kt_reader_describe(
        reader, "%sedge list separated by %s, %s header", sample->preamble.konect ? "KONECT " : "",
        kt_separator_name(sample->dialect.separator), reading->header.count ? "with a" : "no");
    if (reading->header.count || !ends_come_first(reading))
        kt_reader_describe(reader, ", from %s to %s",
                           kt_describe_column(reading, reading->ends.source).text,
                           kt_describe_column(reading, reading->ends.target).text);
    if (reading->weight.column != KT_NO_COLUMN && !reading->weight_in_braces)
        kt_reader_describe(reader, ", weights in %s",
                           kt_describe_column(reading, reading->weight.column).text);
    if (reading->decimal == KT_DECIMAL_COMMA)
        kt_reader_describe(reader, " with decimal commas");
}

/* Whether a plain line would be a whole row, and mean the same as in the slow path. */
static bool may_be_plain(const kt_reader *reader, const kt_reading *reading) {
    if (!ends_come_first(reading) || reader->has_sides || reader->weight_map ||
        reading->weight_in_braces || reading->decimal == KT_DECIMAL_COMMA)
        return false;
    if (reading->weight.column == KT_NO_COLUMN)
        return reading->least_fields <= KT_NAMES_AN_EDGE;
    return reading->weight.column == KT_NAMES_AN_EDGE &&
           reading->least_fields <= KT_NAMES_AN_EDGE + 1;
}

static void choose_attribute(edge_list *list) {
    const kt_reading *reading = list->reading;
    for (size_t r = reading->first_row; r < reading->sample->count; r++) {
        kt_span braces = kt_sample_text(reading->sample, r, reading->weight.column);
        for (kt_span name, value; kt_take_attribute(&braces, &name, &value);)
            kt_offer_attribute(&list->attributes, name, kt_is_number(value));
    }
    /* It may yet come after the sample. */
    const char *wanted = list->attributes.reader->options->weight;
    if (!list->attributes.chosen[0])
        snprintf(list->attributes.chosen, sizeof list->attributes.chosen, "%s",
                 wanted ? wanted : "weight");
}

/* If no line had the attribute, the graph is unweighted after all. */
static bool settle_braced_weights(kt_reader *reader, const edge_list *list) {
    uint64_t ranks_that_saw_one = *list->saw_weight ? 1 : 0;
    KT_TRY(kt_combine(reader->ctx, &ranks_that_saw_one, 1, KT_SUM_64));
    if (!ranks_that_saw_one)
        kt_edges_drop_weights(&reader->edges);
    return kt_conclude_attributes(&list->attributes, ranks_that_saw_one > 0);
}

/* KONECT lists each of an undirected pair's edges once, from either end. Turned the same way, they
 * are summed. */
static void turn_edges_alike(const kt_reader *reader) {
#pragma omp parallel for num_threads(reader->ctx->threads) schedule(dynamic)
    for (size_t b = 0; b < reader->edges.block_count; b++) {
        const kt_edge_block *block = &reader->edges.blocks[b];
        for (size_t i = 0; i < block->count; i++)
            if (block->edges[i].from > block->edges[i].to)
                block->edges[i] = (kt_edge){block->edges[i].to, block->edges[i].from};
    }
}

/* SNAP lists some undirected graphs from both ends, and counts each edge once. */
static void compare_with_stated_count(const kt_reader *reader, const kt_reading *reading,
                                      size_t listed) {
    const kt_counts *counts = &reading->counts;
    size_t stated = (size_t)(counts->rows ? counts->edges : reading->sample->preamble.edges);
    if (stated && listed != stated && listed != 2 * stated)
        kt_warn(reader->ctx, "the %s at the top states %zu edges, but the file lists %zu%s",
                counts->rows ? "line" : "comment", stated, listed,
                listed < stated ? "; is it cut short?" : "");
    if (counts->is_doubtful && !counts->rows && (size_t)counts->edges + 1 == listed)
        kt_warn(reader->ctx,
                "line %zu is read as an edge, but could be the counts of nodes and edges; pass "
                "`--header` to skip it, or `--no-header`",
                counts->line);
}

static void prepare(kt_reader *reader, edge_list *list) {
    const kt_reading *reading = list->reading;
    const kt_sample *sample = reading->sample;
    reader->has_sides = reader->options->bipartite || sample->preamble.bipartite;
    reader->edges.weighted = reading->weight.column != KT_NO_COLUMN;
    kt_reader_set_direction(reader, sample->preamble.directed || reading->counts.directed
                                        ? KT_DIRECTED
                                        : KT_UNDIRECTED);
    describe(reader, reading);
    list->weight_is_optional = sample->preamble.counts_repeats;
    list->may_be_plain = may_be_plain(reader, reading);
    list->plain_has_weight = reader->edges.weighted && sample->width > KT_NAMES_AN_EDGE;
    if (reading->weight_in_braces && reader->edges.weighted)
        choose_attribute(list);
    else if (reader->edges.weighted)
        kt_keep_weight_words(sample, reading->first_row, reading->weight.column);
}

static bool read_list(kt_reader *reader, edge_list *list) {
    const kt_reading *reading = list->reading;
    const kt_preamble *preamble = &reading->sample->preamble;
    KT_TRY(kt_reader_expect_names(reader));
    prepare(reader, list);
    list->body = (kt_body){.parse = parse_edges,
                           .state = list,
                           .items_declared = KT_NOT_DECLARED,
                           .quote = kt_quote_in_use(reading)};
    KT_TRY(kt_parse_body(reader, &list->body));

    if (reading->weight_in_braces && reader->edges.weighted)
        KT_TRY(settle_braced_weights(reader, list));
    if (preamble->counts_repeats && !preamble->directed && !reader->has_sides &&
        reader->edges.symmetry == KT_UNDIRECTED)
        turn_edges_alike(reader);
    kt_warn_of_data_like_comments(reader, list->body.data_like_comments);
    compare_with_stated_count(reader, reading, list->body.items);
    return true;
}

bool kt_read_edge_list(kt_reader *reader, const kt_reading *reading) {
    atomic_bool saw_weight = false;
    edge_list list = {
        .reading = reading, .attributes = {.reader = reader}, .saw_weight = &saw_weight};
    bool ok = read_list(reader, &list);
    kt_body_free(&list.body);
    return ok;
}
