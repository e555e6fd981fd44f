#include "summary.h"

#include "progress.h"
#include "session.h"
#include "text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_ROWS = 5,      /* of clusters and of nodes, so that the summary fits a small terminal */
    SENTENCE_WIDTH = 80 /* beside the headings */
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

static const char *knocked_out_node(const kt_info *facts, size_t index) {
    return kt_info_text(facts, cli_format("options.knockout.%zu", index).text);
}

static void print_knockout(FILE *out, const kt_info *facts) {
    if (!knocked_out_node(facts, 0))
        return;
    for (size_t i = 0; i < MOST_ROWS && knocked_out_node(facts, i); i++) {
        fputs(i == 0 ? "Knockout    without the edges of " : ", ", out);
        cli_print_text(out, knocked_out_node(facts, i));
    }
    fputs(knocked_out_node(facts, MOST_ROWS) ? " and more\n" : "\n", out);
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

static bool has_number(const kt_info *facts, const char *field) {
    return !isnan(kt_info_number(facts, field));
}

static double of_cluster(const kt_info *facts, size_t index, const char *field) {
    return cli_item_number(facts, "largest_clusters", index, field);
}

static void print_cluster_table(FILE *out, const kt_info *facts, double count) {
    bool has_stability = has_number(facts, "stability");
    fprintf(out, "              cluster       size    diameter  %sexemplar\n",
            has_stability ? "stability  " : "");
    for (size_t i = 0; i < MOST_ROWS && (double)i < count; i++) {
        fprintf(out, "              %7zu %10.0f %11.4g  ", i + 1, of_cluster(facts, i, "size"),
                of_cluster(facts, i, "diameter"));
        if (has_stability)
            fprintf(out, "%9.2f  ", of_cluster(facts, i, "stability"));
        cli_print_text(out, cli_item_text(facts, "largest_clusters", i, "exemplar"));
        fputs("\n", out);
    }
    if (count > MOST_ROWS)
        fprintf(out, "              and %.0f more in clusters.tsv\n", count - MOST_ROWS);
}

/* Indents all lines of a sentence but the first, and breaks them between words. */
static void print_sentence(FILE *out, const char *heading, const char *text) {
    while (*text) {
        size_t length = strlen(text);
        if (length > SENTENCE_WIDTH) {
            const char *space = memrchr(text, ' ', SENTENCE_WIDTH);
            length = space ? (size_t)(space - text) : length;
        }
        fprintf(out, "%-12s", heading);
        cli_print_text(out, cli_format("%.*s", (int)length, text).text);
        fputs("\n", out);
        text += length + (text[length] == ' ');
        heading = "";
    }
}

static void print_share_of_degree(FILE *out, const kt_info *facts) {
    bool directed = is_true(facts, "directed");
    if (has_number(facts, "explained_by_degree"))
        fprintf(out, "Degree      %s alone %s %.0f%% of the clustering\n",
                directed ? "in- and out-degree" : "degree", directed ? "explain" : "explains",
                100 * kt_info_number(facts, "explained_by_degree"));
    else if (directed && kt_info_number(facts, "has_in_degrees") != 1)
        fputs("Degree      the result has no in-degrees; a new kt-run says how much degree "
              "explains\n",
              out);
}

static void print_stability(FILE *out, const kt_info *facts) {
    const char *verdict = kt_info_text(facts, "stability_verdict");
    if (!verdict)
        return;
    double copies = kt_info_number(facts, "options.stability"),
           edges = kt_info_number(facts, "dropped_edges");
    fprintf(out, "Stability   mean adjusted Rand index %.2f, over %.0f %s without %.0f edge%s\n",
            kt_info_number(facts, "stability"), copies, copies == 1 ? "copy" : "copies, each",
            edges, edges == 1 ? "" : "s");
    print_sentence(out, "", verdict);
}

static void print_clusters(FILE *out, const kt_info *facts) {
    double count = kt_info_number(facts, "clusters");
    if (isnan(count) || count <= 0)
        return;
    fprintf(out, "Clusters    %.0f, by %s %s linkage of %.0f distinct trajectories\n", count,
            is_true(facts, "exact") ? "exact" : "sampled", kt_info_text(facts, "options.linkage"),
            kt_info_number(facts, "distinct"));
    if (kt_info_number(facts, "refined") == 1)
        fputs("            then refined by k-means, so they are no longer a cut of the tree\n",
              out);
    print_cluster_table(out, facts, count);
    print_share_of_degree(out, facts);
    print_stability(out, facts);
}

static void print_nodes(FILE *out, const kt_info *facts, const char *heading, const char *list,
                        const char *value) {
    for (size_t i = 0; i < MOST_ROWS; i++) {
        const char *node = cli_item_text(facts, list, i, "node");
        if (!node)
            return;
        fputs(i == 0 ? heading : "            ", out);
        fprintf(out, "%-13.7g", cli_item_number(facts, list, i, value));
        if (has_number(facts, "significant_nodes"))
            fprintf(out, "p = %-8.2g q = %-8.2g ", cli_item_number(facts, list, i, "delta_p"),
                    cli_item_number(facts, list, i, "delta_q"));
        fputs("node ", out);
        cli_print_text(out, node);
        fputs("\n", out);
    }
}

static void print_chance(FILE *out, const kt_info *facts) {
    if (!has_number(facts, "significant_nodes"))
        return;
    double nodes = kt_info_number(facts, "significant_nodes"),
           graphs = kt_info_number(facts, "options.null");
    fprintf(out,
            "Chance      %.0f %s q ≤ 0.05, against %.0f random graph%s with the same degrees\n",
            nodes, nodes == 1 ? "node has" : "nodes have", graphs, graphs == 1 ? "" : "s");
    const char *caveat = kt_info_text(facts, "chance_caveat");
    if (caveat)
        print_sentence(out, "", caveat);
    print_nodes(out, facts, "Highest z   ", "top_delta_z", "delta_z");
}

static void print_advice(FILE *out, const kt_info *facts) {
    for (size_t i = 0;; i++) {
        const char *advice = kt_info_text(facts, cli_format("advice.%zu", i).text);
        if (!advice)
            return;
        print_sentence(out, "Advice", advice);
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
    print_knockout(out, facts);
    print_iteration(out, facts);
    print_centrality(out, facts);
    print_clusters(out, facts);
    print_nodes(out, facts, "Highest δ   ", "top_delta", "delta");
    print_chance(out, facts);
    print_advice(out, facts);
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
    if (scope == CLI_WHOLE_RUN) {
        cli_print_findings(stderr, facts);
    } else {
        print_clusters(stderr, facts);
        print_advice(stderr, facts);
    }
    print_resources(context, facts, scope);
    print_where_to_look(path);
    kt_info_free(facts);
    return KT_OK;
}
