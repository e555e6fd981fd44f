#include "summary.h"

#include "progress.h"
#include "session.h"
#include "text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_ROWS = 5 /* of clusters and of nodes, so that the summary fits a small terminal */
};

double cli_item_number(const kt_info *facts, const char *list, size_t index, const char *field) {
    return kt_info_number(facts, cli_format("%s.%zu.%s", list, index, field).text);
}

const char *cli_item_text(const kt_info *facts, const char *list, size_t index, const char *field) {
    return kt_info_text(facts, cli_format("%s.%zu.%s", list, index, field).text);
}

static bool is_true(const kt_info *facts, const char *field) {
    return kt_info_number(facts, field) != 0;
}

void cli_print_graph(FILE *out, const kt_info *facts) {
    fputs("Input       ", out);
    cli_print_text(out, kt_info_text(facts, "input"));
    fputs(": ", out);
    cli_print_text(out, kt_info_text(facts, "reading"));
    fprintf(out, "\nGraph       %.0f nodes, %.0f entries, %s, %s\n", kt_info_number(facts, "nodes"),
            kt_info_number(facts, "entries"),
            is_true(facts, "directed") ? "directed" : "undirected",
            is_true(facts, "weighted") ? "weighted" : "unweighted");
}

/* A run has a part for each operator and direction that it iterates. */
static void print_iteration(FILE *out, const kt_info *facts) {
    size_t parts = 0;
    while (cli_item_text(facts, "parts", parts, "stop"))
        parts++;
    for (size_t part = 0; part < parts; part++) {
        fputs(part == 0 ? "Iteration   " : "            ", out);
        if (parts > 1)
            fprintf(out, "%s: ", cli_item_text(facts, "parts", part, "label"));
        const char *stop = cli_item_text(facts, "parts", part, "stop");
        if (!strcmp(stop, "max-iter"))
            stop = "stopped at --max-iter";
        fprintf(out, "%.0f iterations, λ = %.11g, %s (residual %.2g)\n",
                cli_item_number(facts, "parts", part, "iterations"),
                cli_item_number(facts, "parts", part, "eigenvalue"), stop,
                cli_item_number(facts, "parts", part, "residual"));
    }
}

static void print_centrality(FILE *out, const kt_info *facts) {
    double eigenvalue = kt_info_number(facts, "centrality_eigenvalue");
    if (!isnan(eigenvalue))
        fprintf(out, "Centrality  the largest eigenvalue is %.11g\n", eigenvalue);
}

static void print_clusters(FILE *out, const kt_info *facts) {
    double count = kt_info_number(facts, "clusters");
    if (isnan(count) || count <= 0)
        return;
    fprintf(out, "Clusters    %.0f, by %s %s linkage of %.0f distinct trajectories\n", count,
            is_true(facts, "exact") ? "exact" : "sampled", kt_info_text(facts, "options.linkage"),
            kt_info_number(facts, "distinct"));
    fputs("              cluster       size    diameter  exemplar\n", out);
    for (size_t i = 0; i < MOST_ROWS && (double)i < count; i++) {
        fprintf(out, "              %7zu %10.0f %11.4g  ", i + 1,
                cli_item_number(facts, "largest_clusters", i, "size"),
                cli_item_number(facts, "largest_clusters", i, "diameter"));
        cli_print_text(out, cli_item_text(facts, "largest_clusters", i, "exemplar"));
        fputs("\n", out);
    }
    if (count > MOST_ROWS)
        fprintf(out, "              and %.0f more in clusters.tsv\n", count - MOST_ROWS);
}

static void print_highest_delta(FILE *out, const kt_info *facts) {
    for (size_t i = 0; i < MOST_ROWS; i++) {
        const char *node = cli_item_text(facts, "top_delta", i, "node");
        if (!node)
            return;
        fputs(i == 0 ? "Highest δ   " : "            ", out);
        fprintf(out, "%-13.7gnode ", cli_item_number(facts, "top_delta", i, "delta"));
        cli_print_text(out, node);
        fputs("\n", out);
    }
}

/* With the threads of this command, which may be the last of several ranks. */
static void print_resources(const kt_context *context, const kt_info *facts,
                            cli_summary_scope scope) {
    int threads = kt_context_threads(context);
    fprintf(stderr, "Time        %.2f s on %d thread%s", cli_seconds(), threads,
            threads == 1 ? "" : "s");
    if (scope == CLI_WHOLE_RUN) {
        double ranks = kt_info_number(facts, "ranks");
        if (ranks > 1)
            fprintf(stderr, " after %.0f ranks of %.0f", ranks, kt_info_number(facts, "threads"));
        fprintf(stderr, ", peak memory %.0f MB", kt_info_number(facts, "peak_rss_bytes") / 1e6);
    }
    fputs("\n", stderr);
}

static void print_where_to_look(const char *path) {
    fputs("Result      ", stderr);
    cli_print_path(stderr, path);
    fputs(" (nodes.tsv, clusters.tsv, run.json, store.zarr)\n", stderr);
    fputs("Pictures    kt-report ", stderr);
    cli_print_path(stderr, path);
    fputs("\n", stderr);
}

void cli_print_findings(FILE *out, const kt_info *facts) {
    cli_print_graph(out, facts);
    print_iteration(out, facts);
    print_centrality(out, facts);
    print_clusters(out, facts);
    print_highest_delta(out, facts);
}

kt_status cli_open_facts(kt_context *context, const char *path, kt_info **facts) {
    kt_result *result;
    *facts = NULL;
    kt_status status = kt_result_open(context, path, &result);
    if (status == KT_OK)
        status = kt_result_info(context, result, facts);
    kt_result_close(result);
    return status;
}

kt_status cli_summarize(kt_context *context, const char *path, cli_summary_scope scope) {
    if (cli_is_quiet())
        return KT_OK;
    kt_info *facts;
    kt_status status = cli_open_facts(context, path, &facts);
    if (status != KT_OK)
        return status;
    fputs("\n", stderr);
    if (scope == CLI_WHOLE_RUN)
        cli_print_findings(stderr, facts);
    else
        print_clusters(stderr, facts);
    print_resources(context, facts, scope);
    print_where_to_look(path);
    kt_info_free(facts);
    return KT_OK;
}
