#include "base/sync.h"

#include "base/threads.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

bool kt_sync(kt_context *ctx, const char *path) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return kt_fail_system(ctx, KT_ERROR_OUTPUT, path, "write it to disk");
    /* EINVAL: some file systems have no way to sync a folder. */
    bool ok = !fsync(descriptor) || errno == EINVAL;
    if (!ok)
        kt_set_system_error(ctx, KT_ERROR_OUTPUT, path, "write it to disk");
    close(descriptor);
    return ok;
}

static void sync_in_tasks(kt_context *ctx, const char *path);

static void sync_children(kt_context *ctx, const char *path, DIR *folder) {
    while (kt_proceed(ctx)) {
        const struct dirent *entry = readdir(folder);
        if (!entry)
            return;
        if (!strcmp(entry->d_name, ".") || !strcmp(entry->d_name, ".."))
            continue;
        kt_path child = kt_path_join(path, entry->d_name);
#pragma omp task firstprivate(child)
        sync_in_tasks(ctx, child.text);
    }
}

/* A task for each file, so that their waits for the disk overlap. */
static void sync_in_tasks(kt_context *ctx, const char *path) {
    DIR *folder = opendir(path);
    if (folder) {
        sync_children(ctx, path, folder);
        closedir(folder);
    } else if (errno != ENOTDIR) {
        kt_set_system_error(ctx, KT_ERROR_OUTPUT, path, "list the folder");
    }
    kt_sync(ctx, path);
}

bool kt_sync_recursively(kt_context *ctx, const char *path) {
#pragma omp parallel num_threads(ctx->threads)
#pragma omp single
    sync_in_tasks(ctx, path);
    return ctx->status == KT_OK;
}

/* This thread is in no parallel region, so it runs each task itself, at once. */
static void *sync_alone(void *argument) {
    kt_early_sync *sync = argument;
    sync_in_tasks(sync->ctx, sync->path.text);
    return NULL;
}

void kt_early_sync_begin(kt_context *ctx, const char *path, kt_early_sync *sync) {
    *sync = (kt_early_sync){.ctx = ctx, .path = kt_path_format("%s", path)};
    sync->running = kt_start_helper(ctx, &sync->thread, sync_alone, sync);
}

void kt_early_sync_end(kt_early_sync *sync) {
    if (sync->running)
        pthread_join(sync->thread, NULL);
    sync->running = false;
}
