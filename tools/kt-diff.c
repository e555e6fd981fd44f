/* kt-diff: how each node's trajectory and cluster differ between two results. */
#include <kt/kt.h>

#include "cli/options.h"
#include "cli/session.h"
#include "cli/shared_options.h"
#include "cli/text.h"
#include "cli/types.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_NAMED = 8 /* on a line of the summary */
};

/* After a failure to find a name, which `status` keeps, the summary goes on without names. */
typedef struct {
    kt_context *context;
    kt_result *base;
    kt_status status;
} namer;

static void print_node(namer *n, uint64_t node) {
    if (n->status != KT_OK)
        return;
    const char *name;
    n->status = kt_result_name(n->context, n->base, node, &name);
    if (n->status == KT_OK)
        cli_print_text(stderr, name);
}

static void print_most_affected(namer *n, const kt_diff_summary *summary) {
    if (!summary->affected_count)
        fputs("Most affected  none: no trajectory changed its shape\n", stderr);
    for (size_t i = 0; i < summary->affected_count; i++) {
        fprintf(stderr, "%-15s1 - r = %-12.6g node ", i == 0 ? "Most affected" : "",
                summary->distances[i]);
        print_node(n, summary->affected[i]);
        fputs("\n", stderr);
    }
}

static void print_most_changed(namer *n, const kt_diff_summary *summary) {
    for (size_t i = 0; i < summary->changed_count; i++) {
        fprintf(stderr, "%-15s%-+10.3g at step %-3" PRIu64 " node ", i == 0 ? "Largest change" : "",
                summary->changes[i], summary->change_steps[i]);
        print_node(n, summary->changed[i]);
        fputs("\n", stderr);
    }
}

static void print_cut_off(namer *n, const kt_node_list *list, const char *what) {
    if (!list->count)
        return;
    fprintf(stderr, "Cut off        %" PRIu64 " node%s lost every %s: ", list->count,
            list->count == 1 ? "" : "s", what);
    for (size_t i = 0; i < list->count && i < MOST_NAMED; i++) {
        fputs(i == 0 ? "" : ", ", stderr);
        print_node(n, list->nodes[i]);
    }
    fputs(list->count > MOST_NAMED ? " and more; see --list\n" : "\n", stderr);
}

static bool are_equal(const kt_node_list *a, const kt_node_list *b) {
    return a->count == b->count &&
           (!a->count || !memcmp(a->nodes, b->nodes, a->count * sizeof *a->nodes));
}

static void print_summary(namer *n, const kt_diff_table *table, const kt_diff_summary *summary) {
    fprintf(stderr, "\nCompared       %" PRIu64 " nodes over %" PRIu64 " columns\n",
            summary->shared_nodes, summary->shared_columns);
    if (!isnan(summary->adjusted_rand))
        fprintf(stderr, "Clusters       adjusted Rand index %.6f\n", summary->adjusted_rand);
    print_most_affected(n, summary);
    print_most_changed(n, summary);
    if (are_equal(&table->lost_edges_in, &table->lost_edges_out)) {
        print_cut_off(n, &table->lost_edges_in, "edge");
    } else {
        print_cut_off(n, &table->lost_edges_in, "edge in");
        print_cut_off(n, &table->lost_edges_out, "edge out");
    }
}

static kt_status diff(kt_context *context, kt_result *base, kt_result *other,
                      const kt_diff_options *options) {
    kt_diff_table *table;
    kt_diff_summary summary = {.size = sizeof summary};
    kt_status status = kt_diff_tables(context, base, other, options, &table, &summary);
    namer n = {.context = context, .base = base, .status = status};
    if (status == KT_OK && !cli_is_quiet())
        print_summary(&n, table, &summary);
    kt_diff_table_free(table);
    return n.status;
}

int main(int argc, char **argv) {
    kt_diff_options options;
    kt_diff_options_init(&options, sizeof options);
    cli_group output_options = {
        .title = "Output",
        .options = {cli_table_output_option(&options.path),
                    CLI_OPTION(.name = "by-step", .argument = "FILE", .type = &CLI_TEXT,
                               .target = &options.steps_path,
                               .help = "also write each node's signed change at every step"),
                    CLI_OPTION(.name = "list", .argument = "FILE", .type = &CLI_TEXT,
                               .target = &options.list_path,
                               .help = "also list the nodes that only one result has, and those "
                                       "that lost every edge in or out")}};
    cli_command command = {
        .name = "kt-diff",
        .operands = "BASE OTHER",
        .operand_count = 2,
        .about = "Show each node's response between two results, matching the nodes by name.\n"
                 "The table has 1 - r of its two trajectories, their largest difference and its "
                 "step, the change\n"
                 "in delta, and its two clusters.",
        .examples = "  kt-diff base.kt edited.kt\n"
                    "  kt-run --directed --direction in -o base.kt genes.tsv\n"
                    "  kt-run --directed --direction in -o tp53.kt --knockout TP53 genes.tsv\n"
                    "  kt-diff -o response.tsv --list lost.tsv base.kt tp53.kt\n",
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
        status = diff(context, base, other, &options);
    kt_result_close(base);
    kt_result_close(other);
    return cli_finish(context, status);
}
