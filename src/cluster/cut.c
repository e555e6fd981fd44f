#include "cluster/cut.h"

#include "base/memory.h"
#include "cluster/labels.h"
#include "cluster/linkage_matrix.h"

#include <string.h>

enum {
    BYTES_A_NODE = 42, /* a label of 4, and 38 while it is grouped */
    BYTES_A_CLUSTER =
        36, /* a height of 8, a root of 4, a group's start of 4, and 20 while it is numbered */
    WORTH_A_TASK = 4096, /* nodes to label */
    ROOT_TURNS = 1024    /* among which the threads share the clusters */
};

size_t kt_clusters_at(const double *linkage, size_t nodes, double height) {
    size_t made = 0, at_most = nodes - 1;
    while (made < at_most) {
        size_t middle = (made + at_most) / 2;
        if (kt_linkage_height(linkage, middle) <= height)
            made = middle + 1;
        else
            at_most = middle;
    }
    return nodes - made;
}

typedef struct {
    const double *linkage;
    size_t nodes;
    uint32_t *roots; /* the clusters of the cut, by their numbers in the matrix */
    kt_cut *cut;
} cutter;

/* The roots are the sides of the undone merges that are not themselves undone. */
static void find_roots(const cutter *c) {
    size_t count = c->cut->count, found = 0;
    size_t first_undone_row = c->nodes - count, first_undone = c->nodes + first_undone_row;
    c->roots[0] = (uint32_t)(2 * c->nodes - 2); /* the whole tree, if nothing is undone */
    for (size_t row = first_undone_row; row + 1 < c->nodes; row++)
        for (size_t side = 0; side < 2; side++) {
            size_t cluster = kt_linkage_side(c->linkage, row, side);
            /* A matrix from a damaged file could have too many. */
            if (cluster < first_undone && found < count)
                c->roots[found++] = (uint32_t)cluster;
        }
}

static size_t size_of(const cutter *c, size_t cluster) {
    return kt_linkage_size(c->linkage, c->nodes, cluster);
}

/* It recurses into the smaller side only, which keeps the depth logarithmic even in a chain. */
static void label_nodes(const cutter *c, size_t cluster, uint32_t label) {
    while (cluster >= c->nodes) {
        size_t a = kt_linkage_side(c->linkage, cluster - c->nodes, 0);
        size_t b = kt_linkage_side(c->linkage, cluster - c->nodes, 1);
        bool a_is_smaller = size_of(c, a) < size_of(c, b);
        size_t smaller = a_is_smaller ? a : b;
        if (size_of(c, smaller) >= WORTH_A_TASK) {
#pragma omp task
            label_nodes(c, smaller, label);
        } else {
            label_nodes(c, smaller, label);
        }
        cluster = a_is_smaller ? b : a;
    }
    c->cut->labels[cluster] = label;
}

static void set_heights(const cutter *c) {
    for (size_t i = 0; i < c->cut->count; i++) {
        size_t root = c->roots[i];
        uint32_t label = c->cut->labels[kt_linkage_member(c->linkage, c->nodes, root)];
        c->cut->heights[label] =
            root < c->nodes ? 0 : kt_linkage_height(c->linkage, root - c->nodes);
    }
}

static bool make_cut(kt_context *ctx, cutter *c) {
    kt_cut *cut = c->cut;
    size_t nodes = c->nodes, count = cut->count;
    double needed = BYTES_A_NODE * (double)nodes + BYTES_A_CLUSTER * (double)count;
    KT_TRY(kt_require_memory(ctx, needed, "cutting the tree"));
    KT_TRY(KT_NEW_ZEROED(ctx, cut->labels, nodes));
    KT_TRY(KT_NEW_ZEROED(ctx, cut->heights, count + 1));
    KT_TRY(KT_NEW_ZEROED(ctx, c->roots, count));
    find_roots(c);
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, count / ROOT_TURNS + 1)
    for (size_t i = 0; i < count; i++)
        label_nodes(c, c->roots[i], (uint32_t)i);
    size_t labels_in_use;
    KT_TRY(kt_number_by_size(ctx, cut->labels, nodes, &labels_in_use));
    KT_TRY(kt_groups_create(ctx, cut->labels, nodes, count + 1, &cut->members));
    set_heights(c);
    return true;
}

bool kt_cut_tree(kt_context *ctx, const double *linkage, size_t nodes, size_t count, kt_cut *cut) {
    assert(count >= 1 && count <= nodes);
    *cut = (kt_cut){.count = count};
    cutter c = {.linkage = linkage, .nodes = nodes, .cut = cut};
    bool ok = make_cut(ctx, &c);
    free(c.roots);
    return ok;
}

bool kt_cut_of_labels(kt_context *ctx, const uint32_t *labels, size_t nodes, kt_cut *cut) {
    *cut = (kt_cut){0};
    KT_TRY(kt_require_memory(ctx, BYTES_A_NODE * (double)nodes, "grouping the nodes"));
    KT_TRY(KT_NEW(ctx, cut->labels, nodes));
    memcpy(cut->labels, labels, nodes * sizeof *labels);
    KT_TRY(kt_number_by_size(ctx, cut->labels, nodes, &cut->count));
    return kt_groups_create(ctx, cut->labels, nodes, cut->count + 1, &cut->members);
}

void kt_cut_free(kt_cut *cut) {
    free(cut->labels);
    free(cut->heights);
    kt_groups_free(&cut->members);
    *cut = (kt_cut){0};
}
