/* Parses a text on one thread, for formats in which a line's meaning depends on those above it. */
#ifndef KT_READ_TEXT_SERIAL_H
#define KT_READ_TEXT_SERIAL_H

#include "read/text/piece.h"

/* Gets each line that is not blank, trimmed. `piece` is for the steps that check names, indices and
 * weights, and its `line` is the line's number in the file. */
typedef bool kt_line_parser(void *state, kt_piece *piece, kt_span line);

/* Parses all that is left of the text. An error in the piece gets the file's name and the line. */
bool kt_parse_serially(kt_reader *reader, kt_line_parser *parse, void *state);

/* For a parser that goes by bytes: uses up the next stretch of the text, whether or not it ends a
 * line. It lasts until the next call, and is empty at the end. */
bool kt_take_stretch(kt_reader *reader, kt_span *stretch);

#endif
