#include "cli/session.h"

#include <math.h>
#include <stdio.h>

static kt_status print_summary(kt_context *context, kt_result *base,
                               const kt_diff_summary *summary) {
    fprintf(stderr, "\nCompared       %llu nodes over %llu columns\n",
            (unsigned long long)summary->shared_nodes, (unsigned long long)summary->shared_columns);
    if (!isnan(summary->adjusted_rand))
        fprintf(stderr, "Clusters       adjusted Rand index %.6f\n", summary->adjusted_rand);
    if (!summary->affected_count)
        fputs("Most affected  none: no trajectory changed its shape\n", stderr);
    for (size_t i = 0; i < summary->affected_count; i++) {
        const char *name;
        kt_status status = kt_result_name(context, base, summary->affected[i], &name);
        if (status != KT_OK)
            return status;
        fprintf(stderr, "%-15s1 - r = %-12.6g node ", i ? "" : "Most affected",
                summary->distances[i]);
        cli_print_text(name, 0);
        fputs("\n", stderr);
    }
    return KT_OK;
}

int main(int argc, char **argv) {
    const char *paths[2], *output = NULL;
    cli_option table[] = {
        {"output", 'o', "FILE", &CLI_TEXT, &output, "for the table (default: standard output)"},
        {0}};
    cli_command command = {
        "kt-diff",
        "BASE OTHER",
        "Show each node's response between two results, matching the nodes by name.\n"
        "The table has 1 - r of its two trajectories, their largest difference and its step, the "
        "change\n"
        "in delta, and its two clusters.",
        "  kt-diff base.kt edited.kt\n"
        "  kt-run -o base.kt genes.tsv\n"
        "  kt-run -o tp53.kt --perturb TP53 genes.tsv\n"
        "  kt-diff -o response.tsv base.kt tp53.kt\n",
        2,
        {{"Output", table}, {"General", cli_general_options()}}};
    cli_parse(&command, argc, argv, paths);
    kt_context *context = cli_start();
    kt_result *base, *other = NULL;
    kt_diff_summary summary = {sizeof summary};
    kt_status status = kt_result_open(context, paths[0], &base);
    if (status == KT_OK)
        status = kt_result_open(context, paths[1], &other);
    if (status == KT_OK)
        status = kt_diff(context, base, other, output, &summary);
    if (status == KT_OK && !cli_is_quiet())
        status = print_summary(context, base, &summary);
    kt_result_close(base);
    kt_result_close(other);
    return cli_finish(context, status);
}
