/* A result's features as a file, for a classifier. */
#include <kt/result.h>

#include "base/guard.h"
#include "base/memory.h"
#include "base/npy.h"
#include "base/output.h"
#include "base/progress.h"
#include "names/escaping.h"
#include "points/features.h"
#include "store/result.h"
#include "store/step_names.h"

#include <strings.h>

enum {
    VALUES_AT_ONCE = 1 << 21,
    VALUES_A_BLOCK = 1 << 15 /* that one thread formats */
};

typedef struct {
    kt_context *ctx;
    kt_result *result;
    kt_output output;
    bool as_npy;
    kt_standard_rows features;
    kt_slice nodes; /* whose features are in `values` */
    double *values;
} writer;

static bool names_npy_file(const char *path) {
    const char *extension = path ? strrchr(path, '.') : NULL;
    return extension && !strcasecmp(extension, ".npy");
}

static bool write_column_names(writer *w) {
    const kt_record *record = &w->result->record;
    KT_TRY(kt_output_string(&w->output, "node"));
    for (const kt_part *part = record->parts; part < record->parts + record->part_count; part++)
        KT_TRY(kt_write_step_names(&w->output, part, part->columns));
    return kt_output_string(&w->output, "\n");
}

static bool write_header(writer *w) {
    const kt_record *record = &w->result->record;
    if (!w->as_npy)
        return kt_result_load_names(w->ctx, w->result) && write_column_names(w);
    KT_TRY(kt_require_room_for(&w->output,
                               (double)record->nodes * (double)record->columns * sizeof(double)));
    return kt_output_npy_header(&w->output, record->nodes, record->columns, false);
}

static void format_rows(const void *source, size_t first, size_t end, kt_text *text) {
    const writer *w = source;
    size_t columns = w->result->record.columns;
    for (size_t row = first; row < end; row++) {
        kt_text_name(text, &w->result->names, w->nodes.first + row, '\t');
        for (size_t column = 0; column < columns; column++)
            kt_text_real(text, w->values[row * columns + column],
                         column + 1 < columns ? '\t' : '\n');
    }
}

static bool write_rows(writer *w) {
    size_t rows = w->nodes.end - w->nodes.first, columns = w->result->record.columns;
    KT_TRY(kt_features_read(&w->features, w->nodes, w->values));
    if (w->as_npy)
        return kt_output_write(&w->output, w->values, rows * columns * sizeof *w->values);
    return kt_output_rows(&w->output, rows, kt_ceil_div(VALUES_A_BLOCK, columns), format_rows, w);
}

static bool write_features(writer *w, const char *path) {
    kt_context *ctx = w->ctx;
    size_t nodes = w->result->record.nodes, columns = w->result->record.columns;
    size_t rows_at_once = kt_min(nodes, kt_ceil_div(VALUES_AT_ONCE, columns));
    KT_TRY(kt_result_guard(ctx, w->result));
    KT_TRY(kt_guard_input(ctx, w->result->record.input)); /* easily named by mistake */
    KT_TRY(kt_output_open(ctx, path, &w->output));
    kt_stage_begin(ctx, "writing the features");
    KT_TRY(kt_features_open(ctx, w->result, &w->features));
    KT_TRY(KT_NEW(ctx, w->values, rows_at_once * columns));
    KT_TRY(write_header(w));
    for (size_t first = 0; first < nodes; first += rows_at_once) {
        w->nodes = (kt_slice){.first = first, .end = kt_min(nodes, first + rows_at_once)};
        KT_TRY(write_rows(w));
    }
    kt_stage_end(ctx);
    return kt_result_unchanged(ctx, w->result);
}

kt_status kt_result_write_features(kt_context *context, kt_result *result, const char *path) {
    kt_enter(context);
    writer w = {
        .ctx = context, .result = result, .output.ctx = context, .as_npy = names_npy_file(path)};
    write_features(&w, path);
    kt_output_close(&w.output);
    kt_standard_rows_close(&w.features);
    free(w.values);
    return kt_leave(context);
}
