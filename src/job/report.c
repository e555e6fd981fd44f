/* A result, drawn as a web page. */
#include <kt/report.h>

#include "base/file_names.h"
#include "base/files.h"
#include "base/guard.h"
#include "base/options.h"
#include "base/output.h"
#include "report/result_page.h"
#include "store/result.h"

static const kt_report_options DEFAULTS = {.seed = 1};

void kt_report_options_init(kt_report_options *options, size_t size) {
    kt_options_export(options, size, &DEFAULTS, sizeof DEFAULTS);
}

static bool report(kt_context *ctx, kt_result *result, const kt_report_options *given,
                   const char *path) {
    kt_report_options options = DEFAULTS;
    KT_TRY(kt_options_import(ctx, &options, sizeof options, given));
    if (options.node_count && !options.nodes)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "the list of nodes for the search is missing");
    if (!path && result->in_memory)
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "a result in memory has no folder, so its report needs a path");
    kt_path in_folder = kt_path_join(result->path.text, KT_REPORT_FILE);
    if (!path)
        path = in_folder.text;
    KT_TRY(kt_result_guard(ctx, result));
    if (options.baseline)
        KT_TRY(kt_result_guard(ctx, options.baseline));
    KT_TRY(kt_guard_input(ctx, options.graph_path));
    KT_TRY(kt_output_try(ctx, path)); /* before any figure is written */
    if (options.svg_folder)
        KT_TRY(kt_guard_check(ctx, options.svg_folder));
    return kt_write_report(ctx, result, &options, path);
}

kt_status kt_report(kt_context *context, kt_result *result, const kt_report_options *options,
                    const char *path) {
    kt_enter(context);
    report(context, result, options, path);
    return kt_leave(context);
}
