#include "cli/session.h"

#include <stdlib.h>

static const char *parse_scale(const cli_option *option, const char *value) {
    uint64_t *nodes = option->target;
    if (CLI_COUNT.parse(option, value) || *nodes > 30)
        return "a whole number from 1 to 30";
    *nodes = UINT64_C(1) << *nodes;
    return NULL;
}

static const char *parse_weights(const cli_option *option, const char *value) {
    kt_generate_options *options = option->target;
    char *comma, *end;
    options->weighted = true;
    options->least_weight = strtod(value, &comma);
    if (comma == value || *comma != ',')
        return "two numbers such as 0.8,1.2";
    options->greatest_weight = strtod(comma + 1, &end);
    return end == comma + 1 || *end ? "two numbers such as 0.8,1.2" : NULL;
}

int main(int argc, char **argv) {
    kt_generate_options options;
    kt_generate_options_init(&options, sizeof options);
    const char *path = NULL;
    int format = 0;
    cli_option graph[] = {
        {"nodes", 'n', "N", &CLI_COUNT, &options.nodes, "the number of nodes"},
        {"scale", 0, "S", &(cli_type){parse_scale}, &options.nodes, "2 to the power S nodes"},
        {"edges", 'm', "M", &CLI_REAL, &options.edges_per_node,
         "edges drawn for each node, or its children in a tree (default: tree 2, pa 4, rmat 8, er "
         "4)"},
        {"width", 0, "W", &CLI_COUNT, &options.width,
         "of a grid (default: as square as it can be)"},
        {"directed", 0, NULL, &CLI_FLAG, &options.directed, "keep each edge's direction"},
        {"weights", 0, "LOW,HIGH", &(cli_type){parse_weights}, &options,
         "draw weights evenly from this range"},
        {"shuffle", 0, NULL, &CLI_FLAG, &options.shuffle,
         "shuffle the nodes' numbers and the lines"},
        {"seed", 's', "N", &CLI_NATURAL, &options.seed, "of the random numbers"},
        {"format", 0, "mtx|edgelist", &CLI_WORD, &format,
         "of the output; an edge list leaves out nodes without edges"},
        {"output", 'o', "FILE", &CLI_TEXT, &path, "(default: standard output)"},
        {0}};
    cli_command command = {
        "kt-gen",
        "MODEL",
        "Make a seeded graph, without loops or repeated edges.\n"
        "MODEL is tree, pa (preferential attachment), rmat (R-MAT, with Graph500's parameters),\n"
        "er (Erdos-Renyi), grid or cycle.",
        "  kt-gen tree -n 31 -o tree31.mtx\n"
        "  kt-gen pa -n 1000000 -m 4 -o pa.mtx\n"
        "  kt-gen rmat --scale 20 --shuffle -o rmat20.mtx\n"
        "  kt-gen cycle -n 200000 --directed --weights 0.8,1.2 -o cycle.mtx\n",
        1,
        {{"Graph", graph}, {"General", cli_general_options()}}};
    cli_parse(&command, argc, argv, &options.model);
    options.edge_list = format == 1;
    kt_context *context = cli_start();
    return cli_finish(context, kt_generate(context, &options, path));
}
