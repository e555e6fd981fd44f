#include "graph/output_name.h"

#include "base/messages.h"

#include <fnmatch.h>

#define OTHER_FORMATS                                                                              \
    "graphml|xml|gml|gexf|xgmml|net|paj|sif|dl|lgl|dimacs|metis|graph|adjlist|dot|gv|gdf|json|"    \
    "cyjs|csv|xlsx|npz|npy|mat|h5|h5ad|parquet|feather|rds|rdata|pkl|pickle"

void kt_warn_of_output_name(kt_context *ctx, const char *path, bool edge_list) {
    const char *pattern = edge_list ? "*.@(mtx|mm|" OTHER_FORMATS ")"
                                    : "*.@(tsv|edges|edgelist|el|ncol|" OTHER_FORMATS ")";
    if (path && !fnmatch(pattern, path, FNM_EXTMATCH | FNM_CASEFOLD))
        kt_warn(
            ctx,
            "%s is written as %s, whatever its name says; other programs will expect the ending %s",
            path, edge_list ? "an edge list with tabs" : "Matrix Market",
            edge_list ? ".tsv" : ".mtx");
}
