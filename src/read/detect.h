/* Finds the format of a text from its content, with the file's name as a hint, and has it parsed.
 * read/formats/formats.h describes the three rounds of tests; no format is named here. */
#ifndef KT_READ_DETECT_H
#define KT_READ_DETECT_H

#include "read/text/reader.h"

/* Checks the values of such as `--format`, before any input is read. */
bool kt_check_text_options(kt_context *ctx, const kt_read_options *options);

/* `reader->lines` has just been opened. */
bool kt_read_text(kt_reader *reader);

#endif
