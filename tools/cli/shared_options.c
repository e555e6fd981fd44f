/* The options that several commands have. */
#include "session.h"

#include <stdio.h>
#include <string.h>

cli_option *cli_read_options(kt_read_options *read) {
    static cli_option table[16];
    const cli_option options[] = {
        {"format", 0, "NAME", &CLI_TEXT, &read->format,
         "mtx, edgelist, sif, metis, table, graphml, gml or pajek (default: found from the "
         "content)"},
        {"directed", 0, NULL, &CLI_SETTER, &read->directed,
         "an edge runs from its first node to its second", KT_YES},
        {"undirected", 0, NULL, &CLI_SETTER, &read->directed,
         "an edge runs both ways (default, unless the file says otherwise)", KT_NO},
        {"weight", 0, "NAME|N|none", &CLI_TEXT, &read->weight,
         "the column of weights (default: one named weight, combined_score, score or value, or a "
         "numeric third and last)"},
        {"source", 0, "NAME|N", &CLI_TEXT, &read->source, "the column of first nodes"},
        {"target", 0, "NAME|N", &CLI_TEXT, &read->target, "the column of second nodes"},
        {"header", 0, NULL, &CLI_SETTER, &read->header, "the first line names the columns", KT_YES},
        {"no-header", 0, NULL, &CLI_SETTER, &read->header, "the first line is an edge", KT_NO},
        {"separator", 0, "CHAR", &CLI_TEXT, &read->separator,
         "between fields: a character, tab or space"},
        {"decimal", 0, "MARK", &CLI_TEXT, &read->decimal, "the decimal mark: . or ,"},
        {"comment", 0, "CHARS", &CLI_TEXT, &read->comment,
         "what starts a comment line, or none (default: #%)"},
        {"encoding", 0, "NAME", &CLI_TEXT, &read->encoding,
         "of the text (default: UTF-8, UTF-16 or Windows-1252, as found)"},
        {"member", 0, "NAME", &CLI_TEXT, &read->member,
         "the file to read from a tar or zip archive"},
        {0}};
    kt_read_options_init(read, sizeof *read);
    return memcpy(table, options, sizeof options);
}

static const char *parse_count_or(const cli_option *option, const char *value, const char *word,
                                  int64_t meaning) {
    if (strcmp(value, word) != 0)
        return CLI_COUNT.parse(option, value);
    *(int64_t *)option->target = meaning;
    return NULL;
}

static const char *parse_clusters(const cli_option *option, const char *value) {
    return parse_count_or(option, value, "auto", KT_CLUSTERS_AUTO)
               ? "a whole number from 1, or auto"
               : NULL;
}

static const char *parse_sample(const cli_option *option, const char *value) {
    return parse_count_or(option, value, "all", KT_SAMPLE_ALL) ? "a whole number from 2, or all"
                                                               : NULL;
}

static void show_clusters(const cli_option *option, char *text, size_t size) {
    CLI_COUNT.show(option, text, size);
}

static const char *parse_height(const cli_option *option, const char *value) {
    return CLI_REAL.parse(option, value) || *(double *)option->target < 0 ? "a number from 0"
                                                                          : NULL;
}

cli_option *cli_cluster_options(kt_cluster_options *cluster) {
    static const cli_type clusters = {parse_clusters, show_clusters}, sample = {parse_sample},
                          height = {parse_height};
    static cli_option table[8];
    const cli_option options[] = {
        {"clusters", 'k', "N|auto", &clusters, &cluster->clusters,
         "cut the tree into N clusters; auto takes the best mean silhouette of 2 to 30"},
        {"height", 0, "H", &height, &cluster->height, "cut the tree at this distance instead"},
        {"linkage", 0, "complete|average|single|ward", &CLI_WORD, &cluster->linkage,
         "the distance of two clusters", KT_COMPLETE},
        {"metric", 0, "correlation|cosine|euclidean", &CLI_WORD, &cluster->metric,
         "the distance of two trajectories", KT_CORRELATION},
        {"log", 0, NULL, &CLI_SETTER, &cluster->log, "compare the logarithms of the trajectories",
         KT_YES},
        {"no-log", 0, NULL, &CLI_SETTER, &cluster->log, "compare them as they are", KT_NO},
        {"sample", 0, "N|all", &sample, &cluster->sample,
         "link only N random nodes and assign the rest; the result is not exact"},
        {0}};
    kt_cluster_options_init(cluster, sizeof *cluster);
    return memcpy(table, options, sizeof options);
}
