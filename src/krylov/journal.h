/* What an iteration leaves behind as it goes. Each column goes to the store. A run that can be
 * resumed also logs the two numbers of each step that the columns alone do not give back.
 *
 * Nothing is synced on the way: chunks and log entries carry checksums, so whatever a crash tore is
 * simply computed again. */
#ifndef KT_KRYLOV_JOURNAL_H
#define KT_KRYLOV_JOURNAL_H

#include "store/array.h"

enum {
    KT_MOST_COLUMNS_A_WRITE = 64 /* each takes a whole vector of memory until it is written */
};

/* Known once its column is: the norm divided out, and λ of the column before. */
typedef struct {
    double norm, previous_lambda;
} kt_step;

/* Where an iteration's columns go. */
typedef struct {
    kt_store *store;     /* NULL to keep none */
    size_t first_column; /* in the trajectories, which earlier parts may have begun */
    const char *staging; /* the folder of the log; NULL for a run that cannot be resumed */
} kt_destination;

typedef struct {
    kt_context *ctx;
    kt_chunks chunks;
    size_t first_column;
    const uint32_t *row_of; /* vectors are in row order, and columns in node order */
    double *reordered;      /* a chunk for each thread */
    bool logs;
    kt_path log_path;
    int log;
} kt_journal;

/* Close it even on failure. */
bool kt_journal_open(kt_context *ctx, const kt_destination *destination, size_t nodes,
                     const uint32_t *row_of, kt_journal *journal);
void kt_journal_close(kt_journal *journal);

/* How many columns to write at once, so that every thread has chunks to compress. */
size_t kt_journal_columns_a_write(const kt_journal *journal);
/* Stores the vectors as this iteration's columns from `first` on. Each rank writes a share of each.
 */
bool kt_journal_write(kt_journal *journal, size_t first, size_t count, double *const *vectors,
                      const kt_step *steps);
/* The leader syncs the whole folder later, but on its own machine only. This does the other ranks'
 * part, and waits for them. */
bool kt_journal_sync(kt_journal *journal, size_t columns);
/* Reads back a column of an earlier attempt. False, with no error set, unless it was written whole.
 */
bool kt_journal_read(kt_journal *journal, size_t column, double *vector, kt_step *step);

#endif
