/* The fast path of the parsers. Nearly every line of a large file is plain: two integers and
 * perhaps a weight, with one separator between each and nothing else. */
#ifndef KT_READ_TEXT_PLAIN_LINES_H
#define KT_READ_TEXT_PLAIN_LINES_H

#include "read/text/piece.h"

typedef struct {
    char separator;    /* ' ' also stands for a tab */
    uint32_t first_id; /* subtracted from both integers */
    uint32_t id_count; /* both must then be below this */
    bool weighted; /* the lines have a weight; without one, an edge of a weighted graph gets 1 */
} kt_plain_lines;

/* Takes plain lines off the piece, each as an edge and an item. It stops in front of any other
 * line, which the format's own parser must then read or refuse. */
void kt_parse_plain_lines(kt_piece *piece, kt_plain_lines plain);

#endif
