/* kt-info: how a graph is read and what a run of it will cost, or what a result holds. */
#include <kt/kt.h>

#include "cli/operator_option.h"
#include "cli/options.h"
#include "cli/preset_option.h"
#include "cli/progress.h"
#include "cli/session.h"
#include "cli/shared_options.h"
#include "cli/summary.h"
#include "cli/text.h"
#include "cli/types.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static double part_of(const kt_info *facts, const char *object, const char *field) {
    return kt_info_number(facts, cli_format("%s.%s", object, field).text);
}

static void print_first_edges(const kt_info *facts) {
    for (size_t i = 0; cli_item_text(facts, "first_edges", i, "from"); i++) {
        fputs(i == 0 ? "First edges " : "            ", stdout);
        cli_print_text(stdout, cli_item_text(facts, "first_edges", i, "from"));
        fputs(kt_info_number(facts, "directed") != 0 ? " -> " : " -- ", stdout);
        cli_print_text(stdout, cli_item_text(facts, "first_edges", i, "to"));
        if (kt_info_number(facts, "weighted") != 0)
            printf(", weight %.15g", cli_item_number(facts, "first_edges", i, "weight"));
        puts("");
    }
}

static void print_degrees(const kt_info *facts, const char *title, const char *object) {
    printf("%-12s%.0f to %.0f, median %.10g, mean %.3g; the highest is of ", title,
           part_of(facts, object, "min"), part_of(facts, object, "max"),
           part_of(facts, object, "median"), part_of(facts, object, "mean"));
    cli_print_text(stdout, kt_info_text(facts, cli_format("%s.max_node", object).text));
    puts("");
}

static void print_components(const kt_info *facts, const char *title, const char *object) {
    double largest = part_of(facts, object, "largest");
    printf("%-12s%.0f%s; the largest has %.0f node%s (%.3g%%)\n", title,
           part_of(facts, object, "count"), title[0] ? "" : " strongly connected", largest,
           largest == 1 ? "" : "s", 100 * largest / kt_info_number(facts, "nodes"));
}

/* Three digits and a decimal unit. */
static cli_phrase describe_size(double bytes) {
    static const char *const units[] = {"kB", "MB", "GB", "TB", "PB"};
    size_t unit = 0;
    for (bytes /= 1000; bytes >= 999.5 && unit + 1 < sizeof units / sizeof *units; unit++)
        bytes /= 1000;
    return cli_format("%.3g %s", bytes, units[unit]);
}

static void print_cost(const kt_info *facts, const char *title, const char *field) {
    double usual = part_of(facts, "run", field),
           most = part_of(facts, "run", cli_format("most_%s", field).text);
    printf("%-12sup to about %s for a run", title, describe_size(usual).text);
    if (most > usual)
        printf(", or %s if its trajectories need all their axes", describe_size(most).text);
    puts("");
}

static void print_graph(const kt_info *facts) {
    bool directed = kt_info_number(facts, "directed") != 0;
    cli_print_graph(stdout, facts);
    print_first_edges(facts);
    printf("Edges       %.0f, of which self-loops: %.0f; nodes without any: %.0f\n",
           kt_info_number(facts, "edges"), kt_info_number(facts, "self_loops"),
           kt_info_number(facts, "isolated_nodes"));
    if (kt_info_number(facts, "weighted") != 0)
        printf("Weights     %.6g to %.6g\n", kt_info_number(facts, "weights.min"),
               kt_info_number(facts, "weights.max"));
    print_degrees(facts, directed ? "Out-degree" : "Degree", "out_degree");
    if (directed)
        print_degrees(facts, "In-degree", "in_degree");
    print_components(facts, "Components", "components");
    if (directed)
        print_components(facts, "", "strong_components");
    print_cost(facts, "Memory", "memory_bytes");
    print_cost(facts, "Disk", "disk_bytes");
}

static void print_result(const kt_info *facts) {
    cli_print_findings(stdout, facts);
    printf("Run         %.2f s, peak memory %s, by kt ", kt_info_number(facts, "seconds.total"),
           describe_size(kt_info_number(facts, "peak_rss_bytes")).text);
    cli_print_text(stdout, kt_info_text(facts, "version"));
    puts("");
    for (size_t i = 0; kt_info_text(facts, cli_format("warnings.%zu", i).text); i++) {
        fputs("Warning     ", stdout);
        cli_print_text(stdout, kt_info_text(facts, cli_format("warnings.%zu", i).text));
        puts("");
    }
}

static kt_status read_graph_facts(kt_context *context, const char *path, const kt_run_options *run,
                                  kt_info **facts) {
    kt_graph *graph;
    *facts = NULL;
    kt_status status = kt_graph_read(context, path, run->read, &graph);
    if (status == KT_OK)
        status = kt_graph_info(context, graph, run, facts);
    kt_graph_free(graph);
    return status;
}

static cli_group cost_options(cli_preset_target *preset) {
    kt_run_options *run = preset->run;
    return (cli_group){
        .title = "The run whose cost is estimated, as for kt-run",
        .options = {
            cli_preset_option(preset),
            CLI_OPTION(.name = "max-iter", .argument = "N", .type = &CLI_COUNT,
                       .target = &run->max_iterations, .help = "the most steps"),
            CLI_OPTION(.name = "direction", .argument = "out|in|both|auto", .type = &CLI_WORD,
                       .target = &run->direction, .enumerator = KT_OUT, .help = "of the walks"),
            cli_operator_option(&run->operators),
            CLI_OPTION(.name = "no-cluster", .type = &CLI_FLAG, .target = &run->no_cluster,
                       .help = "stop after the trajectories"),
            CLI_OPTION(.name = "centrality", .type = &CLI_FLAG, .target = &run->centrality,
                       .help = "add the true eigenvector centrality"),
        }};
}

/* JSON allows the control characters from U+007F on to stand as they are, but a terminal obeys
 * them. */
static void print_json(const char *text) {
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (at[0] == 0xc2 && at[1] <= 0x9f)
            printf("\\u%04x", *++at);
        else if (at[0] == 0x7f)
            printf("\\u%04x", *at);
        else
            putchar(*at);
    }
}

static void refuse_for_a_result(const cli_group *group) {
    for (size_t i = 0; i < cli_option_count(group); i++)
        if (group->options[i].given)
            cli_wrong_call("--%s is for a graph, and has no effect on a result",
                           group->options[i].name);
}

int main(int argc, char **argv) {
    kt_read_options read;
    kt_run_options run;
    kt_read_options_init(&read, sizeof read);
    kt_run_options_init(&run, sizeof run);
    kt_cluster_options cluster;
    kt_cluster_options_init(&cluster, sizeof cluster);
    run.read = &read;
    run.cluster = &cluster;
    cli_preset_target preset = {.run = &run, .cluster = &cluster};
    bool json = false;
    cli_group output_options = {
        .title = "Output",
        .options = {CLI_OPTION(.name = "json", .type = &CLI_FLAG, .target = &json,
                               .help = "print the facts as one JSON object")}};
    cli_command command = {
        .name = "kt-info",
        .operands = "GRAPH|RESULT",
        .operand_count = 1,
        .about = "Show how a graph is read and what a run of it will cost, or summarise a result.\n"
                 "It writes no file.",
        .examples = "  kt-info genes.tsv.gz\n"
                    "  kt-info --json --directed --direction both genes.tsv.gz\n"
                    "  kt-info genes.kt\n",
        .groups = {output_options, cli_read_options(&read), cost_options(&preset),
                   cli_general_options()}};
    const char *path;
    cli_parse(&command, argc, argv, &path);
    struct stat file;
    bool is_result = strcmp(path, "-") != 0 && stat(path, &file) == 0 && S_ISDIR(file.st_mode);
    if (is_result) {
        refuse_for_a_result(&command.groups[1]);
        refuse_for_a_result(&command.groups[2]);
    }

    kt_context *context = cli_start();
    kt_info *facts;
    kt_status status = is_result ? cli_open_facts(context, path, &facts)
                                 : read_graph_facts(context, path, &run, &facts);
    cli_clear_progress();
    if (status == KT_OK && json)
        print_json(kt_info_json(facts));
    else if (status == KT_OK)
        (is_result ? print_result : print_graph)(facts);
    kt_info_free(facts);
    return cli_finish(context, status);
}
