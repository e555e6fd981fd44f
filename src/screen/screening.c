#include "screen/screening.h"

#include "base/guard.h"
#include "base/hash.h"
#include "base/memory.h"
#include "base/messages.h"
#include "base/options.h"
#include "base/progress.h"
#include "base/team.h"
#include "screen/ranking.h"
#include "screen/unsigned_influence.h"

enum {
    MOST_STEPS = 1000000,
    BYTES_A_PERTURBATION = 64 /* in the table and the list, with a short name */
};

const kt_screen_options KT_SCREEN_DEFAULTS = {.damping = 0.5, .steps = 20, .top = 100};

bool kt_screening_begin(kt_context *ctx, kt_graph *graph, const kt_screen_options *options,
                        kt_screening *screening) {
    *screening = (kt_screening){.ctx = ctx, .graph = graph, .options = KT_SCREEN_DEFAULTS};
    kt_screen_options *o = &screening->options;
    KT_TRY(kt_options_import(ctx, o, sizeof *o, options));
    if (!(o->damping > 0 && o->damping <= 1))
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "`--damping` must be above 0 and at most 1");
    if (o->steps < 1 || o->steps > MOST_STEPS)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "`--steps` must be from 1 to %d", MOST_STEPS);
    if (o->node_count && !o->nodes)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "the list of nodes to perturb is missing");
    if (o->set_count && !(o->set_names && o->set_starts && o->set_members))
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "an array of the sets is missing");
    if (o->set_count && o->sets_path)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "the sets can come from arrays or a file, not both");
    KT_TRY(kt_guard_file(ctx, graph->source, graph->path));
    return kt_guard_input(ctx, o->sets_path);
}

static kt_span name_of(const kt_perturbations *all, size_t number, char spare[KT_NUMBER_SIZE]) {
    kt_name_place name = kt_perturbation_name(all, number);
    return kt_name_of(name.names, name.index, spare);
}

/* The texts lie behind the pointers, in one allocation. */
static bool copy_names(kt_context *ctx, const kt_perturbations *all, kt_screen_table *table) {
    char spare[KT_NUMBER_SIZE];
    size_t bytes = 0;
    for (size_t i = 0; i < all->count; i++)
        bytes += name_of(all, i, spare).length + 1;
    KT_TRY(KT_NEW(ctx, table->names, all->count + kt_ceil_div(bytes, sizeof *table->names)));
    char *next = (char *)(table->names + all->count);
    for (size_t i = 0; i < all->count; i++) {
        kt_span name = name_of(all, i, spare);
        table->names[i] = next;
        next = mempcpy(next, name.text, name.length);
        *next++ = '\0';
    }
    return true;
}

static bool describe_perturbations(kt_screening *s, const uint32_t *degrees) {
    const kt_perturbations *all = &s->perturbations;
    KT_TRY(kt_require_memory(s->ctx, (double)(all->count * BYTES_A_PERTURBATION), "the screen"));
    KT_TRY(KT_NEW_ZEROED(s->ctx, s->table, 1));
    kt_screen_table *table = s->table;
    table->count = all->count;
    KT_TRY(KT_NEW(s->ctx, table->nodes, all->count));
    KT_TRY(KT_NEW(s->ctx, table->sizes, all->count));
    KT_TRY(KT_NEW_ZEROED(s->ctx, table->degrees, all->count));
    KT_TRY(KT_NEW_ZEROED(s->ctx, table->influence, all->count));
    for (size_t number = 0; number < all->count; number++) {
        table->nodes[number] = number < all->singles ? all->members[number] : KT_SCREENED_SET;
        table->sizes[number] = (uint32_t)(all->starts[number + 1] - all->starts[number]);
        for (size_t i = all->starts[number]; i < all->starts[number + 1]; i++)
            table->degrees[number] += degrees[all->members[i]];
    }
    return copy_names(s->ctx, all, table);
}

static void warn_of_dead_ends(const kt_screening *s) {
    const kt_screen_table *table = s->table;
    size_t count = 0, first = 0;
    for (size_t number = 0; number < table->count; number++)
        if (table->sizes[number] && !table->degrees[number] && count++ == 0)
            first = number;
    if (count == 0)
        return;
    bool upstream = s->options.upstream;
    kt_warn(s->ctx, "%zu of the perturbed %s no edge %s, and so no effect: '%.*s'%s%s", count,
            count == 1 ? "has" : "have", upstream ? "in" : "out",
            KT_SHOWN(kt_span_of(table->names[first])), count == 1 ? "" : " and others",
            upstream ? "" : "; to ask what moves a node, go upstream");
}

static void warn_of_empty_sets(const kt_screening *s) {
    const kt_screen_table *table = s->table;
    size_t count = 0, first = 0;
    for (size_t number = 0; number < table->count; number++)
        if (!table->sizes[number] && count++ == 0)
            first = number;
    if (count)
        kt_warn(s->ctx, "%zu set%s no node of the graph, and so no effect: '%.*s'%s", count,
                count == 1 ? " has" : "s have", KT_SHOWN(kt_span_of(table->names[first])),
                count == 1 ? "" : " and others");
}

static bool prepare(kt_screening *s) {
    if (!s->graph->directed)
        (s->options.upstream ? kt_warn : kt_note)(
            s->ctx, "the graph is undirected, so a change goes both ways along every edge, and "
                    "`--upstream` makes no difference; see `--directed`");
    KT_TRY(kt_spread_create(s->ctx, s->graph, &s->options, &s->spread));
    uint32_t *degrees = kt_graph_degrees(s->ctx, s->spread.graph);
    KT_TRY(degrees);
    bool ok = kt_perturbations_create(s->ctx, s->graph, &s->options, degrees, &s->perturbations);
    if (ok)
        ok = describe_perturbations(s, degrees);
    free(degrees);
    KT_TRY(ok);
    warn_of_dead_ends(s);
    warn_of_empty_sets(s);
    return true;
}

/* Ranks read their own files, which need not be the same on every machine. */
static bool check_ranks_agree(const kt_screening *s) {
    const kt_perturbations *all = &s->perturbations;
    uint64_t job =
        kt_graph_fingerprint(s->ctx, s->graph) +
        kt_hash_bytes((const char *)all->starts, (all->count + 1) * sizeof *all->starts) +
        kt_hash_bytes((const char *)all->members, all->starts[all->count] * sizeof *all->members);
    uint64_t extremes[] = {job, ~job};
    KT_TRY(kt_combine(s->ctx, extremes, KT_COUNT_OF(extremes), KT_MAX_64));
    if (extremes[0] != ~extremes[1])
        return kt_fail(s->ctx, KT_ERROR_INPUT, "%s: the ranks have read different graphs or sets",
                       s->graph->path);
    return true;
}

bool kt_screening_prepare(kt_screening *screening) {
    kt_context *ctx = screening->ctx;
    kt_stage_begin(ctx, "preparing the screen");
    const kt_team *team = kt_set_team_aside(ctx);
    bool ok = prepare(screening);
    ctx->team = team;
    kt_stage_end(ctx);
    KT_TRY(ok);
    return !team || check_ranks_agree(screening);
}

/* An unsigned graph's influence is found in one way with effects and without, for the same bits. */
bool kt_screening_run(kt_screening *screening, const kt_effect_sink *sink) {
    kt_context *ctx = screening->ctx;
    const kt_spread *spread = &screening->spread;
    const kt_perturbations *all = &screening->perturbations;
    double *influence = screening->table->influence;
    kt_slice share = {.first = kt_share_start(ctx, kt_rank(ctx), all->count),
                      .end = kt_share_start(ctx, kt_rank(ctx) + 1, all->count)};
    if (spread->is_signed) {
        KT_TRY(kt_find_effects(ctx, spread, all, share, sink, influence));
        KT_TRY(kt_combine(ctx, influence, all->count, KT_SUM_REAL)); /* the other ranks have 0 */
    } else {
        KT_TRY(kt_unsigned_influence(ctx, spread, all, influence));
        if (sink)
            KT_TRY(kt_find_effects(ctx, spread, all, share, sink, NULL));
    }
    kt_spread_free(&screening->spread);
    return kt_rank_perturbations(ctx, screening->table);
}

void kt_screening_end(kt_screening *screening, kt_screen_table **table) {
    kt_spread_free(&screening->spread);
    kt_perturbations_free(&screening->perturbations);
    bool hands_over = table && screening->ctx->status == KT_OK;
    if (table)
        *table = hands_over ? screening->table : NULL;
    if (!hands_over)
        kt_screen_table_destroy(screening->table);
}

void kt_screen_table_destroy(kt_screen_table *table) {
    if (!table)
        return;
    free(table->names);
    free(table->nodes);
    free(table->sizes);
    free(table->degrees);
    free(table->influence);
    free(table->ranking);
    free(table->starts);
    free(table->affected);
    free(table->effects);
    free(table);
}
