#include "krylov/journal.h"

#include "base/file_names.h"
#include "base/hash.h"
#include "base/memory.h"
#include "base/sync.h"
#include "base/team.h"
#include "store/chunk_file.h"

#include <fcntl.h>
#include <omp.h>
#include <unistd.h>

enum {
    CHUNKS_A_THREAD = 4 /* in one write, so that the threads end together */
};

typedef struct {
    kt_step step;
    uint64_t checksum;
} log_entry;

/* It depends on the column, and a stretch of zeros that a crash left does not pass it. */
static uint64_t checksum_of(const kt_step *step, size_t column) {
    return kt_hash_bytes((const char *)step, sizeof *step) + column + 1;
}

static bool open_log(kt_journal *journal, const char *staging) {
    journal->log_path = kt_path_format("%s/" KT_STEPS_PREFIX "%zu", staging, journal->first_column);
    journal->log = open(journal->log_path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (journal->log < 0)
        return kt_fail_system(journal->ctx, KT_ERROR_OUTPUT, journal->log_path.text,
                              "create the file");
    journal->logs = true;
    return true;
}

bool kt_journal_open(kt_context *ctx, const kt_destination *destination, size_t nodes,
                     const uint32_t *row_of, kt_journal *journal) {
    *journal =
        (kt_journal){.ctx = ctx, .first_column = destination->first_column, .row_of = row_of};
    if (!destination->store)
        return true;
    if (destination->staging)
        KT_TRY(open_log(journal, destination->staging));
    kt_array array = kt_trajectory_array(destination->store, nodes, journal->first_column + 1);
    KT_TRY(kt_array_make_room(ctx, &array));
    KT_TRY(KT_NEW(ctx, journal->reordered, (size_t)ctx->threads * array.chunk_rows));
    return kt_chunks_open(ctx, &array, &journal->chunks);
}

void kt_journal_close(kt_journal *journal) {
    if (journal->logs)
        close(journal->log);
    kt_chunks_close(&journal->chunks);
    free(journal->reordered);
    *journal = (kt_journal){0};
}

static bool keeps_columns(const kt_journal *journal) {
    return journal->chunks.array.store;
}

size_t kt_journal_columns_a_write(const kt_journal *journal) {
    if (!keeps_columns(journal))
        return 1;
    const kt_context *ctx = journal->ctx;
    /* Every rank holds each waiting column whole, so a team keeps few of them. */
    size_t chunks_a_thread = ctx->team ? 1 : CHUNKS_A_THREAD;
    size_t chunks_wanted = chunks_a_thread * ((size_t)ctx->threads - 1) + 1; /* 1 for one thread */
    size_t chunks_a_column = kt_ceil_div(journal->chunks.array.chunks, kt_ranks(ctx));
    return kt_min(KT_MOST_COLUMNS_A_WRITE, kt_ceil_div(chunks_wanted, chunks_a_column));
}

/* Where a rank's share of each column begins. The larger shares go to the last ranks, since the
 * leader has other things to write. */
static size_t first_chunk_of(const kt_journal *journal, size_t rank) {
    size_t chunks = journal->chunks.array.chunks;
    return chunks - kt_share_start(journal->ctx, kt_ranks(journal->ctx) - rank, chunks);
}

static double *own_buffer(const kt_journal *journal) {
    return journal->reordered + (size_t)omp_get_thread_num() * journal->chunks.array.chunk_rows;
}

static void write_chunk(const kt_journal *journal, size_t chunk, size_t column,
                        const double *vector) {
    const kt_array *array = &journal->chunks.array;
    const uint32_t *row_of = journal->row_of + chunk * array->chunk_rows;
    double *in_place = kt_held_chunk(array, chunk, journal->first_column + column);
    double *values = in_place ? in_place : own_buffer(journal);
    size_t nodes = kt_rows_in_chunk(array, chunk);
    for (size_t i = 0; i < nodes; i++)
        values[i] = vector[row_of[i]];
    if (in_place)
        return;
    kt_chunk_pad(array, chunk, values);
    kt_chunk_write(&journal->chunks, chunk, journal->first_column + column, values);
}

static bool log_steps(const kt_journal *journal, size_t first, size_t count, const kt_step *steps) {
    log_entry entries[KT_MOST_COLUMNS_A_WRITE];
    for (size_t i = 0; i < count; i++)
        entries[i] = (log_entry){.step = steps[i], .checksum = checksum_of(&steps[i], first + i)};
    lseek(journal->log, (off_t)(first * sizeof *entries), SEEK_SET);
    return kt_write_all(journal->ctx, journal->log, journal->log_path.text, entries,
                        count * sizeof *entries);
}

bool kt_journal_write(kt_journal *journal, size_t first, size_t count, double *const *vectors,
                      const kt_step *steps) {
    assert(count <= KT_MOST_COLUMNS_A_WRITE);
    if (!keeps_columns(journal))
        return true;
    kt_context *ctx = journal->ctx;
    kt_array *array = &journal->chunks.array;
    array->columns = journal->first_column + first + count;
    KT_TRY(kt_array_make_room(ctx, array));

    size_t first_chunk = first_chunk_of(journal, kt_rank(ctx));
    size_t chunks = first_chunk_of(journal, kt_rank(ctx) + 1) - first_chunk;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic)
    for (size_t task = 0; task < count * chunks; task++)
        write_chunk(journal, first_chunk + task % chunks, first + task / chunks,
                    vectors[task / chunks]);
    KT_TRY(kt_proceed(ctx));
    if (journal->logs && kt_leads(ctx))
        KT_TRY(log_steps(journal, first, count, steps));
    return true;
}

bool kt_journal_sync(kt_journal *journal, size_t columns) {
    kt_context *ctx = journal->ctx;
    if (!kt_leads(ctx)) {
        size_t end = first_chunk_of(journal, kt_rank(ctx) + 1);
        for (size_t chunk = first_chunk_of(journal, kt_rank(ctx)); chunk < end; chunk++)
            for (size_t column = 0; column < columns; column++)
                kt_sync(ctx,
                        kt_chunk_path(&journal->chunks.array, chunk, journal->first_column + column)
                            .text);
    }
    return kt_wait_for_all(ctx);
}

static void read_chunk(const kt_journal *journal, size_t chunk, size_t column, double *vector) {
    const kt_array *array = &journal->chunks.array;
    const uint32_t *row_of = journal->row_of + chunk * array->chunk_rows;
    double *values = own_buffer(journal);
    if (!kt_chunk_read(&journal->chunks, chunk, journal->first_column + column, values))
        return;
    for (size_t i = 0; i < kt_rows_in_chunk(array, chunk); i++)
        vector[row_of[i]] = values[i];
}

static bool read_step(const kt_journal *journal, size_t column, kt_step *step) {
    log_entry entry;
    KT_TRY(pread(journal->log, &entry, sizeof entry, (off_t)(column * sizeof entry)) ==
           sizeof entry);
    *step = entry.step;
    return entry.checksum == checksum_of(&entry.step, column);
}

static bool read_column(const kt_journal *journal, size_t column, double *vector) {
    kt_context *ctx = journal->ctx;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic)
    for (size_t chunk = 0; chunk < journal->chunks.array.chunks; chunk++)
        read_chunk(journal, chunk, column, vector);
    bool whole = ctx->status == KT_OK;
    if (ctx->status == KT_ERROR_INPUT) { /* a torn chunk is only where the earlier attempt ended */
        ctx->status = KT_OK;
        ctx->error[0] = '\0';
    }
    return whole;
}

bool kt_journal_read(kt_journal *journal, size_t column, double *vector, kt_step *step) {
    KT_TRY(journal->logs);
    bool whole = read_step(journal, column, step) && read_column(journal, column, vector);
    /* All ranks must go on from the same column. */
    uint64_t ranks_without = whole ? 0 : 1;
    KT_TRY(kt_combine(journal->ctx, &ranks_without, 1, KT_SUM_64));
    return ranks_without == 0;
}
