/* The state of reading one file, which a format's parser is given: it takes text from `lines`, and
 * leaves edges in `edges`. */
#ifndef KT_READ_TEXT_READER_H
#define KT_READ_TEXT_READER_H

#include <kt/graph.h>

#include "graph/edges.h"
#include "names/name_table.h"
#include "names/names.h"
#include "read/text/lines.h"
#include "read/text/weight_map.h"

enum {
    KT_DESCRIPTION_SIZE = 400, /* a sentence with three column names; more is cut */
    KT_WORD_LIST_SIZE = 300    /* for a message; more is cut */
};

typedef struct {
    kt_context *ctx;
    const kt_read_options *options;
    const kt_names *known_nodes;     /* the graph's, while its start weights are read; else NULL */
    const kt_weight_map *weight_map; /* NULL without `--weight-map` */
    const char *path;                /* for messages; within an archive, ARCHIVE(MEMBER) */
    const char *file_name;           /* its ending hints at the format */
    kt_lines lines;
    bool is_callers_table; /* the lines stand for a table in memory; see read/table_columns.h */

    /* A format either numbers its nodes and declares their count, or names them. Then the edges
     * hold ids from `name_table`, until the driver turns those into numbers and fills `names`. */
    kt_edges edges;
    kt_name_table *name_table;
    kt_names names;

    bool has_sides;      /* the names in the table are those of read/text/sides.h */
    bool *on_right;      /* by node, once the sides are known */
    size_t stated_nodes; /* by a line of counts, which the edges need not bear out; or 0 */

    char weight_words[KT_WORD_LIST_SIZE]; /* those seen in the sample, for an error */
    atomic_bool has_multiline_name;
    atomic_bool has_recoded_name;          /* one that was not UTF-8 */
    char description[KT_DESCRIPTION_SIZE]; /* how the file was read, for the summary */
} kt_reader;

/* A reader that holds nothing yet. */
kt_reader kt_reader_of(kt_context *ctx, const char *path, const kt_read_options *options);
/* Frees all that was read, and leaves the reader ready for another text. */
void kt_reader_release(kt_reader *reader);

/* Sets the error to "PATH:LINE: cause", or "PATH: cause" for line 0 and for a caller's table, which
 * has no lines. Options in `format` stand between backticks. */
KT_PRINTF(3) void kt_reader_error(const kt_reader *reader, size_t line, const char *format, ...);
#define kt_fail_at(...) (kt_reader_error(__VA_ARGS__), false)

/* Adds a word in quotes to a list for a message, unless it is there. */
void kt_list_word(char list[KT_WORD_LIST_SIZE], kt_span word);

/* Adds to `description`. */
KT_PRINTF(2) void kt_reader_describe(kt_reader *reader, const char *format, ...);

/* For a format that numbers its nodes. Fails if they are too many for the limit or for memory. */
bool kt_reader_declare_nodes(kt_reader *reader, size_t line, int64_t nodes);
/* For a format that names its nodes: makes `name_table`. */
bool kt_reader_expect_names(kt_reader *reader);

/* Sets the direction of the edges: by the options, or else as the file states it. */
void kt_reader_set_direction(kt_reader *reader, kt_symmetry stated);
/* The same for a format that only holds a matrix: it is undirected if that is symmetric. The edges
 * must have their ends. */
void kt_reader_direct_as_matrix(kt_reader *reader);
/* Whether `--weight none` was given. A parser may still keep weights; the driver drops them. */
bool kt_reader_ignores_weights(const kt_reader *reader);
/* Refuses options that choose columns, for a format that has none. `subject` is such as "a SIF
 * file". */
bool kt_reader_check_no_columns(const kt_reader *reader, const char *subject);
/* The same for a format in which `--weight` may still name an attribute. */
bool kt_reader_check_no_ends(const kt_reader *reader, const char *subject);

#endif
