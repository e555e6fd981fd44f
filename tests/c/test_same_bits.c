/* No result depends on the number of threads. Between them these tests pass through every parallel
 * stage, so `make races` runs them under ThreadSanitizer. */
#include "support.h"

#include "base/files.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

SUITE(same_bits);

static kt_run_options run_options; /* for the jobs below */

typedef uint64_t job(kt_context *ctx);

static uint64_t hash_with_threads(job *run, int threads) {
    kt_context *ctx = context_with(threads);
    uint64_t hash = run(ctx);
    kt_context_free(ctx);
    return hash;
}

/* KT_TEST_THREADS lists the counts that are compared with one thread. */
static void check_job(job *run) {
    const char *counts = getenv("KT_TEST_THREADS");
    uint64_t alone = hash_with_threads(run, 1);
    for (char *rest = (char *)(counts ? counts : "2 7"); *rest;) {
        int threads = (int)strtol(rest, &rest, 10);
        cr_assert_gt(threads, 0);
        cr_assert_eq(hash_with_threads(run, threads), alone, "on %d threads", threads);
    }
}

static uint64_t run_and_correlate(kt_context *ctx) {
    const uint64_t neighbors = 3;
    return hash_of_run(ctx, &run_options, neighbors);
}

static void check_same_bits(kt_run_options options) {
    run_options = options;
    check_job(run_and_correlate);
}

Test(same_bits, on_a_weighted_directed_graph) {
    generate("graph", (kt_generate_options){.model = "er",
                                            .nodes = 10000,
                                            .edges_per_node = 8,
                                            .directed = true,
                                            .shuffle = true,
                                            .least_weight = 0.1,
                                            .greatest_weight = 3,
                                            .edge_list = true});
    kt_run_options options = default_run();
    options.centrality = true;
    options.direction = KT_BOTH;
    options.operators = KT_NORMALIZED | KT_TRIANGLES;
    options.max_iterations = 4;
    check_same_bits(options);
}

Test(same_bits, with_every_linkage) {
    generate("graph", (kt_generate_options){.model = "rmat", .nodes = 8192});
    kt_cluster_options clustering = default_clustering();
    kt_run_options options = default_run();
    options.cluster = &clustering;
    clustering.clusters = KT_CLUSTERS_AUTO;
    for (clustering.linkage = KT_COMPLETE; clustering.linkage <= KT_WARD; clustering.linkage++)
        check_same_bits(options);
}

Test(same_bits, in_refining_and_on_random_copies) {
    generate("graph", (kt_generate_options){.model = "er",
                                            .nodes = 3000,
                                            .directed = true,
                                            .least_weight = -1,
                                            .greatest_weight = 2});
    kt_run_options options = default_run();
    kt_cluster_options clustering = default_clustering();
    cr_assert(kt_preset("roles", &options, &clustering));
    options.cluster = &clustering;
    options.stability = 1;
    options.null_graphs = 3;
    clustering.seed = 5;
    check_same_bits(options);
}

/* More nodes than a chunk of the store has rows, and few edges, to keep it quick. */
Test(same_bits, over_several_chunks) {
    generate("graph", (kt_generate_options){.model = "er",
                                            .nodes = 270000,
                                            .edges_per_node = 0.15,
                                            .least_weight = 1,
                                            .greatest_weight = 2});
    kt_run_options options = default_run();
    options.max_iterations = 3;
    check_same_bits(options);
}

static uint64_t generate_and_convert(kt_context *ctx) {
    kt_generate_options model = {.size = sizeof model,
                                 .model = "rmat",
                                 .nodes = 1 << 15,
                                 .shuffle = true,
                                 .edge_list = true};
    kt_graph *graph;
    cr_assert(kt_make_folder(ctx, "out"));
    assert_ok(ctx, kt_generate(ctx, &model, "out/edges"));
    assert_ok(ctx, kt_graph_read(ctx, "named", NULL, &graph));
    assert_ok(ctx, kt_graph_write(ctx, graph, "out/matrix", "out/names"));
    kt_graph_free(graph);
    return content_hash("out");
}

Test(same_bits, in_generating_and_in_reading_names) {
    FILE *file = fopen("named", "w");
    cr_assert_not_null(file);
    for (unsigned long i = 0; i < 150000; i++)
        fprintf(file, "gene%lu,gene%lu,%lu.5\n", i * i % 40009, i * 7919 % 30011, i % 9);
    cr_assert_eq(fclose(file), 0);
    check_job(generate_and_convert);
}

static uint64_t analyze(kt_context *ctx) {
    kt_graph *graph;
    kt_result *base, *other;
    kt_run_options options = default_run();
    kt_cluster_options clustering = default_clustering();
    kt_compare_options comparing;
    kt_compare_options_init(&comparing, sizeof comparing);
    options.max_iterations = 12;
    comparing.run = &options;
    kt_remove_recursively("out");
    cr_assert(kt_make_folder(ctx, "out"));
    assert_ok(ctx, kt_graph_read(ctx, "graph", NULL, &graph));
    assert_ok(ctx, kt_compare(ctx, graph, &comparing, "out/methods", NULL));
    assert_ok(ctx, kt_lhn_of(ctx, graph, "1", NULL, "out/lhn"));
    assert_ok(ctx, kt_run_graph(ctx, graph, "out/base", &options));
    clustering.sample = 200;
    clustering.metric = KT_EUCLIDEAN;
    assert_ok(ctx, kt_cluster_into(ctx, "out/base", "out/sampled", &clustering, NULL));
    assert_ok(ctx, kt_result_open(ctx, "out/base", &base));
    options.perturb = (const char *[]){"5"};
    options.knockout = (const char *[]){"2"};
    options.perturb_count = options.knockout_count = 1;
    assert_ok(ctx, kt_run_in_memory(ctx, graph, &options, &other));
    kt_diff_options tables = {.size = sizeof tables,
                              .path = "out/diff",
                              .steps_path = "out/steps",
                              .list_path = "out/list"};
    assert_ok(ctx, kt_diff_tables(ctx, base, other, &tables, NULL, NULL));
    kt_screen_options screening = {.size = sizeof screening, .damping = 0.5, .steps = 4, .top = 3};
    assert_ok(ctx, kt_screen(ctx, graph, &screening, "out/ranked", "out/effects", NULL));
    assert_ok(ctx, kt_corr_matrix(ctx, other, NULL, "out/matrix"));
    assert_ok(ctx,
              kt_report(ctx, other,
                        &(kt_report_options){.size = sizeof(kt_report_options), .baseline = base},
                        "report"));
    kt_result_close(base);
    kt_result_close(other);
    kt_graph_free(graph);
    return content_hash("out");
}

Test(same_bits, in_every_analysis) {
    generate("graph", (kt_generate_options){.model = "er",
                                            .nodes = 700,
                                            .directed = true,
                                            .least_weight = 1,
                                            .greatest_weight = 2});
    check_job(analyze);
}

/* Its trajectories fill all their axes, so pairs are found by tiles and not by the k-d tree. */
Test(same_bits, in_many_dimensions) {
    generate("graph", (kt_generate_options){.model = "er",
                                            .nodes = 1500,
                                            .directed = true,
                                            .least_weight = -1,
                                            .greatest_weight = 1});
    kt_run_options options = default_run();
    kt_cluster_options clustering = default_clustering();
    options.cluster = &clustering;
    options.max_iterations = 40;
    for (clustering.linkage = KT_COMPLETE; clustering.linkage <= KT_WARD; clustering.linkage++)
        check_same_bits(options);
}

static uint64_t run_in_column_blocks(kt_context *ctx) {
    ctx->keeps_blocks = ctx->threads > 1;
    return hash_of_run(ctx, &run_options, 1);
}

Test(same_bits, with_the_matrix_in_column_blocks) {
    run_options = default_run();
    run_options.tolerance = 0;
    run_options.max_iterations = 20;
    for (int greatest_weight = 0; greatest_weight <= 2; greatest_weight += 2) {
        generate("graph", (kt_generate_options){.model = "rmat",
                                                .nodes = 1024,
                                                .directed = true,
                                                .greatest_weight = greatest_weight});
        check_job(run_in_column_blocks);
    }
}
