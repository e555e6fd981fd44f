#include "cluster/cut.h"

#include "base/memory.h"
#include "cluster/agreement.h"

size_t kt_clusters_at(const double *linkage, size_t nodes, double height) {
    size_t made = 0;
    for (size_t high = nodes - 1; made < high;) {
        size_t middle = (made + high) / 2;
        if (linkage[4 * middle + 2] <= height)
            made = middle + 1;
        else
            high = middle;
    }
    return nodes - made;
}

typedef struct {
    const double *linkage;
    size_t nodes;
    uint32_t *labels; /* by node, numbered as the roots are found */
    uint32_t *roots;
} painter;

enum {
    WORTH_A_TASK = 4096
};

static size_t size_of(const painter *p, size_t cluster) {
    return cluster < p->nodes ? 1 : (size_t)p->linkage[4 * (cluster - p->nodes) + 3];
}

/* Recursing into the smaller side only keeps the depth logarithmic, even in a chain. */
static void paint(const painter *p, size_t cluster, uint32_t label) {
    while (cluster >= p->nodes) {
        const double *row = p->linkage + 4 * (cluster - p->nodes);
        bool first_is_smaller = size_of(p, (size_t)row[0]) < size_of(p, (size_t)row[1]);
        size_t smaller = (size_t)row[!first_is_smaller];
        if (size_of(p, smaller) >= WORTH_A_TASK) {
#pragma omp task
            paint(p, smaller, label);
        } else {
            paint(p, smaller, label);
        }
        cluster = (size_t)row[first_is_smaller];
    }
    p->labels[cluster] = label;
}

/* The roots are the sides of the undone merges that are not themselves undone. */
static void find_roots(const painter *p, size_t count) {
    size_t first_undone = 2 * p->nodes - count, found = 0;
    p->roots[0] = (uint32_t)(2 * p->nodes - 2);
    for (size_t row = p->nodes - count; row + 1 < p->nodes; row++)
        for (size_t side = 0; side < 2; side++)
            if ((size_t)p->linkage[4 * row + side] < first_undone && found < count)
                p->roots[found++] = (uint32_t)p->linkage[4 * row + side];
}

static void note_heights(const painter *p, const kt_cut *cut) {
    for (size_t c = 0; c < cut->count; c++) {
        size_t root = p->roots[c], member = root;
        while (member >= p->nodes)
            member = (size_t)p->linkage[4 * (member - p->nodes)];
        cut->heights[cut->labels[member]] =
            root < p->nodes ? 0 : p->linkage[4 * (root - p->nodes) + 2];
    }
}

bool kt_cut_tree(kt_context *ctx, const double *linkage, size_t nodes, size_t count, kt_cut *cut) {
    *cut = (kt_cut){count};
    painter p = {linkage, nodes};
    bool ok = kt_require_memory(ctx, 42 * (double)nodes + 36 * (double)count, "cutting the tree") &&
              KT_NEW_ZEROED(ctx, cut->labels, nodes) &&
              KT_NEW_ZEROED(ctx, cut->heights, count + 1) && KT_NEW_ZEROED(ctx, p.roots, count);
    if (ok) {
        p.labels = cut->labels;
        find_roots(&p, count);
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, count / 1024 + 1)
        for (size_t c = 0; c < count; c++)
            paint(&p, p.roots[c], (uint32_t)c);
    }
    size_t found;
    ok = ok && kt_number_by_size(ctx, cut->labels, nodes, &found) &&
         kt_groups_create(ctx, cut->labels, nodes, count + 1, &cut->members);
    if (ok)
        note_heights(&p, cut);
    free(p.roots);
    return ok;
}

void kt_cut_free(kt_cut *cut) {
    free(cut->labels);
    free(cut->heights);
    kt_groups_free(&cut->members);
    *cut = (kt_cut){0};
}
