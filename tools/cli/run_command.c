#include "run_command.h"

#include "operator_option.h"
#include "options.h"
#include "preset_option.h"
#include "session.h"
#include "shared_options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char RESULT_EXTENSION[] = ".kt";

static cli_group result_options(cli_run_call *call) {
    kt_run_options *run = &call->run;
    return (cli_group){
        .title = "Result",
        .options = {
            CLI_OPTION(.name = "output", .letter = 'o', .argument = "DIR", .type = &CLI_TEXT,
                       .target = &call->output,
                       .help = "the result folder (default: the graph's name with .kt, in the "
                               "current folder)"),
            CLI_OPTION(.name = "force", .type = &CLI_FLAG, .target = &run->force,
                       .help = "replace an existing result"),
            CLI_OPTION(.name = "resume", .type = &CLI_FLAG, .target = &run->resume,
                       .help = "continue an unfinished run; with none, start; on a finished "
                               "result, do nothing"),
            CLI_OPTION(.name = "no-cluster", .type = &CLI_FLAG, .target = &run->no_cluster,
                       .help = "stop after the trajectories; kt-cluster can go on from them"),
            CLI_OPTION(.name = "centrality", .type = &CLI_FLAG, .target = &run->centrality,
                       .help = "add the true eigenvector centrality to nodes.tsv"),
        }};
}

static cli_group iteration_options(cli_run_call *call) {
    kt_run_options *run = &call->run;
    return (cli_group){
        .title = "Iteration",
        .options = {
            CLI_OPTION(.name = "tol", .argument = "X", .type = &CLI_REAL, .target = &run->tolerance,
                       .help = "stop once the eigenvalue changes by less than this share; 0 runs "
                               "all steps"),
            CLI_OPTION(.name = "max-iter", .argument = "N", .type = &CLI_COUNT,
                       .target = &run->max_iterations, .help = "the most steps"),
            CLI_OPTION(.name = "pad", .type = &CLI_SETTER, .target = &run->pad,
                       .enumerator = KT_YES,
                       .help = "if the vector vanishes, go on with steps of zeros"),
            CLI_OPTION(.name = "no-pad", .type = &CLI_SETTER, .target = &run->pad,
                       .enumerator = KT_NO, .help = "stop there (default)"),
            CLI_OPTION(.name = "direction", .argument = "out|in|both|auto", .type = &CLI_WORD,
                       .target = &run->direction, .enumerator = KT_OUT,
                       .help = "count the walks that leave a node, that reach it, or both side by "
                               "side; auto is both if the graph is directed"),
            cli_operator_option(&run->operators),
            CLI_OPTION(.name = "perturb", .argument = "NODE,NODE", .type = &CLI_LIST,
                       .target = &call->perturb,
                       .help = "multiply these nodes' start weights by --factor"),
            CLI_OPTION(.name = "factor", .argument = "X", .type = &CLI_REAL, .target = &run->factor,
                       .help = "for --perturb; 0 is no knockout, since the nodes keep their edges"),
            CLI_OPTION(.name = "knockout", .argument = "NODE,NODE", .type = &CLI_LIST,
                       .target = &call->knockout,
                       .help = "remove these nodes' edges, in and out, and keep every node"),
            CLI_OPTION(.name = "init", .argument = "FILE", .type = &CLI_TEXT,
                       .target = &run->init_path,
                       .help = "start weights: a node and its weight on each line"),
            CLI_OPTION(.name = "unlisted", .argument = "X", .type = &CLI_REAL,
                       .target = &run->unlisted_weight,
                       .help = "the start weight of nodes that --init does not list"),
        }};
}

static cli_group trust_options(kt_run_options *run) {
    return (cli_group){
        .title = "How far to trust the result",
        .options = {
            CLI_OPTION(
                    .name = "stability", .argument = "N", .type = &CLI_COUNT,
                    .target = &run->stability,
                    .help =
                        "run again on N copies that lack a few edges, and say which clusters hold"),
            CLI_OPTION(.name = "drop", .argument = "X", .type = &CLI_REAL, .target = &run->drop,
                       .help = "the share of the edges that each copy lacks"),
            CLI_OPTION(.name = "null", .argument = "N", .type = &CLI_COUNT,
                       .target = &run->null_graphs,
                       .help = "test each node's oscillation score against N random graphs with "
                               "the same degrees"),
        }};
}

static bool is_standard_input(const char *path) {
    return path && !strcmp(path, "-");
}

static const char *file_name_of(const char *path) {
    if (is_standard_input(path))
        return "stdin";
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* From its dot on, or NULL. The dot that begins a hidden file's name does not count. */
static char *extension_of(char *name) {
    char *dot = strrchr(name, '.');
    return dot == name ? NULL : dot;
}

static bool is_compression_or_archive(const char *extension) {
    static const char *const known[] = {".gz", ".bz2", ".xz", ".zst", ".tar", ".tgz", ".zip"};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (!strcasecmp(extension, known[i]))
            return true;
    return false;
}

/* The KONECT collection calls its files out.NAME, so what looks like an extension is the name. */
static bool is_konect_name(const char *name, const char *extension) {
    return extension == name + strlen("out") && !strncmp(name, "out", strlen("out"));
}

/* data/big.mtx.gz gives big.kt, and out.name gives out.name.kt. */
static void name_result_after(const char *graph_path, char name[PATH_MAX]) {
    snprintf(name, PATH_MAX - sizeof RESULT_EXTENSION, "%s", file_name_of(graph_path));
    char *extension = extension_of(name);
    while (extension && is_compression_or_archive(extension)) {
        *extension = '\0';
        extension = extension_of(name);
    }
    if (extension && !is_konect_name(name, extension))
        *extension = '\0';
    memcpy(name + strlen(name), RESULT_EXTENSION, sizeof RESULT_EXTENSION);
}

static void refuse_clustering_options(const cli_command *command) {
    static const char *const names[] = {"clusters", "height", "linkage", "metric",
                                        "log",      "sample", "refine",  "stability"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (cli_given(command, names[i]))
            cli_wrong_call("--%s has no effect with --no-cluster", names[i]);
}

static void check_combination(const cli_command *command, const cli_run_call *call) {
    if (call->run.no_cluster)
        refuse_clustering_options(command);
    cli_check_cluster_options(command);
    if (cli_given(command, "drop") && !call->run.stability)
        cli_wrong_call("--drop needs --stability");
    if (cli_given(command, "factor") && !call->perturb.count)
        cli_wrong_call("--factor needs --perturb");
    if (cli_given(command, "unlisted") && !call->run.init_path)
        cli_wrong_call("--unlisted needs --init");
    if (is_standard_input(call->run.init_path) && is_standard_input(call->graph))
        cli_wrong_call("standard input can hold the graph or the start weights, but not both");
}

static void set_defaults(cli_run_call *call) {
    *call = (cli_run_call){0};
    kt_run_options_init(&call->run, sizeof call->run);
    kt_read_options_init(&call->read, sizeof call->read);
    kt_cluster_options_init(&call->cluster, sizeof call->cluster);
    call->run.read = &call->read;
    call->run.cluster = &call->cluster;
    /* The library takes these when they are unset. They are set here for --help to show. */
    call->cluster.clusters = KT_DEFAULT_CLUSTERS;
    call->cluster.linkage = KT_COMPLETE;
    call->cluster.metric = KT_CORRELATION;
}

void cli_parse_run(const char *name, const char *examples, int argc, char **argv,
                   cli_run_call *call) {
    set_defaults(call);
    cli_preset_target preset = {.run = &call->run, .cluster = &call->cluster};
    cli_group method = {.title = "Method", .options = {cli_preset_option(&preset)}};
    cli_command command = {
        .name = name,
        .operands = "GRAPH",
        .operand_count = 1,
        .about = "Find the Krylov trajectory, oscillation score and structural role of "
                 "every node of a graph.\n"
                 "GRAPH may be compressed or in an archive; - reads standard input.",
        .examples = examples,
        .groups = {result_options(call), method, cli_cluster_options(&call->cluster),
                   iteration_options(call), trust_options(&call->run),
                   cli_read_options(&call->read), cli_general_options()}};
    cli_parse(&command, argc, argv, &call->graph);
    check_combination(&command, call);

    if (!cli_given(&command, "clusters"))
        call->cluster.clusters = 0; /* unset again, or it would conflict with --height */
    if (!call->output) {
        name_result_after(call->graph, call->default_output);
        call->output = call->default_output;
    }
    call->run.perturb = call->perturb.items;
    call->run.perturb_count = call->perturb.count;
    call->run.knockout = call->knockout.items;
    call->run.knockout_count = call->knockout.count;
}

void cli_run_call_free(cli_run_call *call) {
    free(call->perturb.items);
    free(call->knockout.items);
}
