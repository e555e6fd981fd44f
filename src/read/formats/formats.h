/* The table of input formats. Detection, the check of `--format`, the lists in messages and in
 * --help, and the choice among an archive's files all come from it. To add a format, write its file
 * in this folder and give it a row in formats.c. */
#ifndef KT_READ_FORMATS_FORMATS_H
#define KT_READ_FORMATS_FORMATS_H

#include "read/guess/reading.h"
#include "read/text/reader.h"

typedef struct {
    const char *name;    /* for `--format` */
    const char *endings; /* that make a file in an archive likely the graph; spaces between */

    /* Without `--format`, the text is looked at in three rounds, each dearer than the one before,
     * until some format claims it. A format has a test for one round or more. Tests use up nothing.
     *
     * 1. The first bytes. A format with this test is parsed before any whole line is waited for,
     *    so it can allow lines of any length. */
    bool (*claims_bytes)(kt_span head);
    /* 2. The first whole lines, kt_lines_window, and the file's name. */
    bool (*claims_lines)(const kt_reader *reader);
    /* 3. The shape that read/guess/guess.h finds in a delimited text. */
    kt_shape shape;

    /* The parser is one of these two. It fills `reader->edges`, describes the file, and either
     * declares the count of nodes or names them; see read/text/reader.h. */
    bool (*read)(kt_reader *reader);
    bool (*read_as_guessed)(kt_reader *reader, const kt_reading *reading);

    int precedence; /* of two formats that claim a text in the same round, the higher has it */
    bool takes_sides, takes_words; /* `--bipartite` and `--weight-map` apply */
    /* Each MPI rank can parse a part of the lines; see read/text/own_part.h. */
    bool shared_by_ranks;
} kt_format;

/* In the order in which they are listed to users. NULL past the last. */
const kt_format *kt_format_at(size_t index);
/* Ignores case. NULL if there is none. */
const kt_format *kt_format_named(const char *name);
/* Of a shape that read/guess/verdict.h has not refused. */
const kt_format *kt_format_of_shape(kt_shape shape);

/* Refuses options that the format would otherwise ignore. */
bool kt_check_options_apply(const kt_reader *reader, const kt_format *format);

typedef struct {
    char text[256];
} kt_format_list;

/* All the names, with spaces between. */
kt_format_list kt_list_formats(void);

#endif
