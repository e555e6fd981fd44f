#include "store/record.h"

#include "base/memory.h"
#include "base/progress.h"
#include "store/run_json.h"

#include <math.h>

const char *const KT_LINKAGE_NAMES[] = {
    [KT_LINKAGE_UNSET] = "", [KT_COMPLETE] = "complete", [KT_AVERAGE] = "average",
    [KT_SINGLE] = "single",  [KT_WARD] = "ward",         NULL};
const char *const KT_METRIC_NAMES[] = {[KT_METRIC_UNSET] = "",
                                       [KT_CORRELATION] = "correlation",
                                       [KT_COSINE] = "cosine",
                                       [KT_EUCLIDEAN] = "euclidean",
                                       NULL};
const char *const KT_DIRECTION_NAMES[] = {
    [KT_OUT] = "out", [KT_IN] = "in", [KT_BOTH] = "both", NULL};

typedef struct kt_record_block {
    struct kt_record_block *next;
    max_align_t content[];
} block;

void *kt_record_alloc(kt_context *ctx, kt_record *record, size_t size) {
    block *added = kt_alloc(ctx, 1, sizeof *added + size);
    if (!added)
        return NULL;
    added->next = record->blocks;
    record->blocks = added;
    return added->content;
}

const char *kt_record_keep(kt_context *ctx, kt_record *record, kt_span text) {
    char *copy = kt_record_alloc(ctx, record, text.length + 1);
    if (!copy)
        return NULL;
    memcpy(copy, text.text, text.length);
    copy[text.length] = '\0';
    return copy;
}

void kt_record_add_column(kt_record *record, const char *name) {
    assert(record->extra_column_count < KT_MOST_EXTRA_COLUMNS);
    record->extra_columns[record->extra_column_count++] = name;
}

void kt_record_remove_column(kt_record *record, const char *name) {
    size_t kept = 0;
    for (size_t i = 0; i < record->extra_column_count; i++)
        if (strcmp(record->extra_columns[i], name) != 0)
            record->extra_columns[kept++] = record->extra_columns[i];
    record->extra_column_count = kept;
}

bool kt_record_take_messages(kt_context *ctx, kt_record *record) {
    for (size_t i = 0; i < ctx->messages.count; i++) {
        const kt_message *message = &ctx->messages.items[i];
        kt_messages *list = message->severity == KT_NOTE ? &record->notes : &record->warnings;
        KT_TRY(kt_messages_add(ctx, list, message->severity, message->text));
    }
    kt_messages_free(&ctx->messages);
    return true;
}

static double to_microseconds(double seconds) {
    return round(seconds * 1e6) / 1e6;
}

double kt_seconds_since(double began) {
    return to_microseconds(kt_now() - began);
}

void kt_record_totals(kt_record *record) {
    kt_record_seconds *seconds = &record->seconds;
    seconds->total =
        to_microseconds(seconds->load + seconds->iterate + seconds->null + seconds->cluster +
                        seconds->refine + seconds->stability + seconds->write);
    record->peak_memory = kt_max(record->peak_memory, kt_peak_memory());
}

void kt_record_free(kt_record *record) {
    while (record->blocks) {
        block *first = record->blocks;
        record->blocks = first->next;
        free(first);
    }
    kt_messages_free(&record->warnings);
    kt_messages_free(&record->notes);
    kt_run_json_free(record->stored);
    *record = (kt_record){0};
}
