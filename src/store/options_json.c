#include "store/options_json.h"

#include <inttypes.h>
#include <stdlib.h>

/* A count, "auto", or null when the cut is at a height. */
static json_t *write_clusters(const kt_json_field *field, const void *member) {
    (void)field;
    int64_t clusters = *(const int64_t *)member;
    if (clusters == KT_CLUSTERS_AUTO)
        return json_string("auto");
    return clusters ? json_integer(clusters) : json_null();
}

static bool read_clusters(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                          void *member) {
    (void)reader, (void)field;
    bool automatic = json_is_string(value) && !strcmp(json_string_value(value), "auto");
    *(int64_t *)member = automatic ? KT_CLUSTERS_AUTO : json_integer_value(value);
    return automatic || json_is_null(value) || json_integer_value(value) > 0;
}

static const kt_json_type CLUSTERS = {.write = write_clusters, .read = read_clusters};

/* Null when the cut is by a count. */
static json_t *write_height(const kt_json_field *field, const void *member) {
    (void)field;
    double height = *(const double *)member;
    return height >= 0 ? json_real(height) : json_null();
}

static bool read_height(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                        void *member) {
    (void)reader, (void)field;
    *(double *)member = json_is_null(value) ? -1 : json_number_value(value);
    return json_is_null(value) || json_is_number(value);
}

static const kt_json_type HEIGHT = {.write = write_height, .read = read_height};

/* Null when all nodes are linked. */
static json_t *write_sample(const kt_json_field *field, const void *member) {
    (void)field;
    int64_t sample = *(const int64_t *)member;
    return sample == KT_SAMPLE_ALL ? json_null() : json_integer(sample);
}

static bool read_sample(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                        void *member) {
    (void)reader, (void)field;
    *(int64_t *)member = json_is_null(value) ? KT_SAMPLE_ALL : json_integer_value(value);
    return json_is_null(value) || json_integer_value(value) > 0;
}

static const kt_json_type SAMPLE = {.write = write_sample, .read = read_sample};

/* A Boolean, or null for KT_AUTO. */
static json_t *write_choice(const kt_json_field *field, const void *member) {
    (void)field;
    kt_choice choice = *(const kt_choice *)member;
    return choice == KT_AUTO ? json_null() : json_boolean(choice == KT_YES);
}

static bool read_choice(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                        void *member) {
    (void)reader, (void)field;
    kt_choice *choice = member;
    *choice = KT_AUTO;
    if (json_is_boolean(value))
        *choice = json_is_true(value) ? KT_YES : KT_NO;
    return json_is_boolean(value) || json_is_null(value);
}

static const kt_json_type CHOICE = {.write = write_choice, .read = read_choice};

/* 16 hexadecimal digits, since many JSON readers round integers of 64 bits. */
static json_t *write_hash(const kt_json_field *field, const void *member) {
    (void)field;
    return json_string(kt_path_format("%016" PRIx64, *(const uint64_t *)member).text);
}

static bool read_hash(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                      void *member) {
    (void)reader, (void)field;
    KT_TRY(json_string_length(value) == 16);
    char *end;
    *(uint64_t *)member = strtoull(json_string_value(value), &end, 16);
    return !*end;
}

static const kt_json_type HASH = {.write = write_hash, .read = read_hash};

const kt_record_options KT_OPTIONS_UNLESS_STORED = {.drop = KT_DEFAULT_DROP,
                                                    .cluster = {.refine = KT_NO}};

_Static_assert(sizeof(size_t) == sizeof(int64_t), "the seed is stored as a count");

/* Results of format 1 may lack the options that these four look for. */
static bool has_weight_map(const void *owner) {
    return ((const kt_record_options *)owner)->read.weight_map;
}

static bool has_skip(const void *owner) {
    return ((const kt_record_options *)owner)->read.skip;
}

static bool is_bipartite(const void *owner) {
    return ((const kt_record_options *)owner)->read.bipartite;
}

static bool has_knockout(const void *owner) {
    return ((const kt_record_options *)owner)->knockout_count;
}

/* The keys are the commands' long options, with _ for -. */
const kt_json_field KT_OPTION_FIELDS[] = {
    {.key = "tol", .type = &KT_JSON_REAL, KT_AT(kt_record_options, tolerance)},
    {.key = "max_iter", .type = &KT_JSON_COUNT, KT_AT(kt_record_options, max_iterations)},
    {.key = "direction",
     .type = &KT_JSON_WORD,
     KT_AT(kt_record_options, direction),
     .words = KT_DIRECTION_NAMES},
    {.key = "operator", .type = &KT_JSON_TEXT, KT_AT(kt_record_options, operators)},
    {.key = "init", .type = &KT_JSON_TEXT_OR_NULL, KT_AT(kt_record_options, init)},
    {.key = "unlisted", .type = &KT_JSON_REAL, KT_AT(kt_record_options, unlisted_weight)},
    {.key = "perturb",
     .type = &KT_JSON_LONG_LIST,
     KT_LIST_AT(kt_record_options, perturb, perturb_count)},
    {.key = "factor", .type = &KT_JSON_REAL, KT_AT(kt_record_options, factor)},
    {.key = "knockout",
     .type = &KT_JSON_LONG_LIST,
     KT_LIST_AT(kt_record_options, knockout, knockout_count),
     .present = has_knockout},
    {.key = "centrality", .type = &KT_JSON_BOOL, KT_AT(kt_record_options, centrality)},
    {.key = "no_cluster", .type = &KT_JSON_BOOL, KT_AT(kt_record_options, no_cluster)},
    {.key = "pad", .type = &KT_JSON_BOOL, KT_AT(kt_record_options, pad), .present = kt_json_always},
    {.key = "null",
     .type = &KT_JSON_COUNT,
     KT_AT(kt_record_options, null_graphs),
     .present = kt_json_always},
    {.key = "stability",
     .type = &KT_JSON_COUNT,
     KT_AT(kt_record_options, stability),
     .present = kt_json_always},
    {.key = "drop",
     .type = &KT_JSON_REAL,
     KT_AT(kt_record_options, drop),
     .present = kt_json_always},
    {.key = "seed",
     .type = &KT_JSON_COUNT,
     KT_AT(kt_record_options, cluster.seed),
     .present = kt_json_always},

    {.key = "clusters", .type = &CLUSTERS, KT_AT(kt_record_options, cluster.clusters)},
    {.key = "height", .type = &HEIGHT, KT_AT(kt_record_options, cluster.height)},
    {.key = "linkage",
     .type = &KT_JSON_WORD,
     KT_AT(kt_record_options, cluster.linkage),
     .words = KT_LINKAGE_NAMES},
    {.key = "metric",
     .type = &KT_JSON_WORD,
     KT_AT(kt_record_options, cluster.metric),
     .words = KT_METRIC_NAMES},
    {.key = "log", .type = &CHOICE, KT_AT(kt_record_options, cluster.log)},
    {.key = "sample", .type = &SAMPLE, KT_AT(kt_record_options, cluster.sample)},
    {.key = "asinh",
     .type = &KT_JSON_REAL,
     KT_AT(kt_record_options, cluster.asinh),
     .present = kt_json_always},
    {.key = "refine",
     .type = &CHOICE,
     KT_AT(kt_record_options, cluster.refine),
     .present = kt_json_always},

    {.key = "format", .type = &KT_JSON_TEXT_OR_NULL, KT_AT(kt_record_options, read.format)},
    {.key = "directed", .type = &CHOICE, KT_AT(kt_record_options, read.directed)},
    {.key = "header", .type = &CHOICE, KT_AT(kt_record_options, read.header)},
    {.key = "weight", .type = &KT_JSON_TEXT_OR_NULL, KT_AT(kt_record_options, read.weight)},
    {.key = "source", .type = &KT_JSON_TEXT_OR_NULL, KT_AT(kt_record_options, read.source)},
    {.key = "target", .type = &KT_JSON_TEXT_OR_NULL, KT_AT(kt_record_options, read.target)},
    {.key = "separator", .type = &KT_JSON_TEXT_OR_NULL, KT_AT(kt_record_options, read.separator)},
    {.key = "decimal", .type = &KT_JSON_TEXT_OR_NULL, KT_AT(kt_record_options, read.decimal)},
    {.key = "comment", .type = &KT_JSON_TEXT_OR_NULL, KT_AT(kt_record_options, read.comment)},
    {.key = "encoding", .type = &KT_JSON_TEXT_OR_NULL, KT_AT(kt_record_options, read.encoding)},
    {.key = "member", .type = &KT_JSON_TEXT_OR_NULL, KT_AT(kt_record_options, read.member)},
    {.key = "weight_map",
     .type = &KT_JSON_TEXT_OR_NULL,
     KT_AT(kt_record_options, read.weight_map),
     .present = has_weight_map},
    {.key = "skip",
     .type = &KT_JSON_TEXT_OR_NULL,
     KT_AT(kt_record_options, read.skip),
     .present = has_skip},
    {.key = "bipartite",
     .type = &KT_JSON_BOOL,
     KT_AT(kt_record_options, read.bipartite),
     .present = is_bipartite},
    {0}};

const kt_json_field KT_JOB_FIELDS[] = {
    {.key = "graph", .type = &HASH, KT_AT(kt_job, graph)},
    {.key = "start", .type = &HASH, KT_AT(kt_job, start)},
    {.key = "options", .type = &KT_JSON_OBJECT, KT_AT(kt_job, options), .fields = KT_OPTION_FIELDS},
    {0}};
