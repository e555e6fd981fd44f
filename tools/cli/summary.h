/* What kt-run and kt-cluster tell of a result when they end. It is read back from the result's
 * run.json, and goes to standard error unless the command is quiet. */
#ifndef KT_CLI_SUMMARY_H
#define KT_CLI_SUMMARY_H

#include <kt/info.h>

#include <stdio.h>

typedef enum {
    CLI_WHOLE_RUN,    /* the graph, the iteration, the clusters, δ and the memory used */
    CLI_CLUSTERS_ONLY /* for a command that has changed nothing else */
} cli_summary_scope;

/* Fails only if the result in the folder `path` cannot be opened. */
kt_status cli_summarize(kt_context *context, const char *path, cli_summary_scope scope);

/* Its parts, for kt-info. The caller frees the facts. */
kt_status cli_open_facts(kt_context *context, const char *path, kt_info **facts);
void cli_print_graph(FILE *out, const kt_info *facts);
/* The graph, the iteration, the clusters and δ. */
void cli_print_findings(FILE *out, const kt_info *facts);

/* A field of one item of a list. The text is NULL past the end of the list. */
double cli_item_number(const kt_info *facts, const char *list, size_t index, const char *field);
const char *cli_item_text(const kt_info *facts, const char *list, size_t index, const char *field);

#endif
