#include "cli/session.h"
#include "cli/summary.h"

int main(int argc, char **argv) {
    kt_cluster_options options;
    cli_command command = {
        "kt-cluster",
        "RESULT",
        "Cut a result's tree again, or link its trajectories again, without the graph.\n"
        "RESULT is updated in place. What is not given stays as RESULT has it.",
        "  kt-cluster -k 25 big.kt\n"
        "  kt-cluster --height 0.05 big.kt\n"
        "  kt-cluster --linkage ward -k auto big.kt\n",
        1,
        {{"Clusters", cli_cluster_options(&options)}, {"General", cli_general_options()}}};
    const char *path;
    cli_parse(&command, argc, argv, &path);
    kt_context *context = cli_start();
    kt_status status = kt_cluster(context, path, &options);
    if (status == KT_OK)
        status = cli_summarize(context, path, false);
    return cli_finish(context, status);
}
