/* What the two MPI commands share. */
#ifndef KT_MPI_LAUNCH_H
#define KT_MPI_LAUNCH_H

#include "../cli/session.h"
#include "mpi/ranks.h"

/* Starts MPI, and silences every rank but the leader. */
bool launch_begin(int *argc, char ***argv);
/* Returns the exit status, which is the same on every rank. */
int launch_end(kt_context *context, kt_status status);

#endif
