/* kt-export: a result as files for other programs. */
#include <kt/kt.h>

#include "cli/options.h"
#include "cli/session.h"
#include "cli/types.h"

#include <string.h>

int main(int argc, char **argv) {
    const char *features = NULL, *graphml = NULL, *graph = NULL;
    cli_group outputs = {
        .title = "Output",
        .options = {
            CLI_OPTION(
                    .name = "features", .argument = "FILE", .type = &CLI_TEXT, .target = &features,
                    .help =
                        "the trajectories as the clustering compares them, for a classifier: a "
                        "table with tabs, or an array if FILE ends in .npy; - is standard output"),
            CLI_OPTION(.name = "graphml", .argument = "FILE", .type = &CLI_TEXT, .target = &graphml,
                       .help = "the graph with each node's columns, for Cytoscape, Gephi, igraph "
                               "or networkx; - is standard output"),
            CLI_OPTION(.name = "graph", .argument = "GRAPH", .type = &CLI_TEXT, .target = &graph,
                       .help =
                           "for --graphml: the graph that was run, which is read as it was then"),
        }};
    cli_command command = {
        .name = "kt-export",
        .operands = "RESULT [DIR]",
        .operand_count = 2,
        .optional_operands = 1,
        .about =
            "Write a result for other programs: as plain files for R, as features, or as GraphML.\n"
            "DIR gets trajectories.npy, and merges.tsv and order.tsv in the layout of hclust.",
        .examples = "  kt-export genes.kt genes-for-r\n"
                    "  kt-export --features features.tsv genes.kt\n"
                    "  kt-export --graph genes.tsv --graphml genes.graphml genes.kt\n",
        .groups = {outputs, cli_general_options()}};
    const char *operands[2];
    cli_parse(&command, argc, argv, operands);
    const char *result_path = operands[0], *folder = operands[1];
    if (!graph != !graphml)
        cli_wrong_call(graph ? "--graph needs --graphml FILE"
                             : "--graphml needs --graph, the graph that was run");
    if (!folder && !features && !graphml)
        cli_wrong_call("expected RESULT DIR, or --features FILE, or --graphml FILE");
    if (features && graphml && !strcmp(features, graphml))
        cli_wrong_call("--features and --graphml need a file each");

    kt_context *context = cli_start();
    kt_result *result;
    kt_status status = kt_result_open(context, result_path, &result);
    if (status == KT_OK && folder)
        status = kt_result_export(context, result, folder);
    if (status == KT_OK && features)
        status = kt_result_write_features(context, result, features);
    if (status == KT_OK && graphml)
        status = kt_result_write_graphml(context, result, graph, graphml);
    kt_result_close(result);
    return cli_finish(context, status);
}
