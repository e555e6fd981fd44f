/* Saves a linkage's merges, so that a job that is stopped can resume and end in the same tree.
 *
 * Under complete and single linkage the merges depend on the points alone, and not on the order in
 * which they are found, so any moment will do. Average and Ward linkage are rounded, and where two
 * pairs tie but for that, the order of the work decides. So their run has marks: moments from which
 * it goes on just as a resumed one would. Only the merges up to the last mark are saved.
 *
 * The file is a checksum, the phase, and then the whole array of merges, in the machine's byte
 * order. The checksum also covers the points and the linkage, so another job's file does not match.
 */
#ifndef KT_CLUSTER_CHECKPOINT_H
#define KT_CLUSTER_CHECKPOINT_H

#include "cluster/merges.h"

typedef struct {
    bool restored;
    uint64_t phase;    /* what a linkage needs beside the merges to go on; 0 at first */
    double due;        /* the time of the next save, by kt_now */
    uint64_t job_hash; /* of the points and the linkage; 0 until it is needed */
    bool *marked;      /* by merge: whether it was made by the last mark; NULL if not needed */
} kt_checkpoint;

/* Starts the clock, and fills the merges from the file if that is there and matches. In a team the
 * leader has the file, and the others get its content. Free the checkpoint even on failure. */
bool kt_checkpoint_open(const kt_linking *linking, kt_checkpoint *checkpoint);
void kt_checkpoint_free(kt_checkpoint *checkpoint);

/* Call it between merges, and also after a step has failed. It saves if that is due, or if the job
 * has been asked to stop. Returns whether to go on. */
bool kt_checkpoint_tick(const kt_linking *linking, kt_checkpoint *checkpoint);
/* Sets a mark, after a step that has succeeded, and saves if that is due. */
bool kt_checkpoint_mark(const kt_linking *linking, kt_checkpoint *checkpoint, uint64_t phase);

#endif
