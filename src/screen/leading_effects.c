#include "screen/leading_effects.h"

#include "base/memory.h"

enum {
    FEWEST = 16,
    MOST = 5000
};

/* Entries, times steps, times perturbations. */
static const double MOST_WORK = 4e9;

typedef struct {
    kt_perturbations chosen; /* they have no names */
    kt_spread spread;
} finder;

static bool choose(const kt_screening *screening, size_t count, kt_perturbations *chosen) {
    const kt_perturbations *all = &screening->perturbations;
    const kt_screen_table *table = screening->table;
    chosen->count = count;
    KT_TRY(KT_NEW_ZEROED(screening->ctx, chosen->starts, count + 1));
    for (size_t rank = 0; rank < count; rank++)
        chosen->starts[rank + 1] = chosen->starts[rank] + table->sizes[table->ranking[rank]];
    KT_TRY(KT_NEW(screening->ctx, chosen->members, chosen->starts[count]));
    for (size_t rank = 0; rank < count; rank++) {
        size_t number = table->ranking[rank];
        memcpy(chosen->members + chosen->starts[rank], all->members + all->starts[number],
               table->sizes[number] * sizeof *all->members);
    }
    return true;
}

/* Each perturbation has a place of its own, so nothing need be handed on in order. */
static void keep_effects(void *user, size_t rank, const kt_effect_list *list, kt_text *bytes) {
    (void)bytes;
    kt_few_effects *few = (kt_few_effects *)user + rank;
    few->count = list->count;
    for (size_t i = 0; i < list->count; i++)
        few->effects[i] = list->effects[i];
}

static void take_nothing(void *user, const kt_text *bytes) {
    (void)user, (void)bytes;
}

static bool find(const kt_screening *screening, finder *f, kt_leading_effects *leading) {
    kt_context *ctx = screening->ctx;
    const kt_graph *graph = screening->graph;
    double work_of_one =
        (double)(graph->tally.entries + graph->nodes) * (double)screening->options.steps;
    size_t affordable = (size_t)fmin(fmax(MOST_WORK / work_of_one, FEWEST), MOST);
    leading->count = kt_min(affordable, screening->table->count);
    KT_TRY(KT_NEW_ZEROED(ctx, leading->by_rank, leading->count));
    KT_TRY(choose(screening, leading->count, &f->chosen));
    KT_TRY(kt_spread_create(ctx, graph, &screening->options, &f->spread));
    kt_effect_sink sink = {.user = leading->by_rank,
                           .top = kt_min(KT_LEADING_EFFECTS, graph->nodes),
                           .encode = keep_effects,
                           .take = take_nothing};
    return kt_find_effects(ctx, &f->spread, &f->chosen, (kt_slice){.end = leading->count}, &sink,
                           NULL);
}

bool kt_find_leading_effects(const kt_screening *screening, kt_leading_effects *leading) {
    *leading = (kt_leading_effects){0};
    finder f = {0};
    bool ok = find(screening, &f, leading);
    kt_perturbations_free(&f.chosen);
    kt_spread_free(&f.spread);
    return ok;
}
