/* Where distances tie, two right programs can give different trees. So these tests replay the
 * merges against a brute-force matrix: each must join a closest pair, at its true height. */
#include "support.h"

#include "search/kernels.h"

#include <math.h>
#include <stdio.h>

SUITE(linkage);

static const double EXACT = 1e-11; /* as docs/clustering.md states */

/* Returns whether the row is flat. */
static bool standardize(double *row, size_t columns) {
    long double mean = 0, squares = 0;
    for (size_t j = 0; j < columns; j++)
        mean += (long double)row[j] / (long double)columns;
    for (size_t j = 0; j < columns; j++)
        squares += (row[j] - mean) * (row[j] - mean);
    bool flat = sqrtl(squares) <= 1e-12 * fabsl(mean);
    for (size_t j = 0; j < columns; j++)
        row[j] = flat ? 0 : (double)((row[j] - mean) / sqrtl(squares));
    return flat;
}

/* The matrix of 1 − r. The caller frees it. */
static double *distances_of(kt_context *ctx, kt_result *result) {
    size_t nodes = kt_result_nodes(result), columns = kt_result_columns(result);
    double *rows = calloc(nodes * columns, sizeof *rows);
    bool *flat = calloc(nodes, sizeof *flat);
    double *distances = calloc(nodes * nodes, sizeof *distances);
    assert_ok(ctx, kt_result_trajectories(ctx, result, 0, nodes, rows));
    for (size_t i = 0; i < nodes; i++) {
        flat[i] = standardize(rows + i * columns, columns);
        for (size_t k = 0; k < i; k++) {
            double sum = flat[i] == flat[k] ? 0 : 1; /* a flat row is 1 on an axis of its own */
            for (size_t j = 0; j < columns; j++)
                sum += pow(rows[i * columns + j] - rows[k * columns + j], 2);
            distances[i * nodes + k] = sum / 2;
            distances[k * nodes + i] = sum / 2;
        }
    }
    free(rows);
    free(flat);
    return distances;
}

/* The clusters alive during a replay. Each has the row, and the column, of one of its nodes. */
typedef struct {
    kt_linkage linkage;
    size_t nodes;
    double *distances; /* [row][row] */
    double *sizes;     /* by row; 0 once its cluster is merged away */
    size_t *row_of;    /* by a cluster's number in the tree */
} clusters;

static double distance_between(const clusters *c, size_t a, size_t b) {
    return c->distances[a * c->nodes + b];
}

static double least_distance(const clusters *c) {
    double least = INFINITY;
    for (size_t a = 0; a < c->nodes; a++) {
        if (c->sizes[a] == 0)
            continue;
        for (size_t b = 0; b < a; b++)
            if (c->sizes[b] > 0 && distance_between(c, a, b) < least)
                least = distance_between(c, a, b);
    }
    return least;
}

/* From the merge of `a` and `b` to `other`, by Lance and Williams's formulas. */
static double merged_distance(const clusters *c, size_t a, size_t b, size_t other) {
    double to_a = distance_between(c, a, other), to_b = distance_between(c, b, other);
    double in_a = c->sizes[a], in_b = c->sizes[b], in_other = c->sizes[other];
    if (c->linkage == KT_AVERAGE)
        return (in_a * to_a + in_b * to_b) / (in_a + in_b);
    if (c->linkage == KT_WARD) {
        double sum = (in_a + in_other) * to_a + (in_b + in_other) * to_b;
        return (sum - in_other * distance_between(c, a, b)) / (in_a + in_b + in_other);
    }
    return c->linkage == KT_COMPLETE ? fmax(to_a, to_b) : fmin(to_a, to_b);
}

static bool is_right(const clusters *c, size_t a, size_t b, double height, double size) {
    if (a == b || c->sizes[a] == 0 || c->sizes[b] == 0 || size != c->sizes[a] + c->sizes[b])
        return false;
    double between = distance_between(c, a, b);
    return between <= least_distance(c) + EXACT && fabs(height - between) <= EXACT;
}

static void merge_rows(const clusters *c, size_t a, size_t b) {
    for (size_t other = 0; other < c->nodes; other++) {
        if (other == a || other == b)
            continue;
        double distance = merged_distance(c, a, b, other);
        c->distances[a * c->nodes + other] = distance;
        c->distances[other * c->nodes + a] = distance;
    }
    c->sizes[a] += c->sizes[b];
    c->sizes[b] = 0;
}

/* How many merges are right before the first wrong one. It overwrites the distances. */
static size_t replay(const double *tree, double *distances, size_t nodes, kt_linkage linkage) {
    clusters c = {.linkage = linkage,
                  .nodes = nodes,
                  .distances = distances,
                  .sizes = calloc(nodes, sizeof(double)),
                  .row_of = calloc(2 * nodes, sizeof(size_t))};
    for (size_t node = 0; node < nodes; node++) {
        c.row_of[node] = node;
        c.sizes[node] = 1;
    }
    size_t step = 0;
    for (; step + 1 < nodes; step++) {
        const double *merge = tree + 4 * step; /* its two sides, its height and its size */
        size_t a = c.row_of[(size_t)merge[0]], b = c.row_of[(size_t)merge[1]];
        if (!is_right(&c, a, b, merge[2], merge[3]))
            break;
        merge_rows(&c, a, b);
        c.row_of[nodes + step] = a;
    }
    free(c.row_of);
    free(c.sizes);
    return step;
}

static size_t right_merges(kt_context *ctx, kt_linkage made_by, kt_linkage checked_as) {
    kt_cluster_options clustering = default_clustering();
    kt_run_options options = default_run();
    clustering.linkage = made_by;
    options.cluster = &clustering;
    options.max_iterations = 30;
    kt_result *result;
    const double *tree;
    assert_ok(ctx, kt_run(ctx, "graph", "result", &options));
    assert_ok(ctx, kt_result_open(ctx, "result", &result));
    assert_ok(ctx, kt_result_linkage(ctx, result, &tree));
    double *distances = distances_of(ctx, result);
    size_t right = replay(tree, distances, kt_result_nodes(result), checked_as);
    free(distances);
    kt_result_close(result);
    return right;
}

static void check_all_linkages(size_t nodes) {
    kt_context *ctx = context_with(2);
    for (ctx->search = KT_SEARCH_KD_TREE; ctx->search <= KT_SEARCH_TILES; ctx->search++)
        for (kt_linkage linkage = KT_COMPLETE; linkage <= KT_WARD; linkage++)
            cr_assert_eq(right_merges(ctx, linkage, linkage), nodes - 1, "linkage %d, search %d",
                         linkage, ctx->search);
    kt_context_free(ctx);
}

static void check_model(kt_generate_options options) {
    generate("graph", options);
    check_all_linkages(options.nodes);
}

Test(linkage, the_checker_finds_a_wrong_tree) {
    generate("graph", (kt_generate_options){.model = "pa", .nodes = 200});
    kt_context *ctx = context_with(1);
    cr_assert_lt(right_merges(ctx, KT_AVERAGE, KT_COMPLETE), 199);
    kt_context_free(ctx);
}

Test(linkage, trees) {
    check_model((kt_generate_options){.model = "tree", .nodes = 400});
    check_model((kt_generate_options){
        .model = "tree", .nodes = 364, .edges_per_node = 3, .directed = true});
    check_model((kt_generate_options){.model = "pa", .nodes = 450, .edges_per_node = 1});
}

Test(linkage, grids_and_paths) {
    check_model((kt_generate_options){.model = "grid", .nodes = 441});
    check_model((kt_generate_options){.model = "grid", .nodes = 430, .width = 17});
    check_model((kt_generate_options){.model = "grid", .nodes = 300, .width = 1});
}

Test(linkage, stars_and_regular_graphs) {
    check_model((kt_generate_options){.model = "tree", .nodes = 300, .edges_per_node = 299});
    check_model((kt_generate_options){.model = "cycle", .nodes = 300});
    check_model((kt_generate_options){.model = "pa", .nodes = 40, .edges_per_node = 39});
    check_model((kt_generate_options){.model = "er", .nodes = 450, .edges_per_node = 0.6});
}

Test(linkage, signed_graphs) {
    check_model((kt_generate_options){
        .model = "er", .nodes = 450, .directed = true, .least_weight = -1, .greatest_weight = 1});
}

/* Loops of steadily growing weight put the trajectories along a curve with steadily growing gaps,
 * where a round finds only one reciprocal pair. */
static void write_curve(size_t nodes) {
    FILE *file = fopen("graph", "w");
    for (size_t i = 1; i <= nodes; i++)
        fprintf(file, "%zu %zu %.17g\n", 2 * i, 2 * i,
                0.2 + 0.5 * pow((double)i / (double)nodes, 2));
    fclose(file);
}

Test(linkage, a_curve) {
    write_curve(700);
    check_all_linkages(700);
}

static uint64_t result_with(size_t kernel_rank, int search, kt_linkage linkage) {
    kt_context *ctx = context_with(2);
    kt_cluster_options clustering = default_clustering();
    kt_run_options options = default_run();
    ctx->kernel_rank = kernel_rank;
    ctx->search = search;
    clustering.linkage = linkage;
    options.cluster = &clustering;
    options.max_iterations = 40;
    uint64_t hash = hash_of_run(ctx, &options, 5);
    kt_context_free(ctx);
    return hash;
}

static void check_same_either_way(void) {
    for (kt_linkage linkage = KT_COMPLETE; linkage <= KT_WARD; linkage++) {
        uint64_t expected = result_with(0, KT_SEARCH_AUTO, linkage);
        for (size_t rank = 0; kt_kernels_available(rank); rank++)
            for (int search = KT_SEARCH_KD_TREE; search <= KT_SEARCH_TILES; search++)
                cr_assert_eq(result_with(rank, search, linkage), expected,
                             "%s, search %d, linkage %d", kt_kernels_available(rank)->name, search,
                             linkage);
    }
}

Test(linkage, kd_tree_and_tiles_agree_in_many_dimensions) {
    generate("graph", (kt_generate_options){.model = "cycle",
                                            .nodes = 900,
                                            .directed = true,
                                            .least_weight = 0.8,
                                            .greatest_weight = 1.2});
    check_same_either_way();
}

Test(linkage, kd_tree_and_tiles_agree_on_ties) {
    generate("graph", (kt_generate_options){.model = "grid", .nodes = 1200, .width = 30});
    check_same_either_way();
}
