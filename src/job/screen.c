/* A screen, as tables. */
#include <kt/screen.h>

#include "base/guard.h"
#include "base/options.h"
#include "base/output.h"
#include "base/team.h"
#include "names/escaping.h"
#include "report/screen_page.h"
#include "screen/screening.h"

enum {
    BYTES_BESIDE_NAMES = 24, /* in a line of effects: a number, and the separators */
    INTEGER_NAME_BYTES = 8
};

typedef struct {
    kt_screening screening;
    kt_output ranked, effects;
} job;

void kt_screen_options_init(kt_screen_options *options, size_t size) {
    kt_options_export(options, size, &KT_SCREEN_DEFAULTS, sizeof KT_SCREEN_DEFAULTS);
}

static void add_name(const job *j, size_t perturbation, kt_text *text) {
    kt_name_place name = kt_perturbation_name(&j->screening.perturbations, perturbation);
    kt_text_name(text, name.names, name.index, '\t');
}

static void format_effects(void *user, size_t perturbation, const kt_effect_list *list,
                           kt_text *text) {
    const job *j = user;
    for (size_t i = 0; i < list->count; i++) {
        add_name(j, perturbation, text);
        kt_text_name(text, &j->screening.graph->names, kt_affected_node(list->effects[i]), '\t');
        kt_text_real(text, kt_signed_effect(list->effects[i]), '\n');
    }
}

static void write_effects(void *user, const kt_text *text) {
    job *j = user;
    kt_output_write(&j->effects, text->bytes, text->length);
}

static double usual_name_bytes(const kt_names *names) {
    return names->starts ? (double)names->starts[names->count] / (double)names->count
                         : INTEGER_NAME_BYTES;
}

static bool run_with_effects(job *j) {
    kt_screening *screening = &j->screening;
    if (kt_leads(screening->ctx))
        KT_TRY(kt_output_string(&j->effects, "perturbed\tnode\teffect\n"));
    kt_effect_sink sink = {.user = j,
                           .top = kt_screening_top(screening),
                           .effect_bytes =
                               2 * usual_name_bytes(&screening->graph->names) + BYTES_BESIDE_NAMES,
                           .encode = format_effects,
                           .take = write_effects};
    KT_TRY(kt_screening_run(screening, &sink));
    return kt_output_close(&j->effects); /* they are kept even if a reader of the table leaves */
}

static bool has_sets(const job *j) {
    return j->screening.perturbations.singles < j->screening.perturbations.count;
}

static void format_ranked(const void *source, size_t first, size_t end, kt_text *text) {
    const job *j = source;
    const kt_screen_table *table = j->screening.table;
    for (size_t place = first; place < end; place++) {
        size_t perturbation = table->ranking[place];
        add_name(j, perturbation, text);
        kt_text_real(text, table->influence[perturbation], '\t');
        kt_text_integer(text, (int64_t)table->degrees[perturbation], has_sets(j) ? '\t' : '\n');
        if (has_sets(j))
            kt_text_integer(text, table->sizes[perturbation], '\n');
    }
}

static bool write_ranked(job *j) {
    kt_context *ctx = j->screening.ctx;
    if (!kt_leads(ctx))
        return true;
    const char *header =
        has_sets(j) ? "node\tinfluence\tdegree\tsize\n" : "node\tinfluence\tdegree\n";
    return kt_output_table(&j->ranked, header, j->screening.table->count, format_ranked, j);
}

static bool check_outputs_apart(kt_context *ctx, const char *path, const char *effects_path,
                                const char *report_path) {
    if (effects_path)
        KT_TRY(kt_guard_check_tables_apart(ctx, path, effects_path));
    if (report_path)
        KT_TRY(kt_guard_check_tables_apart(ctx, path, report_path));
    return !effects_path || !report_path ||
           kt_guard_check_tables_apart(ctx, effects_path, report_path);
}

static bool screen(job *j, const char *path, const char *effects_path) {
    kt_screening *screening = &j->screening;
    kt_context *ctx = screening->ctx;
    KT_TRY(check_outputs_apart(ctx, path, effects_path, screening->options.report_path));
    KT_TRY(kt_try_screen_page(screening));
    KT_TRY(kt_screening_prepare(screening));
    KT_TRY(kt_output_open(ctx, path, &j->ranked));
    if (effects_path) {
        KT_TRY(kt_output_open(ctx, effects_path, &j->effects));
        KT_TRY(run_with_effects(j));
    } else {
        KT_TRY(kt_screening_run(screening, NULL));
    }
    KT_TRY(write_ranked(j));
    KT_TRY(kt_output_close(&j->ranked));
    return kt_write_screen_page(screening);
}

kt_status kt_screen(kt_context *context, kt_graph *graph, const kt_screen_options *options,
                    const char *path, const char *effects_path, kt_screen_table **table) {
    kt_enter(context);
    job j = {.ranked = {.ctx = context}, .effects = {.ctx = context}};
    bool ok = kt_screening_begin(context, graph, options, &j.screening);
    if (ok)
        ok = screen(&j, path, effects_path);
    if (!ok) {
        kt_output_close(&j.effects);
        kt_output_close(&j.ranked);
    }
    kt_screening_end(&j.screening, table);
    return kt_leave(context);
}
