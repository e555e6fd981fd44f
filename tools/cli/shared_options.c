#include "shared_options.h"

#include "options.h"
#include "text.h"
#include "types.h"

#include <string.h>

cli_group cli_read_options(kt_read_options *read) {
    static cli_phrase format_help; /* static, since the option points to it */
    format_help = cli_format("%s (default: found from the content)",
                             cli_join(kt_graph_format_name, ", ", " or ").text);
    return (cli_group){
        .title = "Reading the graph",
        .options = {
            CLI_OPTION(.name = "format", .argument = "NAME", .type = &CLI_TEXT,
                       .target = &read->format, .help = format_help.text),
            CLI_OPTION(.name = "directed", .type = &CLI_SETTER, .target = &read->directed,
                       .enumerator = KT_YES,
                       .help = "an edge runs from its first node to its second"),
            CLI_OPTION(.name = "undirected", .type = &CLI_SETTER, .target = &read->directed,
                       .enumerator = KT_NO,
                       .help = "an edge runs both ways (default, unless the file says otherwise)"),
            CLI_OPTION(
                    .name = "bipartite", .type = &CLI_FLAG, .target = &read->bipartite,
                    .help =
                        "the two ends, or a table's rows and columns, are different sets of nodes"),
            CLI_OPTION(.name = "weight", .argument = "NAME|N|none", .type = &CLI_TEXT,
                       .target = &read->weight,
                       .help = "the column of weights (default: one named weight, combined_score, "
                               "score or value, or a third and last that looks like weights)"),
            CLI_OPTION(.name = "weight-map", .argument = "WORD=X,...", .type = &CLI_TEXT,
                       .target = &read->weight_map,
                       .help = "weights for the words in that column, such as up=1,down=-1"),
            CLI_OPTION(.name = "source", .argument = "NAME|N", .type = &CLI_TEXT,
                       .target = &read->source, .help = "the column of first nodes"),
            CLI_OPTION(.name = "target", .argument = "NAME|N", .type = &CLI_TEXT,
                       .target = &read->target, .help = "the column of second nodes"),
            CLI_OPTION(.name = "header", .type = &CLI_SETTER, .target = &read->header,
                       .enumerator = KT_YES, .help = "the first line names the columns"),
            CLI_OPTION(.name = "no-header", .type = &CLI_SETTER, .target = &read->header,
                       .enumerator = KT_NO, .help = "the first line is an edge"),
            CLI_OPTION(.name = "skip", .argument = "N", .type = &CLI_TEXT, .target = &read->skip,
                       .help = "the first N lines are titles (default: found, with a warning)"),
            CLI_OPTION(.name = "separator", .argument = "CHAR", .type = &CLI_TEXT,
                       .target = &read->separator,
                       .help = "between fields: a character, tab or space"),
            CLI_OPTION(.name = "decimal", .argument = "MARK", .type = &CLI_TEXT,
                       .target = &read->decimal, .help = "the decimal mark: . or ,"),
            CLI_OPTION(.name = "comment", .argument = "CHARS", .type = &CLI_TEXT,
                       .target = &read->comment,
                       .help = "what starts a comment line, or none (default: #%)"),
            CLI_OPTION(.name = "encoding", .argument = "NAME", .type = &CLI_TEXT,
                       .target = &read->encoding,
                       .help = "of the text (default: UTF-8, UTF-16 or Windows-1252, as found)"),
            CLI_OPTION(.name = "member", .argument = "NAME", .type = &CLI_TEXT,
                       .target = &read->member,
                       .help = "the file to read from a tar or zip archive"),
        }};
}

/* For an int64_t that takes a count, or one word with a meaning of its own. */
static bool read_count_or_word(const char *text, const char *word, int64_t meaning,
                               int64_t *target) {
    if (!strcmp(text, word)) {
        *target = meaning;
        return true;
    }
    uint64_t count;
    if (!cli_read_count(text, &count))
        return false;
    *target = (int64_t)count;
    return true;
}

static const char *parse_clusters(const cli_option *option, const char *value) {
    if (!read_count_or_word(value, "auto", KT_CLUSTERS_AUTO, option->target))
        return "a whole number from 1, or auto";
    return NULL;
}

/* A sample of 1 passes here, and the library refuses it. */
static const char *parse_sample(const cli_option *option, const char *value) {
    if (!read_count_or_word(value, "all", KT_SAMPLE_ALL, option->target))
        return "a whole number from 2, or all";
    return NULL;
}

static const char *parse_height(const cli_option *option, const char *value) {
    double *height = option->target;
    if (!cli_read_real(value, height) || *height < 0)
        return "a number from 0";
    return NULL;
}

static const char *parse_cofactor(const cli_option *option, const char *value) {
    double *cofactor = option->target;
    if (!cli_read_real(value, cofactor) || *cofactor <= 0)
        return "a number above 0";
    return NULL;
}

static const char *parse_seed(const cli_option *option, const char *value) {
    return CLI_NATURAL.parse(option, value);
}

static const cli_type COFACTOR = {.parse = parse_cofactor};
static const cli_type SEED = {.parse = parse_seed}; /* unset, it has no default to show */
static const cli_type CLUSTERS = {.parse = parse_clusters, .show = cli_show_count};
static const cli_type SAMPLE = {.parse = parse_sample};
static const cli_type HEIGHT = {.parse = parse_height};

cli_group cli_cluster_options(kt_cluster_options *cluster) {
    return (cli_group){
        .title = "Clusters",
        .options = {
            CLI_OPTION(.name = "clusters", .letter = 'k', .argument = "N|auto", .type = &CLUSTERS,
                       .target = &cluster->clusters,
                       .help = "cut the tree into N clusters; auto takes the best mean silhouette "
                               "of 2 to 30"),
            CLI_OPTION(.name = "height", .argument = "H", .type = &HEIGHT,
                       .target = &cluster->height, .help = "cut the tree at this distance instead"),
            CLI_OPTION(.name = "linkage", .argument = "complete|average|single|ward",
                       .type = &CLI_WORD, .target = &cluster->linkage, .enumerator = KT_COMPLETE,
                       .help = "the distance of two clusters"),
            CLI_OPTION(.name = "metric", .argument = "correlation|cosine|euclidean",
                       .type = &CLI_WORD, .target = &cluster->metric, .enumerator = KT_CORRELATION,
                       .help = "the distance of two trajectories"),
            CLI_OPTION(.name = "log", .type = &CLI_SETTER, .target = &cluster->log,
                       .enumerator = KT_YES, .help = "compare the logarithms of the trajectories"),
            CLI_OPTION(.name = "no-log", .type = &CLI_SETTER, .target = &cluster->log,
                       .enumerator = KT_NO,
                       .help = "compare them as they are, with neither --log nor --asinh"),
            CLI_OPTION(.name = "asinh", .argument = "X", .type = &COFACTOR,
                       .target = &cluster->asinh,
                       .help = "like --log, but near linear below X times a step's mean, so that "
                               "it takes 0 and negative values; try 0.1"),
            CLI_OPTION(.name = "refine", .type = &CLI_SETTER, .target = &cluster->refine,
                       .enumerator = KT_YES,
                       .help =
                           "improve the clusters by k-means; they are then not a cut of the tree"),
            CLI_OPTION(.name = "no-refine", .type = &CLI_SETTER, .target = &cluster->refine,
                       .enumerator = KT_NO, .help = "keep the cut as it is"),
            CLI_OPTION(.name = "seed", .argument = "N", .type = &SEED, .target = &cluster->seed,
                       .help = "of all that is drawn at random; a new result has 0"),
            CLI_OPTION(.name = "sample", .argument = "N|all", .type = &SAMPLE,
                       .target = &cluster->sample,
                       .help =
                           "link only N random nodes and assign the rest; the result is not exact"),
        }};
}

void cli_check_cluster_options(const cli_command *command) {
    const char *rival = cli_given(command, "log") ? "log" : "no-log";
    if (cli_given(command, "asinh") && cli_given(command, rival))
        cli_wrong_call("--asinh and --%s exclude each other", rival);
}

cli_option cli_table_output_option(const char **path) {
    return CLI_OPTION(.name = "output", .letter = 'o', .argument = "FILE", .type = &CLI_TEXT,
                      .target = path, .help = "for the table (default: standard output)");
}
