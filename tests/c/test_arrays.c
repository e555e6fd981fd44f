/* Graphs from arrays, against the same graphs from files. */
#include "support.h"

#include "base/hash.h"

#include "base/files.h"

#include <math.h>
#include <stdio.h>

SUITE(arrays);

enum {
    MOST_NODES = 40,
    MOST_ENTRIES = 200
};

/* Entries by row, with loops, repeats and nodes without edges. */
typedef struct {
    size_t nodes, entries;
    int64_t starts[MOST_NODES + 1], rows[MOST_ENTRIES], columns[MOST_ENTRIES];
    double weights[MOST_ENTRIES];
} matrix;

static matrix random_matrix(uint64_t *state, int64_t base) {
    matrix m = {.nodes = 1 + kt_random_below(state, MOST_NODES)};
    for (size_t row = 0; row < m.nodes; row++) {
        m.starts[row] = (int64_t)m.entries + base;
        size_t length = row ? kt_random_below(state, 5) : 1;
        for (size_t i = 0; i < length; i++, m.entries++) {
            m.rows[m.entries] = (int64_t)row + base;
            m.columns[m.entries] = (int64_t)kt_random_below(state, m.nodes) + base;
            m.weights[m.entries] = kt_random_unit(state) - 0.2;
        }
    }
    m.starts[m.nodes] = (int64_t)m.entries + base;
    return m;
}

static void write_matrix(const matrix *m, int64_t base, bool weighted) {
    FILE *file = fopen("graph", "w");
    fprintf(file, "%%%%MatrixMarket matrix coordinate %s general\n%zu %zu %zu\n",
            weighted ? "real" : "pattern", m->nodes, m->nodes, m->entries);
    for (size_t i = 0; i < m->entries; i++) {
        fprintf(file, "%d %d", (int)(m->rows[i] - base + 1), (int)(m->columns[i] - base + 1));
        if (weighted)
            fprintf(file, " %.17g", m->weights[i]);
        fputs("\n", file);
    }
    fclose(file);
}

static const int32_t *narrowed(const int64_t *values, size_t count, int32_t *narrow) {
    for (size_t i = 0; i < count; i++)
        narrow[i] = (int32_t)values[i];
    return narrow;
}

static void assert_runs_as_the_file(kt_context *ctx, const kt_graph_arrays *arrays) {
    kt_run_options options = default_run();
    options.max_iterations = 5;
    options.read =
        &(kt_read_options){.size = sizeof(kt_read_options), .directed = arrays->directed};
    kt_graph *graph;
    assert_ok(ctx, kt_graph_from_arrays(ctx, arrays, &graph));
    assert_ok(ctx, kt_run_graph(ctx, graph, "from-arrays", &options));
    assert_ok(ctx, kt_run(ctx, "graph", "from-file", &options));
    cr_assert_eq(content_hash("from-arrays"), content_hash("from-file"));
    kt_graph_free(graph);
}

Test(arrays, every_form_gives_the_bits_of_the_file) {
    kt_context *ctx = context_with(2);
    uint64_t state = 5;
    for (unsigned form = 0; form < 32; form++) {
        bool compressed = form & 1, narrow = form & 2, weighted = form & 4;
        kt_graph_arrays arrays;
        kt_graph_arrays_init(&arrays, sizeof arrays);
        arrays.directed = form & 8 ? KT_YES : KT_NO;
        arrays.index_base = form & 16 ? 1 : 0;
        matrix m = random_matrix(&state, arrays.index_base);
        arrays.nodes = m.nodes;
        arrays.entries = m.entries;
        arrays.weights = weighted ? m.weights : NULL;

        int32_t narrow_rows[MOST_ENTRIES], narrow_columns[MOST_ENTRIES];
        const void *rows = compressed ? m.starts : m.rows;
        arrays.columns = m.columns;
        arrays.index_type = narrow ? KT_INT32 : KT_INT64;
        if (narrow) {
            rows = narrowed(rows, compressed ? m.nodes + 1 : m.entries, narrow_rows);
            arrays.columns = narrowed(m.columns, m.entries, narrow_columns);
        }
        if (compressed)
            arrays.row_starts = rows;
        else
            arrays.rows = rows;
        write_matrix(&m, arrays.index_base, weighted);
        assert_runs_as_the_file(ctx, &arrays);
    }
    kt_context_free(ctx);
}

static kt_graph_arrays path_of_three(const char *const *names) {
    static const int32_t rows[] = {0, 1}, columns[] = {1, 2};
    return (kt_graph_arrays){.size = sizeof(kt_graph_arrays),
                             .nodes = 3,
                             .entries = 2,
                             .index_type = KT_INT32,
                             .rows = rows,
                             .columns = columns,
                             .names = names,
                             .directed = KT_NO};
}

Test(arrays, names_are_held_as_those_of_a_file) {
    static const char *const lists[][3] = {{"a", "é", "=c"}, {"0", "5", "70"}, {"1", "2", "3"}};
    kt_context *ctx = context_with(2);
    for (size_t i = 0; i < KT_COUNT_OF(lists); i++) {
        const char *const *names = lists[i];
        write_text("graph",
                   kt_path_format("%s %s\n%s %s\n", names[0], names[1], names[1], names[2]).text);
        kt_graph_arrays arrays = path_of_three(names);
        assert_runs_as_the_file(ctx, &arrays);
    }
    kt_context_free(ctx);
}

Test(arrays, names_keep_their_order_and_spelling) {
    static const char *const lists[][3] = {
        {"9", "2", "5"}, {"7", "007", "7.0"}, {"-0", "0", "+1"}, {" a", "a\tb\n", "\""}};
    kt_context *ctx = context_with(1);
    for (size_t i = 0; i < KT_COUNT_OF(lists); i++) {
        kt_graph_arrays arrays = path_of_three(lists[i]);
        kt_graph *graph;
        kt_result *result;
        assert_ok(ctx, kt_graph_from_arrays(ctx, &arrays, &graph));
        assert_ok(ctx, kt_run_in_memory(ctx, graph, NULL, &result));
        for (uint64_t node = 0; node < 3; node++) {
            const char *name;
            uint64_t found;
            assert_ok(ctx, kt_result_find(ctx, result, lists[i][node], &found));
            assert_ok(ctx, kt_result_name(ctx, result, node, &name));
            cr_assert(found == node && !strcmp(name, lists[i][node]));
        }
        kt_result_close(result);
        kt_graph_free(graph);
    }
    kt_context_free(ctx);
}

static void assert_names(kt_graph_arrays arrays, const char *expected) {
    kt_context *ctx = context_with(1);
    kt_graph *graph;
    assert_ok(ctx, kt_graph_from_arrays(ctx, &arrays, &graph));
    char names[3][8];
    for (size_t node = 0; node < KT_COUNT_OF(names); node++)
        kt_graph_name(graph, node, names[node], sizeof *names);
    cr_assert_str_eq(kt_path_format("%s %s %s", names[0], names[1], names[2]).text, expected);
    kt_graph_free(graph);
    kt_context_free(ctx);
}

Test(arrays, nodes_are_named_from_zero_or_by_their_side) {
    kt_graph_arrays arrays = path_of_three(NULL);
    arrays.names_from_zero = true;
    assert_names(arrays, "0 1 2");
    arrays.sides = (int32_t[]){0, 1, 0};
    assert_names(arrays, "0 1 2");
    arrays.names = (const char *[]){"a", "b", "c"};
    assert_names(arrays, "a b c");
    arrays.names = (const char *[]){"a", "a", "c"};
    assert_names(arrays, "L:a R:a L:c");
    arrays.names = (const char *[]){"1", "1", "2"};
    assert_names(arrays, "L1 R1 L2");
}

Test(arrays, the_columns_of_a_table_are_chosen_by_name_and_content) {
    kt_context *ctx = context_with(1);
    kt_table_head head;
    kt_table_head_init(&head, sizeof head);
    head.columns = 3;
    head.rows = head.total_rows = 2;
    head.titles = (const char *[]){"score", "gene", "tf"};
    head.cells = (const char *[]){"0.5", "", "a\tb", "\"c", "#d\n", NULL};
    kt_edge_columns columns;
    assert_ok(ctx, kt_table_choose_columns(ctx, &head, NULL, &columns));
    cr_assert(columns.source == 2 && columns.target == 1 && columns.weight == 0);
    kt_read_options options = {.size = sizeof options, .source = "gene", .weight = "none"};
    assert_ok(ctx, kt_table_choose_columns(ctx, &head, &options, &columns));
    cr_assert(columns.source == 1 && columns.target == 2 && columns.weight == -1);
    head.rows = 0;
    cr_assert_eq(kt_table_choose_columns(ctx, &head, NULL, &columns), KT_ERROR_INPUT);
    head.titles = NULL;
    cr_assert_eq(kt_table_choose_columns(ctx, &head, NULL, &columns), KT_ERROR_ARGUMENT);
    kt_context_free(ctx);
}

static void assert_refused(kt_graph_arrays arrays, kt_status status, const char *words) {
    kt_context *ctx = context_with(2);
    kt_graph *graph;
    cr_assert_eq(kt_graph_from_arrays(ctx, &arrays, &graph), status, "%s", words);
    cr_assert(!graph && strstr(kt_context_error(ctx), words), "%s", kt_context_error(ctx));
    kt_context_free(ctx);
}

/* The good arrays with one field changed. */
#define REFUSE(field, value, status, words)                                                        \
    do {                                                                                           \
        kt_graph_arrays wrong = good;                                                              \
        wrong.field = value;                                                                       \
        assert_refused(wrong, status, words);                                                      \
    } while (0)

Test(arrays, faults_are_named_with_their_place) {
    kt_graph_arrays good = path_of_three(NULL);
    REFUSE(nodes, 0, KT_ERROR_ARGUMENT, "nodes must number");
    REFUSE(index_type, 0, KT_ERROR_ARGUMENT, "index_type");
    REFUSE(index_base, 2, KT_ERROR_ARGUMENT, "index_base");
    REFUSE(directed, KT_AUTO, KT_ERROR_ARGUMENT, "directed");
    REFUSE(rows, NULL, KT_ERROR_ARGUMENT, "either row_starts or rows");
    REFUSE(row_starts, good.rows, KT_ERROR_ARGUMENT, "not both");
    REFUSE(entries, 0, KT_ERROR_INPUT, "no edges");
    REFUSE(nodes, 2, KT_ERROR_INPUT, "columns[1] is 2, but the nodes are numbered from 0 to 1");
    REFUSE(index_base, 1, KT_ERROR_INPUT, "rows[0] is 0, but the nodes are numbered from 1 to 3");
    REFUSE(rows, ((int32_t[]){0, -1}), KT_ERROR_INPUT, "rows[1] is -1");
    REFUSE(weights, ((double[]){1, INFINITY}), KT_ERROR_INPUT, "weights[1]");
    REFUSE(weights, ((double[]){0, 0}), KT_ERROR_INPUT, "no edges whose weight is not 0");
    REFUSE(names, ((const char *[]){"a", "b", "a"}), KT_ERROR_INPUT, "names[0] and names[2]");
    REFUSE(names, ((const char *[]){"1", "2", "2"}), KT_ERROR_INPUT, "names[1] and names[2]");
    REFUSE(names, ((const char *[]){"a", NULL, "c"}), KT_ERROR_INPUT, "names[1] is missing");
    REFUSE(names, ((const char *[]){"a", "b", "\xe9"}), KT_ERROR_INPUT, "names[2] is not UTF-8");
    REFUSE(sides, ((int32_t[]){0, 1, 2}), KT_ERROR_INPUT, "sides[2] is 2");
    REFUSE(sides, ((int32_t[]){0, 1, 1}), KT_ERROR_INPUT, "columns[1] joins two nodes of one side");

    good.rows = NULL;
    REFUSE(row_starts, ((int32_t[]){1, 1, 2, 2}), KT_ERROR_INPUT, "row_starts[0] is 1");
    REFUSE(row_starts, ((int32_t[]){0, 9, 2, 2}), KT_ERROR_INPUT, "row_starts[2] is 2");
    REFUSE(row_starts, ((int32_t[]){0, 1, 2, 3}), KT_ERROR_INPUT,
           "covers 3 entries, but there are 2");
}
