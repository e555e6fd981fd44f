/* The library as another program meets it. */
#include "graph/graphblas.h"

#include <kt/graphblas.h>

#include "base/hash.h"
#include "baseline/kmeans.h"
#include "support.h"

#include <locale.h>
#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

SUITE(api);

Test(api, options_of_an_older_and_a_newer_program) {
    generate("graph", (kt_generate_options){.model = "tree", .nodes = 31});
    kt_context *ctx = context_with(1);
    struct {
        size_t size;
        double tolerance;
    } older;
    kt_run_options_init((kt_run_options *)&older, sizeof older);
    cr_assert(older.size == sizeof older);
    cr_assert(older.tolerance == 1e-8);
    older.tolerance = 0;
    assert_ok(ctx, kt_run(ctx, "graph", "old", (kt_run_options *)&older));
    kt_result *result;
    assert_ok(ctx, kt_result_open(ctx, "old", &result));
    cr_assert_eq(kt_result_columns(result), 101);
    kt_result_close(result);

    struct {
        kt_run_options known;
        int unknown;
    } newer;
    kt_run_options_init(&newer.known, sizeof newer);
    assert_ok(ctx, kt_run(ctx, "graph", "new", &newer.known));
    newer.unknown = 1;
    cr_assert_eq(kt_run(ctx, "graph", "newer", &newer.known), KT_ERROR_ARGUMENT);
    cr_assert_eq(kt_run(ctx, "graph", "unset", &(kt_run_options){0}), KT_ERROR_ARGUMENT);
    kt_context_free(ctx);
}

Test(api, reading_a_result) {
    write_text("graph", "a b\nb c\nc a\nc d\n");
    kt_context *ctx = context_with(2);
    kt_result *result;
    const char *name;
    const double *values;
    const uint32_t *clusters;
    uint64_t node;
    double row[128];
    assert_ok(ctx, kt_run(ctx, "graph", "result", NULL));
    assert_ok(ctx, kt_result_open(ctx, "result", &result));
    assert_ok(ctx, kt_result_find(ctx, result, "d", &node));
    assert_ok(ctx, kt_result_name(ctx, result, 2, &name));
    assert_ok(ctx, kt_result_values(ctx, result, "final", &values));
    assert_ok(ctx, kt_result_clusters(ctx, result, &clusters));
    assert_ok(ctx, kt_result_trajectories(ctx, result, node, 1, row));
    cr_assert_eq(node, 3);
    cr_assert_str_eq(name, "c");
    cr_assert_eq(row[0], 0.5);
    cr_assert_eq(row[kt_result_columns(result) - 1], values[3]);
    cr_assert(clusters[0] == 1 && clusters[1] == 1 && clusters[2] == 2 && clusters[3] == 3);
    cr_assert_eq(kt_result_number(result, "entries"), 8);
    cr_assert(isnan(kt_result_number(result, "nothing")));
    cr_assert_null(kt_result_text(result, "nodes"));
    cr_assert_eq(kt_result_values(ctx, result, "../norms", &values), KT_ERROR_ARGUMENT);
    cr_assert_eq(kt_result_trajectories(ctx, result, 3, 2, row), KT_ERROR_ARGUMENT);

    kt_run_options again = default_run();
    assert_ok(ctx, kt_run(ctx, "graph", "result", &again));
    cr_assert_eq(kt_result_values(ctx, result, "delta", &values), KT_ERROR_INPUT);
    cr_assert(strstr(kt_context_error(ctx), "replaced"));
    kt_result_close(result);
    kt_context_free(ctx);
}

/* An allocator whose blocks free() would crash on, and which would crash on ours. */
enum {
    OFFSET = 64
};

static void *offset_malloc(size_t size) {
    char *memory = malloc(size + OFFSET);
    return memory + OFFSET;
}

static void offset_free(void *memory) {
    free((char *)memory - OFFSET);
}

Test(api, a_program_that_started_graphblas_keeps_it_as_it_was) {
    cr_assert_eq(GxB_init(GrB_BLOCKING, offset_malloc, NULL, NULL, offset_free), GrB_SUCCESS);
    GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, 5);
    GxB_Global_Option_set(GxB_GLOBAL_CHUNK, 1234.0);
    GrB_Matrix matrix;
    GrB_Matrix_new(&matrix, GrB_INT32, 3, 3);
    for (GrB_Index i = 0; i < 9; i++)
        GrB_Matrix_setElement_INT32(matrix, (int)(i / 3 + 1), i / 3, i % 3);
    kt_context *ctx = context_with(2);
    kt_graph *graph;
    kt_result *result;
    assert_ok(ctx, kt_graph_from_matrix(ctx, matrix, &graph));
    assert_ok(ctx, kt_run_graph(ctx, graph, "first", NULL));
    assert_ok(ctx, kt_run_graph(ctx, graph, "second", NULL));
    assert_ok(ctx, kt_result_open(ctx, "second", &result));
    cr_assert_float_eq(kt_result_number(result, "eigenvalue"), 6, 1e-12);
    double chunk;
    GxB_Global_Option_get(GxB_GLOBAL_CHUNK, &chunk);
    cr_assert_eq(graphblas_threads(), 5);
    cr_assert_eq(chunk, 1234);
    cr_assert_eq(content_hash("first"), content_hash("second"));
    kt_graph_free(graph);

    GrB_Matrix_resize(matrix, 3, 4);
    cr_assert_eq(kt_graph_from_matrix(ctx, matrix, &graph), KT_ERROR_INPUT);
    GrB_Matrix_free(&matrix);
    kt_result_close(result);
    kt_context_free(ctx);
}

Test(api, binding_ends_with_the_context) {
    cpu_set_t before, after;
    kt_context *ctx;
    write_text("graph", "1 2\n2 3\n");
    sched_getaffinity(0, sizeof before, &before);
    kt_context_options bound = {.size = sizeof bound, .bind_threads = true};
    cr_assert_eq(kt_context_create(&bound, &ctx), KT_OK);
    assert_ok(ctx, kt_run(ctx, "graph", "result", NULL));
    sched_getaffinity(0, sizeof after, &after);
    if (kt_context_threads(ctx) == CPU_COUNT(&before))
        cr_assert_eq(CPU_COUNT(&after), 1);
    kt_context_free(ctx);
    sched_getaffinity(0, sizeof after, &after);
    cr_assert(CPU_EQUAL(&before, &after));
}

static uint64_t run_and_draw(kt_context *ctx) {
    kt_run_options options = default_run();
    kt_result *result;
    assert_ok(ctx, kt_run(ctx, "graph", "result", &options));
    assert_ok(ctx, kt_result_open(ctx, "result", &result));
    kt_report_options report = {.size = sizeof report, .svg_folder = "result/figures"};
    assert_ok(ctx, kt_report(ctx, result, &report, "page"));
    kt_result_close(result);
    return content_hash("result");
}

Test(api, a_locale_with_decimal_commas_changes_nothing) {
    write_text("graph", "a b 0.5\nb c 1.23456789012345678901234e-40\nc a 2.5\nc d 1.5\n");
    kt_context *ctx = context_with(2);
    uint64_t plain = run_and_draw(ctx);
    const char *locales = getenv("KT_TEST_LOCALES");
    if (locales)
        setenv("LOCPATH", locales, 1);
    bool available = setlocale(LC_ALL, "de_DE.UTF-8");
    if (available)
        cr_assert_eq(run_and_draw(ctx), plain);
    setlocale(LC_ALL, "C");
    kt_context_free(ctx);
    if (!available)
        cr_skip("the locale de_DE.UTF-8 is not installed");
}

enum {
    MOST_VALUES = 40
};

/* The sum of squares about each label's mean. */
static double cost_of(const double *values, const uint32_t *labels, size_t first, size_t end) {
    double sums[MOST_VALUES] = {0}, sizes[MOST_VALUES] = {0}, cost = 0;
    for (size_t i = first; i < end; i++) {
        sums[labels[i]] += values[i];
        sizes[labels[i]]++;
    }
    for (size_t i = first; i < end; i++)
        cost += pow(values[i] - sums[labels[i]] / sizes[labels[i]], 2);
    return cost;
}

/* Trials take turns: even spacing, whole numbers with ties, and random reals. */
static double next_gap(size_t trial, uint64_t *state) {
    if (trial % 3 == 0)
        return 1;
    if (trial % 3 == 1)
        return (double)kt_random_below(state, 3);
    return kt_random_unit(state);
}

/* Evenly spaced values make the best costs collinear in k, which no price can separate. */
Test(api, kmeans_reaches_the_optimum_of_the_plain_recurrence) {
    kt_context *ctx = context_with(1);
    uint64_t state = 1;
    for (size_t trial = 0; trial < 60; trial++) {
        size_t count = 1 + kt_random_below(&state, MOST_VALUES), distinct = 1;
        double values[MOST_VALUES] = {0}, best[MOST_VALUES + 1];
        uint32_t labels[MOST_VALUES], together[MOST_VALUES] = {0};
        for (size_t i = 1; i < count; i++) {
            values[i] = values[i - 1] + next_gap(trial, &state);
            if (values[i] > values[i - 1])
                distinct++;
        }
        /* best[end] is the least cost of the first `end` values in k clusters, from k = 0. */
        for (size_t end = 0; end <= count; end++)
            best[end] = end ? INFINITY : 0;
        for (size_t k = 1; k <= count; k++) {
            for (size_t end = count; end; end--)
                for (size_t first = 0; first < end; first++)
                    best[end] =
                        fmin(best[end], best[first] + cost_of(values, together, first, end));
            cr_assert(kt_kmeans_1d(ctx, values, count, k, labels));
            cr_assert_float_eq(cost_of(values, labels, 0, count), best[count], 1e-9,
                               "trial %zu, k = %zu", trial, k);
            cr_assert_eq(labels[count - 1] + 1, kt_min(k, distinct));
        }
    }
    kt_context_free(ctx);
}

Test(api, presets_features_and_stability_in_memory) {
    generate("graph", (kt_generate_options){.model = "pa", .nodes = 300});
    kt_context *ctx = context_with(2);
    kt_run_options options = default_run();
    kt_cluster_options clustering = default_clustering();
    cr_assert_not(kt_preset("role", &options, &clustering));
    cr_assert(kt_preset("roles", &options, &clustering));
    options.cluster = &clustering;
    options.stability = 2;
    options.null_graphs = 3;
    kt_graph *graph;
    kt_result *result, *again;
    assert_ok(ctx, kt_graph_read(ctx, "graph", NULL, &graph));
    assert_ok(ctx, kt_run_in_memory(ctx, graph, &options, &result));
    assert_ok(ctx, kt_result_save(ctx, result, "saved", NULL));
    assert_ok(ctx, kt_run(ctx, "graph", "direct", &options));
    cr_assert_eq(content_hash("saved"), content_hash("direct"));
    kt_result_close(result);

    /* An opened result works its table out again, from clusters that are no cut. */
    assert_ok(ctx, kt_result_open(ctx, "direct", &result));
    assert_ok(ctx, kt_result_save(ctx, result, "copied", NULL));
    cr_assert_eq(content_hash("copied"), content_hash("direct"));

    double rows[2 * 64];
    size_t columns = kt_result_columns(result);
    cr_assert_leq(columns, KT_COUNT_OF(rows) / 2);
    assert_ok(ctx, kt_result_features(ctx, result, 298, 2, rows));
    double degree_over_mean = 4 * 300 / kt_result_number(result, "entries"); /* of the last node */
    cr_assert_float_eq(rows[columns + 1], asinh(degree_over_mean / clustering.asinh), 1e-12);
    cr_assert_eq(kt_result_features(ctx, result, 299, 2, rows), KT_ERROR_ARGUMENT);

    const kt_cluster_table *table;
    const double *values;
    assert_ok(ctx, kt_result_cluster_table(ctx, result, &table));
    cr_assert_eq(table->stability[0], kt_result_number(result, "largest_clusters.0.stability"));
    clustering.clusters = 3;
    assert_ok(ctx, kt_cluster_in_memory(ctx, result, &clustering, &again));
    assert_ok(ctx, kt_result_cluster_table(ctx, again, &table));
    cr_assert_null(table->stability);
    cr_assert_eq(kt_result_values(ctx, again, "stability", &values), KT_ERROR_ARGUMENT);
    assert_ok(ctx, kt_result_values(ctx, again, "delta_p", &values));
    assert_ok(ctx, kt_result_values(ctx, result, "stability", &values));
    kt_result_close(again);
    kt_result_close(result);
    kt_graph_free(graph);
    kt_context_free(ctx);
}
