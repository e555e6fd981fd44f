#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

enum {
    LONGEST_SHOWN_PATH = 1500, /* leaves room for the cause within KT_MESSAGE_SIZE */
    MOST_LINKS = 40,           /* in one path, as in Linux */
    MOST_OPEN_FOLDERS = 16     /* in a walk; a deeper one still works, but is slower */
};

/* A path that was merely cut short could name another file. This one ends in a name that is longer
 * than any can be. */
static void make_invalid(kt_path *path) {
    size_t overlong = NAME_MAX + 1;
    char *end = path->text + sizeof path->text - 1;
    memset(end - overlong, '_', overlong);
}

kt_path kt_path_format(const char *format, ...) {
    kt_path path;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    if (length >= PATH_MAX)
        make_invalid(&path);
    return path;
}

kt_path kt_path_join(const char *folder, const char *name) {
    return kt_path_format("%s/%s", folder, name);
}

const char *kt_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static kt_path folder_of(const char *path) {
    int length = (int)(kt_base_name(path) - path);
    return length ? kt_path_format("%.*s", length > 1 ? length - 1 : 1, path) : kt_path_format(".");
}

/* realpath fails at a link whose target is yet to be made. */
static kt_path follow_dangling_links(const char *path) {
    kt_path at = kt_path_format("%s", path);
    for (size_t links = 0; links < MOST_LINKS; links++) {
        kt_path target = {0};
        if (readlink(at.text, target.text, sizeof target.text - 1) <= 0)
            break;
        at = target.text[0] == '/' ? target : kt_path_join(folder_of(at.text).text, target.text);
    }
    return at;
}

kt_path kt_resolve_path(const char *path) {
    kt_path resolved;
    if (realpath(path, resolved.text))
        return resolved;
    kt_path missing = follow_dangling_links(path), existing = missing;
    /* Its end is put back after the longest start that exists. */
    while (strchr(existing.text + 1, '/')) {
        existing = folder_of(existing.text);
        if (realpath(existing.text, resolved.text))
            return kt_path_format("%s%s", resolved.text, missing.text + strlen(existing.text));
    }
    if (missing.text[0] == '/' || !realpath(".", resolved.text))
        return missing;
    return kt_path_join(resolved.text, missing.text);
}

static kt_file_id id_of(int failure, const struct stat *info) {
    if (failure || !S_ISREG(info->st_mode))
        return (kt_file_id){.is_regular = false};
    return (kt_file_id){.is_regular = true,
                        .device = info->st_dev,
                        .inode = info->st_ino,
                        .size = (uint64_t)info->st_size,
                        .seconds = info->st_mtim.tv_sec,
                        .nanoseconds = info->st_mtim.tv_nsec};
}

kt_file_id kt_id_of_path(const char *path) {
    struct stat info;
    return id_of(stat(path, &info), &info);
}

kt_file_id kt_id_of_descriptor(int descriptor) {
    struct stat info;
    return id_of(fstat(descriptor, &info), &info);
}

bool kt_is_same_file(kt_file_id a, kt_file_id b) {
    return a.is_regular && b.is_regular && a.device == b.device && a.inode == b.inode &&
           a.size == b.size && a.seconds == b.seconds && a.nanoseconds == b.nanoseconds;
}

void kt_inherit_permissions(const char *old_path, const char *new_path) {
    static const char access_list[] = "system.posix_acl_access";
    struct stat old, new;
    if (lstat(old_path, &old) || lstat(new_path, &new) ||
        (old.st_mode & S_IFMT) != (new.st_mode &S_IFMT))
        return;
    /* What the old group was allowed must not pass to another. */
    bool has_group =
        !chown(new_path, old.st_uid, old.st_gid) || !chown(new_path, (uid_t)-1, old.st_gid);
    mode_t mode = old.st_mode & ALLPERMS;
    if (!has_group)
        mode = (mode & ~(mode_t)S_IRWXG) | (mode & S_IRWXO) << 3;
    chmod(new_path, S_ISDIR(old.st_mode) ? mode | S_IRWXU : mode); /* or it could not be moved */
    char list[PATH_MAX];
    ssize_t size = getxattr(old_path, access_list, list, sizeof list);
    if (size > 0 && has_group)
        setxattr(new_path, access_list, list, (size_t)size, 0);
}

void kt_set_system_error(kt_context *ctx, kt_status status, const char *path, const char *action) {
    char cause[256];
    kt_set_error(ctx, errno == ENOMEM ? KT_ERROR_MEMORY : status, "%.*s: cannot %s: %s",
                 LONGEST_SHOWN_PATH, path, action, strerror_r(errno, cause, sizeof cause));
}

const char *kt_temporary_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

bool kt_exists(const char *path) {
    struct stat info;
    return !lstat(path, &info);
}

bool kt_make_folder(kt_context *ctx, const char *path) {
    if (mkdir(path, 0777) && errno != EEXIST)
        return kt_fail_system(ctx, KT_ERROR_OUTPUT, path, "make the folder");
    return true;
}

bool kt_move(kt_context *ctx, const char *from, const char *to) {
    if (rename(from, to))
        return kt_fail_system(ctx, KT_ERROR_OUTPUT, from, "move it");
    return true;
}

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *walk) {
    (void)info, (void)type, (void)walk;
    return remove(path);
}

bool kt_remove_recursively(const char *path) {
    if (!kt_exists(path))
        return true;
    return !nftw(path, remove_entry, MOST_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

bool kt_write_all(kt_context *ctx, int descriptor, const char *path, const void *bytes,
                  size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t written = write(descriptor, (const char *)bytes + done, size - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            return kt_fail_system(ctx, KT_ERROR_OUTPUT, path, "write");
        else
            KT_TRY(kt_proceed(ctx));
    }
    return true;
}

bool kt_write_file(kt_context *ctx, const char *path, const void *bytes, size_t size) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return kt_fail_system(ctx, KT_ERROR_OUTPUT, path, "create the file");
    bool ok = kt_write_all(ctx, descriptor, path, bytes, size);
    sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
    if (close(descriptor))
        return kt_fail_system(ctx, KT_ERROR_OUTPUT, path, "write");
    return ok;
}
