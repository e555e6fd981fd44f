/* The columns of a caller's table of edges. */
#include <kt/graph.h>

#include "base/options.h"
#include "read/table_columns.h"

void kt_table_head_init(kt_table_head *head, size_t size) {
    static const kt_table_head defaults = {0};
    kt_options_export(head, size, &defaults, sizeof defaults);
}

static bool choose(kt_context *ctx, const kt_table_head *given, const kt_read_options *options,
                   kt_edge_columns *columns) {
    kt_table_head head = {0};
    kt_read_options imported = {0};
    KT_TRY(kt_options_import(ctx, &head, sizeof head, given));
    KT_TRY(kt_options_import(ctx, &imported, sizeof imported, options));
    if ((head.columns && !head.titles) || (head.columns && head.rows && !head.cells))
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "give titles and cells");
    if (head.total_rows < head.rows)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "total_rows must be at least rows");
    return kt_guess_table_columns(ctx, &head, &imported, columns);
}

kt_status kt_table_choose_columns(kt_context *context, const kt_table_head *head,
                                  const kt_read_options *options, kt_edge_columns *columns) {
    kt_enter(context);
    *columns = (kt_edge_columns){.source = -1, .target = -1, .weight = -1};
    choose(context, head, options, columns);
    return kt_leave(context);
}
