#include "cli/session.h"

int main(int argc, char **argv) {
    const char *paths[2];
    cli_command command = {
        "kt-export",
        "RESULT DIR",
        "Write a result's trajectories and tree as plain files, for R.\n"
        "DIR gets trajectories.npy, and merges.tsv and order.tsv in the layout of hclust.",
        "  kt-export genes.kt genes-for-r\n",
        2,
        {{"General", cli_general_options()}}};
    cli_parse(&command, argc, argv, paths);
    kt_context *context = cli_start();
    kt_result *result;
    kt_status status = kt_result_open(context, paths[0], &result);
    if (status == KT_OK)
        status = kt_result_export(context, result, paths[1]);
    kt_result_close(result);
    return cli_finish(context, status);
}
