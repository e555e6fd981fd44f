/* kt writes graphs in two forms, whatever the file is called. */
#ifndef KT_GRAPH_OUTPUT_NAME_H
#define KT_GRAPH_OUTPUT_NAME_H

#include "base/context.h"

/* Warns if the ending of `path`, which may be NULL, promises another format than is written. */
void kt_warn_of_output_name(kt_context *ctx, const char *path, bool edge_list);

#endif
