#include "screen_command.h"

#include "options.h"
#include "session.h"
#include "shared_options.h"
#include "text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_ROWS = 10
};

/* From this rank correlation on, the summary says that the ranking is much that of degree. */
static const double LIKE_DEGREE = 0.7;

static const char *parse_top(const cli_option *option, const char *value) {
    uint64_t *top = option->target;
    *top = 0;
    return !strcmp(value, "all") || cli_read_count(value, top) ? NULL : "a count from 1, or all";
}

static const cli_type TOP = {.parse = parse_top, .show = cli_show_count};

static cli_group perturbation_options(cli_screen_call *call) {
    kt_screen_options *options = &call->options;
    return (cli_group){
        .title = "What to perturb (default: each node with an edge out)",
        .options = {
            CLI_OPTION(.name = "nodes", .argument = "NODE,NODE", .type = &CLI_LIST,
                       .target = &call->nodes,
                       .help = "these nodes, each on its own; may be repeated"),
            CLI_OPTION(.name = "sets", .argument = "FILE", .type = &CLI_TEXT,
                       .target = &options->sets_path,
                       .help = "groups of nodes, each together: a name and its nodes on each line, "
                               "or a .gmt file"),
            CLI_OPTION(.name = "ignore-unknown", .type = &CLI_FLAG,
                       .target = &options->ignore_unknown,
                       .help =
                           "leave out the nodes of --sets that the graph lacks, with a warning"),
        }};
}

static cli_group method_options(kt_screen_options *options) {
    return (cli_group){
        .title = "Method",
        .options = {
            CLI_OPTION(.name = "upstream", .type = &CLI_FLAG, .target = &options->upstream,
                       .help = "go against the edges, to ask what moves a node"),
            CLI_OPTION(.name = "damping", .argument = "X", .type = &CLI_REAL,
                       .target = &options->damping,
                       .help = "the share of a change that each step passes on, above 0 and at "
                               "most 1"),
            CLI_OPTION(.name = "steps", .argument = "N", .type = &CLI_COUNT,
                       .target = &options->steps, .help = "how many edges a change is followed"),
        }};
}

static cli_group output_options(cli_screen_call *call) {
    return (cli_group){
        .title = "Output",
        .options = {
            cli_table_output_option(&call->output),
            CLI_OPTION(.name = "effects", .argument = "FILE", .type = &CLI_TEXT,
                       .target = &call->effects,
                       .help = "also write the table 'perturbed node effect': the response to a "
                               "rise, whose opposite is that to a knockdown"),
            CLI_OPTION(.name = "top", .argument = "N|all", .type = &TOP,
                       .target = &call->options.top,
                       .help = "how many effects of each perturbation, by size"),
            CLI_OPTION(.name = "report", .argument = "FILE", .type = &CLI_TEXT,
                       .target = &call->options.report_path,
                       .help = "also write a web page, with figures and a search"),
        }};
}

static bool is_standard_stream(const char *path) {
    return path && !strcmp(path, "-");
}

static void check_combination(const cli_command *command, const cli_screen_call *call) {
    if (cli_given(command, "top") && !call->effects)
        cli_wrong_call("--top needs --effects; the ranked table is always whole");
    if (call->options.ignore_unknown && !call->options.sets_path)
        cli_wrong_call("--ignore-unknown needs --sets");
    if (is_standard_stream(call->options.sets_path) && is_standard_stream(call->graph))
        cli_wrong_call("standard input can hold the graph or the sets, but not both");
    if (is_standard_stream(call->effects) && (!call->output || is_standard_stream(call->output)))
        cli_wrong_call(
            "standard output can hold only one table; give the ranked one a file with -o");
}

void cli_parse_screen(const char *name, const char *examples, int argc, char **argv,
                      cli_screen_call *call) {
    *call = (cli_screen_call){0};
    kt_screen_options_init(&call->options, sizeof call->options);
    kt_read_options_init(&call->read, sizeof call->read);
    cli_command command = {
        .name = name,
        .operands = "GRAPH",
        .operand_count = 1,
        .about = "Perturb each node of a graph, and rank the nodes by how much they change.\n"
                 "The table is 'node influence degree'. Influence is the sum of the sizes of a "
                 "node's effects.",
        .examples = examples,
        .groups = {perturbation_options(call), method_options(&call->options), output_options(call),
                   cli_read_options(&call->read), cli_general_options()}};
    cli_parse(&command, argc, argv, &call->graph);
    check_combination(&command, call);
    call->options.nodes = call->nodes.items;
    call->options.node_count = call->nodes.count;
}

void cli_screen_call_free(cli_screen_call *call) {
    free(call->nodes.items);
}

static void print_job(const kt_graph *graph, const cli_screen_call *call,
                      const kt_screen_table *table) {
    fputs("\nInput       ", stderr);
    cli_print_text(stderr, call->graph);
    fputs(": ", stderr);
    cli_print_text(stderr, kt_graph_reading(graph));
    fprintf(stderr, "\nGraph       %" PRIu64 " nodes, %" PRIu64 " entries, %s\n",
            kt_graph_nodes(graph), kt_graph_entries(graph),
            kt_graph_is_directed(graph) ? "directed" : "undirected");
    fprintf(stderr, "Screen      %" PRIu64 " perturbation%s %s, %" PRIu64 " step%s, damping %g\n",
            table->count, table->count == 1 ? "" : "s",
            call->options.upstream ? "upstream" : "downstream", call->options.steps,
            call->options.steps == 1 ? "" : "s", call->options.damping);
}

static void print_top(const kt_screen_table *table) {
    for (size_t place = 0; place < table->count && place < MOST_ROWS; place++) {
        size_t i = table->ranking[place];
        fprintf(stderr, "%-12s%-12.6g degree %-8" PRIu64 " %s ", place == 0 ? "Influence" : "",
                table->influence[i], table->degrees[i],
                table->nodes[i] == KT_SCREENED_SET ? "set " : "node");
        cli_print_text(stderr, table->names[i]);
        fputs("\n", stderr);
    }
}

static void print_correlation(const kt_screen_table *table) {
    if (table->count < 2)
        return;
    if (isnan(table->rank_correlation)) {
        fputs(
            "Degree      no rank correlation with influence, as one of them is the same for all\n",
            stderr);
        return;
    }
    fprintf(stderr, "Degree      rank correlation with influence %.3f (Spearman)\n",
            table->rank_correlation);
    if (table->rank_correlation >= LIKE_DEGREE)
        fputs("            so the ranking is largely one of hubs; look for influence beyond a "
              "node's degree\n",
              stderr);
}

kt_status cli_screen(kt_context *context, kt_graph *graph, const cli_screen_call *call) {
    kt_screen_table *table;
    kt_status status =
        kt_screen(context, graph, &call->options, call->output, call->effects, &table);
    if (status == KT_OK && !cli_is_quiet()) {
        print_job(graph, call, table);
        print_top(table);
        print_correlation(table);
    }
    kt_screen_table_free(table);
    return status;
}
