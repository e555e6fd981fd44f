/* The report of a result: one self-contained page, and each figure as SVG. See docs/reports.md. */
#ifndef KT_REPORT_H
#define KT_REPORT_H

#include <kt/result.h>

/* What a node's area shows in a drawing of the network. */
typedef enum {
    KT_SIZE_BY_DELTA,
    KT_SIZE_BY_CENTRALITY
} kt_node_size;

/* The pointers are NULL by default, for none. */
typedef struct {
    size_t size;
    const char *svg_folder; /* also write each figure to this folder, which is made if need be */
    /* Draw the network in this file, read with the result's options, in place of the edges that the
     * result has. Past 5,000 nodes or 100,000 entries it is left out, with a warning. */
    const char *graph_path;
    kt_node_size node_size; /* default KT_SIZE_BY_DELTA; the other needs `graph_path` */
    uint64_t seed;          /* of the network's layout; default 1 */
    kt_result *baseline;    /* show the response from this result to the one reported */
    /* Names of nodes that the page's search must hold, even of a graph too large to hold whole. */
    const char *const *nodes;
    size_t node_count;
} kt_report_options;

KT_API void kt_report_options_init(kt_report_options *options, size_t size);

/* Writes the page to `path`. NULL means report.html in the result's folder, and is
 * KT_ERROR_ARGUMENT for a result in memory. KT_ERROR_INPUT if `nodes` or the graph has a node that
 * the result lacks, and as for kt_graph_read and kt_diff. KT_ERROR_OUTPUT if a file cannot be
 * written. */
KT_API kt_status kt_report(kt_context *context, kt_result *result, const kt_report_options *options,
                           const char *path);

#endif
