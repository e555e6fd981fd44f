/* What stands above the data of a UCINET DL file: its sizes, the form of its data, and its labels.
 */
#ifndef KT_READ_FORMATS_DL_HEADER_H
#define KT_READ_FORMATS_DL_HEADER_H

#include "read/formats/labels.h"
#include "read/text/piece.h"

typedef enum {
    KT_DL_FULL_MATRIX,
    KT_DL_UPPER_HALF,
    KT_DL_LOWER_HALF,
    KT_DL_EDGE_LIST,
    KT_DL_NODE_LIST
} kt_dl_form;

typedef enum {
    KT_DL_SETTINGS,
    KT_DL_LABELS, /* of the nodes, or of the rows */
    KT_DL_COLUMN_LABELS,
    KT_DL_OTHER_LABELS,
    KT_DL_DATA
} kt_dl_section;

/* Begin zeroed. */
typedef struct {
    int64_t rows, columns, matrices;
    bool two_mode; /* rows and columns are different nodes */
    kt_dl_form form;
    bool lacks_diagonal, symmetric;
    bool embeds_row_labels, embeds_column_labels; /* they stand among the data */
    kt_labels labels; /* for the rows, and then for the columns if those are other nodes */
    size_t row_labels, column_labels; /* how many have been read */
    kt_dl_section section;
} kt_dl_header;

/* Takes a word off `rest`: up to a blank, a comma or an equals sign, or within quotes. */
bool kt_dl_take_word(kt_span *rest, kt_span *word);

/* Uses up `line`, or stops within it once the section is KT_DL_DATA. */
bool kt_dl_parse_header(kt_dl_header *header, kt_piece *piece, kt_span *line);

#endif
