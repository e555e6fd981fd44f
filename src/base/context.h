/* The context from the inside, and the way that errors travel.
 *
 * A function that can fail returns false, or NULL, once it has set the context's error. Only the
 * first error of a call is kept, so callers pass a failure on and add nothing. */
#ifndef KT_BASE_CONTEXT_H
#define KT_BASE_CONTEXT_H

#include <kt/context.h>

#include <assert.h>
#include <stdatomic.h>

#define KT_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define KT_COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Runs a step, and returns false from the calling function if it fails. What the function holds
 * must belong to a struct that its caller frees. */
#define KT_TRY(step)                                                                               \
    do {                                                                                           \
        if (!(step))                                                                               \
            return false;                                                                          \
    } while (0)

enum {
    KT_MESSAGE_SIZE = 2048 /* room for a long path and a sentence; longer messages are cut */
};

typedef struct kt_topology kt_topology;

/* Notes and warnings in the order in which they were raised. base/messages.h works on them. */
typedef struct {
    struct kt_message *items;
    size_t count, capacity;
} kt_messages;

/* What the running call must not overwrite. base/guard.h works on it. */
typedef struct {
    struct kt_guarded *items;
    size_t count, capacity;
    bool writes_result; /* it holds the lock of a result, whose files are then its own */
} kt_guards;

typedef enum {
    KT_SEARCH_AUTO, /* chosen from the data; see search/search.h and cluster/reciprocal.h */
    KT_SEARCH_KD_TREE,
    KT_SEARCH_TILES
} kt_search_method;

struct kt_context {
    kt_context_options options;
    int threads;
    kt_topology *topology;
    const struct kt_team *team; /* NULL in a process that works alone */
    double memory_limit;        /* in bytes */

    _Atomic kt_status status;
    atomic_bool stop_requested;
    const kt_context *parent; /* of one that works aside; otherwise NULL */
    char error[KT_MESSAGE_SIZE];

    kt_messages messages; /* of the running call, until a run's record takes them */
    bool holding;         /* whether messages are kept from the caller for now */
    size_t first_held;
    kt_guards guards;

    const char *stage; /* NULL between stages */
    double stage_began, last_report;
    void (*warn_if_long)(kt_context *ctx, double hours); /* see kt_stage_if_long */

    /* Tests and benchmarks set these; no result depends on them, but for ties that rounding
     * decides (cluster/checkpoint.h). */
    size_t kernel_rank; /* 0 takes the best instruction set that the CPU has, 1 the next */
    kt_search_method search;
    bool keeps_blocks; /* however small or slow; see graph/blocked_product.h */
    double checkpoint_seconds;
    bool marks_often; /* each time that the clusters halve, however little that took */
};

/* Every public call starts with kt_enter and returns kt_leave. */
void kt_enter(kt_context *ctx);
kt_status kt_leave(kt_context *ctx);

/* A context for a job within the job, such as a run on a copy of the graph. It works without the
 * team, on `threads` threads, and stops when its parent does. The caller hears nothing of its
 * stages, notes and warnings. Several may be at work at once. */
kt_context kt_step_aside(const kt_context *parent, int threads);
/* Ends it, and hands its error to the parent. False if there is one. */
bool kt_rejoin(kt_context *parent, kt_context *aside);

/* Sets the error unless there is one. Safe in parallel regions. Options and commands in `format`
 * stand between backticks; see base/spelling.h. */
KT_PRINTF(3) void kt_set_error(kt_context *ctx, kt_status status, const char *format, ...);
/* The same as an expression that is false, for `return kt_fail(...)`. */
#define kt_fail(...) (kt_set_error(__VA_ARGS__), false)

/* Clears the error if it is of this kind, and tells whether the context is then without one. For a
 * step whose failure has a remedy. */
bool kt_forgive(kt_context *ctx, kt_status status);

/* False after an error or a request to stop. Safe in parallel regions. */
bool kt_proceed(kt_context *ctx);

/* The same for a loop of cheap steps: it looks only now and then. Check again after the loop. */
static inline bool kt_proceed_at(kt_context *ctx, size_t step) {
    const size_t steps_between_checks = 1 << 16;
    return step % steps_between_checks != 0 || kt_proceed(ctx);
}

static inline size_t kt_min(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t kt_max(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline size_t kt_ceil_div(size_t a, size_t b) {
    return (a + b - 1) / b;
}

#endif
