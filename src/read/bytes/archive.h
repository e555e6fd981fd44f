/* The layers that libarchive provides: tar and zip archives, and bzip2 and xz, which it calls
 * filters. */
#ifndef KT_READ_BYTES_ARCHIVE_H
#define KT_READ_BYTES_ARCHIVE_H

#include "read/bytes/packing.h"
#include "read/bytes/stream.h"

/* Decompresses KT_BZIP2 or KT_XZ. */
kt_stream *kt_filter_stream(kt_stream *below, kt_packing compression);

/* Gives the bytes of the current member of a KT_TAR or KT_ZIP. It starts before the first. */
kt_stream *kt_archive_stream(kt_stream *below, kt_packing kind);

/* Checks the rest of the current member and moves to the next regular file, whose name lasts until
 * the next call. At the end it checks that the archive is whole, and sets `*name` to NULL. */
bool kt_archive_next(kt_stream *archive, const char **name);

#endif
