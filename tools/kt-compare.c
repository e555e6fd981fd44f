#include "cli/session.h"

#include <math.h>
#include <stdio.h>

static void print_score(double score) {
    if (isnan(score))
        fprintf(stderr, "%12s", "NA");
    else
        fprintf(stderr, "%12.6f", score);
}

static void print_summary(const kt_compare_summary *summary) {
    static const char *const names[KT_METHODS] = {"trajectory", "louvain", "lhn", "centrality"};
    fprintf(stderr, "\n%34sadjusted Rand index with\n%-10s%10s%12s", "", "method", "clusters",
            "modularity");
    for (size_t method = 0; method < KT_METHODS; method++)
        fprintf(stderr, "%12s", names[method]);
    for (size_t method = 0; method < KT_METHODS; method++) {
        fprintf(stderr, "\n%-10s%10llu", names[method],
                (unsigned long long)summary->clusters[method]);
        print_score(summary->modularity[method]);
        for (size_t other = 0; other < KT_METHODS; other++)
            print_score(summary->adjusted_rand[method][other]);
    }
    fputs("\n", stderr);
}

int main(int argc, char **argv) {
    kt_compare_options options;
    kt_run_options run;
    kt_read_options read;
    kt_compare_options_init(&options, sizeof options);
    kt_run_options_init(&run, sizeof run);
    options.run = &run;
    const char *path, *output = NULL, *node = NULL;
    cli_option methods[] = {
        {"clusters", 'k', "N", &CLI_COUNT, &options.clusters,
         "for the methods that need it (default: as many as Louvain finds)"},
        {"seed", 0, "N", &CLI_NATURAL, &options.seed, "for Louvain and the layout"},
        {"tol", 0, "X", &CLI_REAL, &run.tolerance, "as in kt-run"},
        {"max-iter", 0, "N", &CLI_COUNT, &run.max_iterations, "as in kt-run"},
        {"alpha", 0, "X", &CLI_REAL, &options.alpha, "of the LHN similarity"},
        {"lhn-limit", 0, "N", &CLI_COUNT, &options.lhn_limit,
         "skip LHN, whose matrix is dense, past this many nodes"},
        {"lhn-of", 0, "NODE", &CLI_TEXT, &node,
         "list only this node's LHN similarities, at any size"},
        {"svg", 0, "FILE", &CLI_TEXT, &options.picture, "draw the four clusterings"},
        {"output", 'o', "FILE", &CLI_TEXT, &output, "for the table (default: standard output)"},
        {0}};
    cli_command command = {"kt-compare",
                           "GRAPH",
                           "Cluster a graph in four ways, and tell how they agree.\n"
                           "They are Krylov trajectories, Louvain, Leicht-Holme-Newman (LHN) "
                           "similarity, and k-means on\n"
                           "eigenvector centrality.",
                           "  kt-compare -k 4 --svg four.svg tree31.mtx\n"
                           "  kt-compare --lhn-of 17 big.mtx\n",
                           1,
                           {{"Methods", methods},
                            {"Reading the graph", cli_read_options(&read)},
                            {"General", cli_general_options()}}};
    cli_parse(&command, argc, argv, &path);
    if (node && (options.picture || options.clusters))
        cli_wrong_call("--lhn-of makes no clusters, so it takes no -k or --svg");
    kt_context *context = cli_start();
    kt_graph *graph;
    kt_compare_summary summary = {sizeof summary};
    kt_status status = kt_graph_read(context, path, &read, &graph);
    if (status == KT_OK)
        status = node ? kt_lhn_of(context, graph, node, &options, output)
                      : kt_compare(context, graph, &options, output, &summary);
    if (status == KT_OK && !node && !cli_is_quiet())
        print_summary(&summary);
    kt_graph_free(graph);
    return cli_finish(context, status);
}
