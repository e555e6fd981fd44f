#include "cluster/linkage_matrix.h"

#include "base/memory.h"
#include "base/parallel.h"

enum {
    POINTS_A_TURN = 4096 /* most points have one node, and cost almost nothing */
};

/* The first rows join the nodes of each point, point by point. The merges of the points follow. */
typedef struct {
    const kt_linking *linking;
    double *linkage;
    size_t first_merge_row;
    kt_keyed *order;    /* of the merges */
    uint32_t *clusters; /* by absorbed id: the number of the cluster that the merge makes */
} matrix_builder;

static void set_row(double *linkage, size_t row, size_t a, size_t b, double height, size_t size) {
    double *cells = linkage + 4 * row;
    cells[0] = (double)kt_min(a, b);
    cells[1] = (double)kt_max(a, b);
    cells[2] = height;
    cells[3] = (double)size;
}

/* Each point before it takes one row fewer than it has nodes. */
static size_t first_row_of(const kt_linking *linking, size_t point) {
    return linking->nodes.starts[point] - point;
}

/* The nodes of a point stand in a queue. The first two in it are joined, and their cluster goes to
 * its back. That makes a balanced tree: a chain would be too deep for the recursive functions that
 * draw trees. Returns the cluster that has this place in the queue. */
static size_t queued_cluster(const kt_linking *linking, size_t point, size_t place) {
    size_t count = kt_group_size(&linking->nodes, point);
    if (place < count)
        return linking->nodes.members[linking->nodes.starts[point] + place];
    return linking->points->nodes + first_row_of(linking, point) + (place - count);
}

static void join_duplicates(const kt_linking *linking, size_t point, double *linkage) {
    size_t nodes = linking->points->nodes, count = kt_group_size(&linking->nodes, point);
    for (size_t step = 0; step + 1 < count; step++) {
        size_t a = queued_cluster(linking, point, 2 * step);
        size_t b = queued_cluster(linking, point, 2 * step + 1);
        size_t size = kt_linkage_size(linkage, nodes, a) + kt_linkage_size(linkage, nodes, b);
        set_row(linkage, first_row_of(linking, point) + step, a, b, 0, size);
    }
}

/* The number of one side of a merge, which the merge `made_by` made, or else is the point `id`. */
static size_t side_cluster(const matrix_builder *m, uint32_t id, uint32_t made_by) {
    if (made_by != KT_NO_MERGE)
        return m->clusters[made_by];
    size_t last_place = 2 * kt_group_size(&m->linking->nodes, id) - 2;
    return queued_cluster(m->linking, id, last_place);
}

/* Returns how many of the merges are above height 0. */
static size_t write_merges(const kt_context *ctx, const matrix_builder *m, size_t count,
                           kt_metric metric) {
    const kt_linking *linking = m->linking;
    size_t apart = 0;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, count)) reduction(+ : apart)
    for (size_t i = 0; i < count; i++) {
        uint32_t absorbed = kt_absorbed_id(m->order[i]);
        const kt_merge *merge = &linking->merges[absorbed];
        size_t a = side_cluster(m, absorbed, merge->made_by[0]);
        size_t b = side_cluster(m, merge->into, merge->made_by[1]);
        double height = kt_height_of(merge->distance, metric, linking->points->scale);
        set_row(m->linkage, m->first_merge_row + i, a, b, height, merge->size);
        if (height > 0)
            apart++;
    }
    return apart;
}

static bool build(matrix_builder *m, kt_metric metric, size_t *distinct) {
    kt_context *ctx = m->linking->ctx;
    const kt_points *points = m->linking->points;
    /* A node has a row of 32 bytes. A point has 16 in `order`, 18 to sort it, 4 in `clusters`. */
    double bytes = 32 * (double)points->nodes + 38 * (double)points->count;
    KT_TRY(kt_require_memory(ctx, bytes, "the tree"));
    size_t merges;
    m->order = kt_merges_in_order(m->linking, &merges);
    if (!m->order)
        return false;
    assert(merges + 1 == points->count);
    KT_TRY(KT_NEW(ctx, m->clusters, points->count));
    KT_TRY(KT_NEW(ctx, m->linkage, 4 * (points->nodes - 1)));
    /* Point i and merge i are unrelated, and only share the loop. */
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, POINTS_A_TURN)
    for (size_t i = 0; i < points->count; i++) {
        join_duplicates(m->linking, i, m->linkage);
        size_t row = m->first_merge_row + i;
        if (i < merges)
            m->clusters[kt_absorbed_id(m->order[i])] = (uint32_t)(points->nodes + row);
    }
    *distinct = 1 + write_merges(ctx, m, merges, metric);
    return true;
}

bool kt_linkage_matrix(const kt_linking *linking, kt_metric metric, double **linkage,
                       size_t *distinct) {
    matrix_builder m = {.linking = linking,
                        .first_merge_row = linking->points->nodes - linking->points->count};
    bool ok = build(&m, metric, distinct);
    *linkage = m.linkage;
    free(m.order);
    free(m.clusters);
    return ok;
}

/* A depth-first walk. A tree can be as deep as it has leaves, so the walk keeps its own stack. The
 * bound on its depth holds in any true tree, and guards against a false one. */
bool kt_order_leaves(kt_context *ctx, const double *linkage, size_t nodes, uint32_t *leaves,
                     uint32_t *joins) {
    uint32_t *stack; /* the rows whose second side is yet to be walked */
    KT_TRY(KT_NEW(ctx, stack, nodes));
    size_t depth = 0;
    size_t cluster = 2 * nodes - 2; /* the root */
    for (size_t placed = 0; placed < nodes; placed++) {
        while (cluster >= nodes && depth < nodes) {
            stack[depth++] = (uint32_t)(cluster - nodes);
            cluster = kt_linkage_side(linkage, cluster - nodes, 0);
        }
        leaves[placed] = (uint32_t)kt_min(cluster, nodes - 1);
        if (depth == 0)
            break;
        uint32_t row = stack[--depth];
        if (joins && placed + 1 < nodes)
            joins[placed + 1] = row;
        cluster = kt_linkage_side(linkage, row, 1);
    }
    free(stack);
    return true;
}
