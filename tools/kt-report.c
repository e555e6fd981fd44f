/* kt-report: a result's pictures, as one web page. */
#include <kt/kt.h>

#include "cli/options.h"
#include "cli/session.h"
#include "cli/text.h"
#include "cli/types.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const char *result, *baseline, *output; /* paths; the last two may be NULL */
    cli_list nodes;
    kt_report_options options;
} report_call;

static cli_group picture_options(report_call *call) {
    kt_report_options *options = &call->options;
    return (cli_group){
        .title = "Pictures",
        .options = {
            CLI_OPTION(.name = "output", .letter = 'o', .argument = "FILE", .type = &CLI_TEXT,
                       .target = &call->output,
                       .help = "for the page (default: report.html in RESULT)"),
            CLI_OPTION(.name = "svg", .argument = "DIR", .type = &CLI_TEXT,
                       .target = &options->svg_folder, .help = "also write each figure there"),
            CLI_OPTION(.name = "graph", .argument = "FILE", .type = &CLI_TEXT,
                       .target = &options->graph_path,
                       .help = "take the network from this file, for --size or an older result"),
            CLI_OPTION(.name = "size", .argument = "delta|centrality", .type = &CLI_WORD,
                       .target = &options->node_size, .enumerator = KT_SIZE_BY_DELTA,
                       .help = "what a drawn node's area shows"),
            CLI_OPTION(.name = "seed", .argument = "N", .type = &CLI_NATURAL,
                       .target = &options->seed, .help = "of the layout"),
            CLI_OPTION(.name = "baseline", .argument = "RESULT", .type = &CLI_TEXT,
                       .target = &call->baseline,
                       .help = "show the response from that result to this one"),
            CLI_OPTION(
                    .name = "nodes", .argument = "NODE,NODE", .type = &CLI_LIST,
                    .target = &call->nodes,
                    .help =
                        "have the page's search hold these; of a large graph it holds only some"),
        }};
}

static void parse_call(int argc, char **argv, report_call *call) {
    *call = (report_call){0};
    kt_report_options_init(&call->options, sizeof call->options);
    cli_command command = {
        .name = "kt-report",
        .operands = "RESULT",
        .operand_count = 1,
        .about = "Describe a result's roles in one web page, with figures and a search for nodes.",
        .examples = "  kt-report big.kt\n"
                    "  kt-report --svg figures tree31.kt\n"
                    "  kt-report --baseline base.kt perturbed.kt\n",
        .groups = {picture_options(call), cli_general_options()}};
    cli_parse(&command, argc, argv, &call->result);
    if (cli_given(&command, "size") && !call->options.graph_path)
        cli_wrong_call("--size needs --graph");
    call->options.nodes = call->nodes.items;
    call->options.node_count = call->nodes.count;
}

static void print_page_path(const report_call *call) {
    fputs("Report      ", stderr);
    if (call->output) {
        cli_print_text(stderr, call->output);
    } else {
        cli_print_text(stderr, call->result);
        fputs("/report.html", stderr);
    }
    fputs("\n", stderr);
}

int main(int argc, char **argv) {
    report_call call;
    parse_call(argc, argv, &call);

    kt_context *context = cli_start();
    kt_result *result;
    kt_status status = kt_result_open(context, call.result, &result);
    if (status == KT_OK && call.baseline)
        status = kt_result_open(context, call.baseline, &call.options.baseline);
    if (status == KT_OK)
        status = kt_report(context, result, &call.options, call.output);
    if (status == KT_OK && !cli_is_quiet())
        print_page_path(&call);
    kt_result_close(result);
    kt_result_close(call.options.baseline);
    free(call.nodes.items);
    return cli_finish(context, status);
}
