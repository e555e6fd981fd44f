#include "cli/session.h"

#include <stdio.h>

int main(int argc, char **argv) {
    kt_report_options options;
    kt_report_options_init(&options, sizeof options);
    const char *path, *output = NULL, *baseline = NULL;
    cli_option pictures[] = {
        {"output", 'o', "FILE", &CLI_TEXT, &output,
         "for the page (default: report.html in RESULT)"},
        {"svg", 0, "DIR", &CLI_TEXT, &options.svg_folder, "also write each figure there"},
        {"graph", 0, "FILE", &CLI_TEXT, &options.graph_path,
         "draw this network, if it has at most 5,000 nodes"},
        {"size", 0, "delta|centrality", &CLI_WORD, &options.node_size,
         "what a drawn node's area shows"},
        {"seed", 0, "N", &CLI_NATURAL, &options.seed, "of the layout"},
        {"baseline", 0, "RESULT", &CLI_TEXT, &baseline,
         "show the response from that result to this one"},
        {0}};
    cli_command command = {"kt-report",
                           "RESULT",
                           "Draw a result as one web page that needs no network.",
                           "  kt-report big.kt\n"
                           "  kt-report --graph tree31.mtx --svg figures tree31.kt\n"
                           "  kt-report --baseline base.kt perturbed.kt\n",
                           1,
                           {{"Pictures", pictures}, {"General", cli_general_options()}}};
    cli_parse(&command, argc, argv, &path);
    if (cli_given(&command, "size") && !options.graph_path)
        cli_wrong_call("--size needs --graph");
    kt_context *context = cli_start();
    kt_result *result;
    kt_status status = kt_result_open(context, path, &result);
    if (status == KT_OK && baseline)
        status = kt_result_open(context, baseline, &options.baseline);
    if (status == KT_OK)
        status = kt_report(context, result, &options, output);
    if (status == KT_OK && !cli_is_quiet()) {
        fputs("Report      ", stderr);
        cli_print_text(output ? output : path, 0);
        fputs(output ? "\n" : "/report.html\n", stderr);
    }
    kt_result_close(result);
    kt_result_close(options.baseline);
    return cli_finish(context, status);
}
