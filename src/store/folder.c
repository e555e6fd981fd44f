#include "store/folder.h"

#include "base/file_names.h"
#include "base/guard.h"
#include "base/sync.h"
#include "store/ownership.h"
#include "store/run_json.h"
#include "store/zarr.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

/* The kernel drops the lock when its holder dies, however it dies. */
static bool take_lock(kt_folder *folder) {
    kt_path path = kt_path_join(folder->path.text, KT_LOCK_FILE);
    while (!folder->locked) {
        int lock = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (lock < 0)
            return kt_fail_system(folder->ctx, KT_ERROR_OUTPUT, folder->path.text,
                                  "write in the folder");
        bool refused = flock(lock, LOCK_EX | LOCK_NB);
        if (refused && errno == EWOULDBLOCK) {
            close(lock);
            return kt_fail(
                folder->ctx, KT_ERROR_OUTPUT,
                "%s: another job is writing this result; wait for it, or choose another folder",
                folder->path.text);
        }
        if (refused)
            kt_note(folder->ctx, "this file system has no locks: do not start two jobs on %s",
                    folder->path.text);
        /* Its last holder may have removed the file since it was opened, and then it locks nothing.
         */
        folder->locked = kt_is_open_file(lock, path.text);
        if (folder->locked)
            folder->lock = lock;
        else
            close(lock);
    }
    return true;
}

/* A rename cannot replace a folder, so what is in the way first moves into the staging folder. */
static bool move_into_place(const kt_folder *folder, const char *name) {
    kt_path staged = kt_path_join(folder->staging.text, name);
    if (!kt_exists(staged.text)) /* not staged, or moved already */
        return true;
    kt_path place = kt_path_join(folder->path.text, name);
    const char *slash = strrchr(name, '/');
    kt_path aside = kt_path_format("%s/old-%s", folder->staging.text, slash ? slash + 1 : name);
    if (kt_exists(place.text))
        KT_TRY(kt_move(folder->ctx, place.text, aside.text));
    return kt_move(folder->ctx, staged.text, place.text);
}

/* The new ones, if any, follow the clusters into place. So until those have moved, what is there is
 * old. */
static bool remove_old_stability(const kt_folder *folder) {
    if (!kt_exists(kt_path_join(folder->store.text, "clusters").text))
        return true;
    char arrays[] = KT_STABILITY_ARRAYS;
    for (char *rest = arrays; rest;) {
        kt_path old =
            kt_path_format("%s/" KT_STORE_FOLDER "/%s", folder->path.text, strsep(&rest, "|"));
        if (kt_exists(old.text) && !kt_remove_recursively(old.text))
            return kt_fail_system(folder->ctx, KT_ERROR_OUTPUT, old.text, "remove it");
    }
    return true;
}

static bool move_store(const kt_folder *folder) {
    if (kt_zarr_is_group(folder->store.text))
        return move_into_place(folder, KT_STORE_FOLDER);
    KT_TRY(remove_old_stability(folder));
    char arrays[] = KT_CLUSTERING_ARRAYS;
    for (char *rest = arrays; rest;)
        KT_TRY(move_into_place(folder, kt_path_join(KT_STORE_FOLDER, strsep(&rest, "|")).text));
    return kt_sync(folder->ctx, kt_path_join(folder->path.text, KT_STORE_FOLDER).text);
}

/* This comes before anything else in the staging folder is removed, so that half of one is never
 * resumed. */
static void forget_job(const kt_folder *folder) {
    unlink(kt_path_join(folder->staging.text, KT_JOB_FILE).text);
}

static bool remove_staging(const kt_folder *folder) {
    forget_job(folder);
    if (!kt_remove_recursively(folder->staging.text))
        return kt_fail_system(folder->ctx, KT_ERROR_OUTPUT, folder->staging.text, "remove it");
    return true;
}

static bool stays_staged(const char *name, bool resume) {
    static const char *const always[] = {".*", KT_MERGES_FILE, NULL};
    static const char *const progress[] = {KT_JOB_FILE, KT_STORE_FOLDER, KT_STEPS_PREFIX "*", NULL};
    return kt_name_matches(name, always) || (resume && kt_name_matches(name, progress));
}

static bool clear_staging(const kt_folder *folder, bool resume) {
    const char *staging = folder->staging.text;
    DIR *listing = opendir(staging);
    if (!listing)
        return kt_fail_system(folder->ctx, KT_ERROR_OUTPUT, staging, "clear it");
    bool ok = true;
    for (const struct dirent *entry = readdir(listing); ok && entry; entry = readdir(listing))
        if (!stays_staged(entry->d_name, resume) &&
            !kt_remove_recursively(kt_path_join(staging, entry->d_name).text))
            ok = kt_fail_system(folder->ctx, KT_ERROR_OUTPUT, staging, "clear it");
    closedir(listing);
    return ok;
}

/* Saved merges may still serve another attempt, and then the folder stays. */
static bool remove_all_but_merges(const kt_folder *folder) {
    forget_job(folder);
    KT_TRY(clear_staging(folder, false));
    rmdir(folder->staging.text);
    return true;
}

static void inherit_permissions(const kt_folder *folder) {
    char names[] = KT_RUN_FILE "|" KT_NODES_FILE "|" KT_CLUSTERS_FILE "|" KT_STORE_FOLDER;
    for (char *rest = names; rest;) {
        const char *name = strsep(&rest, "|");
        kt_inherit_permissions(kt_path_join(folder->path.text, name).text,
                               kt_path_join(folder->staging.text, name).text);
    }
}

/* Moves a committed job's files into place. Every step may be repeated. */
static bool install(const kt_folder *folder) {
    forget_job(folder);
    inherit_permissions(folder);
    kt_path old_run = kt_path_join(folder->path.text, KT_RUN_FILE);
    if (unlink(old_run.text) && errno != ENOENT)
        return kt_fail_system(folder->ctx, KT_ERROR_OUTPUT, old_run.text, "replace it");
    unlink(kt_path_join(folder->path.text, KT_REPORT_FILE).text); /* it shows the old result */
    KT_TRY(move_store(folder));
    KT_TRY(move_into_place(folder, KT_NODES_FILE));
    KT_TRY(move_into_place(folder, KT_CLUSTERS_FILE));
    KT_TRY(move_into_place(folder, KT_RUN_FILE));
    KT_TRY(kt_sync(folder->ctx, folder->path.text));
    return remove_staging(folder);
}

static bool is_committed(const kt_folder *folder) {
    return kt_has_run_json(folder->staging.text);
}

void kt_folder_locate(kt_context *ctx, const char *path, kt_folder *folder) {
    *folder = (kt_folder){.ctx = ctx, .path = kt_path_format("%s", path)};
    char *text = folder->path.text;
    for (size_t end = strlen(text); end > 1 && text[end - 1] == '/'; end--)
        text[end - 1] = '\0';
    folder->staging = kt_path_join(text, KT_STAGING_FOLDER);
    folder->store = kt_path_join(folder->staging.text, KT_STORE_FOLDER);
}

static bool make_with_parents(kt_folder *folder) {
    kt_path path = folder->path;
    for (char *slash = strchr(path.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path.text, 0777); /* if this matters, the last one fails too */
        *slash = '/';
    }
    folder->created = !mkdir(path.text, 0777);
    if (!folder->created && errno != EEXIST)
        return kt_fail_system(folder->ctx, KT_ERROR_OUTPUT, path.text, "make the folder");
    return true;
}

bool kt_folder_claim(kt_context *ctx, const char *path, bool create, kt_folder *folder) {
    kt_folder_locate(ctx, path, folder);
    if (!*path)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "the result's path is empty");
    KT_TRY(kt_guard_check(ctx, folder->path.text));
    if (create)
        KT_TRY(make_with_parents(folder));
    if (!kt_may_write_in(folder->path.text))
        return kt_fail(
            ctx, KT_ERROR_OUTPUT,
            "%s: this exists and is not a kt result, so it is left alone; choose another folder",
            folder->path.text);
    KT_TRY(take_lock(folder));
    ctx->guards.writes_result = true;
    if (is_committed(folder))
        KT_TRY(install(folder));
    folder->has_result = kt_holds_result(folder->path.text);
    folder->has_unfinished = kt_exists(kt_path_join(folder->staging.text, KT_JOB_FILE).text);
    if (!folder->has_unfinished && kt_exists(folder->staging.text)) /* a killed job has left it */
        KT_TRY(remove_all_but_merges(folder));
    return true;
}

bool kt_folder_require_vacant(const kt_folder *folder) {
    if (folder->has_result)
        return kt_fail(folder->ctx, KT_ERROR_OUTPUT,
                       "%s: a result is there already; pass `--force` to replace it, or `-o` for "
                       "another folder",
                       folder->path.text);
    if (folder->has_unfinished)
        return kt_fail(folder->ctx, KT_ERROR_OUTPUT,
                       "%s: an unfinished run is there; pass `--resume` to continue it, or "
                       "`--force` to start over",
                       folder->path.text);
    return true;
}

bool kt_folder_begin_staging(kt_folder *folder, bool resume) {
    assert(folder->locked);
    folder->staged = true;
    KT_TRY(kt_make_folder(folder->ctx, folder->staging.text));
    if (!resume)
        forget_job(folder);
    KT_TRY(clear_staging(folder, resume));
    return kt_make_folder(folder->ctx, folder->store.text);
}

bool kt_folder_commit(kt_folder *folder, const kt_record *record) {
    assert(folder->staged);
    KT_TRY(kt_record_publish(folder->ctx, record, folder->staging.text));
    return install(folder);
}

void kt_folder_release(kt_folder *folder, kt_kept kept) {
    if (folder->locked) {
        bool is_abandoned =
            folder->staged && kt_exists(folder->staging.text) && !is_committed(folder);
        if (is_abandoned && kept == KT_KEEP_NOTHING)
            remove_staging(folder);
        if (is_abandoned && kept == KT_KEEP_MERGES)
            remove_all_but_merges(folder);
        folder->ctx->guards.writes_result = false;
        unlink(kt_path_join(folder->path.text, KT_LOCK_FILE).text);
        close(folder->lock);
        folder->locked = false;
    }
    if (folder->created) /* it goes only if it is empty */
        rmdir(folder->path.text);
}

static bool fail_for_no_result(const kt_folder *folder, const char *path) {
    if (kt_exists(folder->staging.text))
        return kt_fail(folder->ctx, KT_ERROR_INPUT,
                       "%s: this result is unfinished; wait for its job, or continue it with "
                       "`kt-run --resume`",
                       path);
    if (kt_exists(path))
        return kt_fail(folder->ctx, KT_ERROR_INPUT,
                       "%s: this is not a kt result, or not a whole one: it has no run.json", path);
    return kt_fail(folder->ctx, KT_ERROR_INPUT, "%s: there is no such result", path);
}

/* Claiming the folder completes whatever was cut off. */
static bool claim_and_release(kt_context *ctx, const char *path) {
    kt_folder folder;
    bool writes_result = ctx->guards.writes_result; /* another one, which stays claimed */
    bool ok = kt_folder_claim(ctx, path, false, &folder);
    kt_folder_release(&folder, KT_KEEP_ALL);
    ctx->guards.writes_result = writes_result;
    return ok;
}

bool kt_folder_recover(kt_context *ctx, const char *path) {
    kt_folder folder;
    kt_folder_locate(ctx, path, &folder);
    if (!kt_exists(kt_path_join(path, KT_RUN_FILE).text))
        return is_committed(&folder) ? claim_and_release(ctx, path)
                                     : fail_for_no_result(&folder, path);
    /* The result is whole, so it is no failure if its job is still tidying, or it is read-only. */
    if (kt_holds_replaced_files(folder.staging.text) && !claim_and_release(ctx, path))
        return kt_forgive(ctx, KT_ERROR_OUTPUT);
    return true;
}
