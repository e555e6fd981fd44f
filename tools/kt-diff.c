/* kt-diff: how each node's trajectory and cluster differ between two results. */
#include <kt/kt.h>

#include "cli/options.h"
#include "cli/session.h"
#include "cli/shared_options.h"
#include "cli/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static kt_status print_summary(kt_context *context, kt_result *base,
                               const kt_diff_summary *summary) {
    fprintf(stderr, "\nCompared       %" PRIu64 " nodes over %" PRIu64 " columns\n",
            summary->shared_nodes, summary->shared_columns);
    if (!isnan(summary->adjusted_rand))
        fprintf(stderr, "Clusters       adjusted Rand index %.6f\n", summary->adjusted_rand);
    if (!summary->affected_count)
        fputs("Most affected  none: no trajectory changed its shape\n", stderr);
    for (size_t i = 0; i < summary->affected_count; i++) {
        const char *name;
        kt_status status = kt_result_name(context, base, summary->affected[i], &name);
        if (status != KT_OK)
            return status;
        fputs(i == 0 ? "Most affected  " : "               ", stderr);
        fprintf(stderr, "1 - r = %-12.6g node ", summary->distances[i]);
        cli_print_text(stderr, name);
        fputs("\n", stderr);
    }
    return KT_OK;
}

static kt_status diff(kt_context *context, kt_result *base, kt_result *other, const char *output) {
    kt_diff_summary summary = {.size = sizeof summary};
    kt_status status = kt_diff(context, base, other, output, &summary);
    if (status != KT_OK || cli_is_quiet())
        return status;
    return print_summary(context, base, &summary);
}

int main(int argc, char **argv) {
    const char *output = NULL;
    cli_group output_options = {.title = "Output", .options = {cli_table_output_option(&output)}};
    cli_command command = {
        .name = "kt-diff",
        .operands = "BASE OTHER",
        .operand_count = 2,
        .about = "Show each node's response between two results, matching the nodes by name.\n"
                 "The table has 1 - r of its two trajectories, their largest difference and its "
                 "step, the change\n"
                 "in delta, and its two clusters.",
        .examples = "  kt-diff base.kt edited.kt\n"
                    "  kt-run -o base.kt genes.tsv\n"
                    "  kt-run -o tp53.kt --perturb TP53 genes.tsv\n"
                    "  kt-diff -o response.tsv base.kt tp53.kt\n",
        .groups = {output_options, cli_general_options()}};
    const char *operands[2];
    cli_parse(&command, argc, argv, operands);
    const char *base_path = operands[0], *other_path = operands[1];

    kt_context *context = cli_start();
    kt_result *base, *other = NULL;
    kt_status status = kt_result_open(context, base_path, &base);
    if (status == KT_OK)
        status = kt_result_open(context, other_path, &other);
    if (status == KT_OK)
        status = diff(context, base, other, output);
    kt_result_close(base);
    kt_result_close(other);
    return cli_finish(context, status);
}
