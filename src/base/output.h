/* An output file, or standard output, filled in order from blocks that are made in parallel.
 *
 * A regular file is written under another name, as a draft, and is moved into place once it is
 * whole, so a failure leaves any older file as it was. In a team (base/team.h) only the leader
 * opens the output. The other ranks write to nameless files, which are appended on closing. */
#ifndef KT_BASE_OUTPUT_H
#define KT_BASE_OUTPUT_H

#include "base/files.h"
#include "base/text.h"

/* One with only `ctx` set can be closed without having been opened. */
typedef struct kt_output {
    kt_context *ctx;
    int descriptor;
    bool owned;    /* whether the descriptor is open, and ours to close */
    kt_path name;  /* the path, or "standard output" */
    kt_path draft; /* empty if there is none */
} kt_output;

/* NULL or "-" is standard output. It refuses what base/guard.h does. Close it even if this fails.
 */
bool kt_output_open(kt_context *ctx, const char *path, kt_output *output);
/* Fails as opening it would, but leaves no draft to lie there through a long job. Not in a team. */
bool kt_output_try(kt_context *ctx, const char *path);
/* Refuses an output of `bytes` that the disk cannot hold. */
bool kt_require_room_for(const kt_output *output, double bytes);
/* These write nothing after an error or a request to stop. */
bool kt_output_write(kt_output *output, const void *bytes, size_t size);
bool kt_output_string(kt_output *output, const char *string);

/* Adds the rows from `first` up to `end` to `text`. Many threads call it at once. */
typedef void kt_rows_formatter(const void *source, size_t first, size_t end, kt_text *text);
/* Formats blocks of rows in parallel, and writes them in order. */
bool kt_output_rows(kt_output *output, size_t rows, size_t rows_per_block,
                    kt_rows_formatter *format, const void *source);
/* The same, for blocks that may be larger than about a megabyte: fewer are then held at once. */
bool kt_output_blocks(kt_output *output, size_t rows, size_t rows_per_block, double block_bytes,
                      kt_rows_formatter *format, const void *source);
/* Writes the header, which has its own newline, and then short rows. */
bool kt_output_table(kt_output *output, const char *header, size_t rows, kt_rows_formatter *format,
                     const void *source);

/* Keeps the file, and returns true, only if the context has no error. */
bool kt_output_close(kt_output *output);

/* Opens, writes and closes a table. */
bool kt_write_table(kt_context *ctx, const char *path, const char *header, size_t rows,
                    kt_rows_formatter *format, const void *source);

#endif
