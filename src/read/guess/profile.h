/* What the columns of the sample hold, and which values they have in common. These are only facts.
 * ends.h, weight.h and shape.h weigh them. */
#ifndef KT_READ_GUESS_PROFILE_H
#define KT_READ_GUESS_PROFILE_H

#include "base/sort.h"
#include "read/guess/column_names.h"
#include "read/guess/sample.h"

typedef struct {
    size_t index;
    kt_column_name name;
    bool in_a_series; /* its name is one of three or more that only count, as V1, V2 and V3 */

    /* Counts of its cells. */
    size_t filled, missing;
    size_t numbers, fractions, negatives, zeros;
    size_t ones;      /* 1 or -1 */
    size_t tiny;      /* positive, but below 1e-8 */
    size_t round;     /* multiples of 100,000 */
    size_t moments;   /* dates, and Unix times */
    size_t braces;    /* in {} */
    size_t sentences; /* of many words */
    size_t pairs;     /* such as "a (binds) b", as Cytoscape names an edge */
    size_t mapped;    /* by `--weight-map` */
    size_t distinct;
    size_t runs; /* of equal values; as many as are distinct, if the rows are sorted by it */
    size_t steps, falls; /* numbers that are one more, and less, than the one above */
    size_t longest;      /* in bytes */
    double least, most;  /* of its numbers */

    uint64_t *by_row; /* a hash of each value, and 0 where it is missing */
    kt_keyed *sorted; /* the `filled` hashes, each with its row */
} kt_column;

enum {
    KT_MOST_PROFILED = 64 /* columns; every pair of them is weighed */
};

typedef struct {
    kt_column *columns; /* by rising index */
    size_t count;
    size_t rows;
} kt_profile;

/* Makes room for the columns. Free the profile even on failure. */
bool kt_profile_begin(kt_context *ctx, size_t rows, kt_profile *profile);
/* Looks at one more column, in the last `profile->rows` rows of the sample. */
bool kt_profile_add(kt_profile *profile, const kt_sample *sample, size_t index,
                    kt_column_name name);
void kt_profile_free(kt_profile *profile);
/* NULL if that column was not looked at. */
const kt_column *kt_profiled(const kt_profile *profile, size_t index);

/* Whether a count of cells is nearly all that are filled, and is not 0. */
bool kt_nearly_all(const kt_column *column, size_t cells);

static inline bool kt_holds_numbers(const kt_column *column) {
    return kt_nearly_all(column, column->numbers);
}

static inline bool kt_holds_integers(const kt_column *column) {
    return kt_holds_numbers(column) && !column->fractions;
}

/* Whether it counts up by one, from row to row. */
bool kt_counts_rows(const kt_column *column);
/* Whether it has numbers that never fall, and do rise. */
bool kt_rises(const kt_column *column);

/* Equal for equal names, and for 7 and 7.0. It is 0 for a missing value. */
uint64_t kt_value_hash(kt_span text);
bool kt_column_has(const kt_column *column, uint64_t hash);

typedef struct {
    size_t values;          /* distinct ones that are in both */
    double lesser, greater; /* of the two columns' shares of cells that hold one of those */
    size_t loops;           /* rows in which both hold the same */
} kt_overlap;

kt_overlap kt_overlap_of(const kt_profile *profile, const kt_column *a, const kt_column *b);
/* Whether each value of one column always goes with the same value of the other, as a gene's id
 * does with its symbol. That is also so of any two whose values are all distinct. */
bool kt_match_one_to_one(const kt_column *a, const kt_column *b);

#endif
