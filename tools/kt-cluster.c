/* kt-cluster: new clusters for a result, from the tree or the trajectories that it holds. */
#include <kt/kt.h>

#include "cli/options.h"
#include "cli/session.h"
#include "cli/shared_options.h"
#include "cli/summary.h"
#include "cli/types.h"

int main(int argc, char **argv) {
    kt_cluster_options options;
    kt_cluster_options_init(&options, sizeof options);
    kt_save_options saving;
    kt_save_options_init(&saving, sizeof saving);
    const char *output = NULL;
    cli_group output_options = {
        .title = "Output",
        .options = {
            CLI_OPTION(.name = "output", .letter = 'o', .argument = "RESULT", .type = &CLI_TEXT,
                       .target = &output,
                       .help = "write a new result, and leave the first as it is"),
            CLI_OPTION(.name = "force", .type = &CLI_FLAG, .target = &saving.force,
                       .help = "replace an existing result there"),
        }};
    cli_command command = {
        .name = "kt-cluster",
        .operands = "RESULT",
        .operand_count = 1,
        .about =
            "Cut a result's tree again, or link its trajectories again, without the graph.\n"
            "Without -o, RESULT is updated in place. What is not given stays as RESULT has it.",
        .examples = "  kt-cluster -k 25 big.kt\n"
                    "  kt-cluster --height 0.05 big.kt\n"
                    "  kt-cluster --refine big.kt\n"
                    "  kt-cluster --linkage ward -k auto -o ward.kt big.kt\n",
        .groups = {cli_cluster_options(&options), output_options, cli_general_options()}};
    const char *path;
    cli_parse(&command, argc, argv, &path);
    cli_check_cluster_options(&command);
    if (saving.force && !output)
        cli_wrong_call("--force needs -o");

    kt_context *context = cli_start();
    kt_status status = output ? kt_cluster_into(context, path, output, &options, &saving)
                              : kt_cluster(context, path, &options);
    if (status == KT_OK)
        status = cli_summarize(context, output ? output : path, CLI_CLUSTERS_ONLY);
    return cli_finish(context, status);
}
