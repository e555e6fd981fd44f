#include "perturb/step_table.h"

#include "base/memory.h"
#include "base/progress.h"
#include "names/escaping.h"
#include "perturb/column_pair.h"
#include "store/step_names.h"

#include <math.h>

enum {
    SHARE_OF_SPARE_MEMORY = 4,
    VALUES_A_BLOCK = 1 << 15 /* that one thread formats */
};

typedef struct {
    kt_context *ctx;
    kt_output *output;
    const kt_match *match;
    kt_column_pair pair;
    kt_slice batch;  /* of shared nodes */
    size_t rows;     /* the most that a batch has */
    double *changes; /* `rows` of them for each column */
} writer;

static bool write_header(const writer *w) {
    KT_TRY(kt_output_string(w->output, "node"));
    for (size_t i = 0; i < w->match->part_count; i++) {
        const kt_shared_part *part = &w->match->parts[i];
        KT_TRY(kt_write_step_names(w->output, part->of_base, part->columns));
    }
    return kt_output_string(w->output, "\n");
}

static void subtract(const writer *w, double *changes) {
#pragma omp parallel for num_threads(w->ctx->threads) schedule(static)
    for (size_t i = w->batch.first; i < w->batch.end; i++)
        changes[i - w->batch.first] =
            kt_shared_value(&w->pair, KT_OTHER, i) - kt_shared_value(&w->pair, KT_BASE, i);
}

static bool read_batch(writer *w) {
    kt_column_pair_narrow(&w->pair, w->batch);
    size_t column = 0;
    for (size_t i = 0; i < w->match->part_count; i++) {
        const kt_shared_part *part = &w->match->parts[i];
        for (size_t step = 0; step < part->columns; step++, column++) {
            KT_TRY(kt_column_pair_load(&w->pair, part, step));
            subtract(w, w->changes + column * w->rows);
        }
    }
    return true;
}

static void format_rows(const void *source, size_t first, size_t end, kt_text *text) {
    const writer *w = source;
    const kt_match *match = w->match;
    for (size_t row = first; row < end; row++) {
        size_t node = match->nodes[KT_BASE][w->batch.first + row];
        kt_text_name(text, &match->results[KT_BASE]->names, node, '\t');
        for (size_t column = 0; column < match->columns; column++)
            kt_text_real(text, w->changes[column * w->rows + row],
                         column + 1 < match->columns ? '\t' : '\n');
    }
}

static bool allocate(writer *w, size_t most_values) {
    const kt_match *match = w->match;
    KT_TRY(kt_require_memory(w->ctx, (double)kt_column_pair_bytes(match), "the change by step"));
    KT_TRY(kt_column_pair_open(w->ctx, match, &w->pair));
    double affordable = kt_spare_memory(w->ctx) / SHARE_OF_SPARE_MEMORY / sizeof(double);
    size_t values = (size_t)fmin((double)most_values, fmax(VALUES_A_BLOCK, affordable));
    w->rows = kt_min(match->count, kt_ceil_div(values, match->columns));
    return KT_NEW(w->ctx, w->changes, w->rows * match->columns);
}

static bool write_table(writer *w, size_t most_values) {
    size_t count = w->match->count;
    size_t rows_per_block = kt_ceil_div(VALUES_A_BLOCK, w->match->columns);
    kt_stage_begin(w->ctx, "writing the change by step");
    KT_TRY(allocate(w, most_values));
    KT_TRY(write_header(w));
    for (size_t first = 0; first < count; first += w->rows) {
        w->batch = (kt_slice){.first = first, .end = kt_min(count, first + w->rows)};
        KT_TRY(read_batch(w));
        KT_TRY(kt_output_rows(w->output, w->batch.end - first, rows_per_block, format_rows, w));
        kt_stage_progress(w->ctx, (double)w->batch.end / (double)count);
    }
    kt_stage_end(w->ctx);
    return kt_column_pair_unchanged(&w->pair);
}

bool kt_write_step_table(kt_output *output, const kt_match *match, size_t most_values) {
    writer w = {.ctx = output->ctx, .output = output, .match = match};
    bool ok = write_table(&w, most_values);
    kt_column_pair_close(&w.pair);
    free(w.changes);
    return ok;
}
