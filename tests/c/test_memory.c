/* Results in memory, against the folders that the same calls write. */
#include "support.h"

#include "base/files.h"
#include "base/hash.h"
#include "base/memory.h"

#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

SUITE(memory);

static kt_graph *read_graph(kt_context *ctx) {
    kt_graph *graph;
    assert_ok(ctx, kt_graph_read(ctx, "graph", NULL, &graph));
    return graph;
}

static kt_result *run_in_memory(kt_context *ctx, const kt_run_options *options) {
    kt_graph *graph = read_graph(ctx);
    kt_result *result;
    assert_ok(ctx, kt_run_in_memory(ctx, graph, options, &result));
    kt_graph_free(graph);
    return result;
}

static kt_result *open_result(kt_context *ctx, const char *path) {
    kt_result *result;
    assert_ok(ctx, kt_result_open(ctx, path, &result));
    return result;
}

static void save(kt_context *ctx, kt_result *result, const char *path) {
    kt_save_options options;
    kt_save_options_init(&options, sizeof options);
    options.force = true;
    assert_ok(ctx, kt_result_save(ctx, result, path, &options));
}

/* run.json without what differs from one run to the next. */
static json_t *lasting_fields(const char *folder) {
    json_t *run = json_load_file(kt_path_join(folder, "run.json").text, 0, NULL);
    cr_assert(!json_object_del(run, "seconds") && !json_object_del(run, "peak_rss_bytes") &&
              !json_object_del(run, "threads"));
    return run;
}

static void assert_same_folders(const char *a, const char *b) {
    json_t *first = lasting_fields(a), *second = lasting_fields(b);
    cr_assert(json_equal(first, second), "%s and %s differ in run.json", a, b);
    cr_assert_eq(content_hash(a), content_hash(b), "%s and %s differ", a, b);
    json_decref(first);
    json_decref(second);
}

static kt_cluster_options random_clustering(uint64_t *state) {
    static const int64_t counts[] = {0, 1, 4, 25, KT_CLUSTERS_AUTO};
    kt_cluster_options options = default_clustering();
    options.clusters = counts[kt_random_below(state, KT_COUNT_OF(counts))];
    if (!options.clusters && kt_random_below(state, 2))
        options.height = 0.1 * kt_random_unit(state);
    if (kt_random_below(state, 2)) /* so the tree often stays */
        return options;
    options.linkage = (kt_linkage)kt_random_below(state, KT_WARD + 1);
    options.metric = (kt_metric)kt_random_below(state, KT_EUCLIDEAN + 1);
    options.log = (kt_choice)kt_random_below(state, KT_NO + 1);
    options.sample = kt_random_below(state, 4) ? KT_SAMPLE_ALL : 20;
    return options;
}

static kt_run_options random_run(uint64_t *state) {
    static const char *const perturbed[] = {"2", "7"};
    kt_run_options options = default_run();
    options.max_iterations = 1 + kt_random_below(state, 8);
    options.direction = (kt_direction)kt_random_below(state, KT_BOTH + 1);
    options.operators = 1 + (unsigned)kt_random_below(state, 2 * KT_TRIANGLES - 1);
    options.centrality = kt_random_below(state, 2);
    options.no_cluster = !kt_random_below(state, 4);
    options.perturb = perturbed;
    options.perturb_count = kt_random_below(state, 3);
    return options;
}

Test(memory, random_runs_and_recuts_save_as_their_folders) {
    static const char *const models[] = {"pa", "er", "tree", "grid"};
    kt_context *ctx = context_with(2), *other = context_with(3);
    uint64_t state = 11;
    for (size_t trial = 0; trial < 24; trial++) {
        generate("graph",
                 (kt_generate_options){.model = models[trial % KT_COUNT_OF(models)],
                                       .nodes = 30 + kt_random_below(&state, 200),
                                       .seed = trial,
                                       .directed = kt_random_below(&state, 2),
                                       .least_weight = 0,
                                       .greatest_weight = (double)kt_random_below(&state, 2)});
        kt_run_options options = random_run(&state);
        kt_cluster_options clustering = random_clustering(&state);
        options.cluster = &clustering;
        assert_ok(ctx, kt_run(ctx, "graph", "folder", &options));
        kt_result *result = run_in_memory(other, &options);
        save(other, result, "saved");
        assert_same_folders("folder", "saved");

        for (size_t turn = 0; turn < 2; turn++) {
            clustering = random_clustering(&state);
            kt_result *from_memory, *from_folder, *opened = open_result(ctx, "folder");
            assert_ok(other, kt_cluster_in_memory(other, result, &clustering, &from_memory));
            assert_ok(other, kt_cluster_in_memory(other, opened, &clustering, &from_folder));
            kt_result_close(result); /* the new ones outlive those that they came from */
            kt_result_close(opened);
            save(ctx, from_memory, "saved");
            save(ctx, from_folder, "saved-too");
            assert_ok(ctx, kt_cluster(ctx, "folder", &clustering));
            assert_same_folders("folder", "saved");
            assert_same_folders("folder", "saved-too");
            kt_result_close(from_folder);
            result = from_memory;
        }
        kt_result_close(result);
    }
    kt_context_free(ctx);
    kt_context_free(other);
}

/* Every array then has several chunks, of which the last is padded. */
Test(memory, a_result_of_several_chunks_saves_as_its_folder) {
    FILE *file = fopen("graph", "w");
    for (size_t node = 1; node < 270001; node++)
        fprintf(file, "n%zu n%zu\n", node, (size_t)(kt_mix(node) % (1 + node / 300)) % node);
    fclose(file);
    kt_context *ctx = context_with(2);
    kt_run_options options = default_run();
    options.max_iterations = 2;
    assert_ok(ctx, kt_run(ctx, "graph", "folder", &options));
    kt_result *result = run_in_memory(ctx, &options);
    save(ctx, result, "saved");
    assert_same_folders("folder", "saved");
    kt_result_close(result);
    kt_context_free(ctx);
}

Test(memory, a_result_records_how_its_graph_was_read) {
    write_text("graph", "x;y;w\na;b;0,5\nb;c;2\nc;a;1\nc;d;1\n");
    char source[] = "y";
    kt_read_options read = {.size = sizeof read,
                            .format = "edgelist",
                            .directed = KT_YES,
                            .header = KT_YES,
                            .weight = "w",
                            .source = source,
                            .target = "x",
                            .separator = ";",
                            .decimal = ",",
                            .comment = "!",
                            .encoding = "UTF-8"};
    kt_run_options options = default_run();
    options.read = &read;
    kt_context *ctx = context_with(1);
    assert_ok(ctx, kt_run(ctx, "graph", "folder", &options));
    kt_graph *graph;
    assert_ok(ctx, kt_graph_read(ctx, "graph", &read, &graph));
    source[0] = '?';
    kt_result *result;
    assert_ok(ctx, kt_run_in_memory(ctx, graph, NULL, &result));
    kt_graph_free(graph);
    save(ctx, result, "saved");
    assert_same_folders("folder", "saved");

    cr_assert_str_eq(kt_result_text(result, "parts.0.label"), "out");
    cr_assert(!kt_result_text(result, "parts.x.label") && !kt_result_text(result, "parts..label") &&
              !kt_result_text(result, "parts.0x.label"));
    kt_result_close(result);
    kt_context_free(ctx);
}

Test(memory, clustering_again_leaves_the_original_as_it_was) {
    generate("graph", (kt_generate_options){.model = "pa", .nodes = 200});
    kt_context *ctx = context_with(2);
    kt_result *result = run_in_memory(ctx, NULL), *ward;
    save(ctx, result, "before");
    kt_cluster_options options = default_clustering();
    options.linkage = KT_WARD;
    options.clusters = 3;
    assert_ok(ctx, kt_cluster_in_memory(ctx, result, &options, &ward));
    cr_assert(kt_result_number(ward, "clusters") == 3 &&
              kt_result_number(result, "clusters") == 10);
    cr_assert_str_eq(kt_result_text(ward, "options.linkage"), "ward");
    kt_result_close(ward);
    save(ctx, result, "after");
    assert_same_folders("before", "after");
    kt_result_close(result);
    kt_context_free(ctx);
}

Test(memory, saving_replaces_only_on_request_and_only_a_result) {
    generate("graph", (kt_generate_options){.model = "pa", .nodes = 50});
    write_text("mine/notes.txt", "keep");
    kt_context *ctx = context_with(1);
    kt_result *result = run_in_memory(ctx, NULL);
    kt_save_options force = {.size = sizeof force, .force = true};
    assert_ok(ctx, kt_result_save(ctx, result, "new/result", NULL));
    uint64_t saved = content_hash("new/result");
    cr_assert_eq(kt_result_save(ctx, result, "new/result", NULL), KT_ERROR_OUTPUT);
    cr_assert_eq(kt_result_save(ctx, result, "mine", &force), KT_ERROR_OUTPUT);
    cr_assert(kt_exists("mine/notes.txt") && !kt_exists("mine/run.json"));

    /* The saved folder is the finished job, and may be saved over itself. */
    kt_run_options resume = default_run();
    resume.force = false;
    resume.resume = true;
    assert_ok(ctx, kt_run(ctx, "graph", "new/result", &resume));
    kt_result *opened = open_result(ctx, "new/result"), *recut;
    assert_ok(ctx, kt_result_save(ctx, opened, "new/result", &force));
    cr_assert_eq(content_hash("new/result"), saved);
    cr_assert_eq(kt_cluster_in_memory(ctx, opened, NULL, &recut), KT_ERROR_INPUT);
    cr_assert(!recut && strstr(kt_context_error(ctx), "replaced"));
    cr_assert_eq(kt_result_save(ctx, opened, "stale", NULL), KT_ERROR_INPUT);
    cr_assert(!kt_exists("stale"));

    kt_run_options shorter = default_run();
    shorter.max_iterations = 2;
    assert_ok(ctx, kt_run(ctx, "graph", "new/result", &shorter));
    cr_assert_eq(kt_result_export(ctx, opened, "plain"), KT_ERROR_INPUT);
    cr_assert(strstr(kt_context_error(ctx), "replaced"), "%s", kt_context_error(ctx));
    kt_result_close(opened);
    kt_result_close(result);
    kt_context_free(ctx);
}

Test(memory, start_weights_from_an_array_equal_those_from_a_file) {
    write_text("graph", "a b\nb c\nc a\nc d\n");
    write_text("init", "b 0.25\nd -3\n");
    kt_context *ctx = context_with(2);
    kt_run_options options = default_run();
    options.perturb = (const char *[]){"b"};
    options.perturb_count = 1;
    options.init_path = "init";
    assert_ok(ctx, kt_run(ctx, "graph", "folder", &options));

    double start[] = {1, 0.25, 1, -3};
    options.start = start;
    options.start_count = 4;
    cr_assert_eq(kt_run(ctx, "graph", "both", &options), KT_ERROR_ARGUMENT);
    options.init_path = NULL;
    kt_result *result = run_in_memory(ctx, &options);
    save(ctx, result, "saved");
    cr_assert_eq(content_hash("saved"), content_hash("folder"));
    cr_assert(start[1] == 0.25);

    options.force = false;
    options.resume = true;
    assert_ok(ctx, kt_run(ctx, "graph", "folder", &options));
    start[0] = 2;
    cr_assert_eq(kt_run(ctx, "graph", "folder", &options), KT_ERROR_OUTPUT);
    start[2] = NAN;
    cr_assert_eq(kt_run(ctx, "graph", "nan", &options), KT_ERROR_INPUT);
    cr_assert(strstr(kt_context_error(ctx), "start[2]"));
    options.start_count = 2;
    cr_assert_eq(kt_run(ctx, "graph", "short", &options), KT_ERROR_INPUT);
    kt_result_close(result);
    kt_context_free(ctx);
}

Test(memory, trajectories_that_pass_the_limit_are_refused) {
    generate("graph", (kt_generate_options){.model = "cycle", .nodes = 100000});
    kt_context *ctx = context_with(1);
    kt_graph *graph = read_graph(ctx);
    kt_run_options options = default_run();
    options.tolerance = 0;
    options.max_iterations = 500; /* 400 MB */
    options.no_cluster = true;
    ctx->memory_limit += 40e6 - kt_spare_memory(ctx);
    kt_result *result;
    cr_assert_eq(kt_run_in_memory(ctx, graph, &options, &result), KT_ERROR_MEMORY);
    cr_assert(!result && strstr(kt_context_error(ctx), "keeping the result in memory needs"), "%s",
              kt_context_error(ctx));
    kt_graph_free(graph);
    kt_context_free(ctx);
}

/* Lent arrays must last until the result is closed, whatever is done with it meanwhile. */
Test(memory, a_report_needs_a_path_and_leaves_lent_arrays_alone) {
    generate("graph", (kt_generate_options){.model = "tree", .nodes = 31});
    kt_context *ctx = context_with(1);
    kt_result *result = run_in_memory(ctx, NULL);
    save(ctx, result, "folder");
    kt_result *opened = open_result(ctx, "folder");
    const double *before, *after;
    assert_ok(ctx, kt_result_linkage(ctx, opened, &before));
    cr_assert_eq(kt_report(ctx, result, NULL, NULL), KT_ERROR_ARGUMENT);
    assert_ok(ctx, kt_report(ctx, result, NULL, "page"));
    assert_ok(ctx, kt_report(ctx, opened, NULL, NULL));
    cr_assert_eq(content_hash("page"), content_hash("folder/report.html"));
    assert_ok(ctx, kt_result_linkage(ctx, opened, &after));
    cr_assert(after == before && before[4 * 29 + 3] == 31);
    assert_ok(ctx, kt_result_export(ctx, result, "plain"));
    assert_ok(ctx, kt_result_export(ctx, opened, "plain-too"));
    cr_assert_eq(content_hash("plain"), content_hash("plain-too"));
    kt_result_close(opened);
    kt_result_close(result);
    kt_context_free(ctx);
}

/* Compares a table's next line, whose numbers have 15 digits, with `values`. NA is NaN. */
static void assert_line(FILE *table, const double *values, size_t count) {
    char line[512];
    cr_assert(fgets(line, sizeof line, table));
    char *rest = line;
    for (size_t i = 0; i < count; i++) {
        const char *field = strsep(&rest, "\t\n");
        if (isnan(values[i]))
            cr_assert_str_eq(field, "NA");
        else
            cr_assert_float_eq(strtod(field, NULL), values[i], 1e-14 * fabs(values[i]));
    }
    cr_assert_str_empty(rest);
}

static FILE *open_table(const char *path) {
    char header[512];
    FILE *table = fopen(path, "r");
    cr_assert(table && fgets(header, sizeof header, table));
    return table;
}

static void close_table(FILE *table) {
    cr_assert_eq(fgetc(table), EOF);
    fclose(table);
}

Test(memory, the_cluster_table_is_clusters_tsv) {
    generate("graph", (kt_generate_options){.model = "pa", .nodes = 300});
    kt_context *ctx = context_with(2);
    kt_cluster_options clustering = default_clustering();
    kt_run_options options = default_run();
    options.cluster = &clustering;
    for (clustering.linkage = KT_COMPLETE; clustering.linkage <= KT_AVERAGE; clustering.linkage++) {
        assert_ok(ctx, kt_run(ctx, "graph", "folder", &options));
        kt_result *results[] = {run_in_memory(ctx, &options), open_result(ctx, "folder")};
        for (size_t side = 0; side < 2; side++) {
            const kt_cluster_table *t;
            assert_ok(ctx, kt_result_cluster_table(ctx, results[side], &t));
            FILE *table = open_table("folder/clusters.tsv");
            for (size_t i = 0; i < t->count; i++)
                assert_line(table,
                            (double[]){(double)i + 1, t->sizes[i], t->diameters[i],
                                       t->exemplars[i] + 1, t->mean_delta[i], t->mean_final[i],
                                       t->mean_in_degrees[i], t->mean_out_degrees[i]},
                            8);
            close_table(table);
            kt_result_close(results[side]);
        }
    }
    kt_context_free(ctx);
}

Test(memory, neighbors_are_the_table_of_pairs) {
    static const char *const chosen[] = {"700", "3", "700"};
    const kt_corr_options queries[] = {{.top = 4, .least_r = NAN},
                                       {.least_r = 0.999},
                                       {.top = 3, .least_r = 0.9999},
                                       {.least_r = NAN, .nodes = chosen, .node_count = 3},
                                       {.least_r = 1}};
    generate("graph", (kt_generate_options){
                          .model = "pa", .nodes = 800, .least_weight = 1, .greatest_weight = 2});
    kt_context *ctx = context_with(2);
    assert_ok(ctx, kt_run(ctx, "graph", "folder", NULL));
    kt_result *result = run_in_memory(ctx, NULL), *opened = open_result(ctx, "folder");
    for (size_t i = 0; i < KT_COUNT_OF(queries); i++) {
        kt_corr_options options = queries[i];
        options.size = sizeof options;
        kt_neighbors *found;
        assert_ok(ctx, kt_corr_neighbors(ctx, result, &options, &found));
        assert_ok(ctx, kt_corr_pairs(ctx, opened, &options, "pairs"));
        cr_assert_eq(found->rows, options.node_count ? options.node_count : 800);
        cr_assert(options.least_r == 1 || found->starts[found->rows] > 0);
        FILE *table = open_table("pairs");
        for (size_t row = 0; row < found->rows; row++)
            for (size_t at = found->starts[row]; at < found->starts[row + 1]; at++)
                assert_line(table,
                            (double[]){found->nodes[row] + 1, found->neighbors[at] + 1,
                                       1 - found->distances[at], found->distances[at]},
                            4);
        close_table(table);
        kt_neighbors_free(found);
    }
    kt_result_close(opened);
    kt_result_close(result);
    kt_context_free(ctx);
}

Test(memory, differences_are_the_table_of_kt_diff) {
    kt_context *ctx = context_with(2);
    write_text("graph", "1 2\n2 3\n3 1\n3 4\n4 5\n5 9\n");
    assert_ok(ctx, kt_run(ctx, "graph", "base", NULL));
    kt_result *base = run_in_memory(ctx, NULL);
    kt_run_options options = default_run();
    options.no_cluster = true;
    write_text("graph", "x 5\n5 4\n4 3\n3 2\n2 5\n");
    assert_ok(ctx, kt_run(ctx, "graph", "other", &options));
    kt_result *other = run_in_memory(ctx, &options);
    kt_result *opened[] = {open_result(ctx, "base"), open_result(ctx, "other")};

    kt_diff_summary summary = {.size = sizeof summary}, expected = summary;
    kt_diff_table *t;
    assert_ok(ctx, kt_diff(ctx, opened[0], opened[1], "diff", &expected));
    cr_assert_eq(kt_diff_arrays(ctx, base, other, &t, &(kt_diff_summary){0}), KT_ERROR_ARGUMENT);
    assert_ok(ctx, kt_diff_arrays(ctx, base, other, &t, &summary));
    kt_result_close(base);
    kt_result_close(other);
    cr_assert_arr_eq(&summary, &expected, sizeof summary);
    cr_assert(t->count == 4 && !t->cluster_other);
    cr_assert_arr_eq(t->node_other, ((uint32_t[]){4, 3, 2, 1}), 4 * sizeof(uint32_t));
    FILE *table = open_table("diff");
    for (size_t i = 0; i < t->count; i++)
        assert_line(table,
                    (double[]){t->node_base[i] + 1, t->distance[i], t->max_change[i], t->step[i],
                               t->delta_change[i], t->cluster_base[i], NAN},
                    7);
    close_table(table);
    kt_diff_table_free(t);
    kt_result_close(opened[0]);
    kt_result_close(opened[1]);
    kt_context_free(ctx);
}
