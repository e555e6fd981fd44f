#include "corr/pairs.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/progress.h"

enum {
    /* A larger block searches faster, as its queries lie closer together. */
    MOST_ROWS_A_BLOCK = 1 << 18,
    MOST_PAIRS_A_BLOCK = 1 << 22, /* 64 MB */
    SPARE_BYTES_A_PAIR = 256,     /* 16 in its list, and the rest for the searches and the output */
    /* A block that passes the budget is tried again this many times smaller, and one that uses less
     * than that share of it is followed by one twice as large. */
    SHRINKAGE = 4,
    SAMPLED_ROWS = 512
};

typedef struct {
    kt_selection *selection;
    const kt_pair_sink *sink;
    kt_finder finder;
    uint32_t *block; /* the nodes of the rows under way */
    kt_neighbor_list *lists;
} lister;

/* Listing each pair once halves them. */
static double share_listed(const lister *l) {
    return l->finder.later_only ? 0.5 : 1;
}

/* Counts the pairs of a row drawn from each of SAMPLED_ROWS equal stretches. */
static bool sample_pairs_a_row(lister *l, double *pairs) {
    size_t rows = l->selection->rows;
    size_t count = kt_min(rows, SAMPLED_ROWS);
    uint64_t state = 1;
    for (size_t i = 0; i < count; i++)
        l->block[i] =
            kt_selected(l->selection, rows * i / count + kt_random_below(&state, rows / count));
    l->finder.counting = true;
    KT_TRY(kt_find_neighbors(&l->finder, l->block, count, l->lists, 0, 0));
    l->finder.counting = false;
    *pairs = 0;
    for (size_t i = 0; i < count; i++)
        *pairs +=
            (double)kt_min(l->lists[i].count, l->finder.top) / (double)count * share_listed(l);
    return true;
}

/* Hands the rows from `first` to the sink, unless they hold too many pairs. A single row always
 * goes. */
static bool try_block(lister *l, size_t first, size_t count, bool *taken) {
    kt_finder *finder = &l->finder;
    for (size_t i = 0; i < count; i++)
        l->block[i] = kt_selected(l->selection, first + i);
    double end = (double)l->selection->end;
    KT_TRY(kt_find_neighbors(finder, l->block, count, l->lists, (double)first / end,
                             (double)(first + count) / end));
    *taken = finder->held <= finder->budget || count == 1;
    if (*taken)
        KT_TRY(l->sink->take(l->sink->user, l->block, l->lists, count));
    return true;
}

static bool list_rows(lister *l, double pairs_a_row) {
    kt_finder *finder = &l->finder;
    double rows_in_budget = (double)finder->budget / (pairs_a_row + 1);
    size_t size =
        kt_min(MOST_ROWS_A_BLOCK, (size_t)(rows_in_budget / 2) + 1); /* with room to spare */
    size_t first = l->selection->first;
    while (first < l->selection->end) {
        size_t count = kt_min(size, l->selection->end - first);
        bool taken;
        bool ok = try_block(l, first, count, &taken);
        kt_release_neighbors(finder, count);
        KT_TRY(ok);
        if (!taken) {
            size = kt_ceil_div(count, SHRINKAGE);
            continue;
        }
        first += count;
        if (finder->top == KT_NO_TOP && SHRINKAGE * finder->held < finder->budget)
            size = kt_min(MOST_ROWS_A_BLOCK, 2 * size);
    }
    return true;
}

static bool list_pairs(lister *l) {
    kt_selection *selection = l->selection;
    kt_context *ctx = selection->ctx;
    size_t others = selection->result->record.nodes - 1;
    /* Without a least r, the count is known before any work is done. */
    bool count_known = isnan(selection->options.least_r);
    double pairs_a_row = (double)kt_min(l->finder.top, others) * share_listed(l);
    if (count_known)
        KT_TRY(l->sink->expect(l->sink->user, pairs_a_row * (double)selection->rows));
    KT_TRY(kt_selection_load_points(selection));

    l->finder.budget =
        (size_t)fmax(1, fmin(MOST_PAIRS_A_BLOCK, kt_spare_memory(ctx) / SPARE_BYTES_A_PAIR));
    size_t most_rows = kt_min(MOST_ROWS_A_BLOCK, selection->rows);
    kt_stage_begin(ctx, "finding pairs");
    KT_TRY(kt_finder_start(&l->finder));
    KT_TRY(KT_NEW(ctx, l->block, most_rows));
    KT_TRY(KT_NEW(ctx, l->lists, most_rows));
    if (!count_known) {
        KT_TRY(sample_pairs_a_row(l, &pairs_a_row));
        KT_TRY(l->sink->expect(l->sink->user, pairs_a_row * (double)selection->rows));
    }
    KT_TRY(list_rows(l, pairs_a_row));
    kt_stage_end(ctx);
    return true;
}

bool kt_list_pairs(kt_selection *selection, const kt_pair_sink *sink) {
    const kt_corr_options *options = &selection->options;
    lister l = {.selection = selection,
                .sink = sink,
                .finder = {.ctx = selection->ctx,
                           .points = &selection->points,
                           .top = options->top ? options->top : KT_NO_TOP,
                           .farthest = isnan(options->least_r) ? 2 : 1 - options->least_r,
                           .later_only = !options->top && !options->node_count}};
    bool ok = list_pairs(&l);
    kt_finder_free(&l.finder);
    free(l.block);
    free(l.lists);
    return ok;
}
