#include "report/view/tree_rows.h"

#include "base/memory.h"
#include "cluster/linkage_matrix.h"

/* Of all the room, about the least that a cluster with a colour gets. */
static const double LEAST_SHARE = 0.025;

static double sum_of_roots(const kt_cut *cut) {
    double sum = 0;
    for (size_t cluster = 1; cluster <= cut->count; cluster++)
        sum += sqrt((double)kt_group_size(&cut->members, cluster));
    return sum;
}

/* In arbitrary units. `least` is for the whole of a cluster. */
static double room_of_node(const kt_view *view, size_t node, double least) {
    if (view->record->nodes <= KT_MOST_SLOTS)
        return 1;
    size_t cluster = view->cut.labels[node];
    double size = (double)kt_group_size(&view->cut.members, cluster);
    return fmax(sqrt(size), cluster <= KT_COLORS ? least : 0) / size;
}

/* Each slot goes to the node whose room holds its middle. */
static void deal_slots(const kt_view *view, kt_tree_rows *tree) {
    size_t nodes = view->record->nodes;
    double least = LEAST_SHARE * sum_of_roots(&view->cut);
    double total = 0, above = 0;
    for (size_t i = 0; i < nodes; i++)
        total += room_of_node(view, tree->leaves[i], least);
    size_t dealt = 0;
    uint32_t join = 0; /* the rows of a linkage ascend, so the last of them joins a stretch */
    for (size_t i = 0; i < nodes; i++) {
        uint32_t node = tree->leaves[i];
        double room = room_of_node(view, node, least);
        above += room;
        join = (uint32_t)kt_max(join, tree->joins[i]);
        tree->depths[node] = (float)((above - room / 2) / total);
        size_t end = (size_t)lround(above / total * (double)tree->slots);
        if (end == dealt)
            continue;
        tree->rows[tree->row_count++] =
            (kt_tree_row){.node = node, .join = join, .first = dealt, .end = end};
        dealt = end;
        join = 0;
    }
}

bool kt_choose_tree_rows(kt_view *view) {
    kt_context *ctx = view->ctx;
    kt_tree_rows *tree = &view->tree;
    size_t nodes = view->record->nodes;
    tree->slots = kt_min(nodes, KT_MOST_SLOTS);
    KT_TRY(KT_NEW_ZEROED(ctx, tree->leaves, nodes));
    KT_TRY(KT_NEW_ZEROED(ctx, tree->joins, nodes));
    KT_TRY(KT_NEW_ZEROED(ctx, tree->depths, nodes));
    KT_TRY(KT_NEW(ctx, tree->rows, tree->slots));
    KT_TRY(kt_order_leaves(ctx, view->result->linkage, nodes, tree->leaves, tree->joins));
    deal_slots(view, tree);
    return true;
}

void kt_tree_rows_free(kt_tree_rows *tree) {
    free(tree->leaves);
    free(tree->joins);
    free(tree->depths);
    free(tree->rows);
    *tree = (kt_tree_rows){0};
}
