/* The nodes of a table's rows and columns: by the names on both sides, by those on one, or by their
 * numbers from 1. */
#ifndef KT_READ_FORMATS_TABLE_NODES_H
#define KT_READ_FORMATS_TABLE_NODES_H

#include "read/guess/reading.h"
#include "read/text/piece.h"

/* Begin with `reader` and `shape` set. The ids are those of the reader's name table. */
typedef struct {
    kt_reader *reader;
    const kt_table_shape *shape;
    kt_names column_names; /* none if the table has no header */
    size_t rows;
    uint32_t *row_ids; /* the caller fills these, if the rows are named */
    uint32_t *column_ids;
} kt_table_nodes;

/* Before the body is parsed. */
bool kt_keep_column_names(kt_table_nodes *nodes, const kt_sample *sample);
/* After it: gives every row and column its id. */
bool kt_match_table_nodes(kt_table_nodes *nodes);
void kt_table_nodes_free(kt_table_nodes *nodes);

/* For messages. It is written into `spare` if it is a number. */
kt_span kt_table_column_name(const kt_table_nodes *nodes, size_t column,
                             char spare[KT_NUMBER_SIZE]);

#endif
