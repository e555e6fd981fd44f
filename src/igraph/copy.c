#include "igraph/copy.h"

#include "base/memory.h"

#include <math.h>

enum {
    /* For each entry and each node. An edge takes 16 bytes in the list of ends, 8 for its weight
     * and 32 in igraph's indices. The rest is an allowance for the algorithm that is then run. */
    BYTES_PER_ITEM = 120
};

typedef struct {
    uint32_t *node_of;        /* by row */
    igraph_vector_int_t ends; /* two for each edge */
} edge_list;

static bool check(kt_context *ctx, igraph_error_t code) {
    return kt_igraph_check(ctx, code, "igraph");
}

/* Returns the number of edges. An undirected edge is listed once, and not for both its entries. */
static size_t list_edges(const kt_graph *graph, const edge_list *list, double *weights) {
    const kt_rows *rows = &graph->rows;
    assert(rows->count == graph->nodes);
    size_t count = 0;
    for (size_t node = 0; node < graph->nodes; node++) {
        size_t row = graph->row_of[node];
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
            size_t other = list->node_of[rows->columns[i]];
            if (!graph->directed && other < node)
                continue;
            double weight = kt_weight_at(rows, i);
            if (!graph->directed && other == node)
                weight /= 2; /* igraph counts a loop at both its ends */
            VECTOR(list->ends)[2 * count] = (igraph_integer_t)node;
            VECTOR(list->ends)[2 * count + 1] = (igraph_integer_t)other;
            weights[count] = weight;
            count++;
        }
    }
    return count;
}

/* Louvain multiplies weights together, so they are brought near 1. Equal weights become exactly 1,
 * and others change by a power of two, so that no tie is broken differently. */
static void scale_to_one(const kt_graph *graph, igraph_vector_t *weights) {
    const kt_rows *rows = &graph->rows;
    double largest = 0, smallest = INFINITY;
    for (size_t i = 0; i < graph->tally.entries; i++) {
        largest = fmax(largest, fabs(kt_weight_at(rows, i)));
        smallest = fmin(smallest, fabs(kt_weight_at(rows, i)));
    }
    double unit = smallest == largest ? largest : ldexp(1, ilogb(largest));
    for (igraph_integer_t edge = 0; edge < igraph_vector_size(weights); edge++)
        VECTOR(*weights)[edge] /= unit;
}

static bool copy_graph(kt_context *ctx, const kt_graph *graph, edge_list *list, kt_igraph *copy) {
    size_t entries = graph->tally.entries;
    KT_TRY(kt_require_memory(ctx, BYTES_PER_ITEM * (double)(entries + graph->nodes),
                             "igraph's copy of the graph"));
    list->node_of = kt_graph_nodes_by_row(ctx, graph);
    KT_TRY(list->node_of);
    KT_TRY(check(ctx, igraph_vector_int_init(&list->ends, 2 * (igraph_integer_t)entries)));
    KT_TRY(check(ctx, igraph_vector_init(&copy->weights, (igraph_integer_t)entries)));
    igraph_integer_t edges = (igraph_integer_t)list_edges(graph, list, VECTOR(copy->weights));
    KT_TRY(check(ctx, igraph_vector_resize(&copy->weights, edges)));
    scale_to_one(graph, &copy->weights);
    KT_TRY(check(ctx, igraph_vector_int_resize(&list->ends, 2 * edges)));
    igraph_integer_t nodes = (igraph_integer_t)graph->nodes;
    KT_TRY(check(ctx, igraph_create(&copy->graph, &list->ends, nodes, IGRAPH_UNDIRECTED)));
    copy->has_graph = true;
    return true;
}

static bool seed_random(kt_context *ctx, uint64_t seed, kt_igraph *copy) {
    KT_TRY(check(ctx, igraph_rng_init(&copy->random, &igraph_rngtype_pcg32)));
    copy->has_random = true;
    igraph_rng_seed(&copy->random, seed);
#if IGRAPH_VERSION_MAJOR == 0
    /* It keeps its default generator by value, so a pointer to that would save nothing. */
    copy->saved_by_value = *igraph_rng_default();
    copy->saved_random = &copy->saved_by_value;
#else
    copy->saved_random = igraph_rng_default();
#endif
    igraph_rng_set_default(&copy->random);
    return true;
}

bool kt_igraph_open(kt_context *ctx, const kt_graph *graph, uint64_t seed, kt_igraph *copy) {
    *copy = (kt_igraph){0};
    kt_igraph_begin(ctx);
    KT_TRY(seed_random(ctx, seed, copy));
    edge_list list = {0};
    bool ok = copy_graph(ctx, graph, &list, copy);
    free(list.node_of);
    igraph_vector_int_destroy(&list.ends);
    return ok;
}

bool kt_igraph_open_edges(kt_context *ctx, size_t nodes, const kt_edge *edges, size_t count,
                          uint64_t seed, kt_igraph *copy) {
    *copy = (kt_igraph){0};
    kt_igraph_begin(ctx);
    KT_TRY(seed_random(ctx, seed, copy));
    igraph_vector_int_t ends;
    KT_TRY(check(ctx, igraph_vector_int_init(&ends, 2 * (igraph_integer_t)count)));
    for (size_t i = 0; i < count; i++) {
        VECTOR(ends)[2 * i] = edges[i].from;
        VECTOR(ends)[2 * i + 1] = edges[i].to;
    }
    copy->has_graph =
        check(ctx, igraph_create(&copy->graph, &ends, (igraph_integer_t)nodes, IGRAPH_UNDIRECTED));
    igraph_vector_int_destroy(&ends);
    return copy->has_graph;
}

void kt_igraph_close(kt_igraph *copy) {
    if (copy->has_graph)
        igraph_destroy(&copy->graph);
    igraph_vector_destroy(&copy->weights); /* safe on a zeroed vector */
    if (copy->has_random) {
        igraph_rng_set_default(copy->saved_random);
        igraph_rng_destroy(&copy->random);
    }
    kt_igraph_end();
}
