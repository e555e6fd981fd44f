#include "search/search.h"

#include "base/memory.h"
#include "base/progress.h"
#include "base/team.h"
#include "search/tiles.h"

#include <omp.h>
#include <string.h>

/* These are tuned, and change no answer. */
enum {
    LEAST_BUDGET = 500 * KT_NODE_EFFORT,
    /* Where the k-d tree mostly runs out of budget, a query gets only enough for a first guess,
     * which narrows its reach for the tiles. One in so many still tries in full. */
    FIRST_GUESS_BUDGET = 100 * KT_NODE_EFFORT,
    FULL_TRY_INTERVAL = 32,
    FAILURE_RATE_MEMORY = 16, /* about how many full tries the failure rate averages */
    FEWEST_FOR_TILES = 4,     /* fewer queries would not repay reading every slot */
    CLAIMS_A_THREAD = 8,      /* more balance the threads better, and share less of the cache */
    TURNS_A_RANK = 64,        /* the same, for the runs of items that ranks take in turn */
    PROGRESS_INTERVAL = 32    /* items between two looks at the clock */
};

/* One thread's state, on cache lines of its own. */
typedef struct {
    /* The first `waiting` wait for the tiles, and the next serves the next item. Each is NULL until
     * it is first needed. */
    _Alignas(KT_CACHE_LINE) kt_query *queries[KT_TILE_COLUMNS];
    size_t waiting;
    double failure_rate;  /* the share of recent full tries that ran out of budget */
    size_t while_failing; /* the queries begun while most did */
    kt_tile *tile;        /* NULL until it is needed */
} worker;

struct kt_searcher {
    kt_context *ctx;
    kt_search_plan plan;
    const kt_kernels *kernels;
    worker *workers; /* by thread */
};

kt_searcher *kt_searcher_create(kt_context *ctx, const kt_search_plan *plan) {
    assert(plan->query_size >= sizeof(kt_query));
    kt_searcher *searcher;
    if (!KT_NEW(ctx, searcher, 1))
        return NULL;
    *searcher = (kt_searcher){.ctx = ctx, .plan = *plan, .kernels = kt_kernels_of(ctx)};
    if (!KT_NEW_ZEROED(ctx, searcher->workers, (size_t)ctx->threads)) {
        free(searcher);
        return NULL;
    }
    return searcher;
}

void kt_searcher_free(kt_searcher *searcher) {
    if (!searcher)
        return;
    for (int thread = 0; thread < searcher->ctx->threads; thread++) {
        worker *w = &searcher->workers[thread];
        for (size_t i = 0; i < KT_TILE_COLUMNS && w->queries[i]; i++) {
            if (searcher->plan.release)
                searcher->plan.release(w->queries[i]);
            free(w->queries[i]);
        }
        free(w->tile);
    }
    free(searcher->workers);
    free(searcher);
}

/* NULL if the item needs no search, or if the call has failed. */
static kt_query *begin(const kt_searcher *searcher, worker *w, size_t item) {
    assert(w->waiting < KT_TILE_COLUMNS);
    if (!w->queries[w->waiting])
        w->queries[w->waiting] = kt_alloc_zeroed(searcher->ctx, 1, searcher->plan.query_size);
    kt_query *query = w->queries[w->waiting];
    if (!query || !kt_proceed(searcher->ctx))
        return NULL;
    return searcher->plan.begin(searcher->plan.user, item, query) ? query : NULL;
}

static void finish(const kt_searcher *searcher, kt_query *query) {
    if (searcher->plan.finish)
        searcher->plan.finish(query);
}

/* Returns the effort. A query that would take more than `budget` is left unfinished. */
static kt_effort search_kd_tree(const kt_searcher *searcher, const kt_index *index, kt_query *query,
                                kt_effort budget) {
    query->budget = budget;
    if (searcher->kernels->search_kd_tree(index, query))
        finish(searcher, query);
    return budget - query->budget;
}

/* The tiles. */

static void visit_within(const kt_index *index, const worker *w, size_t row, uint32_t slot) {
    kt_column_set *within = &w->tile->within[row];
    for (size_t column; (column = kt_take_column(within)) < KT_TILE_COLUMNS;) {
        kt_query *query = w->queries[column];
        if (slot == query->home || (index->groups[0] && index->groups[0][slot] == query->group))
            continue;
        query->visit(query, slot);
        w->tile->column_offsets[column] = kt_tile_offset(-query->reach);
    }
}

static bool search_tiles(kt_context *ctx, const kt_index *index, worker *w) {
    if (!w->tile)
        w->tile = kt_tile_create(ctx, index->axes);
    kt_tile *tile = w->tile;
    KT_TRY(tile);
    for (size_t column = 0; column < w->waiting; column++) {
        assert(w->queries[column]->offset_weight == 0);
        tile->columns[column] = w->queries[column]->point;
        tile->column_offsets[column] = kt_tile_offset(-w->queries[column]->reach);
    }
    kt_tile_set_columns(tile, w->waiting);
    /* Starting among the queries' own neighbours, and wrapping round, shrinks their reach early. */
    uint32_t home = w->queries[0]->home;
    size_t start = home == KT_NO_SLOT ? 0 : home / KT_TILE_ROWS;
    size_t turns = kt_ceil_div(index->slots, KT_TILE_ROWS);
    for (size_t turn = 0; turn < turns; turn++) {
        KT_TRY(kt_proceed(ctx));
        size_t first = (start + turn) % turns * KT_TILE_ROWS;
        size_t count = kt_min(KT_TILE_ROWS, index->slots - first);
        memcpy(tile->rows, index->centers + first, count * sizeof *tile->rows);
        kt_tile_compare(tile, count, 0);
        for (size_t row = 0; row < count; row++)
            visit_within(index, w, row, (uint32_t)(first + row));
    }
    return true;
}

static void finish_waiting(const kt_searcher *searcher, const kt_index *index, worker *w) {
    kt_context *ctx = searcher->ctx;
    bool by_tiles = w->waiting >= (ctx->search == KT_SEARCH_TILES ? 1 : FEWEST_FOR_TILES);
    if (searcher->plan.restart)
        for (size_t i = 0; i < w->waiting; i++)
            searcher->plan.restart(w->queries[i]);
    if (by_tiles)
        search_tiles(ctx, index, w);
    for (size_t i = 0; i < w->waiting && kt_proceed(ctx); i++) {
        if (by_tiles)
            finish(searcher, w->queries[i]);
        else
            search_kd_tree(searcher, index, w->queries[i], KT_ANY_EFFORT);
    }
    w->waiting = 0;
}

static bool takes_full_try(worker *w) {
    if (w->failure_rate < 0.5)
        return true;
    w->while_failing++;
    return w->while_failing % FULL_TRY_INTERVAL == 0;
}

/* A full try may cost what the tiles would if their first segment dropped most pairs. */
static kt_effort budget_for(const kt_context *ctx, const kt_index *index, bool full_try) {
    if (ctx->search == KT_SEARCH_TILES)
        return 0;
    if (ctx->search != KT_SEARCH_AUTO)
        return KT_ANY_EFFORT;
    if (!full_try)
        return FIRST_GUESS_BUDGET;
    return LEAST_BUDGET + (kt_effort)index->slots * KT_FIRST_SEGMENT_AXES;
}

static void search_either_way(const kt_searcher *searcher, const kt_index *index, worker *w,
                              kt_query *query) {
    bool full_try = takes_full_try(w);
    kt_effort budget = budget_for(searcher->ctx, index, full_try);
    bool finished = search_kd_tree(searcher, index, query, budget) <= budget;
    if (full_try)
        w->failure_rate += ((finished ? 0 : 1) - w->failure_rate) / FAILURE_RATE_MEMORY;
    if (finished)
        return;
    w->waiting++;
    if (w->waiting == KT_TILE_COLUMNS)
        finish_waiting(searcher, index, w);
}

/* Sharing the items out. */

typedef struct {
    const kt_searcher *searcher;
    const kt_index *index;
    kt_search_batch batch;
    bool by_tiles_too;
    kt_effort allowed;
    _Atomic kt_effort spent; /* in the k-d tree alone */
    atomic_size_t next;      /* the first item that no thread has claimed */
} parallel_search;

/* False if no item is left. Neighbouring items read the same parts of the k-d tree, so a thread
 * takes many at a time while many are left, and then ever fewer, so that all end together. */
static bool claim_items(parallel_search *s, kt_slice *claim) {
    size_t items = s->batch.items, threads = (size_t)s->searcher->ctx->threads;
    claim->first = s->next;
    do {
        if (claim->first == items)
            return false;
        claim->end = claim->first + (items - claim->first) / (CLAIMS_A_THREAD * threads) + 1;
    } while (!atomic_compare_exchange_weak(&s->next, &claim->first, claim->end));
    return true;
}

static bool is_own(const parallel_search *s, size_t item) {
    const kt_context *ctx = s->searcher->ctx;
    if (!s->batch.shared || !ctx->team)
        return true;
    size_t turn = item / (s->batch.items / (TURNS_A_RANK * kt_ranks(ctx)) + 1);
    return kt_is_own_turn(ctx, turn);
}

static void search_items(parallel_search *s, worker *w, kt_slice items) {
    kt_effort left = s->allowed - s->spent, spent = 0;
    for (size_t item = items.first; item < items.end && spent <= left; item++) {
        kt_query *query = is_own(s, item) ? begin(s->searcher, w, item) : NULL;
        if (query && s->by_tiles_too)
            search_either_way(s->searcher, s->index, w, query);
        else if (query)
            spent += search_kd_tree(s->searcher, s->index, query, left - spent);
    }
    s->spent += spent;
    double share = (double)items.first / (double)s->batch.items;
    kt_stage_progress(s->searcher->ctx, s->batch.from + (s->batch.to - s->batch.from) * share);
}

static bool search_in_parallel(parallel_search *s) {
    kt_context *ctx = s->searcher->ctx;
#pragma omp parallel num_threads(ctx->threads)
    {
        worker *w = &s->searcher->workers[omp_get_thread_num()];
        kt_slice claim;
        while (s->spent <= s->allowed && claim_items(s, &claim))
            for (size_t first = claim.first; first < claim.end; first += PROGRESS_INTERVAL)
                search_items(s, w, (kt_slice){first, kt_min(claim.end, first + PROGRESS_INTERVAL)});
        finish_waiting(s->searcher, s->index, w);
    }
    return kt_proceed(ctx);
}

bool kt_search(kt_searcher *searcher, const kt_index *index, kt_search_batch batch) {
    parallel_search s = {
        .searcher = searcher, .index = index, .batch = batch, .by_tiles_too = true};
    return search_in_parallel(&s);
}

bool kt_search_kd_tree(kt_searcher *searcher, const kt_index *index, kt_search_batch batch,
                       kt_effort allowed, kt_effort *spent) {
    parallel_search s = {
        .searcher = searcher, .index = index, .batch = batch, .allowed = allowed - *spent};
    KT_TRY(search_in_parallel(&s));
    uint64_t of_all_ranks = (uint64_t)s.spent;
    if (batch.shared)
        KT_TRY(kt_combine(searcher->ctx, &of_all_ranks, 1, KT_SUM_64));
    *spent += (kt_effort)of_all_ranks;
    return true;
}

bool kt_search_one(kt_searcher *searcher, const kt_index *index, size_t item, kt_effort *spent) {
    kt_query *query = begin(searcher, &searcher->workers[0], item);
    if (query)
        *spent += search_kd_tree(searcher, index, query, KT_ANY_EFFORT);
    return kt_proceed(searcher->ctx);
}
