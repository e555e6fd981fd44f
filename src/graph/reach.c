/* Both questions are one process: a row is marked once enough marked rows point to it. One is
 * enough to be reached; all are needed to be peeled off an acyclic graph. Ranks go as far as they
 * can alone, and then compare their counts. */
#include "graph/reach.h"

#include "base/memory.h"
#include "base/team.h"

typedef struct {
    kt_context *ctx;
    const kt_graph *graph;
    uint32_t *needed, *hits, *own_hits; /* by row */
    uint32_t *queue;
    bool *marked;
    size_t queued;
} spread;

static void mark_if_ready(spread *s, size_t row) {
    if (s->marked[row] || s->hits[row] < s->needed[row])
        return;
    s->marked[row] = true;
    s->queue[s->queued++] = (uint32_t)row;
}

static void follow_edges(spread *s, size_t row) {
    const kt_rows *rows = &s->graph->rows;
    row -= rows->first;
    for (size_t i = row < rows->count ? rows->starts[row] : 0;
         row < rows->count && i < rows->starts[row + 1]; i++)
        if (!rows->weights || rows->weights[i] != 0) {
            s->hits[rows->columns[i]]++;
            s->own_hits[rows->columns[i]]++;
            mark_if_ready(s, rows->columns[i]);
        }
}

static bool run(spread *s) {
    size_t nodes = s->graph->nodes, done = 0;
    for (uint64_t fresh = 1; fresh;) {
        for (size_t row = 0; row < nodes; row++)
            mark_if_ready(s, row);
        fresh = s->queued - done;
        while (done < s->queued)
            follow_edges(s, s->queue[done++]);
        memcpy(s->hits, s->own_hits, nodes * sizeof *s->hits);
        if (!kt_combine(s->ctx, s->hits, nodes, KT_SUM_32) ||
            !kt_combine(s->ctx, &fresh, 1, KT_SUM_64))
            return false;
    }
    return true;
}

static bool allocate(spread *s) {
    size_t nodes = s->graph->nodes;
    if (!KT_NEW_ZEROED(s->ctx, s->needed, 4 * nodes))
        return false;
    s->hits = s->needed + nodes;
    s->own_hits = s->hits + nodes;
    s->queue = s->own_hits + nodes;
    memset(s->marked, false, nodes);
    return true;
}

bool kt_reach_from(kt_context *ctx, const kt_graph *graph, size_t row, bool *reached,
                   size_t *unreached) {
    spread s = {ctx, graph, .marked = reached};
    bool ok = allocate(&s);
    for (size_t other = 0; ok && other < graph->nodes; other++)
        s.needed[other] = other != row;
    ok = ok && run(&s);
    *unreached = graph->nodes - s.queued;
    free(s.needed);
    return ok;
}

bool kt_find_cycle(kt_context *ctx, const kt_graph *graph, bool *cyclic) {
    const kt_rows *rows = &graph->rows;
    spread s = {ctx, graph};
    *cyclic = true; /* an undirected edge is a cycle of two steps */
    if (!graph->directed)
        return true;
    bool ok = KT_NEW(ctx, s.marked, graph->nodes) && allocate(&s);
    for (size_t i = 0; ok && i < rows->starts[rows->count]; i++)
        s.needed[rows->columns[i]] += !rows->weights || rows->weights[i] != 0;
    ok = ok && kt_combine(ctx, s.needed, graph->nodes, KT_SUM_32) && run(&s);
    *cyclic = s.queued < graph->nodes;
    free(s.needed);
    free(s.marked);
    return ok;
}
