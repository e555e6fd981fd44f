#include "generate/generate.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/output.h"
#include "base/sort.h"
#include "base/text.h"
#include "generate/models.h"
#include "graph/output_name.h"
#include "names/names.h"

#include <math.h>
#include <stdio.h>

enum {
    MOST_EDGES_PER_NODE = 1000000, /* keeps the count of edges far from overflow */
    EDGES_PER_BLOCK = 1 << 17,     /* a huge page of them */
    LINES_PER_BLOCK = 1 << 15      /* about a megabyte of text */
};

typedef struct {
    kt_context *ctx;
    kt_generate_options options;
    const kt_model *model;
    /* One array, which passes from the first name to the second. A drawn record's key is an edge,
     * which may be a loop or a repeat. A line's value is an edge, and its key is a hash of that. */
    kt_keyed *drawn, *lines;
    size_t drawn_count, line_count;
    uint32_t *numbers; /* of the nodes after a shuffle; or NULL */
} generator;

static bool check_nodes(kt_context *ctx, const kt_model *model, uint64_t nodes) {
    if (nodes < 2 || nodes > KT_MOST_NODES)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "%s: the nodes must number from 2 to %u",
                       model->name, KT_MOST_NODES);
    bool power_of_two = (nodes & (nodes - 1)) == 0;
    if (model->needs_power_of_two && !power_of_two)
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "%s: the nodes must number a power of two; see `--scale`", model->name);
    return true;
}

static bool check_edges_per_node(kt_context *ctx, const kt_model *model, double edges) {
    bool in_range = edges >= 0 && edges <= MOST_EDGES_PER_NODE; /* false for NaN */
    if (model->needs_whole_edges && (!in_range || edges != floor(edges)))
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "%s: the edges a node must be a whole number up to a million", model->name);
    if (!in_range)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "%s: the edges a node must be from 0 to a million",
                       model->name);
    if (edges != 0 && model->default_edges_per_node == 0)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "%s: this model has a fixed number of edges a node",
                       model->name);
    return true;
}

/* Also finds the model, and fills in its default. */
static bool check_options(generator *g) {
    kt_context *ctx = g->ctx;
    kt_generate_options *options = &g->options;
    g->model = kt_model_named(options->model);
    if (!g->model)
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "there is no model '%s'; choose tree, pa, rmat, er, grid or cycle",
                       options->model ? options->model : "");
    KT_TRY(check_nodes(ctx, g->model, options->nodes));
    KT_TRY(check_edges_per_node(ctx, g->model, options->edges_per_node));
    double weight_range = options->greatest_weight - options->least_weight;
    if (!isfinite(weight_range) || weight_range < 0)
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "%s: the weights must be two finite numbers, the smaller first",
                       g->model->name);
    if (options->edges_per_node == 0)
        options->edges_per_node = g->model->default_edges_per_node;
    return true;
}

/* On all threads, and between blocks a request to stop is heeded. */
static void in_blocks(const generator *g, void (*work)(const generator *g, kt_slice block)) {
#pragma omp parallel for num_threads(g->ctx->threads) schedule(dynamic)
    for (size_t first = 0; first < g->drawn_count; first += EDGES_PER_BLOCK)
        if (kt_proceed(g->ctx))
            work(g, (kt_slice){first, kt_min(g->drawn_count, first + EDGES_PER_BLOCK)});
}

static void fill_block(const generator *g, kt_slice block) {
    g->model->fill(&g->options, g->drawn, block);
}

static bool draw_edges(generator *g) {
    g->drawn_count = g->model->count(&g->options);
    double bytes_per_edge = sizeof *g->drawn + KT_SORT_BYTES;
    double bytes_per_node = sizeof(uint32_t); /* its number after a shuffle */
    KT_TRY(kt_require_memory(
        g->ctx, bytes_per_edge * (double)g->drawn_count + bytes_per_node * (double)g->options.nodes,
        "this graph"));
    KT_TRY(KT_NEW(g->ctx, g->drawn, g->drawn_count));
    if (g->model->grow)
        g->model->grow(g->ctx, &g->options, g->drawn, g->drawn_count);
    else
        in_blocks(g, fill_block);
    return kt_proceed(g->ctx);
}

/* The inside-out form of the Fisher–Yates shuffle. */
static bool shuffle_nodes(generator *g) {
    KT_TRY(KT_NEW(g->ctx, g->numbers, g->options.nodes));
    uint64_t state = ~g->options.seed; /* a stream that no edge has */
    for (size_t i = 0; i < g->options.nodes; i++) {
        KT_TRY(kt_proceed_at(g->ctx, i));
        size_t other = kt_random_below(&state, i + 1);
        if (other != i)
            g->numbers[i] = g->numbers[other];
        g->numbers[other] = (uint32_t)i;
    }
    return true;
}

/* An undirected edge is turned to run from its higher end, since a symmetric Matrix Market file
 * lists the lower triangle. */
static void renumber_and_turn(const generator *g, kt_slice block) {
    for (size_t i = block.first; i < block.end; i++) {
        kt_packed_edge edge = g->drawn[i].key;
        if (g->numbers)
            edge = kt_pack_edge(g->numbers[kt_packed_from(edge)], g->numbers[kt_packed_to(edge)]);
        kt_packed_edge turned = kt_pack_edge(kt_packed_to(edge), kt_packed_from(edge));
        g->drawn[i] = (kt_keyed){!g->options.directed && turned > edge ? turned : edge, i};
    }
}

/* Drops loops and repeats, in place. */
static void turn_edges_into_lines(generator *g) {
    const kt_keyed *drawn = g->drawn;
    kt_keyed *lines = g->drawn;
    size_t drawn_count = g->drawn_count, line_count = 0;
    kt_packed_edge previous = kt_pack_edge(0, 0); /* a loop, so no edge that is kept repeats it */
    for (size_t i = 0; i < drawn_count && kt_proceed_at(g->ctx, i); i++) {
        kt_packed_edge edge = drawn[i].key;
        if (edge != previous && kt_packed_from(edge) != kt_packed_to(edge))
            lines[line_count++] = (kt_keyed){kt_mix(edge), edge};
        previous = edge;
    }
    g->drawn = NULL;
    g->lines = lines;
    g->line_count = line_count;
}

/* It depends only on the edge and the seed, and not on the order of the lines. */
static double weight_of(const kt_generate_options *options, kt_keyed line) {
    uint64_t state = line.key + kt_mix(options->seed);
    double range = options->greatest_weight - options->least_weight;
    return options->least_weight + range * kt_random_unit(&state);
}

static void format_lines(const void *source, size_t first, size_t end, kt_text *text) {
    const generator *g = source;
    const kt_generate_options *options = &g->options;
    char separator = options->edge_list ? '\t' : ' ';
    for (size_t i = first; i < end; i++) {
        kt_packed_edge edge = g->lines[i].value;
        kt_text_integer(text, (int64_t)kt_packed_from(edge) + 1, separator);
        kt_text_integer(text, (int64_t)kt_packed_to(edge) + 1,
                        options->weighted ? separator : '\n');
        if (options->weighted)
            kt_text_real(text, weight_of(options, g->lines[i]), '\n');
    }
}

static bool write_header(const generator *g, kt_output *output) {
    const kt_generate_options *options = &g->options;
    size_t nodes = options->nodes;
    char origin[128], header[256]; /* ample for a few words and five numbers */
    snprintf(origin, sizeof origin, "kt-gen %s, %zu nodes, seed %llu", g->model->name, nodes,
             (unsigned long long)options->seed);
    if (options->edge_list)
        snprintf(header, sizeof header, "# %s graph: %s\n",
                 options->directed ? "Directed" : "Undirected", origin);
    else
        snprintf(header, sizeof header,
                 "%%%%MatrixMarket matrix coordinate %s %s\n%% %s\n%zu %zu %zu\n",
                 options->weighted ? "real" : "pattern",
                 options->directed ? "general" : "symmetric", origin, nodes, nodes, g->line_count);
    return kt_output_string(output, header);
}

static bool write_lines(const generator *g, const char *path, kt_output *output) {
    KT_TRY(kt_output_open(g->ctx, path, output));
    KT_TRY(write_header(g, output));
    return kt_output_rows(output, g->line_count, LINES_PER_BLOCK, format_lines, g);
}

static bool generate(generator *g, const char *path) {
    KT_TRY(check_options(g));
    kt_warn_of_output_name(g->ctx, path, g->options.edge_list);
    KT_TRY(draw_edges(g));
    if (g->options.shuffle)
        KT_TRY(shuffle_nodes(g));
    in_blocks(g, renumber_and_turn);
    KT_TRY(kt_sort(g->ctx, g->drawn, g->drawn_count)); /* which brings repeats together */
    turn_edges_into_lines(g);
    if (g->options.shuffle) /* sorting by their hashes shuffles the lines */
        KT_TRY(kt_sort(g->ctx, g->lines, g->line_count));
    kt_output output;
    write_lines(g, path, &output);
    return kt_output_close(&output);
}

bool kt_generate_graph(kt_context *ctx, const kt_generate_options *options, const char *path) {
    generator g = {.ctx = ctx, .options = *options};
    bool ok = generate(&g, path);
    free(g.drawn);
    free(g.lines);
    free(g.numbers);
    return ok;
}
