/* Random copies of a graph. */
#include "support.h"

#include "generate/rewiring.h"
#include "generate/thinning.h"

#include <stdio.h>
#include <stdlib.h>

SUITE(copies);

enum {
    NODES = 200
};

static kt_edge_array edges_of(kt_context *ctx, kt_read_options options) {
    kt_graph *graph;
    kt_edge_array array;
    options.size = sizeof options;
    assert_ok(ctx, kt_graph_read(ctx, "graph", &options, &graph));
    cr_assert_leq(graph->nodes, NODES);
    cr_assert(kt_edge_array_create(ctx, graph, &array));
    kt_graph_free(graph);
    return array;
}

/* Fails on a repeated edge. Where the ends are interchangeable, both count as the first. */
static void count_ends(const kt_edge_array *array, const kt_edge *edges, int degrees[2][NODES]) {
    static bool seen[NODES][NODES];
    memset(seen, 0, sizeof seen);
    for (const kt_edge *edge = edges; edge < edges + array->count; edge++) {
        cr_assert_not(seen[edge->from][edge->to] ||
                      (!array->directed && seen[edge->to][edge->from]));
        seen[edge->from][edge->to] = true;
        degrees[0][edge->from]++;
        degrees[array->directed || array->has_sides][edge->to]++;
    }
}

static void check_rewiring(kt_read_options options) {
    kt_context *ctx = context_with(1);
    kt_edge_array array = edges_of(ctx, options);
    kt_edge *rewired = calloc(array.count, sizeof *rewired);
    for (uint64_t seed = 0; seed < 10; seed++) {
        size_t swaps, moved = 0;
        cr_assert(kt_rewire(ctx, &array, seed, rewired, &swaps));
        int before[2][NODES] = {{0}}, after[2][NODES] = {{0}};
        count_ends(&array, array.edges, before);
        count_ends(&array, rewired, after);
        cr_assert_arr_eq(before, after, sizeof before);
        for (size_t i = 0; i < array.count; i++) {
            kt_edge old = array.edges[i];
            cr_assert_eq(old.from == old.to, rewired[i].from == rewired[i].to);
            cr_assert(!array.directed || old.from == rewired[i].from);
            moved += old.to != rewired[i].to;
        }
        cr_assert_gt(moved, array.count * 3 / 4);
    }
    free(rewired);
    kt_edge_array_free(&array);
    kt_context_free(ctx);
}

Test(copies, rewiring_keeps_degrees_loops_and_sides) {
    FILE *file = fopen("graph", "w");
    cr_assert_not_null(file);
    for (unsigned i = 0; i < 700; i++)
        fprintf(file, "%u %u\n", i * i % 97 * (i % 5) / 4, i * 31 % 89);
    fputs("3 3\n8 8\n", file);
    cr_assert_eq(fclose(file), 0);
    check_rewiring((kt_read_options){.directed = KT_YES});
    check_rewiring((kt_read_options){.directed = KT_NO});
    check_rewiring((kt_read_options){.directed = KT_NO, .bipartite = true});
}

Test(copies, thinning_drops_each_edge_as_often) {
    write_text("graph", "1 2\n1 3\n1 4\n1 5\n1 6\n");
    kt_context *ctx = context_with(1);
    kt_edge_array array = edges_of(ctx, (kt_read_options){0});
    cr_assert_eq(kt_edges_to_drop(&array, 0), 0);
    cr_assert_eq(kt_edges_to_drop(&array, 0.01), 1);
    cr_assert_eq(kt_edges_to_drop(&array, 0.4), 2);
    cr_assert_eq(kt_edges_to_drop(&array, 0.99), 4);
    uint32_t kept[6] = {0};
    for (uint64_t seed = 0; seed < 1000; seed++) {
        kt_graph *copy = kt_thinned_graph(ctx, &array, 2, seed);
        cr_assert_not_null(copy);
        uint32_t *degrees = kt_graph_degrees(ctx, copy);
        for (size_t node = 0; node < 6; node++)
            kept[node] += degrees[node];
        free(degrees);
        kt_graph_destroy(copy);
    }
    cr_assert_eq(kept[0], 3000);
    for (size_t leaf = 1; leaf < 6; leaf++)
        cr_assert(kept[leaf] > 550 && kept[leaf] < 650, "%u", kept[leaf]);
    kt_edge_array_free(&array);
    kt_context_free(ctx);
}
