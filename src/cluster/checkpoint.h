/* Saves a linkage's merges, so that a job that is stopped can resume.
 *
 * The merges depend on the points alone, and not on the order in which they are found. So linking
 * on from those made so far ends in the same tree.
 *
 * The file is a 64-bit checksum and then the whole array of merges, in the machine's byte order.
 * The checksum also covers the points and the linkage, so another job's file does not match. */
#ifndef KT_CLUSTER_CHECKPOINT_H
#define KT_CLUSTER_CHECKPOINT_H

#include "cluster/merges.h"

typedef struct {
    double due;        /* the time of the next save, by kt_now */
    uint64_t job_hash; /* of the points and the linkage; 0 until it is needed */
} kt_checkpoint;

/* Starts the clock, and fills the merges from the file if that is there and matches. Returns
 * whether it did; false is no error. In a team the leader has the file, and the others get its
 * merges. */
bool kt_checkpoint_restore(const kt_linking *linking, kt_checkpoint *checkpoint);

/* Call it between merges, and also after a step has failed. It saves if that is due, or if the job
 * has been asked to stop. Returns whether to go on. */
bool kt_checkpoint_tick(const kt_linking *linking, kt_checkpoint *checkpoint);

#endif
