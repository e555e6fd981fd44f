/* Holds every row of a file to the reading that its sample showed. */
#ifndef KT_READ_GUESS_DATA_ROWS_H
#define KT_READ_GUESS_DATA_ROWS_H

#include "read/guess/reading.h"
#include "read/text/piece.h"

/* Splits the next row into `piece->row`, which gets no fields if the row is blank, a comment or the
 * header again. Fails on a row of the wrong width. */
bool kt_take_data_row(const kt_reading *reading, kt_piece *piece);

/* For kt_body. Cutting the text with care for quotes takes a pass over it, so this is 0 unless the
 * head has some. */
char kt_quote_in_use(const kt_reading *reading);

#endif
