#include "stages/cost.h"

#include "base/memory.h"
#include "cluster/by_passes.h"
#include "stages/settings.h"

#include <math.h>

enum {
    USUAL_AXES = 40,
    PROGRAM_BYTES = 30 << 20 /* the code of kt and its libraries, and their own buffers */
};

typedef struct {
    double nodes, entries, name_bytes, columns, threads;
    double weight_factor;
    double for_passes; /* the bytes that those take, if the points fill their axes */
    bool is_directed, is_reversed, is_clustered, has_centrality;
} run_size;

static double memory_to_cluster(run_size size, double axes) {
    double n = size.nodes, s = size.columns;
    double standardising =
        (8 * axes + 50) * n + 2e6 * s * fmin(1, n / 262144) + (2e3 * s + 32 * s * s) * size.threads;
    return fmax(standardising, (310 + 12 * axes) * n + (axes > USUAL_AXES ? size.for_passes : 0));
}

static size_t most_axes(size_t columns) {
    return kt_stride_of(columns + 1);
}

double kt_most_memory_to_cluster(const kt_context *ctx, const kt_record *record) {
    double nodes = (double)record->nodes;
    run_size size = {.nodes = nodes,
                     .columns = (double)record->columns,
                     .threads = ctx->threads,
                     .for_passes =
                         kt_most_memory_for_passes(record->options.cluster.linkage, nodes)};
    return memory_to_cluster(size, (double)most_axes(record->columns));
}

static double peak_memory(run_size size, double axes) {
    double n = size.nodes, e = size.entries * size.weight_factor, t = size.threads;
    double reading = (size.is_directed ? 16 : 12) * e + 20 * n + 3 * size.name_bytes;
    /* The graph stays while its reverse is built. */
    double reversing = size.is_reversed ? 24 * e + 40 * n : 0;
    double iterating = (size.is_reversed ? 16 : 8) * e + 52 * n + 12e6 * t;
    /* A copy of the largest component, its transpose, and its weights once they are scaled. */
    if (size.has_centrality)
        iterating += 310 * n + (size.is_directed ? 16 : 8) * e + 8 * (e - size.entries);
    double clustering = size.is_clustered ? memory_to_cluster(size, axes) : 0;
    return PROGRAM_BYTES + size.name_bytes +
           fmax(fmax(reading, reversing), fmax(iterating, clustering));
}

static double disk(run_size size, double axes) {
    double wiring = 4 * size.nodes + (size.is_directed ? 4 : 2) * size.entries;
    return (8 * size.columns + 130 + (size.is_clustered ? 8 * axes : 0)) * size.nodes + wiring +
           2 * size.name_bytes;
}

kt_cost kt_cost_of_run(const kt_context *ctx, const kt_graph *graph, const kt_run_options *run) {
    kt_direction direction = kt_direction_on(graph->directed, run->direction);
    size_t parts = (size_t)__builtin_popcount(run->operators) * (direction == KT_BOTH ? 2 : 1);
    size_t columns = parts * (run->max_iterations + 1);
    const kt_names *names = &graph->names;
    run_size size = {
        .nodes = (double)graph->nodes,
        .entries = (double)graph->tally.entries,
        .name_bytes = (double)(names->starts ? names->starts[graph->nodes] + 8 * graph->nodes : 0),
        .columns = (double)columns,
        .threads = ctx->threads,
        .weight_factor = graph->weighted ? 2 : 1,
        .for_passes = run->cluster
                          ? kt_most_memory_for_passes(run->cluster->linkage, (double)graph->nodes)
                          : 0,
        .is_directed = graph->directed,
        .is_reversed = graph->directed && direction != KT_OUT,
        .is_clustered = !run->no_cluster,
        .has_centrality = run->centrality};
    size_t all_axes = most_axes(columns);
    /* Negative weights spread the trajectories over all the axes. */
    size_t usual_axes = graph->tally.negative ? all_axes : kt_min(all_axes, USUAL_AXES * parts);
    return (kt_cost){.columns = columns,
                     .usual_memory = peak_memory(size, (double)usual_axes),
                     .most_memory = peak_memory(size, (double)all_axes),
                     .usual_disk = disk(size, (double)usual_axes),
                     .most_disk = disk(size, (double)all_axes)};
}
