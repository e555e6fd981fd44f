#include "summary.h"

#include "session.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    SHOWN = 5
};

static const char *field(const char *list, size_t index, const char *name) {
    static char path[96];
    snprintf(path, sizeof path, "%s.%zu.%s", list, index, name);
    return path;
}

static void print_graph(const kt_result *result) {
    fputs("Input       ", stderr);
    cli_print_text(kt_result_text(result, "input"), 0);
    fputs(": ", stderr);
    cli_print_text(kt_result_text(result, "reading"), 0);
    fprintf(stderr, "\nGraph       %.0f nodes, %.0f entries, %s, %s\n",
            kt_result_number(result, "nodes"), kt_result_number(result, "entries"),
            kt_result_number(result, "directed") != 0 ? "directed" : "undirected",
            kt_result_number(result, "weighted") != 0 ? "weighted" : "unweighted");
    for (size_t part = 0; kt_result_text(result, field("parts", part, "stop")); part++) {
        const char *stop = kt_result_text(result, field("parts", part, "stop"));
        fputs(part ? "            " : "Iteration   ", stderr);
        if (kt_result_text(result, "parts.1.stop"))
            fprintf(stderr, "%s: ", kt_result_text(result, field("parts", part, "label")));
        fprintf(stderr, "%.0f iterations, ",
                kt_result_number(result, field("parts", part, "iterations")));
        fprintf(stderr, "λ = %.11g, %s",
                kt_result_number(result, field("parts", part, "eigenvalue")),
                !strcmp(stop, "max-iter") ? "stopped at --max-iter" : stop);
        fprintf(stderr, " (residual %.2g)\n",
                kt_result_number(result, field("parts", part, "residual")));
    }
    if (!isnan(kt_result_number(result, "centrality_eigenvalue")))
        fprintf(stderr, "Centrality  the largest eigenvalue is %.11g\n",
                kt_result_number(result, "centrality_eigenvalue"));
}

static void print_clusters(const kt_result *result) {
    double count = kt_result_number(result, "clusters");
    if (!(count > 0))
        return;
    fprintf(stderr, "Clusters    %.0f, by %s %s linkage of %.0f distinct trajectories\n", count,
            kt_result_number(result, "exact") != 0 ? "exact" : "sampled",
            kt_result_text(result, "options.linkage"), kt_result_number(result, "distinct"));
    fputs("              cluster       size    diameter  exemplar\n", stderr);
    for (size_t i = 0; i < SHOWN && (double)i < count; i++) {
        fprintf(stderr, "              %7zu %10.0f", i + 1,
                kt_result_number(result, field("largest_clusters", i, "size")));
        fprintf(stderr, " %11.4g  ",
                kt_result_number(result, field("largest_clusters", i, "diameter")));
        cli_print_text(kt_result_text(result, field("largest_clusters", i, "exemplar")), 0);
        fputs("\n", stderr);
    }
    if (count > SHOWN)
        fprintf(stderr, "              and %.0f more in clusters.tsv\n", count - SHOWN);
}

static void print_top_nodes(const kt_result *result) {
    for (size_t i = 0; i < SHOWN && kt_result_text(result, field("top_delta", i, "node")); i++) {
        fprintf(stderr, "%s%-13.7g", i ? "            " : "Highest δ   ",
                kt_result_number(result, field("top_delta", i, "delta")));
        fputs("node ", stderr);
        cli_print_text(kt_result_text(result, field("top_delta", i, "node")), 0);
        fputs("\n", stderr);
    }
}

/* In quotes if a shell would otherwise take it apart. */
static void print_shell_word(const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./,:@=";
    const char *quote = word[strspn(word, plain)] ? "'" : "";
    fprintf(stderr, "%s%s", quote, word[0] == '-' ? "./" : "");
    for (; *word; word++)
        cli_print_text(*word == '\'' ? "'\\''" : (char[]){*word, '\0'}, 0);
    fputs(quote, stderr);
}

kt_status cli_summarize(kt_context *context, const char *path, bool with_graph) {
    kt_result *result;
    if (cli_is_quiet())
        return KT_OK;
    kt_status status = kt_result_open(context, path, &result);
    if (status != KT_OK)
        return status;
    fputs("\n", stderr);
    if (with_graph)
        print_graph(result);
    print_clusters(result);
    if (with_graph)
        print_top_nodes(result);
    int threads = kt_context_threads(context);
    fprintf(stderr, "Time        %.2f s on %d thread%s", cli_seconds(), threads,
            threads == 1 ? "" : "s");
    if (with_graph && kt_result_number(result, "ranks") > 1)
        fprintf(stderr, " after %.0f ranks of %.0f", kt_result_number(result, "ranks"),
                kt_result_number(result, "threads"));
    if (with_graph)
        fprintf(stderr, ", peak memory %.0f MB", kt_result_number(result, "peak_rss_bytes") / 1e6);
    fputs("\nResult      ", stderr);
    print_shell_word(path);
    fputs(" (nodes.tsv, clusters.tsv, run.json, store.zarr)\nPictures    kt-report ", stderr);
    print_shell_word(path);
    fputs("\n", stderr);
    kt_result_close(result);
    return KT_OK;
}
