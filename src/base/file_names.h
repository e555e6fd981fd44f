/* The files of a result's folder. docs/results.md says what each holds. */
#ifndef KT_BASE_FILE_NAMES_H
#define KT_BASE_FILE_NAMES_H

#include <stdbool.h>
#include <sys/stat.h>

#define KT_RUN_FILE "run.json"
#define KT_NODES_FILE "nodes.tsv"
#define KT_CLUSTERS_FILE "clusters.tsv"
#define KT_REPORT_FILE "report.html"
#define KT_STORE_FOLDER "store.zarr"

/* The arrays of the store that clustering again may replace, with | between. The last two are of
 * one cut, and another may lack them. */
#define KT_STABILITY_ARRAYS "stability|cluster_stability"
#define KT_CLUSTERING_ARRAYS "linkage|clusters|points|point_of|point_nodes|" KT_STABILITY_ARRAYS

/* While a job writes. The staging folder holds the files above, and the three below. */
#define KT_LOCK_FILE ".lock"
#define KT_STAGING_FOLDER "unfinished"
/* What the job was asked to do. With it, the job can be resumed. */
#define KT_JOB_FILE "job.json"
/* With its first column after it, the log of one iteration; see krylov/journal.h. */
#define KT_STEPS_PREFIX "steps-"
/* The checkpoint of the linkage. It has a hash of its points, so any job may try it. */
#define KT_MERGES_FILE "merges"

/* Whether `path` still names the file that was opened as `descriptor`. */
static inline bool kt_is_open_file(int descriptor, const char *path) {
    struct stat opened, named;
    return !fstat(descriptor, &opened) && !stat(path, &named) && opened.st_dev == named.st_dev &&
           opened.st_ino == named.st_ino;
}

#endif
