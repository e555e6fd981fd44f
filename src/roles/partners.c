#include "roles/partners.h"

#include "base/memory.h"

typedef struct {
    size_t count;                  /* of the clusters whose partners are wanted */
    size_t filled[KT_MOST_LINKED]; /* where each one's stretch of `others` ends so far */
    uint32_t *others;              /* the cluster at the other end of each of their edges */
    size_t *tally;                 /* by cluster; all 0 between uses */
} finder;

static void add_end(finder *f, uint32_t own, uint32_t other) {
    if (own <= f->count)
        f->others[f->filled[own - 1]++] = other;
}

static void list_other_ends(finder *f, const kt_wiring *wiring, const uint32_t *labels,
                            bool inwards) {
    for (size_t node = 0; node < wiring->nodes; node++)
        for (size_t edge = wiring->starts[node]; edge < wiring->starts[node + 1]; edge++) {
            uint32_t from = labels[node], to = labels[wiring->targets[edge]];
            if (!inwards || !wiring->directed)
                add_end(f, from, to);
            if (inwards || !wiring->directed)
                add_end(f, to, from);
        }
}

static kt_partner most_frequent(const uint32_t *others, size_t count, size_t *tally) {
    kt_partner best = {.all_ends = count};
    for (size_t i = 0; i < count; i++) {
        size_t ends = ++tally[others[i]];
        if (ends > best.ends || (ends == best.ends && others[i] < best.cluster)) {
            best.cluster = others[i];
            best.ends = ends;
        }
    }
    for (size_t i = 0; i < count; i++)
        tally[others[i]] = 0;
    return best;
}

bool kt_find_partners(kt_context *ctx, const kt_wiring *wiring, const kt_cut *cut,
                      const kt_links *links, bool inwards, size_t count, kt_partner *partners) {
    const uint64_t *ends = inwards ? links->received : links->sent;
    finder f = {.count = count};
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        f.filled[i] = total;
        total += ends[i];
    }
    bool ok = KT_NEW(ctx, f.others, total) && KT_NEW_ZEROED(ctx, f.tally, cut->count + 1);
    if (ok)
        list_other_ends(&f, wiring, cut->labels, inwards);
    for (size_t i = 0; ok && i < count; i++)
        partners[i] = most_frequent(f.others + f.filled[i] - ends[i], ends[i], f.tally);
    free(f.others);
    free(f.tally);
    return ok;
}
