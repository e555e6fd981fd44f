#include "graph/knockout.h"

#include "base/memory.h"
#include "base/messages.h"
#include "base/prefix_sum.h"
#include "base/spelling.h"
#include "base/team.h"
#include "graph/scaling.h"
#include "names/escaping.h"
#include "names/suggest.h"

enum {
    ROWS_A_TASK = 256 /* fewer than kt_grain gives, since the hubs all come first */
};

typedef struct {
    kt_context *ctx;
    kt_graph *whole, *rest;
    uint32_t *named;       /* nodes */
    bool *is_out;          /* by row */
    uint32_t *node_of;     /* by row */
    uint64_t *kept_before; /* by row of this rank: the entries that stay in earlier rows */
    uint64_t kept, removed_edges;
    kt_edges edges;
} knockout;

static bool mark_rows(knockout *k, const char *const *names, size_t count) {
    kt_graph *whole = k->whole;
    KT_TRY(KT_NEW(k->ctx, k->named, count));
    KT_TRY(KT_NEW_ZEROED(k->ctx, k->is_out, whole->nodes));
    kt_phrase where = kt_spell(k->ctx, "%s: `--knockout`", whole->path);
    size_t found;
    KT_TRY(kt_names_locate_list(k->ctx, &whole->names, names, count, where.text, k->named, &found));
    for (size_t i = 0; i < found; i++)
        k->is_out[whole->row_of[k->named[i]]] = true;
    return true;
}

static bool stays(const knockout *k, size_t row, size_t column) {
    return !k->is_out[row] && !k->is_out[column];
}

static bool count_entries(knockout *k) {
    const kt_rows *rows = &k->whole->rows;
    KT_TRY(KT_NEW_ZEROED(k->ctx, k->kept_before, rows->count));
    uint64_t removed = 0;
#pragma omp parallel for num_threads(k->ctx->threads) schedule(dynamic, ROWS_A_TASK) reduction(+ : removed)
    for (size_t own = 0; own < rows->count; own++) {
        size_t row = rows->first + own;
        for (size_t i = rows->starts[own]; i < rows->starts[own + 1]; i++) {
            if (stays(k, row, rows->columns[i]))
                k->kept_before[own]++;
            else if (k->whole->directed || row <= rows->columns[i]) /* each edge counts once */
                removed++;
        }
    }
    k->kept = kt_prefix_sum(k->ctx, k->kept_before, rows->count);
    k->removed_edges = removed;
    return kt_combine(k->ctx, &k->removed_edges, 1, KT_SUM_64);
}

/* Each entry becomes a directed edge, which gives the same matrix whatever its symmetry. */
static bool list_edges(knockout *k) {
    const kt_rows *rows = &k->whole->rows;
    k->edges = (kt_edges){
        .nodes = k->whole->nodes, .symmetry = KT_DIRECTED, .weighted = k->whole->weighted};
    k->node_of = kt_graph_nodes_by_row(k->ctx, k->whole);
    KT_TRY(k->node_of);
    kt_edge_block *blocks = kt_edges_add_room(k->ctx, &k->edges, k->kept);
    KT_TRY(blocks);
#pragma omp parallel for num_threads(k->ctx->threads) schedule(dynamic, ROWS_A_TASK)
    for (size_t own = 0; own < rows->count; own++) {
        size_t row = rows->first + own, next = k->kept_before[own];
        for (size_t i = rows->starts[own]; i < rows->starts[own + 1]; i++) {
            if (!stays(k, row, rows->columns[i]))
                continue;
            kt_edge edge = {.from = k->node_of[row], .to = k->node_of[rows->columns[i]]};
            kt_edges_set(blocks, next++, edge, kt_weight_at(rows, i));
        }
    }
    return true;
}

static bool build_matrix(knockout *k) {
    k->rest = kt_bare_graph_of(k->ctx, &k->edges);
    KT_TRY(k->rest);
    if (!k->rest->tally.nonzero)
        return kt_fail(k->ctx, KT_ERROR_INPUT, "%s: `--knockout` leaves the graph no edge%s",
                       k->whole->path, k->rest->tally.entries ? " whose weight is not 0" : "");
    k->rest->directed = k->whole->directed;
    k->rest->weight_exponent = k->whole->weight_exponent;
    return kt_scale_weights(k->ctx, k->rest); /* the largest weights may have gone */
}

static bool copy_names(kt_context *ctx, const kt_graph *whole, kt_graph *rest) {
    KT_TRY(kt_names_copy(ctx, &whole->names, &rest->names));
    KT_TRY(kt_names_prepare_spelling(ctx, &rest->names));
    if (!whole->on_right)
        return true;
    KT_TRY(KT_NEW(ctx, rest->on_right, whole->nodes));
    memcpy(rest->on_right, whole->on_right, whole->nodes * sizeof *whole->on_right);
    return true;
}

static bool copy_origin(kt_context *ctx, const kt_graph *whole, kt_graph *rest) {
    rest->source = whole->source;
    rest->checksum = whole->checksum;
    rest->load_seconds = whole->load_seconds;
    rest->path = kt_copy_string(ctx, whole->path);
    KT_TRY(rest->path);
    rest->reading = kt_copy_string(ctx, whole->reading);
    return rest->reading;
}

static bool knock_out(knockout *k, const char *const *names, size_t count) {
    KT_TRY(mark_rows(k, names, count));
    KT_TRY(count_entries(k));
    KT_TRY(list_edges(k));
    KT_TRY(build_matrix(k));
    KT_TRY(copy_names(k->ctx, k->whole, k->rest));
    KT_TRY(copy_origin(k->ctx, k->whole, k->rest));
    if (k->removed_edges)
        kt_note(k->ctx, "the knockout removes %zu edge%s, and keeps every node",
                (size_t)k->removed_edges, kt_plural(k->removed_edges));
    else
        kt_warn(k->ctx, "the knockout changes nothing, since its nodes have no edges");
    return kt_proceed(k->ctx);
}

bool kt_graph_knock_out(kt_context *ctx, kt_graph *graph, const char *const *names, size_t count,
                        kt_graph **knocked_out) {
    knockout k = {.ctx = ctx, .whole = graph};
    bool ok = knock_out(&k, names, count);
    free(k.named);
    free(k.is_out);
    free(k.node_of);
    free(k.kept_before);
    kt_edges_free(&k.edges);
    if (!ok)
        kt_graph_destroy(k.rest);
    *knocked_out = ok ? k.rest : NULL;
    return ok;
}
