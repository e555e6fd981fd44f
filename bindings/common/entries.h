/* From a matrix in compressed sparse rows to its edges. It is here, and not in each language, since
 * their own transposes would take longer than kt-run takes to read a file. */
#ifndef KTB_ENTRIES_H
#define KTB_ENTRIES_H

#include "operations.h"

/* The request has the `row_starts`, and in its arrays the columns, ascending in each row, and any
 * weights. The reply has the "sources" and "targets" of the entries that are not 0; their
 * "weights", unless all are 1; and the "asymmetry", which is the largest difference from the
 * transpose, as a share of the largest entry. If that is 0, and the arrays are not said to be
 * directed, only the lower triangle is listed. */
kt_status ktb_give_entries(const ktb_job *job);

#endif
