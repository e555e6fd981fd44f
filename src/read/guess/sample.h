/* The sample: the first rows of a delimited text, split into fields. It is all the evidence on
 * which the files of this folder guess. guess.h says how. */
#ifndef KT_READ_GUESS_SAMPLE_H
#define KT_READ_GUESS_SAMPLE_H

#include "read/guess/preamble.h"
#include "read/text/fields.h"
#include "read/text/reader.h"

/* How many columns of names a row has. */
enum {
    KT_NAMES_A_NODE = 1, /* in a list of start weights */
    KT_NAMES_AN_EDGE = 2
};

#define KT_NO_ROW SIZE_MAX
#define KT_NO_COLUMN SIZE_MAX

typedef struct {
    kt_row row;        /* never of no fields */
    const char *start; /* of its text, before trimming */
    size_t line;
} kt_sample_row;

/* The rows point into the reader's window, and are stale once parsing has begun. */
typedef struct {
    kt_reader *reader;
    size_t name_columns; /* KT_NAMES_A_NODE or KT_NAMES_AN_EDGE */
    kt_preamble preamble;
    kt_dialect dialect;  /* by which the rows are split */
    kt_sample_row *rows; /* without blank lines and comments */
    size_t count, capacity;
    size_t width;  /* the commonest count of fields */
    bool complete; /* the rows are all that the file has */
    size_t total;  /* the rows of the whole file, or 0 if it goes on past the window */
} kt_sample;

/* Reads the preamble. The sample has no rows until it is split. Free it even on failure. */
bool kt_sample_begin(kt_reader *reader, size_t name_columns, kt_sample *sample);
/* Takes the rows afresh, in this dialect. It uses up nothing, so any number can be tried. */
bool kt_sample_split(kt_sample *sample, kt_dialect dialect);
void kt_sample_free(kt_sample *sample);

/* Empty if the row has no such column. */
static inline kt_span kt_sample_text(const kt_sample *sample, size_t row, size_t column) {
    assert(row < sample->count);
    return kt_row_field(&sample->rows[row].row, column).text;
}

/* Titles and headers come first, so the rows from this one on are taken as typical of the data. */
static inline size_t kt_first_typical_row(const kt_sample *sample) {
    return sample->count / 2;
}

/* How many typical rows have from `least` to `most` fields. */
size_t kt_sample_count_widths(const kt_sample *sample, size_t least, size_t most);
/* These look at one column, in the rows from `first` on. */
size_t kt_sample_count_numbers(const kt_sample *sample, size_t first, size_t column);
bool kt_sample_holds(const kt_sample *sample, size_t first, size_t column, kt_span text);

/* Has the reader keep the words of a column, for the error if `--weight-map` lacks one. */
void kt_keep_weight_words(const kt_sample *sample, size_t first, size_t column);

/* Empty, or one of the usual marks for a value that is not known. */
bool kt_is_missing(kt_span text);

static inline bool kt_reaches_percent(size_t part, size_t whole, size_t percent) {
    return 100 * part >= percent * whole;
}

#endif
