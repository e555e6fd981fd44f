/* The bottom of every stream: a regular file, which all threads read at once, or a pipe. */
#ifndef KT_READ_BYTES_FILE_H
#define KT_READ_BYTES_FILE_H

#include "base/checksum.h"
#include "read/bytes/stream.h"

/* The path "-" stands for standard input. */
bool kt_is_standard_input(const char *path);
/* False for standard input and pipes. A path that is not there passes, to get the usual error when
 * it is opened. */
bool kt_can_be_read_again(const char *path);
/* The name of `path` in messages. */
const char *kt_shown_path(const char *path);

/* Close it with kt_stream_close. */
kt_stream *kt_file_stream(kt_context *ctx, const char *path);
kt_file_id kt_file_stream_id(const kt_stream *stream);
/* A stream that cannot be opened again has its checksum taken on the way. For any other, these two
 * do nothing. The first comes before any read. */
bool kt_file_stream_begin_checksum(kt_stream *stream);
bool kt_file_stream_end_checksum(kt_stream *stream, kt_checksum *checksum);
/* Goes on with only the lines that begin from byte `from` up to byte `to` of a regular file. */
bool kt_file_stream_narrow(kt_stream *stream, size_t from, size_t to);

#endif
