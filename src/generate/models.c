/* The random models are those of Erdős and Rényi; of Chakrabarti, Zhan and Faloutsos, "R-MAT: A
 * Recursive Model for Graph Mining" (2004); and of Barabási and Albert, "Emergence of Scaling in
 * Random Networks" (1999). */
#include "generate/models.h"

#include "base/hash.h"

#include <math.h>

static kt_keyed edge(uint64_t from, uint64_t to) {
    return (kt_keyed){kt_pack_edge(from, to), 0};
}

/* Each edge has a random stream of its own, so that the threads do not change the graph. */
static uint64_t stream_of(const kt_generate_options *options, size_t index) {
    return kt_mix(kt_mix(options->seed) + index);
}

static size_t count_tree(const kt_generate_options *options) {
    return options->nodes - 1;
}

/* The nodes are numbered level by level. */
static void fill_tree(const kt_generate_options *options, kt_keyed *edges, kt_slice part) {
    size_t children = (size_t)options->edges_per_node;
    for (size_t i = part.first; i < part.end; i++)
        edges[i] = edge(i / children, i + 1);
}

static size_t count_cycle(const kt_generate_options *options) {
    return options->nodes;
}

static void fill_cycle(const kt_generate_options *options, kt_keyed *edges, kt_slice part) {
    for (size_t i = part.first; i < part.end; i++)
        edges[i] = edge(i, (i + 1) % options->nodes);
}

static size_t count_grid(const kt_generate_options *options) {
    return 2 * options->nodes;
}

/* Each node has an edge to the right and one down. At a border it is a loop, and so is dropped. */
static void fill_grid(const kt_generate_options *options, kt_keyed *edges, kt_slice part) {
    size_t nodes = options->nodes;
    size_t width = options->width ? options->width : (size_t)ceil(sqrt((double)nodes));
    for (size_t node = part.first / 2; node < part.end / 2; node++) {
        size_t right = node + 1, below = node + width;
        bool has_right = right % width != 0 && right < nodes;
        edges[2 * node] = edge(node, has_right ? right : node);
        edges[2 * node + 1] = edge(node, below < nodes ? below : node);
    }
}

static size_t count_as_asked(const kt_generate_options *options) {
    return (size_t)llround((double)options->nodes * options->edges_per_node);
}

static void fill_erdos_renyi(const kt_generate_options *options, kt_keyed *edges, kt_slice part) {
    for (size_t i = part.first; i < part.end; i++) {
        uint64_t state = stream_of(options, i);
        uint64_t from = kt_random_below(&state, options->nodes);
        uint64_t to = kt_random_below(&state, options->nodes);
        edges[i] = edge(from, to);
    }
}

/* An edge picks a quadrant of the matrix, then a quadrant of that, and so on, which gives one bit
 * of each end at a time. The chances are Graph500's: 0.57 and 0.19 above, 0.19 and 0.05 below. */
static void fill_rmat(const kt_generate_options *options, kt_keyed *edges, kt_slice part) {
    /* The least draw for each quadrant after the upper left. */
    const double upper_right = 0.57, lower_left = 0.76, lower_right = 0.95;
    for (size_t i = part.first; i < part.end; i++) {
        uint64_t state = stream_of(options, i), from = 0, to = 0;
        for (uint64_t size = 1; size < options->nodes; size *= 2) {
            /* No branches, since draws cannot be predicted. Each threshold changes the side. */
            double draw = kt_random_unit(&state);
            bool lower = draw >= lower_left;
            bool right = (draw >= upper_right) ^ lower ^ (draw >= lower_right);
            from = 2 * from + lower;
            to = 2 * to + right;
        }
        edges[i] = edge(from, to);
    }
}

/* Node i has min(i, links) edges to earlier nodes. */
static size_t count_preferential(const kt_generate_options *options) {
    size_t links = kt_min((size_t)options->edges_per_node, options->nodes - 1);
    return links * (options->nodes - 1) - links * (links - 1) / 2;
}

/* A random end of a random edge is a node drawn in proportion to its degree. */
static uint32_t draw_by_degree(uint64_t *state, const kt_keyed *edges, size_t count) {
    uint64_t end = kt_random_below(state, 2 * count);
    kt_packed_edge drawn = edges[end / 2].key;
    return end % 2 ? kt_packed_from(drawn) : kt_packed_to(drawn);
}

static bool links_to(const kt_keyed *edges, size_t count, uint32_t target) {
    for (size_t i = 0; i < count; i++)
        if (kt_packed_to(edges[i].key) == target)
            return true;
    return false;
}

/* Preferential attachment. Each node depends on all before it, so this runs on one thread. */
static void grow_preferentially(kt_context *ctx, const kt_generate_options *options,
                                kt_keyed *edges, size_t count) {
    size_t links = (size_t)options->edges_per_node;
    uint64_t state = stream_of(options, 0);
    size_t made = 0;
    for (size_t node = 1; made < count && kt_proceed(ctx); node++) {
        if (node <= links) { /* there are too few earlier nodes to choose among */
            for (size_t target = 0; target < node; target++)
                edges[made++] = edge(node, target);
            continue;
        }
        size_t earlier = made;
        while (made < earlier + links && kt_proceed_at(ctx, made)) {
            uint32_t target = draw_by_degree(&state, edges, earlier);
            if (!links_to(edges + earlier, made - earlier, target))
                edges[made++] = edge(node, target);
        }
    }
    assert(made == count || ctx->status != KT_OK);
}

static const kt_model MODELS[] = {
    {.name = "tree",
     .default_edges_per_node = 2,
     .needs_whole_edges = true,
     .count = count_tree,
     .fill = fill_tree},
    {.name = "pa",
     .default_edges_per_node = 4,
     .needs_whole_edges = true,
     .count = count_preferential,
     .grow = grow_preferentially},
    {.name = "rmat",
     .default_edges_per_node = 8,
     .needs_power_of_two = true,
     .count = count_as_asked,
     .fill = fill_rmat},
    {.name = "er", .default_edges_per_node = 4, .count = count_as_asked, .fill = fill_erdos_renyi},
    {.name = "grid", .count = count_grid, .fill = fill_grid},
    {.name = "cycle", .count = count_cycle, .fill = fill_cycle},
};

const kt_model *kt_model_named(const char *name) {
    if (!name)
        return NULL;
    for (size_t i = 0; i < KT_COUNT_OF(MODELS); i++)
        if (!strcmp(MODELS[i].name, name))
            return &MODELS[i];
    return NULL;
}
