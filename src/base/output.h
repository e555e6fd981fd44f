/* An output file, or standard output, filled in order from blocks that are made in parallel. */
#ifndef KT_BASE_OUTPUT_H
#define KT_BASE_OUTPUT_H

#include "base/files.h"

/* Growing bytes. After a failed allocation it ignores what is added; the context has the error. */
typedef struct {
    kt_context *ctx;
    char *bytes;
    size_t length, capacity;
} kt_text;

void kt_text_add(kt_text *text, const void *bytes, size_t length);
void kt_text_string(kt_text *text, const char *string);
/* These add a field and the character that follows it. */
void kt_text_integer(kt_text *text, int64_t value, char after);
void kt_text_real(kt_text *text, double value, char after);

typedef struct kt_output {
    kt_context *ctx;
    int descriptor;
    bool owned;
    kt_path name;
    kt_path draft; /* a regular file is written as a draft, and moved once whole */
} kt_output;

/* NULL or "-" is standard output. Close it even if this fails. In a team, the other ranks write to
 * nameless files, which join the leader's output when it is closed. */
bool kt_output_open(kt_context *ctx, const char *path, kt_output *output);
/* Refuses an output of `bytes` that the disk cannot hold. */
bool kt_require_room_for(const kt_output *output, double bytes);
bool kt_output_write(kt_output *output, const void *bytes, size_t size);
bool kt_output_string(kt_output *output, const char *string);

typedef void kt_rows_formatter(const void *source, size_t first, size_t end, kt_text *text);
bool kt_output_rows(kt_output *output, size_t rows, size_t rows_per_block,
                    kt_rows_formatter *format, const void *source);
/* The same, for blocks that may be larger than about a megabyte. */
bool kt_output_blocks(kt_output *output, size_t rows, size_t rows_per_block, double block_bytes,
                      kt_rows_formatter *format, const void *source);

/* Keeps the file only if no error has been recorded. */
bool kt_output_close(kt_output *output);

/* All of the above, for a table whose header ends in its own newline. */
bool kt_write_table(kt_context *ctx, const char *path, const char *header, size_t rows,
                    kt_rows_formatter *format, const void *source);

#endif
