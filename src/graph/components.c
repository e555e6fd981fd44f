#include "graph/components.h"

#include "base/memory.h"

static const uint32_t UNSEEN = UINT32_MAX;

static bool is_edge(const kt_rows *rows, size_t entry) {
    return !rows->weights || rows->weights[entry] != 0;
}

/* With path halving. */
static uint32_t root_of(uint32_t *parents, uint32_t row) {
    while (parents[row] != row) {
        parents[row] = parents[parents[row]];
        row = parents[row];
    }
    return row;
}

/* By union-find. The lower root wins, so a row's parent never lies after it. */
bool kt_weak_components(kt_context *ctx, const kt_graph *graph, kt_components *components) {
    const kt_rows *rows = &graph->rows;
    *components = (kt_components){0};
    KT_TRY(
        kt_require_memory(ctx, sizeof(uint32_t) * (double)graph->nodes, "finding the components"));
    KT_TRY(KT_NEW(ctx, components->of_row, graph->nodes));
    uint32_t *parents = components->of_row;
    for (uint32_t row = 0; row < graph->nodes; row++)
        parents[row] = row;
    for (uint32_t row = 0; row < graph->nodes; row++) {
        KT_TRY(kt_proceed(ctx));
        for (size_t entry = rows->starts[row]; entry < rows->starts[row + 1]; entry++) {
            if (!is_edge(rows, entry))
                continue;
            uint32_t a = root_of(parents, row),
                     b = root_of(parents, (uint32_t)rows->columns[entry]);
            parents[a < b ? b : a] = a < b ? a : b;
        }
    }
    /* By the time that a row is reached, its parent holds their component. */
    for (uint32_t row = 0; row < graph->nodes; row++)
        parents[row] = parents[row] == row ? (uint32_t)components->count++ : parents[parents[row]];
    return true;
}

/* Tarjan, "Depth-first search and linear graph algorithms" (1972), with its own stack in place of
 * recursion. */
typedef struct {
    uint32_t row, lowest; /* the earliest visit that the search from this row has led back to */
    uint64_t entry;       /* the next to follow */
} frame;

typedef struct {
    const kt_rows *rows;
    kt_components *components;
    uint32_t *visit_of; /* by row */
    uint32_t *waiting;  /* visited rows that have no component yet */
    frame *path;
    size_t visits, waiting_count, depth;
} search;

static void visit(search *s, uint32_t row) {
    s->visit_of[row] = (uint32_t)s->visits++;
    s->waiting[s->waiting_count++] = row;
    s->path[s->depth++] =
        (frame){.row = row, .lowest = s->visit_of[row], .entry = s->rows->starts[row]};
}

static void lower(frame *at, uint32_t visit_number) {
    if (visit_number < at->lowest)
        at->lowest = visit_number;
}

static void step_back(search *s) {
    frame left = s->path[--s->depth];
    if (left.lowest < s->visit_of[left.row]) {
        lower(&s->path[s->depth - 1], left.lowest);
        return;
    }
    uint32_t member;
    do {
        member = s->waiting[--s->waiting_count];
        s->components->of_row[member] = (uint32_t)s->components->count;
    } while (member != left.row);
    s->components->count++;
}

static bool search_from(kt_context *ctx, search *s, uint32_t root) {
    visit(s, root);
    while (s->depth) {
        frame *at = &s->path[s->depth - 1];
        if (at->entry == s->rows->starts[at->row + 1]) {
            step_back(s);
            continue;
        }
        size_t entry = at->entry++;
        KT_TRY(kt_proceed_at(ctx, entry));
        uint32_t next = (uint32_t)s->rows->columns[entry];
        if (!is_edge(s->rows, entry))
            continue;
        if (s->visit_of[next] == UNSEEN)
            visit(s, next);
        else if (s->components->of_row[next] == UNSEEN)
            lower(at, s->visit_of[next]);
    }
    return true;
}

static bool search_all(kt_context *ctx, size_t nodes, search *s) {
    KT_TRY(kt_require_memory(ctx, (3 * sizeof(uint32_t) + sizeof(frame)) * (double)nodes,
                             "finding the components"));
    KT_TRY(KT_NEW(ctx, s->components->of_row, nodes));
    KT_TRY(KT_NEW(ctx, s->visit_of, nodes));
    KT_TRY(KT_NEW(ctx, s->waiting, nodes));
    KT_TRY(KT_NEW(ctx, s->path, nodes));
    for (size_t row = 0; row < nodes; row++)
        s->components->of_row[row] = s->visit_of[row] = UNSEEN;
    for (uint32_t row = 0; row < nodes; row++)
        if (s->visit_of[row] == UNSEEN)
            KT_TRY(search_from(ctx, s, row));
    return true;
}

bool kt_strong_components(kt_context *ctx, const kt_graph *graph, kt_components *components) {
    *components = (kt_components){0};
    search s = {.rows = &graph->rows, .components = components};
    bool ok = search_all(ctx, graph->nodes, &s);
    free(s.visit_of);
    free(s.waiting);
    free(s.path);
    return ok;
}
