/* A result folder while a job writes to it.
 *
 * All new files go to the folder `unfinished` inside it, so an earlier result stays whole. Once
 * they are on disk, a run.json joins them and commits the job. They are then moved into place,
 * run.json last; if that is cut off, whoever opens the result next completes it. */
#ifndef KT_STORE_FOLDER_H
#define KT_STORE_FOLDER_H

#include "base/files.h"
#include "store/json.h"

#define KT_RUN_FILE "run.json"
#define KT_STORE_FOLDER "store.zarr"
/* In the staging folder: what the job was asked to do. With it, the job can be resumed. */
#define KT_JOB_FILE "job.json"
/* In the staging folder: the checkpoint of the linkage. It names its own points, so any job may try
 * it. */
#define KT_MERGES_FILE "merges"

enum {
    KT_FORMAT = 1
};

typedef struct {
    kt_context *ctx;
    kt_path path, staging, store; /* the store is the one being staged */
    int lock;
    bool created, staged;
    bool has_result, has_unfinished;
} kt_folder;

/* Only works out its paths. */
void kt_folder_locate(kt_context *ctx, const char *path, kt_folder *folder);
/* Takes the folder for this job alone, making it if `create`. Refuses one that holds anything but a
 * result. Release it even on failure. */
bool kt_folder_claim(kt_context *ctx, const char *path, bool create, kt_folder *folder);
/* Starts staging, afresh unless `keep`. */
bool kt_folder_stage(kt_folder *folder, bool keep);
/* The staged store replaces the old one if it is a group; otherwise only its arrays do. */
bool kt_folder_commit(kt_folder *folder, const json_t *run);
/* After a failure, removes what this job staged unless `keep`. */
void kt_folder_release(kt_folder *folder, bool keep);

/* Completes a commit that was cut off, if there is one and no job is at work. */
bool kt_folder_recover(kt_context *ctx, const char *path);

#endif
