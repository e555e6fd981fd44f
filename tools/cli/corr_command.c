#include "corr_command.h"

enum {
    DEFAULT_TOP = 10
};

void cli_parse_corr(const char *name, const char *examples, int argc, char **argv,
                    cli_corr_call *call) {
    *call = (cli_corr_call){0};
    kt_corr_options_init(&call->options, sizeof call->options);
    call->options.top = DEFAULT_TOP;
    cli_option pairs[] = {
        {"top", 0, "K", &CLI_COUNT, &call->options.top,
         "each node's K most correlated others; --min alone lifts this limit"},
        {"min", 0, "R", &CLI_REAL, &call->options.least_r,
         "the pairs with r of at least R; each once, unless with --top or --node"},
        {"node", 0, "NAME,NAME", &CLI_LIST, &call->nodes,
         "only the rows of these nodes; may be repeated"},
        {"matrix", 0, "FILE.npy", &CLI_TEXT, &call->matrix,
         "write the whole matrix of r instead, for numpy.load"},
        {"output", 'o', "FILE", &CLI_TEXT, &call->output,
         "for the table (default: standard output)"},
        {0}};
    cli_command command = {
        name,
        "RESULT",
        "List the most correlated trajectories of a result, exactly, as the table\n"
        "'node neighbor r distance'.",
        examples,
        1,
        {{"Pairs", pairs}, {"General", cli_general_options()}}};
    cli_parse(&command, argc, argv, &call->result);
    if (call->matrix && (cli_given(&command, "top") || cli_given(&command, "min") || call->output))
        cli_wrong_call(
            "--matrix holds every pair and names its own file, so it takes no --top, --min or -o");
    if (cli_given(&command, "min") && !cli_given(&command, "top"))
        call->options.top = 0;
    call->options.nodes = call->nodes.items;
    call->options.node_count = call->nodes.count;
}

kt_status cli_correlate(kt_context *context, const cli_corr_call *call) {
    kt_result *result;
    kt_status status = kt_result_open(context, call->result, &result);
    if (status == KT_OK)
        status = call->matrix ? kt_corr_matrix(context, result, &call->options, call->matrix)
                              : kt_corr_pairs(context, result, &call->options, call->output);
    kt_result_close(result);
    return status;
}
