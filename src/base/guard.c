#include "base/guard.h"

#include "base/file_names.h"
#include "base/memory.h"

#include <string.h>
#include <unistd.h>

typedef struct kt_guarded {
    bool is_output;
    kt_file_id file; /* of an input */
    kt_path path;    /* an input's as it was given, and an output's resolved */
} guarded;

static bool add(kt_context *ctx, guarded item) {
    kt_guards *guards = &ctx->guards;
    KT_TRY(KT_RESERVE(ctx, guards->items, guards->capacity, guards->count + 1));
    guards->items[guards->count++] = item;
    return true;
}

bool kt_guard_file(kt_context *ctx, kt_file_id file, const char *name) {
    return !file.is_regular ||
           add(ctx, (guarded){.file = file, .path = kt_path_format("%s", name)});
}

bool kt_guard_input(kt_context *ctx, const char *path) {
    if (!path)
        return true;
    if (!strcmp(path, "-"))
        return kt_guard_file(ctx, kt_id_of_descriptor(STDIN_FILENO), "on standard input");
    return kt_guard_file(ctx, kt_id_of_path(path), path);
}

static bool has(const char *folder, const char *name) {
    return kt_exists(kt_path_join(folder, name).text);
}

/* Whole, damaged or unfinished. */
static bool is_result(const char *folder) {
    if (has(folder, KT_STORE_FOLDER) && (has(folder, KT_RUN_FILE) || has(folder, KT_NODES_FILE)))
        return true;
    return has(folder, KT_STAGING_FOLDER "/" KT_STORE_FOLDER) ||
           (has(folder, KT_RUN_FILE) && has(folder, KT_NODES_FILE) &&
            has(folder, KT_CLUSTERS_FILE));
}

/* Whether a relative path begins with one of a result's own files or folders. */
static bool starts_with_own_name(const char *path) {
    static const char *const names[] = {KT_RUN_FILE,     KT_NODES_FILE,     KT_CLUSTERS_FILE,
                                        KT_STORE_FOLDER, KT_STAGING_FOLDER, KT_LOCK_FILE};
    size_t length = strcspn(path, "/");
    for (size_t i = 0; i < KT_COUNT_OF(names); i++)
        if (length == strlen(names[i]) && !memcmp(path, names[i], length))
            return true;
    return false;
}

static bool belongs_to_a_result(const char *path) {
    for (size_t at = 0; path[at]; at++) {
        bool starts_name = at == 0 || path[at - 1] == '/';
        if (starts_name && starts_with_own_name(path + at) &&
            is_result(kt_path_format("%.*s.", (int)at, path).text))
            return true;
    }
    return false;
}

static bool check_inputs(kt_context *ctx, kt_file_id file, const char *name) {
    for (size_t i = 0; i < ctx->guards.count; i++) {
        const guarded *input = &ctx->guards.items[i];
        if (!input->is_output && kt_is_same_file(input->file, file))
            return kt_fail(ctx, KT_ERROR_OUTPUT,
                           "%s: this is the input %s, which is left as it is; choose another file",
                           name, input->path.text);
    }
    return true;
}

static bool fail_for_two_outputs(kt_context *ctx, const char *path) {
    return kt_fail(ctx, KT_ERROR_OUTPUT, "%s: two outputs would go to this file; give each its own",
                   path);
}

static bool is_standard_output(const char *path) {
    return !path || !strcmp(path, "-");
}

/* Any number of outputs may go to one. */
static bool is_stream(const char *path) {
    struct stat info;
    return is_standard_output(path) || (!stat(path, &info) && !S_ISREG(info.st_mode));
}

bool kt_guard_check_apart(kt_context *ctx, const char *path, const char *other) {
    if (is_stream(path) || is_stream(other) ||
        strcmp(kt_resolve_path(path).text, kt_resolve_path(other).text) != 0)
        return true;
    return fail_for_two_outputs(ctx, path);
}

bool kt_guard_check_tables_apart(kt_context *ctx, const char *path, const char *other) {
    if (is_standard_output(path) && is_standard_output(other))
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "standard output can hold only one table; give the others a file each");
    return kt_guard_check_apart(ctx, path, other);
}

bool kt_guard_check(kt_context *ctx, const char *path) {
    if (is_standard_output(path))
        return check_inputs(ctx, kt_id_of_descriptor(STDOUT_FILENO), "standard output");
    kt_path resolved = kt_resolve_path(path);
    /* As it was given too, since a result's store may be a link to another disk. */
    if (!ctx->guards.writes_result &&
        (belongs_to_a_result(resolved.text) || (!strstr(path, "..") && belongs_to_a_result(path))))
        return kt_fail(ctx, KT_ERROR_OUTPUT,
                       "%s: this is among a result's own files, which are left as they are; choose "
                       "another name",
                       path);
    for (size_t i = 0; i < ctx->guards.count; i++)
        if (ctx->guards.items[i].is_output &&
            !strcmp(ctx->guards.items[i].path.text, resolved.text))
            return fail_for_two_outputs(ctx, path);
    return check_inputs(ctx, kt_id_of_path(path), path);
}

bool kt_guard_output(kt_context *ctx, const char *path) {
    KT_TRY(kt_guard_check(ctx, path));
    return is_stream(path) || add(ctx, (guarded){.is_output = true, .path = kt_resolve_path(path)});
}

bool kt_guard_check_outside(kt_context *ctx, const char *path, const char *folder) {
    if (!path)
        return true;
    kt_path input = kt_resolve_path(strcmp(path, "-") ? path : "/dev/stdin");
    kt_path inside = kt_path_join(kt_resolve_path(folder).text, "");
    size_t length = strlen(inside.text);
    if (strncmp(input.text, inside.text, length) != 0)
        return true;
    if (starts_with_own_name(input.text + length) || !strcmp(input.text + length, KT_REPORT_FILE))
        return kt_fail(ctx, KT_ERROR_OUTPUT,
                       "%s: a result there would replace the input %s; choose another folder",
                       folder, path);
    return true;
}
