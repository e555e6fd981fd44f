#include "perturb/match.h"

#include "base/memory.h"
#include "base/select.h"

const char *kt_side_name(const kt_match *match, size_t side) {
    if (!match->results[side]->in_memory)
        return match->results[side]->path.text;
    return side == KT_BASE ? "the base" : "the other result";
}

/* `found` and `shared` have an element for each node of the base. */
static void find_shared(const kt_context *ctx, kt_match *match, uint32_t *found, bool *shared) {
    const kt_names *base = &match->results[KT_BASE]->names;
    const kt_names *other = &match->results[KT_OTHER]->names;
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (size_t node = 0; node < base->count; node++) {
        char spare[KT_NUMBER_SIZE];
        found[node] = kt_names_find(other, kt_name_of(base, node, spare));
        shared[node] = found[node] != KT_NO_NODE;
    }
    match->count = kt_select(ctx, shared, base->count, match->nodes[KT_BASE]);
    for (size_t i = 0; i < match->count; i++)
        match->nodes[KT_OTHER][i] = found[match->nodes[KT_BASE][i]];
}

static bool match_nodes(kt_context *ctx, kt_match *match) {
    kt_result *base = match->results[KT_BASE], *other = match->results[KT_OTHER];
    size_t nodes = base->record.nodes;
    KT_TRY(kt_result_load_names(ctx, base));
    KT_TRY(kt_result_load_names(ctx, other));
    KT_TRY(kt_names_index(ctx, &other->names));
    for (size_t side = 0; side < KT_SIDES; side++)
        KT_TRY(KT_NEW(ctx, match->nodes[side], nodes));
    uint32_t *found = NULL;
    bool *shared = NULL;
    bool ok = KT_NEW(ctx, found, nodes) && KT_NEW(ctx, shared, nodes);
    if (ok)
        find_shared(ctx, match, found, shared);
    free(found);
    free(shared);
    KT_TRY(ok);
    if (!match->count)
        return kt_fail(ctx, KT_ERROR_INPUT, "%s and %s have no node's name in common",
                       kt_side_name(match, KT_BASE), kt_side_name(match, KT_OTHER));
    return true;
}

static bool same_kind(const kt_part *a, const kt_part *b) {
    return a->direction == b->direction && !strcmp(a->operator_name, b->operator_name);
}

/* NULL if `record` has none. Two results of one part each are compared whatever their kinds. */
static const kt_part *counterpart_in(const kt_record *record, const kt_part *part, bool alone) {
    if (alone && record->part_count == 1)
        return &record->parts[0];
    for (size_t i = 0; i < record->part_count; i++)
        if (same_kind(part, &record->parts[i]))
            return &record->parts[i];
    return NULL;
}

/* Each part stops at its own step, so the columns of two results need not line up. */
static bool match_parts(kt_context *ctx, kt_match *match) {
    const kt_result *base = match->results[KT_BASE], *other = match->results[KT_OTHER];
    for (size_t i = 0; i < base->record.part_count; i++) {
        const kt_part *ours = &base->record.parts[i];
        const kt_part *theirs = counterpart_in(&other->record, ours, base->record.part_count == 1);
        if (!theirs)
            continue;
        if (!same_kind(ours, theirs))
            kt_note(ctx, "the two results differ in their direction or operator");
        kt_shared_part shared = {
            .of_base = ours,
            .first_column = {[KT_BASE] = ours->first_column, [KT_OTHER] = theirs->first_column},
            .columns = kt_min(ours->columns, theirs->columns)};
        match->parts[match->part_count++] = shared;
        match->columns += shared.columns;
    }
    if (!match->columns)
        return kt_fail(ctx, KT_ERROR_INPUT,
                       "%s and %s share no direction and operator; run both with the same",
                       kt_side_name(match, KT_BASE), kt_side_name(match, KT_OTHER));
    return true;
}

bool kt_match_results(kt_context *ctx, kt_result *base, kt_result *other, kt_match *match) {
    *match = (kt_match){.results = {[KT_BASE] = base, [KT_OTHER] = other}};
    KT_TRY(match_nodes(ctx, match));
    if (base->record.directed != other->record.directed)
        kt_warn(ctx, "the graph of %s is directed, and that of %s is not",
                kt_side_name(match, base->record.directed ? KT_BASE : KT_OTHER),
                kt_side_name(match, base->record.directed ? KT_OTHER : KT_BASE));
    return match_parts(ctx, match);
}
