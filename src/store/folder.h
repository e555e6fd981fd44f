/* A result's folder while a job writes to it.
 *
 * All new files are staged in the folder `unfinished` inside it, so an earlier result stays whole.
 * Once they are on disk, a run.json joins them, and that commits the job. They are then moved into
 * place, run.json last; if that is cut off, whoever opens the result next completes it. */
#ifndef KT_STORE_FOLDER_H
#define KT_STORE_FOLDER_H

#include "base/files.h"
#include "store/record.h"

/* One that is all zeros may be released too. */
typedef struct {
    kt_context *ctx;
    kt_path path, staging;
    kt_path store; /* the one being staged */
    bool locked;
    int lock;
    bool created; /* by this job */
    bool staged;  /* this job has begun to stage */
    /* What the folder held when it was claimed: a result, and a run that can be resumed. */
    bool has_result, has_unfinished;
} kt_folder;

/* Only works out its paths. */
void kt_folder_locate(kt_context *ctx, const char *path, kt_folder *folder);
/* Takes the folder for this job alone, making it if `create`. Refuses one that holds anything but a
 * result or logs. Release it even on failure. */
bool kt_folder_claim(kt_context *ctx, const char *path, bool create, kt_folder *folder);
/* Fails if there is a result or an unfinished run, and says how to go on. */
bool kt_folder_require_vacant(const kt_folder *folder);
/* Starts staging. With `resume`, an unfinished run's job, columns and logs stay. Saved merges
 * always do: their checksum tells whether they are of the same points. */
bool kt_folder_begin_staging(kt_folder *folder, bool resume);
/* The staged files must be on disk, and the record sealed. The staged store replaces the old one if
 * it is a whole Zarr group; otherwise only its arrays do. */
bool kt_folder_commit(kt_folder *folder, const kt_record *record);

/* What stays of a failed job's staged files. */
typedef enum {
    KT_KEEP_NOTHING,
    KT_KEEP_MERGES,
    KT_KEEP_ALL
} kt_kept;

void kt_folder_release(kt_folder *folder, kt_kept kept);

/* Completes a commit that was cut off, and removes what it replaced. Fails unless `path` then has a
 * run.json. */
bool kt_folder_recover(kt_context *ctx, const char *path);

#endif
