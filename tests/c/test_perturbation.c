/* The screen, knockouts and differences, through the library. */
#include "support.h"

#include "base/memory.h"
#include "perturb/step_table.h"

#include <math.h>
#include <stdio.h>

SUITE(perturbation);

static kt_graph *read_graph(kt_context *ctx, const char *path) {
    kt_read_options options = {.size = sizeof options, .directed = KT_YES};
    kt_graph *graph;
    assert_ok(ctx, kt_graph_read(ctx, path, &options, &graph));
    return graph;
}

static kt_graph *read_chain(kt_context *ctx) {
    write_text("graph", "a b 2\nb c -1\nd c 3\nc e 1\n");
    return read_graph(ctx, "graph");
}

static kt_screen_options default_screen(void) {
    kt_screen_options options;
    kt_screen_options_init(&options, sizeof options);
    return options;
}

Test(perturbation, a_screen_of_a_node_and_a_set_by_hand) {
    kt_context *ctx = context_with(2);
    kt_graph *graph = read_chain(ctx);
    kt_screen_options options = default_screen();
    options.nodes = (const char *[]){"b"};
    options.node_count = options.set_count = 1;
    options.set_names = (const char *[]){"both"};
    options.set_starts = (const uint64_t[]){0, 2};
    options.set_members = (const uint32_t[]){3, 0};
    kt_screen_table *table;
    assert_ok(ctx, kt_screen_arrays(ctx, graph, &options, true, &table));
    kt_graph_free(graph);

    cr_assert_eq(table->count, 2);
    cr_assert_str_eq(table->names[0], "b");
    cr_assert_str_eq(table->names[1], "both");
    cr_assert(table->nodes[0] == 1 && table->nodes[1] == KT_SCREENED_SET);
    cr_assert(table->ranking[0] == 1 && table->sizes[1] == 2 && table->degrees[1] == 2);
    cr_assert(table->influence[0] == 3.0 / 16 && table->influence[1] == 31.0 / 32);
    const uint64_t starts[] = {0, 2, 5};
    const uint32_t affected[] = {2, 4, 1, 2, 4};
    const double effects[] = {-1.0 / 8, -1.0 / 16, 0.5, 5.0 / 16, 5.0 / 32};
    cr_assert_arr_eq(table->starts, starts, sizeof starts);
    cr_assert_arr_eq(table->affected, affected, sizeof affected);
    for (size_t i = 0; i < KT_COUNT_OF(effects); i++)
        cr_assert_eq(table->effects[i], effects[i]);
    kt_screen_table_free(table);
    kt_context_free(ctx);
}

Test(perturbation, a_wrong_screen_gives_no_table) {
    kt_context *ctx = context_with(1);
    kt_graph *graph = read_chain(ctx);
    kt_screen_options options = default_screen();
    options.set_count = 1;
    kt_screen_table *table;
    cr_assert_eq(kt_screen_arrays(ctx, graph, &options, false, &table), KT_ERROR_ARGUMENT);
    options.set_names = (const char *[]){"beyond"};
    options.set_starts = (const uint64_t[]){0, 1};
    options.set_members = (const uint32_t[]){5};
    cr_assert_eq(kt_screen_arrays(ctx, graph, &options, false, &table), KT_ERROR_INPUT);
    cr_assert_eq(kt_screen(ctx, graph, NULL, NULL, "-", &table), KT_ERROR_ARGUMENT);
    cr_assert_null(table);
    kt_graph_free(graph);
    kt_context_free(ctx);
}

Test(perturbation, a_knockout_leaves_the_callers_graph_as_it_is) {
    kt_context *ctx = context_with(2);
    kt_graph *graph = read_chain(ctx);
    kt_run_options options = default_run();
    options.knockout_count = 1;
    kt_result *base, *other;
    cr_assert_eq(kt_run_in_memory(ctx, graph, &options, &other), KT_ERROR_ARGUMENT);
    options.knockout = (const char *[]){"c"};
    kt_compare_options comparing = {.size = sizeof comparing, .alpha = 0.5, .run = &options};
    cr_assert_eq(kt_compare(ctx, graph, &comparing, "out", NULL), KT_ERROR_ARGUMENT);
    assert_ok(ctx, kt_run_graph(ctx, graph, "result", &options));
    assert_ok(ctx, kt_run_in_memory(ctx, graph, &options, &other));
    assert_ok(ctx, kt_run_in_memory(ctx, graph, NULL, &base));

    kt_diff_table *table;
    assert_ok(ctx, kt_diff_arrays(ctx, base, other, &table, NULL));
    cr_assert(table->count == 5 && !table->only_in_base.count && !table->only_in_other.count);
    cr_assert(table->lost_edges_in.count == 2 && table->lost_edges_out.count == 3);
    const uint32_t lost_in[] = {2, 4}, lost_out[] = {1, 2, 3};
    cr_assert_arr_eq(table->lost_edges_in.nodes, lost_in, sizeof lost_in);
    cr_assert_arr_eq(table->lost_edges_out.nodes, lost_out, sizeof lost_out);
    kt_diff_table_free(table);
    kt_result_close(base);
    kt_result_close(other);
    kt_graph_free(graph);
    kt_context_free(ctx);
}

/* Node i of the ring is listed in place i × stride, and its edge has a weight of its own. */
static kt_result *run_ring(kt_context *ctx, size_t nodes, size_t stride) {
    FILE *file = fopen("graph", "w");
    for (size_t place = 0; place < nodes; place++) {
        size_t i = place * stride % nodes;
        fprintf(file, "n%zu n%zu %zu\n", i, (i + 1) % nodes, i % 97 + stride);
    }
    fclose(file);
    kt_graph *graph = read_graph(ctx, "graph");
    kt_run_options options = default_run();
    options.no_cluster = true;
    options.max_iterations = 1;
    kt_result *result;
    assert_ok(ctx, kt_run_in_memory(ctx, graph, &options, &result));
    kt_graph_free(graph);
    return result;
}

static uint64_t hash_of_steps(kt_context *ctx, const kt_match *match, size_t most_values) {
    kt_output output;
    kt_enter(ctx);
    cr_assert(kt_output_open(ctx, "steps", &output));
    cr_assert(kt_write_step_table(&output, match, most_values));
    cr_assert(kt_output_close(&output));
    kt_leave(ctx);
    return content_hash("steps");
}

Test(perturbation, the_change_by_step_is_the_same_in_batches) {
    kt_context *ctx = context_with(2);
    size_t nodes = 270000; /* more than a chunk of the store */
    kt_result *base = run_ring(ctx, nodes, 1), *other = run_ring(ctx, nodes, nodes - 1);
    kt_match match;
    kt_enter(ctx);
    cr_assert(kt_match_results(ctx, base, other, &match));
    kt_leave(ctx);
    uint64_t at_once = hash_of_steps(ctx, &match, KT_STEP_TABLE_BATCH);
    cr_assert_eq(hash_of_steps(ctx, &match, nodes / 3), at_once);
    free(match.nodes[KT_BASE]);
    free(match.nodes[KT_OTHER]);
    kt_result_close(base);
    kt_result_close(other);
    kt_context_free(ctx);
}
