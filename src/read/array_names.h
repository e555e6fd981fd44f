/* The names and the sides of the nodes of a caller's arrays, by the rules for a file's. */
#ifndef KT_READ_ARRAY_NAMES_H
#define KT_READ_ARRAY_NAMES_H

#include <kt/graph.h>

#include "names/names.h"

/* Begin with both outputs zeroed, and free them even on failure. `*on_right` stays NULL unless the
 * arrays have sides. */
bool kt_names_of_arrays(kt_context *ctx, const kt_graph_arrays *arrays, kt_names *names,
                        bool **on_right);

#endif
