/* The layer for Zstandard (RFC 8878). It uses libzstd, because libarchive 3.6 refuses the long
 * windows of `zstd --long`. */
#ifndef KT_READ_BYTES_ZSTD_H
#define KT_READ_BYTES_ZSTD_H

#include "read/bytes/stream.h"

/* Reads all the frames of a file as one text, and passes over skippable ones. */
kt_stream *kt_zstd_stream(kt_stream *below);

#endif
