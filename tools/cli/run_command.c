#include "run_command.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static bool is_ending(const char *ending, const char *const *known) {
    while (*known && strcasecmp(ending, *known) != 0)
        known++;
    return *known;
}

/* big.mtx.gz gives big.kt, and KONECT's out.name gives out.name.kt. */
static void name_output(cli_run_call *call) {
    static const char *const endings[] = {".gz",  ".bz2", ".xz",  ".zst",
                                          ".tar", ".tgz", ".zip", NULL};
    const char *slash = strrchr(call->graph, '/');
    char *name = call->default_output, *dot;
    snprintf(name, sizeof call->default_output - 4, "%s",
             !strcmp(call->graph, "-") ? "stdin"
             : slash                   ? slash + 1
                                       : call->graph);
    while ((dot = strrchr(name, '.')) && dot > name && is_ending(dot, endings))
        *dot = '\0';
    if (dot && dot > name && strncmp(name, "out.", (size_t)(dot + 1 - name)) != 0)
        *dot = '\0';
    memcpy(name + strlen(name), ".kt", 4);
    call->output = name;
}

static const char *parse_operators(const cli_option *option, const char *value) {
    unsigned *operators = option->target;
    *operators = 0;
    for (const char *word = value;; word += strcspn(word, "+") + 1) {
        char name[16];
        int position;
        snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "+"), word);
        if (CLI_WORD.parse(&(cli_option){.argument = option->argument, .target = &position}, name))
            return "adjacency, walk, normalized or triangles, or several with + between";
        *operators |= 1U << position;
        if (!strchr(word, '+'))
            return NULL;
    }
}

static void check_combination(const cli_command *command, const cli_run_call *call) {
    static const char *const for_clustering[] = {"clusters", "height", "linkage", "metric",
                                                 "log",      "sample", NULL};
    for (const char *const *name = for_clustering; call->run.no_cluster && *name; name++)
        if (cli_given(command, *name))
            cli_wrong_call("--%s has no effect with --no-cluster", *name);
    if (cli_given(command, "factor") && !call->perturb.count)
        cli_wrong_call("--factor needs --perturb");
    if (cli_given(command, "unlisted") && !call->run.init_path)
        cli_wrong_call("--unlisted needs --init");
    if (call->run.init_path && !strcmp(call->run.init_path, "-") && !strcmp(call->graph, "-"))
        cli_wrong_call("standard input can hold the graph or the start weights, but not both");
}

void cli_parse_run(const char *name, const char *examples, int argc, char **argv,
                   cli_run_call *call) {
    kt_run_options *run = &call->run;
    *call = (cli_run_call){0};
    kt_run_options_init(run, sizeof *run);
    cli_option result[] = {
        {"output", 'o', "DIR", &CLI_TEXT, &call->output,
         "the result folder (default: the graph's name with .kt, in the current folder)"},
        {"force", 0, NULL, &CLI_FLAG, &run->force, "replace an existing result"},
        {"resume", 0, NULL, &CLI_FLAG, &run->resume,
         "continue an unfinished run; with none, start; on a finished result, do nothing"},
        {"no-cluster", 0, NULL, &CLI_FLAG, &run->no_cluster,
         "stop after the trajectories; kt-cluster can go on from them"},
        {"centrality", 0, NULL, &CLI_FLAG, &run->centrality,
         "add the true eigenvector centrality to nodes.tsv"},
        {0}};
    cli_option iteration[] = {
        {"tol", 0, "X", &CLI_REAL, &run->tolerance,
         "stop once the eigenvalue changes by less than this share; 0 runs all steps"},
        {"max-iter", 0, "N", &CLI_COUNT, &run->max_iterations, "the most steps"},
        {"direction", 0, "out|in|both", &CLI_WORD, &run->direction,
         "count the walks that leave a node, that reach it, or both side by side"},
        {"operator", 0, "adjacency|walk|normalized|triangles",
         &(cli_type){parse_operators, CLI_WORD.show}, &run->operators,
         "iterate A, A D^-1, D^-1/2 A D^-1/2, or A weighted by triangles; join several with +",
         KT_ADJACENCY},
        {"perturb", 0, "NODE,NODE", &CLI_LIST, &call->perturb,
         "multiply these nodes' start weights by --factor"},
        {"factor", 0, "X", &CLI_REAL, &run->factor, "for --perturb"},
        {"init", 0, "FILE", &CLI_TEXT, &run->init_path,
         "start weights: a node and its weight on each line"},
        {"unlisted", 0, "X", &CLI_REAL, &run->unlisted_weight,
         "the start weight of nodes that --init does not list"},
        {0}};
    cli_command command = {name,
                           "GRAPH",
                           "Find the Krylov trajectory, oscillation score and structural role of "
                           "every node of a graph.\n"
                           "GRAPH may be compressed or in an archive; - reads standard input.",
                           examples,
                           1,
                           {{"Result", result},
                            {"Clusters", cli_cluster_options(&call->cluster)},
                            {"Iteration", iteration},
                            {"Reading the graph", cli_read_options(&call->read)},
                            {"General", cli_general_options()}}};
    call->cluster.clusters = KT_DEFAULT_CLUSTERS;
    call->cluster.linkage = KT_COMPLETE;
    call->cluster.metric = KT_CORRELATION;
    cli_parse(&command, argc, argv, &call->graph);
    check_combination(&command, call);
    if (!cli_given(&command, "clusters"))
        call->cluster.clusters = 0;
    if (!call->output)
        name_output(call);
    run->perturb = call->perturb.items;
    run->perturb_count = call->perturb.count;
    run->read = &call->read;
    run->cluster = &call->cluster;
}
