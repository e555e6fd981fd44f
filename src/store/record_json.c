#include "store/record_json.h"

#include "store/options_json.h"

#include <math.h>

static const char *const STOP_NAMES[] = {[KT_STOP_CONVERGED] = "converged",
                                         [KT_STOP_MAX_ITER] = "max-iter",
                                         [KT_STOP_VANISHED] = "vanished",
                                         NULL};
static const char *const NAMES_KINDS[] = {
    [KT_NAMES_ONE_TO_N] = "1..n", [KT_NAMES_INTEGER] = "integer", [KT_NAMES_TEXT] = "text", NULL};

/* Null for 0. */
static json_t *write_count_or_null(const kt_json_field *field, const void *member) {
    (void)field;
    size_t count = *(const size_t *)member;
    return count ? json_integer((json_int_t)count) : json_null();
}

static bool read_count_or_null(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                               void *member) {
    (void)reader, (void)field;
    *(size_t *)member = (size_t)json_integer_value(value);
    return json_is_null(value) || json_integer_value(value) > 0;
}

static const kt_json_type COUNT_OR_NULL = {.write = write_count_or_null,
                                           .read = read_count_or_null};

static json_t *write_optional_count(const kt_json_field *field, const void *member) {
    return KT_JSON_COUNT.write(field, &((const kt_optional_count *)member)->count);
}

static bool read_optional_count(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                                void *member) {
    kt_optional_count *optional = member;
    optional->known = true;
    return KT_JSON_COUNT.read(reader, field, value, &optional->count);
}

static bool count_is_known(const void *member) {
    return ((const kt_optional_count *)member)->known;
}

static const kt_json_type OPTIONAL_COUNT = {
    .write = write_optional_count, .read = read_optional_count, .is_known = count_is_known};

static json_t *write_optional_real(const kt_json_field *field, const void *member) {
    return KT_JSON_REAL.write(field, &((const kt_optional_real *)member)->value);
}

static bool read_optional_real(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                               void *member) {
    kt_optional_real *optional = member;
    optional->known = true;
    return KT_JSON_REAL.read(reader, field, value, &optional->value);
}

static bool real_is_known(const void *member) {
    return ((const kt_optional_real *)member)->known;
}

static const kt_json_type OPTIONAL_REAL = {
    .write = write_optional_real, .read = read_optional_real, .is_known = real_is_known};

/* For the time of a stage that only some runs have. */
static json_t *write_real(const kt_json_field *field, const void *member) {
    return KT_JSON_REAL.write(field, member);
}

static bool read_real(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                      void *member) {
    return KT_JSON_REAL.read(reader, field, value, member);
}

static bool is_not_zero(const void *member) {
    return *(const double *)member != 0;
}

static const kt_json_type REAL_UNLESS_ZERO = {
    .write = write_real, .read = read_real, .is_known = is_not_zero};

/* Null for NaN. */
static json_t *write_real_or_null(const kt_json_field *field, const void *member) {
    (void)field;
    double real = *(const double *)member;
    return isfinite(real) ? json_real(real) : json_null();
}

static bool read_real_or_null(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                              void *member) {
    (void)reader, (void)field;
    *(double *)member = json_is_null(value) ? NAN : json_number_value(value);
    return json_is_null(value) || json_is_number(value);
}

static const kt_json_type REAL_OR_NULL = {.write = write_real_or_null, .read = read_real_or_null};

/* A kt_messages, all of one severity. */
static json_t *write_messages(const kt_json_field *field, const void *member) {
    (void)field;
    const kt_messages *messages = member;
    json_t *lines = json_array();
    for (size_t i = 0; lines && i < messages->count; i++) {
        if (json_array_append_new(lines, json_string(messages->items[i].text))) {
            json_decref(lines);
            return NULL;
        }
    }
    return lines;
}

static bool read_messages(kt_context *ctx, json_t *lines, kt_severity severity,
                          kt_messages *messages) {
    KT_TRY(json_is_array(lines));
    for (size_t i = 0; i < json_array_size(lines); i++) {
        const char *text = json_string_value(json_array_get(lines, i));
        KT_TRY(text);
        KT_TRY(kt_messages_add(ctx, messages, severity, text));
    }
    return true;
}

static bool read_warnings(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                          void *member) {
    (void)field;
    return read_messages(reader->ctx, value, KT_WARNING, member);
}

static bool read_notes(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                       void *member) {
    (void)field;
    return read_messages(reader->ctx, value, KT_NOTE, member);
}

static const kt_json_type WARNINGS = {.write = write_messages, .read = read_warnings};
static const kt_json_type NOTES = {.write = write_messages, .read = read_notes};

static const kt_json_field MESSAGE_COUNT_FIELDS[] = {
    {.key = "warnings", .type = &KT_JSON_COUNT, KT_AT(kt_message_counts, warnings)},
    {.key = "notes", .type = &KT_JSON_COUNT, KT_AT(kt_message_counts, notes)},
    {0}};

static const kt_json_field SECONDS_FIELDS[] = {
    {.key = "load", .type = &KT_JSON_REAL, KT_AT(kt_record_seconds, load)},
    {.key = "iterate", .type = &KT_JSON_REAL, KT_AT(kt_record_seconds, iterate)},
    {.key = "null", .type = &REAL_UNLESS_ZERO, KT_AT(kt_record_seconds, null)},
    {.key = "cluster", .type = &KT_JSON_REAL, KT_AT(kt_record_seconds, cluster)},
    {.key = "refine", .type = &REAL_UNLESS_ZERO, KT_AT(kt_record_seconds, refine)},
    {.key = "stability", .type = &REAL_UNLESS_ZERO, KT_AT(kt_record_seconds, stability)},
    {.key = "write", .type = &KT_JSON_REAL, KT_AT(kt_record_seconds, write)},
    {.key = "total", .type = &KT_JSON_REAL, KT_AT(kt_record_seconds, total)},
    {0}};

static const kt_json_field PART_FIELDS[] = {
    {.key = "label", .type = &KT_JSON_TEXT, KT_AT(kt_part, label)},
    {.key = "direction",
     .type = &KT_JSON_WORD,
     KT_AT(kt_part, direction),
     .words = KT_DIRECTION_NAMES},
    {.key = "operator", .type = &KT_JSON_TEXT, KT_AT(kt_part, operator_name)},
    {.key = "first_column", .type = &KT_JSON_COUNT, KT_AT(kt_part, first_column)},
    {.key = "columns", .type = &KT_JSON_COUNT, KT_AT(kt_part, columns)},
    {.key = "iterations", .type = &KT_JSON_COUNT, KT_AT(kt_part, iterations)},
    {.key = "eigenvalue", .type = &KT_JSON_REAL, KT_AT(kt_part, eigenvalue)},
    {.key = "residual", .type = &KT_JSON_REAL, KT_AT(kt_part, residual)},
    {.key = "stop", .type = &KT_JSON_WORD, KT_AT(kt_part, stop), .words = STOP_NAMES},
    {0}};

static const kt_json_field POINTS_FIELDS[] = {
    {.key = "count", .type = &KT_JSON_COUNT, KT_AT(kt_record_points, count)},
    {.key = "axes", .type = &KT_JSON_COUNT, KT_AT(kt_record_points, axes)},
    {.key = "scale", .type = &KT_JSON_REAL, KT_AT(kt_record_points, scale)},
    {.key = "flat_nodes", .type = &OPTIONAL_COUNT, KT_AT(kt_record_points, flat_nodes)},
    {0}};

static const kt_json_field SILHOUETTE_FIELDS[] = {
    {.key = "k", .type = &KT_JSON_COUNT, KT_AT(kt_record_silhouette, k)},
    {.key = "silhouette", .type = &KT_JSON_REAL, KT_AT(kt_record_silhouette, score)},
    {0}};

static const kt_json_field CLUSTER_FIELDS[] = {
    {.key = "size", .type = &KT_JSON_COUNT, KT_AT(kt_cluster_headline, size)},
    {.key = "diameter", .type = &KT_JSON_REAL, KT_AT(kt_cluster_headline, diameter)},
    {.key = "exemplar", .type = &KT_JSON_TEXT, KT_AT(kt_cluster_headline, exemplar)},
    {.key = "mean_delta", .type = &KT_JSON_REAL, KT_AT(kt_cluster_headline, mean_delta)},
    {.key = "mean_in_degree", .type = &OPTIONAL_REAL, KT_AT(kt_cluster_headline, mean_in_degree)},
    {.key = "mean_out_degree", .type = &OPTIONAL_REAL, KT_AT(kt_cluster_headline, mean_out_degree)},
    {.key = "stability", .type = &OPTIONAL_REAL, KT_AT(kt_cluster_headline, stability)},
    {0}};

static const kt_json_field NODE_FIELDS[] = {
    {.key = "node", .type = &KT_JSON_TEXT, KT_AT(kt_node_headline, node)},
    {.key = "delta", .type = &KT_JSON_REAL, KT_AT(kt_node_headline, delta)},
    {.key = "cluster", .type = &KT_JSON_COUNT, KT_AT(kt_node_headline, cluster)},
    {.key = "delta_z", .type = &OPTIONAL_REAL, KT_AT(kt_node_headline, z)},
    {.key = "delta_p", .type = &OPTIONAL_REAL, KT_AT(kt_node_headline, p)},
    {.key = "delta_q", .type = &OPTIONAL_REAL, KT_AT(kt_node_headline, q)},
    {0}};

static const kt_json_field REFINEMENT_FIELDS[] = {
    {.key = "sum_of_squares", .type = &KT_JSON_REAL, KT_AT(kt_record_refinement, sum_of_squares)},
    {.key = "cut_sum_of_squares",
     .type = &KT_JSON_REAL,
     KT_AT(kt_record_refinement, cut_sum_of_squares)},
    {.key = "restarts", .type = &KT_JSON_COUNT, KT_AT(kt_record_refinement, restarts)},
    {0}};

static bool is_refined(const void *record) {
    return ((const kt_record *)record)->refined;
}

static bool has_caveat(const void *record) {
    return ((const kt_record *)record)->chance_caveat;
}

static bool has_top_z(const void *record) {
    return ((const kt_record *)record)->top_z_count > 0;
}

static bool has_verdict(const void *record) {
    return ((const kt_record *)record)->stability_verdict;
}

static bool has_centrality(const void *record) {
    return ((const kt_record *)record)->options.centrality;
}

static bool has_checksum(const void *record) {
    return ((const kt_record *)record)->input_sha256;
}

static bool has_clusters(const void *record) {
    return ((const kt_record *)record)->clusters > 0;
}

static bool has_points(const void *record) {
    return ((const kt_record *)record)->points.count > 0;
}

static bool has_silhouettes(const void *record) {
    return ((const kt_record *)record)->silhouette_count > 0;
}

const kt_json_field KT_RECORD_FIELDS[] = {
    {.key = "format", .type = &KT_JSON_COUNT, KT_AT(kt_record, format)},
    {.key = "version", .type = &KT_JSON_TEXT, KT_AT(kt_record, version)},
    {.key = "input", .type = &KT_JSON_TEXT, KT_AT(kt_record, input)},
    {.key = "input_sha256",
     .type = &KT_JSON_TEXT,
     KT_AT(kt_record, input_sha256),
     .present = has_checksum},
    {.key = "options",
     .type = &KT_JSON_OBJECT,
     KT_AT(kt_record, options),
     .fields = KT_OPTION_FIELDS},
    {.key = "distinct", .type = &COUNT_OR_NULL, KT_AT(kt_record, distinct)},
    {.key = "exact", .type = &KT_JSON_BOOL, KT_AT(kt_record, exact)},
    {.key = "threads", .type = &KT_JSON_COUNT, KT_AT(kt_record, threads)},
    {.key = "warnings", .type = &WARNINGS, KT_AT(kt_record, warnings)},
    {.key = "notes", .type = &NOTES, KT_AT(kt_record, notes)},
    {.key = "seconds",
     .type = &KT_JSON_OBJECT,
     KT_AT(kt_record, seconds),
     .fields = SECONDS_FIELDS},
    {.key = "job", .type = &KT_JSON_OBJECT, KT_AT(kt_record, job), .fields = KT_JOB_FIELDS},
    {.key = "reading", .type = &KT_JSON_TEXT, KT_AT(kt_record, reading)},
    {.key = "nodes", .type = &KT_JSON_COUNT, KT_AT(kt_record, nodes)},
    {.key = "entries", .type = &KT_JSON_COUNT, KT_AT(kt_record, entries)},
    {.key = "edges", .type = &OPTIONAL_COUNT, KT_AT(kt_record, edges)},
    {.key = "directed", .type = &KT_JSON_BOOL, KT_AT(kt_record, directed)},
    {.key = "weighted", .type = &KT_JSON_BOOL, KT_AT(kt_record, weighted)},
    {.key = "negative_entries", .type = &OPTIONAL_COUNT, KT_AT(kt_record, negative_entries)},
    {.key = "has_in_degrees",
     .type = &KT_JSON_BOOL,
     KT_AT(kt_record, has_in_degrees),
     .present = kt_json_always},
    {.key = "names", .type = &KT_JSON_WORD, KT_AT(kt_record, names), .words = NAMES_KINDS},
    {.key = "parts",
     .type = &KT_JSON_LIST,
     KT_LIST_AT(kt_record, parts, part_count),
     .most = KT_MOST_PARTS,
     .fields = PART_FIELDS},
    {.key = "extra_columns",
     .type = &KT_JSON_LIST,
     KT_LIST_AT(kt_record, extra_columns, extra_column_count),
     .most = KT_MOST_EXTRA_COLUMNS},
    /* Most runs have one part, so the first one's outcome is repeated where it is easy to find. */
    {.key = "iterations", .type = &KT_JSON_COUNT, KT_AT(kt_record, parts[0].iterations)},
    {.key = "eigenvalue", .type = &KT_JSON_REAL, KT_AT(kt_record, parts[0].eigenvalue)},
    {.key = "residual", .type = &KT_JSON_REAL, KT_AT(kt_record, parts[0].residual)},
    {.key = "stop", .type = &KT_JSON_WORD, KT_AT(kt_record, parts[0].stop), .words = STOP_NAMES},
    {.key = "centrality_eigenvalue",
     .type = &REAL_OR_NULL,
     KT_AT(kt_record, centrality_eigenvalue),
     .present = has_centrality},
    {.key = "columns", .type = &KT_JSON_COUNT, KT_AT(kt_record, columns)},
    {.key = "messages_before_linking",
     .type = &KT_JSON_OBJECT,
     KT_AT(kt_record, messages_before_linking),
     .fields = MESSAGE_COUNT_FIELDS},
    {.key = "messages_of_cutting",
     .type = &KT_JSON_OBJECT,
     KT_AT(kt_record, messages_of_cutting),
     .fields = MESSAGE_COUNT_FIELDS,
     .present = has_clusters},
    {.key = "ranks", .type = &KT_JSON_COUNT, KT_AT(kt_record, ranks)},
    {.key = "peak_rss_bytes", .type = &KT_JSON_COUNT, KT_AT(kt_record, peak_memory)},
    {.key = "points",
     .type = &KT_JSON_OBJECT,
     KT_AT(kt_record, points),
     .fields = POINTS_FIELDS,
     .present = has_points},
    {.key = "silhouettes",
     .type = &KT_JSON_LIST,
     KT_LIST_AT(kt_record, silhouettes, silhouette_count),
     .most = KT_MOST_SILHOUETTES,
     .fields = SILHOUETTE_FIELDS,
     .present = has_silhouettes},
    {.key = "clusters", .type = &KT_JSON_COUNT, KT_AT(kt_record, clusters)},
    {.key = "largest_clusters",
     .type = &KT_JSON_LIST,
     KT_LIST_AT(kt_record, largest_clusters, largest_cluster_count),
     .most = KT_HEADLINES,
     .fields = CLUSTER_FIELDS},
    {.key = "top_delta",
     .type = &KT_JSON_LIST,
     KT_LIST_AT(kt_record, top_delta, top_delta_count),
     .most = KT_HEADLINES,
     .fields = NODE_FIELDS},
    {.key = "significant_nodes", .type = &OPTIONAL_COUNT, KT_AT(kt_record, significant_nodes)},
    {.key = "chance_caveat",
     .type = &KT_JSON_TEXT,
     KT_AT(kt_record, chance_caveat),
     .present = has_caveat},
    {.key = "top_delta_z",
     .type = &KT_JSON_LIST,
     KT_LIST_AT(kt_record, top_z, top_z_count),
     .most = KT_HEADLINES,
     .fields = NODE_FIELDS,
     .present = has_top_z},
    {.key = "refined", .type = &KT_JSON_BOOL, KT_AT(kt_record, refined), .present = kt_json_always},
    {.key = "refinement",
     .type = &KT_JSON_OBJECT,
     KT_AT(kt_record, refinement),
     .fields = REFINEMENT_FIELDS,
     .present = is_refined},
    {.key = "explained_by_degree", .type = &OPTIONAL_REAL, KT_AT(kt_record, explained_by_degree)},
    {.key = "stability", .type = &OPTIONAL_REAL, KT_AT(kt_record, stability)},
    {.key = "dropped_edges", .type = &OPTIONAL_COUNT, KT_AT(kt_record, dropped_edges)},
    {.key = "stability_verdict",
     .type = &KT_JSON_TEXT,
     KT_AT(kt_record, stability_verdict),
     .present = has_verdict},
    {.key = "advice",
     .type = &KT_JSON_LIST,
     KT_LIST_AT(kt_record, advice, advice_count),
     .most = KT_MOST_ADVICE,
     .present = kt_json_always},
    {0}};
