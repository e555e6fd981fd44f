/* The public calls that gather facts, and read them. */
#include <kt/info.h>

#include "graph/facts.h"
#include "stages/cost.h"
#include "stages/settings.h"
#include "store/info.h"
#include "store/result.h"
#include "store/run_json.h"

static bool gather(kt_context *ctx, const kt_graph *graph, const kt_run_options *options,
                   kt_info **info) {
    kt_settings settings;
    kt_graph_facts facts;
    KT_TRY(kt_settings_import(ctx, options, &settings));
    KT_TRY(kt_find_facts(ctx, graph, &facts));
    *info = kt_info_of_graph(ctx, graph, &facts, kt_cost_of_run(ctx, graph, &settings.run));
    return *info != NULL;
}

kt_status kt_graph_info(kt_context *context, const kt_graph *graph, const kt_run_options *options,
                        kt_info **info) {
    kt_enter(context);
    *info = NULL;
    gather(context, graph, options, info);
    return kt_leave(context);
}

kt_status kt_result_info(kt_context *context, const kt_result *result, kt_info **info) {
    kt_enter(context);
    *info = kt_record_info(context, &result->record);
    return kt_leave(context);
}

void kt_info_free(kt_info *info) {
    kt_info_destroy(info);
}

double kt_info_number(const kt_info *info, const char *field) {
    return kt_json_number_at(info->facts, field);
}

const char *kt_info_text(const kt_info *info, const char *field) {
    return json_string_value(kt_json_at(info->facts, field));
}

const char *kt_info_json(const kt_info *info) {
    return info->text;
}
