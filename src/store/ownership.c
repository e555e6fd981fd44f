#include "store/ownership.h"

#include "base/file_names.h"
#include "base/files.h"
#include "store/run_json.h"

#include <dirent.h>
#include <fnmatch.h>
#include <string.h>
#include <unistd.h>

bool kt_holds_result(const char *folder) {
    if (kt_has_run_json(folder))
        return true;
    return kt_exists(kt_path_join(folder, KT_STORE_FOLDER "/trajectories").text) &&
           kt_exists(kt_path_join(folder, KT_NODES_FILE).text);
}

bool kt_name_matches(const char *name, const char *const *patterns) {
    for (; *patterns; patterns++)
        if (!fnmatch(*patterns, name, FNM_EXTMATCH))
            return true;
    return !strcmp(name, ".") || !strcmp(name, "..");
}

/* Whether the job's own standard output or error goes there. */
static bool is_own_stream(const char *path) {
    return kt_is_open_file(STDOUT_FILENO, path) || kt_is_open_file(STDERR_FILENO, path);
}

/* Whether the folder holds nothing but what matches `patterns`, and the job's own streams. */
static bool holds_only(const char *folder, const char *const *patterns) {
    DIR *listing = opendir(folder);
    if (!listing)
        return false;
    const struct dirent *entry = readdir(listing);
    while (entry && (kt_name_matches(entry->d_name, patterns) ||
                     is_own_stream(kt_path_join(folder, entry->d_name).text)))
        entry = readdir(listing);
    bool only = !entry;
    closedir(listing);
    return only;
}

/* A user's own folder may have one named `unfinished` too, so that must hold only what a job leaves
 * there, wherever it is killed. */
bool kt_may_write_in(const char *folder) {
    /* A log often comes through a pipe, or is that of an earlier attempt, so its name must tell. */
    static const char *const before_a_result[] = {
        KT_LOCK_FILE,
        KT_STAGING_FOLDER,
        "?(*.)@(log|logs|out|err|stdout|stderr)?(.txt)",
        "*.[oe]+([0-9])?([.-]+([0-9]))",     /* Grid Engine and PBS */
        ".@(command.*|exitcode|snakemake*)", /* Nextflow and Snakemake */
        NULL};
    static const char *const staged[] = {
        "job.json?(.draft)",
        "run.json.draft",
        "merges?(.draft)",
        "steps-+([0-9])",
        "?(old-)@(nodes|clusters).tsv?(.unfinished-+([0-9]))",
        "?(old-)store.zarr",
        ("old-@(" KT_CLUSTERING_ARRAYS ")"),
        ".nfs*", /* NFS's stand-in for a removed file that is open */
        NULL};
    kt_path staging = kt_path_join(folder, KT_STAGING_FOLDER);
    if (kt_has_run_json(staging.text))
        return true;
    if (kt_exists(staging.text) && !holds_only(staging.text, staged))
        return false;
    return kt_holds_result(folder) || holds_only(folder, before_a_result);
}

bool kt_holds_replaced_files(const char *staging) {
    static const char *const others[] = {"!(old-*)", NULL};
    return kt_exists(staging) && !holds_only(staging, others);
}
