/* Edges travel in rounds of bounded size, and are freed as they go, so no rank holds much more than
 * its share, and no count nears MPI's 32 bits. */
#include "mpi/mpi_team.h"

#include "base/memory.h"

enum {
    EDGES_A_ROUND_IN_ALL = 1 << 21,
    FEWEST_EDGES_A_ROUND = 1 << 10
};

/* One direction of a round's traffic. */
typedef struct {
    int *counts, *offsets; /* by rank */
    kt_edge *edges;
    double *weights;
    size_t edge_capacity, weight_capacity;
} parcel;

typedef struct {
    size_t block, edge;
} cursor;

typedef struct {
    kt_context *ctx;
    kt_edges *edges;
    const uint64_t *bounds;
    size_t ranks;
    cursor next;
    parcel out, in;
    kt_edges *arrived; /* by the rank that sent them */
} router;

static size_t owner_of(const router *r, uint32_t row) {
    size_t owner = 0;
    for (size_t span = r->ranks; span > 1; span -= span / 2)
        owner += r->bounds[owner + span / 2] <= row ? span / 2 : 0;
    return owner;
}

static void post(const router *r, size_t owner, const kt_edge_block *block, size_t i,
                 bool storing) {
    size_t at = (size_t)r->out.counts[owner]++;
    if (!storing)
        return;
    at += (size_t)r->out.offsets[owner];
    r->out.edges[at] = block->edges[i];
    if (block->weights)
        r->out.weights[at] = block->weights[i];
}

/* Counts this round's edges by owner or, when `storing`, also packs them and moves on. */
static void pack(router *r, bool storing) {
    size_t left = kt_max(FEWEST_EDGES_A_ROUND, EDGES_A_ROUND_IN_ALL / r->ranks);
    cursor at = r->next;
    memset(r->out.counts, 0, r->ranks * sizeof *r->out.counts);
    while (left && at.block < r->edges->block_count) {
        kt_edge_block *block = &r->edges->blocks[at.block];
        for (; left && at.edge < block->count; at.edge++, left--) {
            size_t first = owner_of(r, block->edges[at.edge].from),
                   second = owner_of(r, block->edges[at.edge].to);
            post(r, first, block, at.edge, storing);
            if (second != first && r->edges->symmetry != KT_DIRECTED)
                post(r, second, block, at.edge, storing);
        }
        if (at.edge < block->count)
            break;
        if (storing)
            kt_edge_block_free(block);
        at = (cursor){at.block + 1, 0};
    }
    if (storing)
        r->next = at;
}

static bool make_room(const router *r, parcel *p) {
    size_t total = 0;
    for (size_t rank = 0; rank < r->ranks; rank++) {
        p->offsets[rank] = (int)total;
        total += (size_t)p->counts[rank];
    }
    return kt_require_memory(r->ctx, 32 * (double)total,
                             "even this rank's share of the edges so far") &&
           KT_RESERVE(r->ctx, p->edges, p->edge_capacity, total) &&
           (!r->edges->weighted || KT_RESERVE(r->ctx, p->weights, p->weight_capacity, total));
}

static bool unpack(const router *r) {
    for (size_t rank = 0; rank < r->ranks; rank++) {
        size_t count = (size_t)r->in.counts[rank];
        if (!count)
            continue;
        kt_edge_block *block = kt_edges_add_blocks(r->ctx, &r->arrived[rank], 1);
        if (!block || !kt_edge_block_alloc(r->ctx, block, count, r->edges->weighted))
            return false;
        memcpy(block->edges, r->in.edges + r->in.offsets[rank], count * sizeof *block->edges);
        if (block->weights)
            memcpy(block->weights, r->in.weights + r->in.offsets[rank],
                   count * sizeof *block->weights);
    }
    return true;
}

static void exchange(const router *r, const void *out, void *in) {
    _Static_assert(sizeof(kt_edge) == sizeof(uint64_t) && sizeof(double) == sizeof(uint64_t), "");
    MPI_Alltoallv(out, r->out.counts, r->out.offsets, MPI_UINT64_T, in, r->in.counts, r->in.offsets,
                  MPI_UINT64_T, MPI_COMM_WORLD);
}

static bool run_round(router *r) {
    pack(r, false);
    MPI_Alltoall(r->out.counts, 1, MPI_INT, r->in.counts, 1, MPI_INT, MPI_COMM_WORLD);
    if (!make_room(r, &r->out) || !make_room(r, &r->in))
        return false;
    pack(r, true);
    if (!kt_mpi_agree(r->ctx))
        return false;
    exchange(r, r->out.edges, r->in.edges);
    if (r->edges->weighted)
        exchange(r, r->out.weights, r->in.weights);
    return unpack(r);
}

/* In the order of the ranks, which is that of the file, so repeated weights sum as in one process.
 */
static bool adopt_arrivals(const router *r) {
    kt_edges_free(r->edges);
    for (kt_edges *from = r->arrived; from < r->arrived + r->ranks; from++) {
        kt_edge_block *blocks = kt_edges_add_blocks(r->ctx, r->edges, from->block_count);
        if (!blocks)
            return false;
        for (size_t b = 0; b < from->block_count; b++)
            blocks[b] = from->blocks[b];
        from->block_count = 0;
    }
    return true;
}

bool kt_mpi_route_edges(kt_context *ctx, kt_edges *edges, const uint64_t *bounds) {
    router r = {ctx, edges, bounds, kt_ranks(ctx)};
    int *tables = NULL;
    bool ok = KT_NEW(ctx, tables, 4 * r.ranks) && KT_NEW_ZEROED(ctx, r.arrived, r.ranks);
    if (ok) {
        r.out = (parcel){tables, tables + r.ranks};
        r.in = (parcel){tables + 2 * r.ranks, tables + 3 * r.ranks};
    }
    for (uint64_t busy = 1; ok && busy;) {
        busy = r.next.block < edges->block_count;
        ok = kt_combine(ctx, &busy, 1, KT_SUM_64) && (!busy || run_round(&r));
    }
    ok = ok && adopt_arrivals(&r);
    for (size_t rank = 0; r.arrived && rank < r.ranks; rank++)
        kt_edges_free(&r.arrived[rank]);
    free(r.arrived);
    free(tables);
    free(r.out.edges);
    free(r.out.weights);
    free(r.in.edges);
    free(r.in.weights);
    kt_memory_trim();
    return ok;
}
