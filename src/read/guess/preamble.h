/* The comments above a delimited text, where the SNAP and KONECT collections state what the graph
 * is, and what marks a comment in the first place. */
#ifndef KT_READ_GUESS_PREAMBLE_H
#define KT_READ_GUESS_PREAMBLE_H

#include "read/text/reader.h"
#include "read/text/words.h"

enum {
    KT_LONGEST_COMMENTED_HEADER = 2048 /* room for a hundred column names */
};

typedef struct {
    const char *comment_marks; /* the characters that start a comment line */
    const kt_names *nodes;     /* whose lines are no comments, whatever they start with; or NULL */
    bool names_have_marks;     /* names start with them too, as hashtags do */
    char separator;            /* from Excel's "sep=;" line, or 0 */

    bool konect;         /* the comments have KONECT's "% sym", "% asym" or "% bip" */
    bool counts_repeats; /* KONECT's "positive" and "multi" kinds: each line adds to its edge */
    bool directed, bipartite;
    int64_t edges; /* 0 if not stated */
    /* Without its mark. It may be the header. */
    char last_comment[KT_LONGEST_COMMENTED_HEADER];
} kt_preamble;

/* Uses up the comments and blank lines at the top, and refills the head. */
bool kt_read_preamble(kt_reader *reader, kt_preamble *preamble);

static inline bool kt_has_comment_mark(const kt_preamble *preamble, kt_span text) {
    return kt_starts_with_any(text, preamble->comment_marks);
}

/* Whether a trimmed line has one of `nodes`, and then a number. */
bool kt_starts_with_node(const kt_preamble *preamble, kt_span line);
/* Whether a trimmed line is a comment, and does not merely start with a name that has a mark. */
bool kt_is_comment(const kt_preamble *preamble, kt_span line);

#endif
