/* kt-export: a result's arrays as files that need no Zarr library. */
#include <kt/kt.h>

#include "cli/options.h"
#include "cli/session.h"
#include "cli/types.h"

int main(int argc, char **argv) {
    const char *features = NULL;
    cli_group outputs = {
        .title = "Output",
        .options = {CLI_OPTION(
                .name = "features", .argument = "FILE", .type = &CLI_TEXT, .target = &features,
                .help =
                    "the trajectories as the clustering compares them, for a classifier: a "
                    "table with tabs, or an array if FILE ends in .npy; - is standard output")}};
    cli_command command = {
        .name = "kt-export",
        .operands = "RESULT [DIR]",
        .operand_count = 2,
        .optional_operands = 1,
        .about = "Write a result's trajectories and tree as plain files for R, or its features.\n"
                 "DIR gets trajectories.npy, and merges.tsv and order.tsv in the layout of hclust.",
        .examples = "  kt-export genes.kt genes-for-r\n"
                    "  kt-export --features features.tsv genes.kt\n",
        .groups = {outputs, cli_general_options()}};
    const char *operands[2];
    cli_parse(&command, argc, argv, operands);
    const char *result_path = operands[0], *folder = operands[1];
    if (!folder && !features)
        cli_wrong_call("expected RESULT DIR, or --features FILE");

    kt_context *context = cli_start();
    kt_result *result;
    kt_status status = kt_result_open(context, result_path, &result);
    if (status == KT_OK && folder)
        status = kt_result_export(context, result, folder);
    if (status == KT_OK && features)
        status = kt_result_write_features(context, result, features);
    kt_result_close(result);
    return cli_finish(context, status);
}
