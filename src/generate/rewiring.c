#include "generate/rewiring.h"

#include "base/memory.h"
#include "generate/edge_set.h"

enum {
    STEPS_AN_EDGE = 5, /* each edge is then drawn some 10 times */
    BATCH = 64,        /* steps between two looks for a request to stop */
    AHEAD = 8,         /* steps by which a prefetch comes before its use */
    COMING = 2 * AHEAD
};

_Static_assert(BATCH % COMING == 0, "each batch begins at the start of the ring");

typedef struct {
    size_t first, second;
    bool turns_first, turns_second;
} step;

typedef struct {
    kt_edge *edges;
    size_t count;
    bool directed;
    bool may_turn; /* whether the ends of an edge are interchangeable */
    kt_edge_set present;
    uint64_t random;
    step coming[COMING]; /* a ring */
    size_t swaps;
} chain;

/* Two edges before a swap, and after. */
typedef struct {
    kt_edge before[2], after[2];
} proposal;

static bool is_loop(kt_edge edge) {
    return edge.from == edge.to;
}

static kt_edge turned_if(bool turn, kt_edge edge) {
    uint32_t flip =
        turn ? edge.from ^ edge.to : 0; /* without a branch, which could not be predicted */
    return (kt_edge){.from = edge.from ^ flip, .to = edge.to ^ flip};
}

static uint64_t key_of(const chain *c, kt_edge edge) {
    if (!c->directed)
        edge = turned_if(edge.from > edge.to, edge);
    return (uint64_t)edge.from << 32 | edge.to;
}

/* A product is faster than a remainder, and as even but for one part in 2^53 / count. */
static size_t draw_edge(chain *c) {
    return (size_t)(int64_t)(kt_random_unit(&c->random) * (double)c->count);
}

static step draw_step(chain *c) {
    step drawn = {.first = draw_edge(c)};
    drawn.second = draw_edge(c);
    uint64_t coins = c->may_turn ? kt_random(&c->random) : 0;
    drawn.turns_first = coins & 1;
    drawn.turns_second = coins & 2;
    return drawn;
}

static inline proposal propose(const chain *c, step s) {
    kt_edge a = turned_if(s.turns_first, c->edges[s.first]);
    kt_edge b = turned_if(s.turns_second, c->edges[s.second]);
    return (proposal){.before = {a, b},
                      .after = {{.from = a.from, .to = b.to}, {.from = b.from, .to = a.to}}};
}

static void take_step(chain *c, step s) {
    proposal p = propose(c, s);
    for (size_t i = 0; i < 2; i++)
        if (is_loop(p.before[i]) || is_loop(p.after[i]) ||
            kt_edge_set_has(&c->present, key_of(c, p.after[i])))
            return;
    for (size_t i = 0; i < 2; i++) {
        kt_edge_set_remove(&c->present, key_of(c, p.before[i]));
        kt_edge_set_add(&c->present, key_of(c, p.after[i]));
    }
    c->edges[s.first] = p.after[0];
    c->edges[s.second] = p.after[1];
    c->swaps++;
}

/* Both must be inlined, or GCC takes them to have no effect and drops the calls. */
__attribute__((always_inline)) static inline void prefetch_place(const chain *c, kt_edge edge) {
    __builtin_prefetch(&c->present.keys[kt_edge_set_home(&c->present, key_of(c, edge))]);
}

__attribute__((always_inline)) static inline void prefetch_places(const chain *c, step s) {
    proposal p = propose(c, s);
    for (size_t edge = 0; edge < 2; edge++) {
        prefetch_place(c, p.before[edge]);
        prefetch_place(c, p.after[edge]);
    }
}

/* A step is drawn long before it is taken, so that its edges, and then their places in the set, are
 * fetched meanwhile. */
static void take_batch(chain *c) {
    for (size_t i = 0; i < BATCH; i++) {
        step *oldest = &c->coming[i % COMING];
        take_step(c, *oldest);
        prefetch_places(c, c->coming[(i + AHEAD) % COMING]);
        *oldest = draw_step(c);
        __builtin_prefetch(&c->edges[oldest->first]);
        __builtin_prefetch(&c->edges[oldest->second]);
    }
}

bool kt_rewire(kt_context *ctx, const kt_edge_array *array, uint64_t random, kt_edge *rewired,
               size_t *swaps) {
    size_t places = kt_edge_set_places(array->count);
    chain c = {.edges = rewired,
               .count = array->count,
               .directed = array->directed,
               .may_turn = !array->directed && !array->has_sides,
               .present.mask = places - 1,
               .random = random};
    KT_TRY(KT_NEW_ZEROED(ctx, c.present.keys, places));
    for (size_t i = 0; i < c.count && kt_proceed_at(ctx, i); i++) {
        rewired[i] = array->edges[i];
        if (!is_loop(rewired[i]))
            kt_edge_set_add(&c.present, key_of(&c, rewired[i]));
    }
    for (size_t i = 0; i < COMING; i++)
        c.coming[i] = draw_step(&c);
    for (size_t steps = 0; steps < STEPS_AN_EDGE * c.count && kt_proceed(ctx); steps += BATCH)
        take_batch(&c);
    free(c.present.keys);
    *swaps = c.swaps;
    return kt_proceed(ctx);
}

double kt_rewiring_memory(const kt_edge_array *array) {
    return (double)(array->count * sizeof(kt_edge) +
                    kt_edge_set_places(array->count) * sizeof(uint64_t));
}
