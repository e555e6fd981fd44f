#include "cli/session.h"

int main(int argc, char **argv) {
    kt_read_options read;
    const char *path, *output = NULL, *names = NULL;
    cli_option files[] = {
        {"output", 'o', "FILE", &CLI_TEXT, &output, "for the matrix (default: standard output)"},
        {"names", 0, "FILE", &CLI_TEXT, &names, "also write each node's number and name"},
        {0}};
    cli_command command = {"kt-convert",
                           "GRAPH",
                           "Write a graph, exactly as kt reads it, as plain Matrix Market.",
                           "  kt-convert -o genes.mtx --names genes.names.tsv genes.tsv.gz\n",
                           1,
                           {{"Output", files},
                            {"Reading the graph", cli_read_options(&read)},
                            {"General", cli_general_options()}}};
    cli_parse(&command, argc, argv, &path);
    kt_context *context = cli_start();
    kt_graph *graph;
    kt_status status = kt_graph_read(context, path, &read, &graph);
    if (status == KT_OK)
        status = kt_graph_write(context, graph, output, names);
    kt_graph_free(graph);
    return cli_finish(context, status);
}
