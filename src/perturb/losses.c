#include "perturb/losses.h"

#include "base/memory.h"
#include "base/select.h"
#include "names/escaping.h"
#include "store/result_arrays.h"

enum {
    MOST_NAMED = 5 /* in a warning */
};

/* `chosen` is by node, and is freed. */
static bool list_chosen(kt_context *ctx, bool *chosen, size_t nodes, kt_node_list *list) {
    size_t count = 0;
    for (size_t node = 0; node < nodes; node++)
        count += chosen[node];
    bool ok = KT_NEW(ctx, list->nodes, count);
    if (ok)
        list->count = kt_select(ctx, chosen, nodes, list->nodes);
    free(chosen);
    return ok;
}

static bool list_unshared(kt_context *ctx, const kt_match *match, size_t side, kt_node_list *list) {
    size_t nodes = match->results[side]->record.nodes;
    bool *unshared;
    KT_TRY(KT_NEW(ctx, unshared, nodes));
    memset(unshared, true, nodes * sizeof *unshared);
    for (size_t i = 0; i < match->count; i++)
        unshared[match->nodes[side][i]] = false;
    return list_chosen(ctx, unshared, nodes, list);
}

static bool knows_in_degrees(const kt_result *result) {
    return result->record.has_in_degrees || !result->record.directed;
}

static uint32_t *load_degrees(kt_context *ctx, const kt_result *result, kt_direction direction) {
    kt_array array = direction == KT_IN && result->record.directed
                         ? kt_result_in_degree_array(result)
                         : kt_result_degree_array(result);
    return kt_array_load(ctx, &array);
}

static bool list_fallen_to_zero(kt_context *ctx, const kt_match *match, const uint32_t *before,
                                const uint32_t *after, kt_node_list *list) {
    size_t nodes = match->results[KT_BASE]->record.nodes;
    bool *fallen;
    KT_TRY(KT_NEW_ZEROED(ctx, fallen, nodes));
    for (size_t i = 0; i < match->count; i++) {
        uint32_t node = match->nodes[KT_BASE][i];
        fallen[node] = before[node] > 0 && after[match->nodes[KT_OTHER][i]] == 0;
    }
    return list_chosen(ctx, fallen, nodes, list);
}

static bool list_cut_off(kt_context *ctx, const kt_match *match, kt_direction direction,
                         kt_node_list *list) {
    uint32_t *before = load_degrees(ctx, match->results[KT_BASE], direction);
    KT_TRY(before);
    uint32_t *after = load_degrees(ctx, match->results[KT_OTHER], direction);
    bool ok = after && list_fallen_to_zero(ctx, match, before, after, list);
    free(before);
    free(after);
    return ok;
}

bool kt_find_losses(kt_context *ctx, const kt_match *match, kt_diff_table *table) {
    KT_TRY(list_unshared(ctx, match, KT_BASE, &table->only_in_base));
    KT_TRY(list_unshared(ctx, match, KT_OTHER, &table->only_in_other));
    KT_TRY(list_cut_off(ctx, match, KT_OUT, &table->lost_edges_out));
    if (knows_in_degrees(match->results[KT_BASE]) && knows_in_degrees(match->results[KT_OTHER]))
        return list_cut_off(ctx, match, KT_IN, &table->lost_edges_in);
    return true;
}

static void warn_of_unshared(kt_context *ctx, const kt_match *match, size_t side,
                             const kt_node_list *list) {
    const kt_result *result = match->results[side];
    if (!list->count)
        return;
    kt_path names = {0};
    for (size_t i = 0; i < kt_min(list->count, MOST_NAMED); i++) {
        char digits[KT_NUMBER_SIZE];
        kt_span name = kt_name_of(&result->names, list->nodes[i], digits);
        names = kt_path_format("%s%s'%.*s'", names.text, i ? ", " : "", KT_SHOWN(name));
    }
    if (list->count <= MOST_NAMED)
        kt_warn(ctx, "only %s has %s", kt_side_name(match, side), names.text);
    else
        kt_warn(ctx, "only %s has %s and %zu more; `--list FILE` names them all",
                kt_side_name(match, side), names.text, (size_t)list->count - MOST_NAMED);
}

static bool is_only_number(const kt_result *result, const kt_node_list *list, size_t number) {
    if (list->count != 1)
        return false;
    char digits[KT_NUMBER_SIZE];
    kt_span name = kt_name_of(&result->names, list->nodes[0], digits);
    int64_t value;
    return kt_parse_plain_integer(name, &value) && value == (int64_t)number;
}

/* Python numbers a matrix's nodes from 0, and R and Matrix Market from 1. */
static bool is_numbered_from_zero_and_one(const kt_result *from_zero, const kt_node_list *its_own,
                                          const kt_result *from_one, const kt_node_list *others) {
    return is_only_number(from_zero, its_own, 0) &&
           is_only_number(from_one, others, from_one->record.nodes);
}

void kt_warn_of_left_out(kt_context *ctx, const kt_match *match, const kt_diff_table *table) {
    const kt_result *base = match->results[KT_BASE], *other = match->results[KT_OTHER];
    if (!table->only_in_base.count && !table->only_in_other.count)
        return;
    kt_warn(ctx, "nodes that only one result has are left out: %zu of %s and %zu of %s",
            (size_t)table->only_in_base.count, kt_side_name(match, KT_BASE),
            (size_t)table->only_in_other.count, kt_side_name(match, KT_OTHER));
    warn_of_unshared(ctx, match, KT_BASE, &table->only_in_base);
    warn_of_unshared(ctx, match, KT_OTHER, &table->only_in_other);
    if (is_numbered_from_zero_and_one(base, &table->only_in_base, other, &table->only_in_other) ||
        is_numbered_from_zero_and_one(other, &table->only_in_other, base, &table->only_in_base))
        kt_warn(ctx, "one result seems to number its nodes from 0 and the other from 1; if so, "
                     "each node is compared with the next, and the table is wrong");
}

typedef struct {
    const kt_node_list *list;
    const kt_names *names;
    const char *why;
} reason;

static void format_rows(const void *source, size_t first, size_t end, kt_text *text) {
    const reason *r = source;
    for (size_t i = first; i < end; i++) {
        kt_text_name(text, r->names, r->list->nodes[i], '\t');
        kt_text_string(text, r->why);
        kt_text_string(text, "\n");
    }
}

bool kt_write_losses(kt_output *output, const kt_match *match, const kt_diff_table *table) {
    for (size_t side = 0; side < KT_SIDES; side++)
        if (!knows_in_degrees(match->results[side]))
            kt_warn(
                output->ctx,
                "%s has no in-degrees, so `lost_edges_in` is not listed; a new kt-run stores them",
                kt_side_name(match, side));
    const kt_names *base = &match->results[KT_BASE]->names;
    const kt_names *other = &match->results[KT_OTHER]->names;
    const reason reasons[] = {{&table->only_in_base, base, "only_in_base"},
                              {&table->only_in_other, other, "only_in_other"},
                              {&table->lost_edges_in, base, "lost_edges_in"},
                              {&table->lost_edges_out, base, "lost_edges_out"}};
    for (size_t i = 0; i < KT_COUNT_OF(reasons); i++)
        KT_TRY(kt_output_table(output, i == 0 ? "node\twhy\n" : "", reasons[i].list->count,
                               format_rows, &reasons[i]));
    return true;
}
