/* The guess alone: the reading that a text gets, with no parser and no message. */
#include "support.h"

#include "read/bytes/file.h"
#include "read/guess/guess.h"

SUITE(guess);

typedef struct {
    const char *text;
    char separator;
    size_t first_row;
    kt_shape shape, rival_shape;
    size_t source, target, weight; /* of an edge list, from 1; no weight is 0 */
} expectation;

static void compare(const kt_reading *reading, const expectation *expected) {
    const char *text = expected->text;
    cr_expect_eq(reading->sample->dialect.separator, expected->separator, "%s", text);
    cr_expect_eq(reading->shape, expected->shape, "%s", text);
    cr_expect_eq(reading->rival_shape, expected->rival_shape, "%s", text);
    if (reading->shape != KT_EDGE_LIST)
        return;
    cr_expect_eq(reading->first_row, expected->first_row, "%s", text);
    cr_expect_eq(reading->ends.source + 1, expected->source, "%s", text);
    cr_expect_eq(reading->ends.target + 1, expected->target, "%s", text);
    cr_expect_eq(reading->weight.column + 1, expected->weight, "%s", text);
}

static void check(kt_context *ctx, const expectation *expected) {
    write_text("graph", expected->text);
    kt_read_options options = {0};
    kt_reader reader = kt_reader_of(ctx, "graph", &options);
    kt_stream *stream = kt_file_stream(ctx, "graph");
    kt_sample sample;
    kt_reading reading;
    cr_assert(stream && kt_lines_open(stream, &reader.lines));
    cr_assert(kt_sample_begin(&reader, KT_NAMES_AN_EDGE, &sample));
    cr_assert(kt_guess(&sample, 0, KT_AUTO, &reading));
    compare(&reading, expected);
    cr_expect(ctx->messages.count == 0 && reader.lines.at == 0);
    kt_reading_free(&reading);
    kt_sample_free(&sample);
    kt_reader_release(&reader);
    kt_stream_close(stream, NULL);
}

Test(guess, weighs_each_question) {
    static const expectation cases[] = {
        {"1 2 5\n2 3 7\n", ' ', 0, KT_EDGE_LIST, 0, 1, 2, 3},
        {"Title\nto,when,from\na,1,b\nb,2,c\n", ',', 2, KT_EDGE_LIST, 0, 3, 1, 0},
        {"u,v,note\na,b,x;y\nb,c,x;z\n", ',', 1, KT_EDGE_LIST, 0, 1, 2, 0},
        {"a;b;c\nb;c;d\nd;e;a\n", ';', 0, KT_EDGE_LIST, KT_NEIGHBOR_LISTS, 1, 2, 0},
        {"1 2 3 4\n2 1 3\n3 1\n4\n", ' ', 0, KT_NEIGHBOR_LISTS, 0, 0, 0, 0},
        {"a\tpp\tb\tc\nb\tpd\tc\n", '\t', 0, KT_INTERACTIONS, 0, 0, 0, 0},
        {"0,1,0,1\n1,0,1,0\n0,1,0,0\n1,0,0,0\n", ',', 0, KT_TABLE, 0, 0, 0, 0},
    };
    kt_context *ctx = context_with(1);
    for (size_t i = 0; i < KT_COUNT_OF(cases); i++)
        check(ctx, &cases[i]);
    kt_context_free(ctx);
}

static kt_column_name name_of(const char *text) {
    return kt_understand_name(kt_span_of(text));
}

Test(guess, names_count_by_their_parts) {
    static const char *const pairs[][2] = {
        {":START_ID", ":END_ID"}, {"Interactor A", "Interactor B"},
        {"Node1", "Node2"},       {"fromnodeid", "ToNodeId"},
        {"genea", "geneb"},       {"TFName", "target_name"},
        {"name.x", "name.y"}};
    for (size_t i = 0; i < KT_COUNT_OF(pairs); i++) {
        kt_column_name first = name_of(pairs[i][0]), second = name_of(pairs[i][1]);
        cr_expect(first.end == KT_FIRST_END && second.end == KT_SECOND_END, "%s", pairs[i][0]);
        cr_expect(first.stem == second.stem && !kt_is_about_the_edge(first), "%s", pairs[i][0]);
    }
    cr_expect_eq(name_of("Source Database").topic, KT_TOPIC_CATEGORY);
    cr_expect_eq(name_of("interaction_score").topic, KT_TOPIC_MEASURE);
    cr_expect_eq(name_of("adj.P.Val").topic, KT_TOPIC_P_VALUE);
    cr_expect_eq(name_of("-log10(p.value)").topic, KT_TOPIC_MEASURE);
    cr_expect(!name_of("TOB").is_known && !name_of("total").is_known);
}
