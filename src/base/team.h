/* A team is the processes, or ranks, that share a job. The stages are the same code for one process
 * and for many: they call these few operations, which do nothing when there is no team. src/mpi/
 * implements them.
 *
 * All ranks must call the same operations in the same order. Each operation begins with a vote on
 * whether any rank has failed, and returns false on all of them if so. A rank that fails simply
 * returns, and votes once more as it leaves the job. That vote pairs with whichever operation the
 * others have reached, so nothing hangs. */
#ifndef KT_BASE_TEAM_H
#define KT_BASE_TEAM_H

#include "base/context.h"

/* How values are combined, and their type: uint32_t, uint64_t or double. */
typedef enum {
    KT_SUM_32,
    KT_SUM_64,
    KT_MAX_64,
    KT_MIN_64,
    KT_SUM_REAL,
    KT_MAX_REAL
} kt_reduction;

struct kt_edges;
struct kt_names;
struct kt_output;

/* What one rank may use. */
typedef struct {
    int threads;
    double memory;
} kt_team_share;

/* Where there are `bounds`, rank r owns the rows from bounds[r] up to bounds[r + 1]. */
typedef struct kt_team {
    size_t rank, size; /* this process's number, from 0, and how many there are */
    kt_team_share whole_machine;
    /* An all-reduce in place: each value becomes its sum, maximum or minimum over the ranks. */
    bool (*combine)(kt_context *ctx, void *values, size_t count, kt_reduction reduction);
    /* An all-gather in place: gives every rank the whole array, from each rank's own rows, which
     * have `row_size` bytes. */
    bool (*share)(kt_context *ctx, void *array, size_t row_size, const uint64_t *bounds);
    /* Copies one rank's bytes to all. */
    bool (*broadcast)(kt_context *ctx, void *bytes, size_t size, size_t from_rank);
    /* Puts the bytes of all ranks, one after another, into the leader's `all`. */
    bool (*gather)(kt_context *ctx, const void *own, size_t size, void *all);
    /* Replaces this rank's integer names with those of all ranks, and renumbers its edges. */
    bool (*unite_names)(kt_context *ctx, struct kt_edges *edges, struct kt_names *names);
    /* Sends each edge to the ranks whose rows it has entries in, and keeps the file's order. */
    bool (*route_edges)(kt_context *ctx, struct kt_edges *edges, const uint64_t *bounds);
    /* Appends the other ranks' outputs to the leader's. */
    bool (*collect)(kt_context *ctx, struct kt_output *output);
    /* From here on the leader works alone. */
    bool (*disband)(kt_context *ctx);
} kt_team;

static inline size_t kt_rank(const kt_context *ctx) {
    return ctx->team ? ctx->team->rank : 0;
}

static inline size_t kt_ranks(const kt_context *ctx) {
    return ctx->team ? ctx->team->size : 1;
}

/* The leader, rank 0, does all that is done once, such as looking after the result's folder. */
static inline bool kt_leads(const kt_context *ctx) {
    return kt_rank(ctx) == 0;
}

static inline bool kt_combine(kt_context *ctx, void *values, size_t count, kt_reduction reduction) {
    if (!ctx->team)
        return true;
    return ctx->team->combine(ctx, values, count, reduction);
}

static inline bool kt_share(kt_context *ctx, void *array, size_t row_size, const uint64_t *bounds) {
    if (!ctx->team)
        return true;
    return ctx->team->share(ctx, array, row_size, bounds);
}

static inline bool kt_broadcast(kt_context *ctx, void *bytes, size_t size, size_t from_rank) {
    if (!ctx->team)
        return true;
    return ctx->team->broadcast(ctx, bytes, size, from_rank);
}

static inline void kt_return_to_share(kt_context *ctx, kt_team_share share) {
    ctx->threads = share.threads;
    ctx->memory_limit = share.memory;
}

/* For work that the leader does while the others wait. It returns what the rank had before. */
static inline kt_team_share kt_take_whole_machine(kt_context *ctx) {
    kt_team_share before = {.threads = ctx->threads, .memory = ctx->memory_limit};
    if (kt_leads(ctx))
        kt_return_to_share(ctx, ctx->team->whole_machine);
    return before;
}

/* For work that each rank does whole, on data of its own. Put the team that this returns back into
 * the context afterwards, even on failure. */
static inline const kt_team *kt_set_team_aside(kt_context *ctx) {
    const kt_team *team = ctx->team;
    ctx->team = NULL;
    return team;
}

/* A barrier. */
static inline bool kt_wait_for_all(kt_context *ctx) {
    return kt_combine(ctx, NULL, 0, KT_SUM_64);
}

/* For tasks that the ranks take in turn. */
static inline bool kt_is_own_turn(const kt_context *ctx, size_t task) {
    return task % kt_ranks(ctx) == kt_rank(ctx);
}

/* Where the share of `rank` begins, of `count` things that are split evenly. The first ranks get
 * one each of those left over. */
static inline size_t kt_share_start(const kt_context *ctx, size_t rank, size_t count) {
    return count / kt_ranks(ctx) * rank + kt_min(rank, count % kt_ranks(ctx));
}

#endif
