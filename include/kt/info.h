/* Facts about a graph or a result, as kt-info prints them. docs/input.md lists those of a graph. */
#ifndef KT_INFO_H
#define KT_INFO_H

#include <kt/graph.h>
#include <kt/result.h>
#include <kt/run.h>

typedef struct kt_info kt_info;

/* How the graph was read, its sizes, degrees and components, and the memory and disk of a run with
 * these options, which may be NULL, on the context's threads. The caller frees the facts, which do
 * not need the graph. KT_ERROR_ARGUMENT for options that kt_run would refuse. */
KT_API kt_status kt_graph_info(kt_context *context, const kt_graph *graph,
                               const kt_run_options *options, kt_info **info);
/* What its run.json holds. The caller frees the facts, which do not need the result. */
KT_API kt_status kt_result_info(kt_context *context, const kt_result *result, kt_info **info);
/* Takes NULL too. */
KT_API void kt_info_free(kt_info *info);

/* A fact by a path such as "nodes", "out_degree.max" or "first_edges.0.from". Booleans are 0 and 1.
 * If there is no such fact of that type, the number is NaN and the text NULL. */
KT_API double kt_info_number(const kt_info *info, const char *field);
KT_API const char *kt_info_text(const kt_info *info, const char *field);
/* All of them, as one JSON object. Texts last until the facts are freed. */
KT_API const char *kt_info_json(const kt_info *info);

#endif
