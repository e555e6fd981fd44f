#include "contents.h"

#include "spelling.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIELD_SIZE = 64,
    MOST_ADVICE = 16,
    WINDOW_BYTES = 256 << 20 /* of rows that are read at once, when only some are wanted */
};

/* An element of a list in run.json, or NULL past the last. */
static const char *listed(const kt_result *result, const char *list, size_t index) {
    char field[FIELD_SIZE];
    snprintf(field, sizeof field, "%s.%zu", list, index);
    return kt_result_text(result, field);
}

kt_status ktb_give_info(const ktb_job *job) {
    const kt_result *result = job->request->result;
    ktb_reply *reply = job->reply;
    KTB_TRY(kt_result_info(job->context, result, &reply->info));
    ktb_add(reply, "info", KTB_JSON, kt_info_json(reply->info), 1);
    size_t count = 0;
    while (count < MOST_ADVICE && listed(result, "advice", count))
        count++;
    const char **advice = ktb_add_new(reply, "advice", KTB_TEXTS, count);
    char *texts = ktb_alloc(reply, count, KTB_MESSAGE_SIZE);
    if (!advice || !texts)
        return KT_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++) {
        advice[i] = texts + i * KTB_MESSAGE_SIZE;
        ktb_respell_advice(job->language, listed(result, "advice", i), texts + i * KTB_MESSAGE_SIZE,
                           KTB_MESSAGE_SIZE);
    }
    return KT_OK;
}

/* As snprintf: `*length` is that of the whole name. */
static kt_status copy_name(const ktb_job *job, size_t node, char *text, size_t size,
                           size_t *length) {
    if (!job->request->result) {
        *length = kt_graph_name(job->request->graph, node, text, size);
        return KT_OK;
    }
    const char *name;
    KTB_TRY(kt_result_name(job->context, job->request->result, node, &name));
    *length = strlen(name);
    if (*length < size)
        memcpy(text, name, *length + 1);
    return KT_OK;
}

/* Only if printing the integer gives the name back: 007 and +7 are texts. */
static bool parse_integer(const char *name, int64_t *integer) {
    const char *digits = name + (name[0] == '-');
    if ((digits[0] < '1' || digits[0] > '9') && strcmp(name, "0") != 0)
        return false;
    char *end;
    errno = 0;
    *integer = strtoll(name, &end, 10);
    return !*end && !errno;
}

kt_status ktb_give_names(const ktb_job *job) {
    const ktb_request *r = job->request;
    size_t nodes = r->result ? kt_result_nodes(r->result) : kt_graph_nodes(r->graph);
    size_t bytes = 0, length;
    for (size_t node = 0; node < nodes; node++) {
        KTB_TRY(copy_name(job, node, NULL, 0, &length));
        bytes += length + 1;
    }
    char *next = ktb_alloc(job->reply, bytes, 1);
    const char **texts = ktb_alloc(job->reply, nodes, sizeof *texts);
    int64_t *integers = ktb_alloc(job->reply, nodes, sizeof *integers);
    if (!next || !texts || !integers)
        return KT_ERROR_MEMORY;
    bool all_integers = true;
    for (size_t node = 0; node < nodes; node++) {
        KTB_TRY(copy_name(job, node, next, bytes, &length));
        all_integers = all_integers && parse_integer(next, &integers[node]);
        texts[node] = next;
        next += length + 1;
        bytes -= length + 1;
    }
    if (all_integers)
        ktb_add(job->reply, "names", KTB_INT64S, integers, nodes);
    else
        ktb_add(job->reply, "names", KTB_TEXTS, texts, nodes);
    return KT_OK;
}

static kt_status add_column(const ktb_job *job, const char *column) {
    kt_result *result = job->request->result;
    const double *values;
    KTB_TRY(kt_result_values(job->context, result, column, &values));
    ktb_add(job->reply, column, KTB_REALS, values, kt_result_nodes(result));
    return KT_OK;
}

kt_status ktb_give_nodes(const ktb_job *job) {
    kt_result *result = job->request->result;
    size_t nodes = kt_result_nodes(result);
    if (kt_result_number(result, "clusters") > 0) {
        const uint32_t *clusters;
        KTB_TRY(kt_result_clusters(job->context, result, &clusters));
        ktb_add(job->reply, "cluster", KTB_INT32S, clusters, nodes);
    }
    KTB_TRY(add_column(job, "delta"));
    KTB_TRY(add_column(job, "delta_rel"));
    KTB_TRY(add_column(job, "final"));
    for (size_t i = 0; listed(result, "extra_columns", i); i++)
        KTB_TRY(add_column(job, listed(result, "extra_columns", i)));
    return KT_OK;
}

kt_status ktb_give_clusters(const ktb_job *job) {
    ktb_reply *reply = job->reply;
    const kt_cluster_table *table;
    KTB_TRY(kt_result_cluster_table(job->context, job->request->result, &table));
    ktb_add(reply, "size", KTB_INT32S, table->sizes, table->count);
    ktb_add(reply, "diameter", KTB_REALS, table->diameters, table->count);
    ktb_add(reply, "exemplar", KTB_INT32S, table->exemplars, table->count);
    ktb_add(reply, "mean_delta", KTB_REALS, table->mean_delta, table->count);
    ktb_add(reply, "mean_final", KTB_REALS, table->mean_final, table->count);
    ktb_add(reply, "mean_in_degree", KTB_REALS, table->mean_in_degrees, table->count);
    ktb_add(reply, "mean_out_degree", KTB_REALS, table->mean_out_degrees, table->count);
    if (table->stability)
        ktb_add(reply, "stability", KTB_REALS, table->stability, table->count);
    return KT_OK;
}

kt_status ktb_give_tree(const ktb_job *job) {
    const size_t fields = 4; /* of a merge */
    kt_result *result = job->request->result;
    size_t nodes = kt_result_nodes(result);
    const double *linkage;
    KTB_TRY(kt_result_linkage(job->context, result, &linkage));
    ktb_add(job->reply, "linkage", KTB_REALS, linkage, fields * (nodes - 1))->columns = fields;
    uint32_t *order = ktb_add_new(job->reply, "order", KTB_INT32S, nodes);
    return order ? kt_result_leaves(job->context, result, order) : KT_ERROR_MEMORY;
}

typedef kt_status row_reader(kt_context *context, kt_result *result, uint64_t first, uint64_t count,
                             double *rows);

/* The library reads whole chunks, so the wanted rows are picked from long stretches. */
static kt_status pick_rows(const ktb_job *job, row_reader *read, double *picked) {
    const ktb_request *r = job->request;
    size_t columns = kt_result_columns(r->result), row_bytes = columns * sizeof *picked;
    size_t most = WINDOW_BYTES / row_bytes + 1;
    size_t nodes = kt_result_nodes(r->result);
    double *window = ktb_alloc(job->reply, most < nodes ? most : nodes, row_bytes);
    if (!window)
        return KT_ERROR_MEMORY;
    for (size_t next = 0, end; next < r->row_count; next = end) {
        size_t first = (size_t)r->rows[next];
        for (end = next + 1; end < r->row_count; end++)
            if (r->rows[end] < r->rows[end - 1] || (size_t)r->rows[end] - first >= most)
                break;
        KTB_TRY(read(job->context, r->result, first, (size_t)r->rows[end - 1] - first + 1, window));
        for (size_t i = next; i < end; i++)
            memcpy(picked + i * columns, window + ((size_t)r->rows[i] - first) * columns,
                   row_bytes);
    }
    return KT_OK;
}

static kt_status give_rows(const ktb_job *job, row_reader *read) {
    const ktb_request *r = job->request;
    size_t rows = r->rows ? r->row_count : kt_result_nodes(r->result);
    size_t columns = kt_result_columns(r->result);
    double *matrix = ktb_alloc(job->reply, rows * columns, sizeof *matrix);
    if (!matrix)
        return KT_ERROR_MEMORY;
    ktb_add(job->reply, "matrix", KTB_REALS, matrix, rows * columns)->columns = columns;
    return r->rows ? pick_rows(job, read, matrix) : read(job->context, r->result, 0, rows, matrix);
}

kt_status ktb_give_trajectories(const ktb_job *job) {
    const kt_result *result = job->request->result;
    const double *held = kt_result_held_trajectories(result);
    if (!held || job->request->rows)
        return give_rows(job, kt_result_trajectories);
    ktb_value *matrix = ktb_add(job->reply, "matrix", KTB_REALS, held,
                                kt_result_nodes(result) * kt_result_columns(result));
    matrix->columns = kt_result_columns(result);
    matrix->by_column = true;
    return KT_OK;
}

kt_status ktb_give_features(const ktb_job *job) {
    return give_rows(job, kt_result_features);
}
