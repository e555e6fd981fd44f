/* Between R's values and those of common/value.h. Any of these may leave by an error of R's. */
#ifndef KTR_VALUES_H
#define KTR_VALUES_H

#define R_NO_REMAP
#include <Rinternals.h>

#include "reply.h"

/* From a named list of flags, doubles, integers, strings and handles. They last until the end of
 * the .Call. */
ktb_value *ktr_arguments_of(SEXP list);
/* A named list of copies, which takes over the reply's handles. Nodes still count from 0. */
SEXP ktr_list_of(ktb_reply *reply);
/* At once: R's collector does not know how large a graph is. */
void ktr_free_graph(SEXP handle);

#endif
