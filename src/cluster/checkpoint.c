#include "cluster/checkpoint.h"

#include "base/files.h"
#include "base/hash.h"
#include "base/memory.h"
#include "base/messages.h"
#include "base/progress.h"
#include "base/team.h"

#include <stdio.h>

_Static_assert(sizeof(kt_merge) == 24, "the file holds merges of 24 bytes, with no padding");

enum {
    HASHED_PIECE = 1 << 16 /* in bytes; the checksum depends on it */
};

/* A sum over the pieces, so that it does not depend on the threads. */
static uint64_t hash_in_parallel(const kt_context *ctx, const void *bytes, size_t size) {
    uint64_t sum = 0;
#pragma omp parallel for num_threads(ctx->threads) schedule(static) reduction(+ : sum)
    for (size_t at = 0; at < size; at += HASHED_PIECE) {
        uint64_t hash = kt_hash_bytes((const char *)bytes + at, kt_min(HASHED_PIECE, size - at));
        sum += kt_mix(hash + at);
    }
    return sum;
}

static uint64_t hash_job(const kt_linking *linking) {
    const kt_points *points = linking->points;
    uint64_t coordinates = hash_in_parallel(linking->ctx, points->coordinates,
                                            points->count * points->stride * sizeof(double));
    uint64_t nodes =
        hash_in_parallel(linking->ctx, points->point_of, points->nodes * sizeof(uint32_t));
    return coordinates + kt_mix(nodes + linking->linkage);
}

static uint64_t checksum_of(const kt_linking *linking, kt_checkpoint *checkpoint) {
    if (!checkpoint->job_hash)
        checkpoint->job_hash = hash_job(linking);
    size_t bytes = linking->points->count * sizeof(kt_merge);
    return kt_mix(checkpoint->job_hash + checkpoint->phase) +
           hash_in_parallel(linking->ctx, linking->merges, bytes);
}

/* On failure, errno has the cause. */
static bool write_merges(const kt_linking *linking, kt_checkpoint *checkpoint, const char *path) {
    uint64_t header[] = {checksum_of(linking, checkpoint), checkpoint->phase};
    FILE *file = fopen(path, "we");
    if (!file)
        return false;
    size_t count = linking->points->count;
    bool written = fwrite(header, sizeof header, 1, file) == 1;
    if (written)
        written = fwrite(linking->merges, sizeof(kt_merge), count, file) == count;
    bool closed = fclose(file) == 0;
    return written && closed;
}

/* By way of a draft, so that a job that is killed meanwhile still has the checkpoint before. */
static bool save(const kt_linking *linking, kt_checkpoint *checkpoint) {
    kt_path draft = kt_path_format("%s.draft", linking->checkpoint);
    if (!write_merges(linking, checkpoint, draft.text)) {
        kt_set_system_error(linking->ctx, KT_ERROR_OUTPUT, draft.text, "write");
        remove(draft.text);
        return false;
    }
    return kt_move(linking->ctx, draft.text, linking->checkpoint);
}

static bool save_if_due(const kt_linking *linking, kt_checkpoint *checkpoint) {
    if (!linking->checkpoint || kt_now() < checkpoint->due)
        return true;
    KT_TRY(save(linking, checkpoint));
    checkpoint->due = kt_now() + linking->ctx->checkpoint_seconds;
    return true;
}

static void return_to_mark(const kt_linking *linking, const kt_checkpoint *checkpoint) {
    for (size_t id = 0; id < linking->points->count; id++)
        if (!checkpoint->marked[id])
            linking->merges[id] = (kt_merge){0};
}

static void set_mark(const kt_linking *linking, const kt_checkpoint *checkpoint) {
    for (size_t id = 0; id < linking->points->count; id++)
        checkpoint->marked[id] = linking->merges[id].size > 0;
}

bool kt_checkpoint_tick(const kt_linking *linking, kt_checkpoint *checkpoint) {
    if (kt_proceed(linking->ctx))
        return checkpoint->marked || save_if_due(linking, checkpoint);
    if (!linking->checkpoint || linking->ctx->status != KT_ERROR_STOPPED)
        return false;
    if (checkpoint->marked)
        return_to_mark(linking, checkpoint);
    save(linking, checkpoint);
    return false;
}

bool kt_checkpoint_mark(const kt_linking *linking, kt_checkpoint *checkpoint, uint64_t phase) {
    checkpoint->phase = phase;
    if (checkpoint->marked)
        set_mark(linking, checkpoint);
    return save_if_due(linking, checkpoint);
}

/* False if the file is short or does not match. */
static bool read_merges(const kt_linking *linking, kt_checkpoint *checkpoint, FILE *file) {
    size_t count = linking->points->count;
    uint64_t checksum;
    if (fread(&checksum, sizeof checksum, 1, file) != 1)
        return false;
    if (fread(&checkpoint->phase, sizeof checkpoint->phase, 1, file) != 1)
        return false;
    if (fread(linking->merges, sizeof(kt_merge), count, file) != count)
        return false;
    return checksum == checksum_of(linking, checkpoint);
}

static bool restore(const kt_linking *linking, kt_checkpoint *checkpoint) {
    FILE *file = linking->checkpoint ? fopen(linking->checkpoint, "re") : NULL;
    if (!file)
        return false;
    bool restored = read_merges(linking, checkpoint, file);
    fclose(file);
    if (!restored) {
        checkpoint->phase = 0;
        memset(linking->merges, 0, linking->points->count * sizeof(kt_merge));
        kt_note(linking->ctx,
                "the saved merges are torn, or of another job, version or kind of CPU: "
                "linking starts over");
    }
    return restored;
}

bool kt_checkpoint_open(const kt_linking *linking, kt_checkpoint *checkpoint) {
    kt_context *ctx = linking->ctx;
    size_t count = linking->points->count;
    *checkpoint = (kt_checkpoint){.due = kt_now() + ctx->checkpoint_seconds};
    checkpoint->restored = restore(linking, checkpoint);
    KT_TRY(kt_broadcast(ctx, &checkpoint->restored, sizeof checkpoint->restored, 0));
    if (checkpoint->restored) {
        KT_TRY(kt_broadcast(ctx, &checkpoint->phase, sizeof checkpoint->phase, 0));
        KT_TRY(kt_broadcast(ctx, linking->merges, count * sizeof(kt_merge), 0));
    }
    if (linking->checkpoint && kt_order_matters(linking->linkage)) {
        KT_TRY(KT_NEW(ctx, checkpoint->marked, count));
        set_mark(linking, checkpoint);
    }
    return true;
}

void kt_checkpoint_free(kt_checkpoint *checkpoint) {
    free(checkpoint->marked);
    checkpoint->marked = NULL;
}
