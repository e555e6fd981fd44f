/* A file of named sets of nodes. docs/screen.md has its format. */
#ifndef KT_READ_NODE_SETS_H
#define KT_READ_NODE_SETS_H

#include <kt/graph.h>

#include "names/names.h"

/* In the order in which the file first names them. A set may list a node twice, or have none. */
typedef struct {
    size_t count;
    const char **names;
    uint64_t *starts; /* count + 1 offsets into `members` */
    uint32_t *members;
    char *texts; /* in which the names lie */
} kt_node_sets;

/* `nodes` must be indexed. Of the options only the encoding counts. Free the sets even on failure.
 */
bool kt_read_node_sets(kt_context *ctx, const char *path, const kt_read_options *options,
                       const kt_names *nodes, bool ignore_unknown, kt_node_sets *sets);
void kt_node_sets_free(kt_node_sets *sets);

#endif
