/* A piece: a run of whole lines that one thread parses, and the edges that it finds there. These
 * are the steps from which a format builds its parser of lines.
 *
 * A thread does not know where in the file its piece lies. So lines are counted from the piece's
 * start, and an error stays in the piece until read/text/body.h reports the file's first. */
#ifndef KT_READ_TEXT_PIECE_H
#define KT_READ_TEXT_PIECE_H

#include "base/output.h"
#include "graph/edges.h"
#include "read/text/decimal.h"
#include "read/text/fields.h"
#include "read/text/reader.h"
#include "read/text/sides.h"

enum {
    KT_CAUSE_SIZE = 700 /* a sentence that quotes a span cut by KT_SHOWN, and a list of words */
};

/* Lines of some kind: how many there are, and the number of the first. */
typedef struct {
    size_t count, first_line;
} kt_line_tally;

typedef struct {
    kt_reader *reader;
    kt_span rest; /* what is left to parse */
    size_t line;  /* the count of lines begun, and so the number of the current one */

    kt_edge *edges;  /* with room for one for every two bytes of text */
    double *weights; /* NULL if the graph is unweighted */
    size_t edge_count;

    /* Items are what the format counts: entries, values, rows or nodes. */
    size_t items, items_allowed;
    kt_line_tally data_like_comments; /* skipped as comments, though they could be data */
    bool takes_labels; /* a format has marked them out, so a control character is no sign of damage
                        */

    kt_row row;         /* the current one */
    kt_text name_space; /* for a name that had to be rewritten */
    kt_text sided_name; /* for a name with its side in front */

    bool failed;
    char cause[KT_CAUSE_SIZE];
} kt_piece;

/* A piece with no text, and no room for edges. */
kt_piece kt_piece_of(kt_reader *reader);
/* Frees `row` and the room for names. The counts and the error stay. */
void kt_piece_release(kt_piece *piece);

/* Marks the current line as wrong. Options in `format` stand between backticks. */
KT_PRINTF(2) void kt_piece_error(kt_piece *piece, const char *format, ...);
#define kt_piece_fail(...) (kt_piece_error(__VA_ARGS__), false)

/* The next line, trimmed; empty if there is none. */
kt_span kt_piece_take_line(kt_piece *piece);
/* Splits the next row into `piece->row`. */
bool kt_piece_take_row(kt_piece *piece, kt_dialect dialect);

/* From an index of 1 to `nodes`, to a node's number from 0. */
bool kt_piece_index(kt_piece *piece, kt_span word, size_t nodes, uint32_t *node);
/* A number, or a word of `--weight-map`. Fails unless it is finite. */
bool kt_piece_weight(kt_piece *piece, kt_span text, kt_decimal decimal, double *weight);
/* The name in a field, as UTF-8 without escapes. It lasts until the next call. */
bool kt_piece_name(kt_piece *piece, kt_field field, kt_span *name);
/* The id of the name in a field, from the reader's name table. */
bool kt_piece_node(kt_piece *piece, kt_field field, uint32_t *id);
/* The same for a name with its side in front. */
bool kt_piece_sided_node(kt_piece *piece, kt_field field, kt_side side, uint32_t *id);

/* For an end of an edge. Its side counts only if the graph is bipartite. */
static inline bool kt_piece_end(kt_piece *piece, kt_field field, kt_side side, uint32_t *id) {
    if (piece->reader->has_sides)
        return kt_piece_sided_node(piece, field, side, id);
    return kt_piece_node(piece, field, id);
}

static inline void kt_piece_add(kt_piece *piece, uint32_t from, uint32_t to, double weight) {
    piece->edges[piece->edge_count] = (kt_edge){from, to};
    if (piece->weights)
        piece->weights[piece->edge_count] = weight;
    piece->edge_count++;
}

/* Fails if the item is one too many. read/text/body.h words that error. */
static inline bool kt_piece_count_item(kt_piece *piece) {
    piece->items++;
    if (piece->items > piece->items_allowed)
        piece->failed = true;
    return !piece->failed;
}

/* Tallies the current line, for the warning below. */
void kt_piece_count_data_like_comment(kt_piece *piece);
/* `comments` has the line's number in the file. Says nothing if there are none. */
void kt_warn_of_data_like_comments(const kt_reader *reader, kt_line_tally comments);

#endif
