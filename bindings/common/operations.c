#include "operations.h"

#include "contents.h"
#include "entries.h"

#include <string.h>

static kt_status give_graph(const ktb_job *job) {
    ktb_add(job->reply, "graph", KTB_GRAPH, job->reply->graph, 1);
    return KT_OK;
}

static kt_status give_result(const ktb_job *job) {
    ktb_add(job->reply, "result", KTB_RESULT, job->reply->result, 1);
    return KT_OK;
}

static kt_status read_graph(const ktb_job *job) {
    KTB_TRY(
        kt_graph_read(job->context, job->request->path, &job->request->read, &job->reply->graph));
    return give_graph(job);
}

static kt_status choose_columns(const ktb_job *job) {
    ktb_request *r = job->request;
    r->table.label = r->arrays.label;
    r->table.columns = r->title_count;
    r->table.rows = r->title_count ? r->cell_count / r->title_count : 0;
    kt_edge_columns columns;
    KTB_TRY(kt_table_choose_columns(job->context, &r->table, &r->read, &columns));
    ktb_add_number(job->reply, "source", (double)columns.source);
    ktb_add_number(job->reply, "target", (double)columns.target);
    if (columns.weight >= 0)
        ktb_add_number(job->reply, "weight", (double)columns.weight);
    return KT_OK;
}

static kt_status build_graph(const ktb_job *job) {
    KTB_TRY(kt_graph_from_arrays(job->context, &job->request->arrays, &job->reply->graph));
    return give_graph(job);
}

static kt_status open_result(const ktb_job *job) {
    KTB_TRY(kt_result_open(job->context, job->request->path, &job->reply->result));
    return give_result(job);
}

/* From a file to a folder, the library frees the graph before it clusters. */
static kt_status run(const ktb_job *job) {
    const ktb_request *r = job->request;
    if (!r->output) {
        KTB_TRY(kt_run_in_memory(job->context, r->graph, &r->run, &job->reply->result));
        return give_result(job);
    }
    KTB_TRY(r->graph ? kt_run_graph(job->context, r->graph, r->output, &r->run)
                     : kt_run(job->context, r->path, r->output, &r->run));
    KTB_TRY(kt_result_open(job->context, r->output, &job->reply->result));
    return give_result(job);
}

static kt_status cut(const ktb_job *job) {
    KTB_TRY(kt_cluster_in_memory(job->context, job->request->result, &job->request->cluster,
                                 &job->reply->result));
    return give_result(job);
}

static kt_status save(const ktb_job *job) {
    return kt_result_save(job->context, job->request->result, job->request->path,
                          &job->request->save);
}

static kt_status report(const ktb_job *job) {
    job->request->report.baseline = job->request->other;
    return kt_report(job->context, job->request->result, &job->request->report, job->request->path);
}

static kt_status find_neighbors(const ktb_job *job) {
    ktb_reply *reply = job->reply;
    KTB_TRY(kt_corr_neighbors(job->context, job->request->result, &job->request->corr,
                              &reply->neighbors));
    const kt_neighbors *pairs = reply->neighbors;
    size_t count = pairs->starts[pairs->rows];
    ktb_add(reply, "nodes", KTB_INT32S, pairs->nodes, pairs->rows);
    ktb_add(reply, "starts", KTB_INT64S, pairs->starts, pairs->rows + 1);
    ktb_add(reply, "neighbors", KTB_INT32S, pairs->neighbors, count);
    ktb_add(reply, "distances", KTB_REALS, pairs->distances, count);
    return KT_OK;
}

static void add_list(ktb_reply *reply, const char *name, kt_node_list list) {
    ktb_add(reply, name, KTB_INT32S, list.nodes, list.count);
}

static kt_status find_differences(const ktb_job *job) {
    ktb_reply *reply = job->reply;
    kt_diff_summary summary = {.size = sizeof summary};
    KTB_TRY(kt_diff_arrays(job->context, job->request->result, job->request->other,
                           &reply->differences, &summary));
    const kt_diff_table *table = reply->differences;
    ktb_add(reply, "node", KTB_INT32S, table->node_base, table->count);
    ktb_add(reply, "distance", KTB_REALS, table->distance, table->count);
    ktb_add(reply, "max_change", KTB_REALS, table->max_change, table->count);
    ktb_add(reply, "step", KTB_INT32S, table->step, table->count);
    ktb_add(reply, "delta_change", KTB_REALS, table->delta_change, table->count);
    if (table->cluster_base)
        ktb_add(reply, "cluster_base", KTB_INT32S, table->cluster_base, table->count);
    if (table->cluster_other)
        ktb_add(reply, "cluster_other", KTB_INT32S, table->cluster_other, table->count);
    add_list(reply, "only_in_base", table->only_in_base);
    add_list(reply, "only_in_other", table->only_in_other);
    add_list(reply, "lost_edges_in", table->lost_edges_in);
    add_list(reply, "lost_edges_out", table->lost_edges_out);
    ktb_add_number(reply, "adjusted_rand", summary.adjusted_rand);
    return KT_OK;
}

static kt_status find_set_starts(const ktb_job *job) {
    ktb_request *r = job->request;
    uint64_t *starts = ktb_alloc(job->reply, r->set_size_count + 1, sizeof *starts);
    if (!starts)
        return KT_ERROR_MEMORY;
    starts[0] = 0;
    for (size_t set = 0; set < r->set_size_count; set++)
        starts[set + 1] = starts[set] + (uint64_t)r->set_sizes[set];
    r->screen.set_starts = starts;
    return KT_OK;
}

/* The sets come after the single nodes. */
static kt_status screen(const ktb_job *job) {
    const ktb_request *r = job->request;
    ktb_reply *reply = job->reply;
    KTB_TRY(find_set_starts(job));
    KTB_TRY(kt_screen_arrays(job->context, r->graph, &r->screen, r->effects, &reply->screen));
    const kt_screen_table *table = reply->screen;
    size_t singles = 0;
    while (singles < table->count && table->nodes[singles] != KT_SCREENED_SET)
        singles++;
    ktb_add(reply, "nodes", KTB_INT32S, table->nodes, singles);
    ktb_add(reply, "sets", KTB_TEXTS, table->names + singles, table->count - singles);
    ktb_add(reply, "influence", KTB_REALS, table->influence, table->count);
    ktb_add(reply, "degree", KTB_INT64S, table->degrees, table->count);
    ktb_add(reply, "size", KTB_INT32S, table->sizes, table->count);
    ktb_add(reply, "ranking", KTB_INT32S, table->ranking, table->count);
    ktb_add_number(reply, "rank_correlation", table->rank_correlation);
    if (!r->effects)
        return KT_OK;
    ktb_add(reply, "starts", KTB_INT64S, table->starts, table->count + 1);
    ktb_add(reply, "affected", KTB_INT32S, table->affected, table->starts[table->count]);
    ktb_add(reply, "effects", KTB_REALS, table->effects, table->starts[table->count]);
    return KT_OK;
}

static kt_status compare(const ktb_job *job) {
    ktb_reply *reply = job->reply;
    size_t nodes = kt_graph_nodes(job->request->graph);
    uint32_t *labels = ktb_alloc(reply, KT_METHODS * nodes, sizeof *labels);
    kt_compare_summary *summary = ktb_alloc(reply, 1, sizeof *summary);
    if (!labels || !summary)
        return KT_ERROR_MEMORY;
    summary->size = sizeof *summary;
    KTB_TRY(kt_compare_arrays(job->context, job->request->graph, &job->request->compare, labels,
                              summary));
    ktb_value *matrix = ktb_add(reply, "labels", KTB_INT32S, labels, KT_METHODS * nodes);
    matrix->columns = KT_METHODS;
    matrix->by_column = true;
    ktb_add(reply, "modularity", KTB_REALS, summary->modularity, KT_METHODS);
    ktb_add(reply, "adjusted_rand", KTB_REALS, summary->adjusted_rand,
            (size_t)KT_METHODS * KT_METHODS)
        ->columns = KT_METHODS;
    return KT_OK;
}

static const ktb_operation OPERATIONS[] = {
    {.name = "read", .sets = KTB_READING, .run = read_graph},
    {.name = "entries", .run = ktb_give_entries},
    {.name = "columns", .sets = KTB_READING, .run = choose_columns},
    {.name = "build", .run = build_graph},
    {.name = "open", .run = open_result},
    {.name = "run", .sets = KTB_READING | KTB_STOPPING | KTB_RUNNING | KTB_CLUSTERING, .run = run},
    {.name = "cut", .sets = KTB_CLUSTERING, .run = cut},
    {.name = "save", .sets = KTB_SAVING, .run = save},
    {.name = "report", .sets = KTB_REPORTING, .run = report},
    {.name = "neighbors", .sets = KTB_CORRELATING, .run = find_neighbors},
    {.name = "diff", .run = find_differences},
    {.name = "screen", .sets = KTB_SCREENING, .run = screen},
    {.name = "compare", .sets = KTB_STOPPING | KTB_COMPARING, .run = compare},
    {.name = "info", .run = ktb_give_info},
    {.name = "names", .run = ktb_give_names},
    {.name = "nodes", .run = ktb_give_nodes},
    {.name = "clusters", .run = ktb_give_clusters},
    {.name = "tree", .run = ktb_give_tree},
    {.name = "trajectories", .run = ktb_give_trajectories},
    {.name = "features", .run = ktb_give_features},
};

const ktb_operation *ktb_find_operation(const char *name) {
    for (size_t i = 0; i < sizeof OPERATIONS / sizeof *OPERATIONS; i++)
        if (!strcmp(OPERATIONS[i].name, name))
            return &OPERATIONS[i];
    return NULL;
}
