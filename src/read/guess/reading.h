/* A reading: one way to understand a delimited text, with the points that the evidence gives it and
 * the rivals that came close. guess.h finds the best. */
#ifndef KT_READ_GUESS_READING_H
#define KT_READ_GUESS_READING_H

#include "base/text.h"
#include "read/guess/profile.h"
#include "read/guess/sample.h"
#include "read/text/decimal.h"

enum {
    /* A lead of this many points settles a question. A smaller one earns a warning. */
    KT_CLEAR_LEAD = 15
};

typedef enum {
    KT_EDGE_LIST = 1,  /* an edge a row */
    KT_NEIGHBOR_LISTS, /* a node and its neighbours a row */
    KT_INTERACTIONS,   /* SIF: a node, a kind of interaction, and partners */
    KT_TABLE,          /* a matrix */
    KT_TWO_ROWS,       /* the first ends in one row, and the second in another; it is refused */
    KT_NODE_LIST       /* a node and its start weight a row */
} kt_shape;

/* Lines of counts above the edges, such as "5 4" for five nodes and four edges. */
typedef struct {
    size_t rows;          /* how many are skipped as such */
    size_t line;          /* of the first; or 0 if none even might be */
    int64_t nodes, edges; /* 0 if not stated */
    bool directed;
    bool is_doubtful; /* it has the form of an edge too */
} kt_counts;

typedef struct {
    size_t header_row;   /* in the sample, or KT_NO_ROW */
    size_t first_row;    /* of values */
    size_t first_name;   /* the header's field above the first column of values */
    size_t columns;      /* of values */
    bool has_row_labels; /* a field stands before the values of each row */
    /* Labels that merely count name nothing, unless the other side has no names either. */
    bool rows_are_named, columns_are_named;
    bool same_names; /* on both sides */
} kt_table_shape;

typedef struct {
    size_t source, target; /* KT_NO_COLUMN if there is no such pair */
    int points;
    bool is_named; /* the header says that they are the ends */
    /* The most that speaks against it: a predicate such as "holds times", or NULL. */
    const char *objection;
    size_t objected; /* its subject, a column */
    int objection_points;
    bool objects_to_few_values;
} kt_ends;

/* A column as the weight. It is taken if it has more than 0 points. */
typedef struct {
    size_t column; /* or KT_NO_COLUMN */
    int points;
    const char *objection; /* as for the ends */
} kt_weight_choice;

/* Columns are those of the data, counted from 0. */
typedef struct {
    const kt_sample *sample;

    size_t titles; /* rows at the top of the sample that are skipped */
    kt_counts counts;
    size_t header_row;    /* the row that was weighed as the header */
    size_t first_row;     /* of data, in the sample */
    kt_row header;        /* of no fields if there is none */
    kt_text header_text;  /* the copy into which `header` points, so that it outlasts the window */
    size_t header_shift;  /* 1 if the header has no field above the first column, or else 0 */
    int header_points;    /* above 0 if it is one, and 0 if that cannot be told */
    bool row_labels;      /* the first column labels the rows, and is no part of the graph */
    char rival_separator; /* or 0 */
    kt_profile profile;   /* of the rows of data */

    kt_shape shape, rival_shape; /* the second is 0 if there is none */
    kt_table_shape table;
    kt_ends ends, rival_ends; /* in a list of nodes, both ends are the column of names */
    kt_weight_choice weight;
    kt_weight_choice passed_weight, passed_sign; /* the likeliest that are not taken */
    bool ends_are_weak;    /* the best pair has few points, and something against it */
    bool weight_in_braces; /* the column holds networkx's {'weight': 2} */
    char list_mark;        /* what parts the neighbours, if they share the second field; or 0 */

    /* Set by verdict.h, for the parser. */
    kt_decimal decimal;
    size_t least_fields, most_fields; /* of a row of data */
} kt_reading;

void kt_reading_free(kt_reading *reading);

/* In the sample. */
static inline size_t kt_data_row_count(const kt_reading *reading) {
    return reading->sample->count - reading->first_row;
}

/* The first column after any row labels. */
static inline size_t kt_first_data_column(const kt_reading *reading) {
    return reading->row_labels ? 1 : 0;
}

static inline bool kt_is_an_end(const kt_reading *reading, size_t column) {
    return column == reading->ends.source || column == reading->ends.target;
}

/* As the header or the rows have them, whichever is more. */
size_t kt_column_count(const kt_reading *reading);
/* Empty if the column has no name. */
kt_span kt_column_title(const kt_reading *reading, size_t column);
/* The column that an option gives by its number from 1 or by its name. KT_NO_COLUMN if there is
 * none, or if `wanted` is NULL. */
size_t kt_column_given_as(const kt_reading *reading, const char *wanted);

#endif
