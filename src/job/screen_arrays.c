/* A screen, as arrays. */
#include <kt/screen.h>

#include "base/memory.h"
#include "base/prefix_sum.h"
#include "report/screen_page.h"
#include "screen/screening.h"

typedef struct {
    kt_context *ctx;
    kt_screen_table *table;
    size_t count, affected_capacity, effect_capacity;
} collector;

/* `starts` holds the counts until all are known. */
static void encode_effects(void *user, size_t perturbation, const kt_effect_list *list,
                           kt_text *bytes) {
    const collector *c = user;
    c->table->starts[perturbation] = list->count;
    if (list->count)
        kt_text_add(bytes, list->effects, list->count * sizeof *list->effects);
}

static bool make_room(collector *c, size_t count) {
    const size_t effect_bytes = sizeof *c->table->affected + sizeof *c->table->effects;
    if (count > c->effect_capacity)
        KT_TRY(
            kt_require_memory_often(c->ctx, (double)(count * effect_bytes), "keeping the effects"));
    KT_TRY(KT_RESERVE(c->ctx, c->table->affected, c->affected_capacity, count));
    return KT_RESERVE(c->ctx, c->table->effects, c->effect_capacity, count);
}

static void append_effects(void *user, const kt_text *bytes) {
    collector *c = user;
    size_t count = bytes->length / sizeof(kt_keyed);
    if (!make_room(c, c->count + count))
        return;
    for (size_t i = 0; i < count; i++) {
        kt_keyed effect;
        memcpy(&effect, bytes->bytes + i * sizeof effect, sizeof effect);
        c->table->affected[c->count] = kt_affected_node(effect);
        c->table->effects[c->count++] = kt_signed_effect(effect);
    }
}

static bool run_with_effects(kt_screening *screening) {
    kt_screen_table *table = screening->table;
    collector c = {.ctx = screening->ctx, .table = table};
    KT_TRY(KT_NEW(c.ctx, table->starts, table->count + 1));
    KT_TRY(make_room(&c, 1));
    kt_effect_sink sink = {.user = &c,
                           .top = kt_screening_top(screening),
                           .effect_bytes = sizeof(kt_keyed),
                           .encode = encode_effects,
                           .take = append_effects};
    KT_TRY(kt_screening_run(screening, &sink));
    table->starts[table->count] = kt_prefix_sum(c.ctx, table->starts, table->count);
    return true;
}

static bool screen(kt_screening *screening, bool with_effects) {
    KT_TRY(kt_try_screen_page(screening));
    KT_TRY(kt_screening_prepare(screening));
    KT_TRY(with_effects ? run_with_effects(screening) : kt_screening_run(screening, NULL));
    return kt_write_screen_page(screening);
}

kt_status kt_screen_arrays(kt_context *context, kt_graph *graph, const kt_screen_options *options,
                           bool with_effects, kt_screen_table **table) {
    kt_enter(context);
    kt_screening screening;
    if (kt_screening_begin(context, graph, options, &screening))
        screen(&screening, with_effects);
    kt_screening_end(&screening, table);
    return kt_leave(context);
}

void kt_screen_table_free(kt_screen_table *table) {
    kt_screen_table_destroy(table);
}
