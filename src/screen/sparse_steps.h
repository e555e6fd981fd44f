/* The first steps of a batch, while its frontiers are sparse: F ← F W, and the sums gain F. */
#ifndef KT_SCREEN_SPARSE_STEPS_H
#define KT_SCREEN_SPARSE_STEPS_H

#include "screen/batch.h"

/* Goes on until each perturbation has taken all steps, died out or been parked. */
bool kt_take_sparse_steps(kt_batch *batch);

#endif
