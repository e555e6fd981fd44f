/* The one check that keeps a call's outputs off its inputs, off each other, and off the files of
 * any result. A call names its inputs first, and kt_output_open then checks each output. */
#ifndef KT_BASE_GUARD_H
#define KT_BASE_GUARD_H

#include "base/files.h"

/* An input is known by its inode, and so under any path or link. A path that is NULL or names no
 * regular file is passed over. */
bool kt_guard_input(kt_context *ctx, const char *path);
/* For one that was read in an earlier call. */
bool kt_guard_file(kt_context *ctx, kt_file_id file, const char *name);

/* Fails if writing `path`, or for NULL standard output, would harm any of those. */
bool kt_guard_check(kt_context *ctx, const char *path);
/* The same, and later outputs must then keep off this one. */
bool kt_guard_output(kt_context *ctx, const char *path);
/* For two outputs that are yet to be opened. */
bool kt_guard_check_apart(kt_context *ctx, const char *path, const char *other);
/* The same for two tables, which cannot share standard output either. */
bool kt_guard_check_tables_apart(kt_context *ctx, const char *path, const char *other);
/* Fails if a new result in `folder` would replace the input at `path`, which may be NULL. */
bool kt_guard_check_outside(kt_context *ctx, const char *path, const char *folder);

#endif
