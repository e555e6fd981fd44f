/* Whole-file and folder operations whose errors name the path and the cause. */
#ifndef KT_BASE_FILES_H
#define KT_BASE_FILES_H

#include "base/context.h"

#include <limits.h>

/* A path by value, which needs no freeing. It serves for other short texts too. */
typedef struct {
    char text[PATH_MAX];
} kt_path;

/* A path that is too long comes back as one that every system call refuses. */
KT_PRINTF(1) kt_path kt_path_format(const char *format, ...);
kt_path kt_path_join(const char *folder, const char *name);
/* What follows the last slash, or else all of it. */
const char *kt_base_name(const char *path);

/* The absolute path without links, of a file that need not exist yet. */
kt_path kt_resolve_path(const char *path);

/* Tells a file from all others. The time does so even after its inode has been used again. */
typedef struct {
    bool is_regular; /* if not, or if there is no such file, the rest is unset */
    uint64_t device, inode, size;
    int64_t seconds, nanoseconds; /* of its last change */
} kt_file_id;

kt_file_id kt_id_of_path(const char *path);
kt_file_id kt_id_of_descriptor(int descriptor);
/* False unless both are regular. */
bool kt_is_same_file(kt_file_id a, kt_file_id b);

/* Gives `new_path` the owner, permissions and access list of `old_path`, as far as that is allowed.
 * It does nothing unless both are files, or both folders. */
void kt_inherit_permissions(const char *old_path, const char *new_path);

/* Records "PATH: cannot ACTION: " and the text of errno. */
void kt_set_system_error(kt_context *ctx, kt_status status, const char *path, const char *action);
#define kt_fail_system(...) (kt_set_system_error(__VA_ARGS__), false)

/* TMPDIR, or /tmp. */
const char *kt_temporary_folder(void);

/* True of a broken link too. */
bool kt_exists(const char *path);
/* It is no failure if the path exists. Parent folders are not made. */
bool kt_make_folder(kt_context *ctx, const char *path);
/* As rename(): atomic, and within one file system. */
bool kt_move(kt_context *ctx, const char *from, const char *to);
/* Follows no links. A path that is not there counts as removed. A failure sets only errno. */
bool kt_remove_recursively(const char *path);

/* Goes on after short writes and signals, unless asked to stop. `path` is for the error. */
bool kt_write_all(kt_context *ctx, int descriptor, const char *path, const void *bytes,
                  size_t size);
/* Creates or replaces a file. It also starts the write to disk, so that a later sync finds little
 * left to do. */
bool kt_write_file(kt_context *ctx, const char *path, const void *bytes, size_t size);

#endif
