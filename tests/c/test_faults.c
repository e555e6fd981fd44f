/* Fails each allocation in turn, and asks for a stop at one allocation after another. The linker
 * sends the library's allocations through here. */
#include "support.h"

#include "base/files.h"
#include "base/groups.h"

#include <errno.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

SUITE(faults);

static atomic_long countdown = -1; /* allocations before the one that fails; -1 for none */
static kt_context *to_stop;        /* if set, the allocation succeeds and this is stopped instead */

static bool fails_now(void) {
    if (countdown < 0)
        return false;
    long left = atomic_fetch_sub(&countdown, 1);
    if (left != 0)
        return false;
    if (!to_stop)
        return true;
    kt_context_stop(to_stop);
    return false;
}

/* Ends the countdown, and tells whether it had run out. */
static bool end_countdown(void) {
    return atomic_exchange(&countdown, -1) < 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
int __real_posix_memalign(void **memory, size_t alignment, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__real_calloc(size_t count, size_t size);
int __wrap_posix_memalign(void **memory, size_t alignment, size_t size);
void *__wrap_realloc(void *memory, size_t size);
void *__wrap_calloc(size_t count, size_t size);

int __wrap_posix_memalign(void **memory, size_t alignment, size_t size) {
    return fails_now() ? ENOMEM : __real_posix_memalign(memory, alignment, size);
}

void *__wrap_realloc(void *memory, size_t size) {
    return fails_now() ? NULL : __real_realloc(memory, size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return fails_now() ? NULL : __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

typedef kt_status job(kt_context *ctx);

/* Each failure must be reported as one, and leave no output but a folder marked as unfinished. */
static void fail_each_allocation(job *run, const char *output) {
    kt_context *ctx = context_with(1);
    assert_ok(ctx, run(ctx));
    uint64_t expected = content_hash(output);
    for (long turn = 0;; turn++) {
        kt_remove_recursively(output);
        countdown = turn;
        kt_status status = run(ctx);
        if (!end_countdown()) {
            assert_ok(ctx, status);
            cr_assert_gt(turn, 3);
            cr_assert_eq(content_hash(output), expected);
            break;
        }
        cr_assert(status == KT_ERROR_MEMORY && strstr(kt_context_error(ctx), "out of memory"),
                  "allocation %ld: status %d, %s", turn, status, kt_context_error(ctx));
        if (kt_exists(output)) {
            cr_assert(kt_exists(kt_path_join(output, "unfinished").text));
            cr_assert_not(kt_exists(kt_path_join(output, "run.json").text));
        }
    }
    kt_context_free(ctx);
}

static void write_named_graph(void) {
    write_text(
        "graph",
        "from,to,weight\na,b,1\nb,c,2\nc,a,3\nc,d,1\nd,e,2\ne,f,1\nf,c,5\ng,a,1\n\"h\"\"\",a,2\n");
    write_text("init", "a 2\nb 3\n");
}

static kt_status full_run(kt_context *ctx) {
    kt_run_options options = default_run();
    kt_cluster_options clustering = default_clustering();
    options.read = &(kt_read_options){.size = sizeof(kt_read_options), .directed = KT_YES};
    options.cluster = &clustering;
    options.direction = KT_BOTH;
    options.operators = KT_NORMALIZED | KT_TRIANGLES;
    options.centrality = true;
    options.max_iterations = 3;
    options.init_path = "init";
    options.knockout = (const char *[]){"g"};
    options.knockout_count = 1;
    clustering.clusters = KT_CLUSTERS_AUTO;
    clustering.linkage = KT_SINGLE;
    clustering.log = KT_YES;
    clustering.sample = 6;
    return kt_run(ctx, "graph", "result", &options);
}

static kt_status plain_run(kt_context *ctx) {
    kt_run_options options = default_run();
    options.max_iterations = 4;
    return kt_run(ctx, "graph", "result", &options);
}

Test(faults, memory_in_a_run_with_every_option) {
    write_named_graph();
    fail_each_allocation(full_run, "result");
}

Test(faults, memory_in_a_plain_run) {
    generate("graph", (kt_generate_options){.model = "pa", .nodes = 120});
    fail_each_allocation(plain_run, "result");
}

static kt_status run_on_copies(kt_context *ctx) {
    kt_run_options options = default_run();
    kt_cluster_options clustering = default_clustering();
    cr_assert(kt_preset("roles", &options, &clustering));
    options.read = &(kt_read_options){.size = sizeof(kt_read_options), .directed = KT_YES};
    options.cluster = &clustering;
    options.operators = KT_ADJACENCY;
    options.stability = options.null_graphs = 1;
    clustering.clusters = 3;
    return kt_run(ctx, "graph", "result", &options);
}

Test(faults, memory_in_refining_and_on_random_copies) {
    write_named_graph();
    fail_each_allocation(run_on_copies, "result");
}

static kt_status run_by_passes_and_blocks(kt_context *ctx) {
    kt_run_options options = default_run();
    options.tolerance = 0;
    options.max_iterations = 16;
    ctx->search = KT_SEARCH_TILES;
    ctx->keeps_blocks = true;
    return kt_run(ctx, "graph", "result", &options);
}

Test(faults, memory_in_passes_and_column_blocks) {
    generate("graph", (kt_generate_options){.model = "pa", .nodes = 40});
    fail_each_allocation(run_by_passes_and_blocks, "result");
}

static kt_status convert(kt_context *ctx) {
    kt_graph *graph;
    kt_status status = kt_graph_read(ctx, "graph", NULL, &graph);
    if (status == KT_OK)
        status = kt_graph_write(ctx, graph, "out", NULL);
    kt_graph_free(graph);
    return status;
}

Test(faults, memory_in_every_reader) {
    static const char *const files[] = {
        "%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n",
        "4 3\n2\n1 3 4\n2\n2\n",
        "a pp b c\nb pp c\nd\n",
        ",a,b\na,0,2\nb,2,0\n",
        "5000000000 7\n7 1e+05\n",
        "*Vertices 2\n1 \"a\"\n2 \"b\"\n*Edges\n1 2 2\n",
        "id;from;to;note\n1;a;b;x,y\n2;b;c;x,z\n",
        "% bip positive\n1 1\n1 1\n2 1\n",
        "1 2 3 4\n2 1 3\n3 1\n4\n",
        "0 1 0 1\n1 0 1 0\n0 1 0 0\n1 0 0 0\n",
        "p edge 2 1\ne 1 2\n",
        "dl nr=1 nc=2\ndata:\n1 2\n",
        "dl n=2 labels embedded\ndata:\na b\na 0 1\nb 1 0\n",
        "graph [ node [ id 1 label \"a\" ] edge [ source 1 target 1 ] ]",
        ("<graphml><key id='k' for='node' attr.name='name'/><graph><node id='n0'><data "
         "key='k'>a</data></node>"
         "<edge source='n0' target='n0'><data key='weight'>2</data></edge></graph></graphml>")};
    for (size_t i = 0; i < KT_COUNT_OF(files); i++) {
        write_text("graph", files[i]);
        fail_each_allocation(convert, "out");
    }
}

static kt_status gather_facts(kt_context *ctx) {
    kt_read_options options = {
        .size = sizeof options, .directed = KT_YES, .bipartite = true, .weight_map = "up=2"};
    kt_graph *graph;
    kt_info *facts = NULL;
    kt_status status = kt_graph_read(ctx, "graph", &options, &graph);
    if (status == KT_OK)
        status = kt_graph_info(ctx, graph, NULL, &facts);
    if (status == KT_OK)
        write_text("out", kt_info_json(facts));
    kt_info_free(facts);
    kt_graph_free(graph);
    return status;
}

Test(faults, memory_in_facts_of_two_sides) {
    write_text("graph", "a a up\nb a up\n");
    fail_each_allocation(gather_facts, "out");
}

static kt_status list_pairs(kt_context *ctx, kt_result *result) {
    kt_corr_options pairs = {
        .size = sizeof pairs, .least_r = 0.5, .nodes = (const char *[]){"a", "c"}, .node_count = 2};
    return kt_corr_pairs(ctx, result, &pairs, "out");
}

static kt_status write_matrix(kt_context *ctx, kt_result *result) {
    return kt_corr_matrix(ctx, result, NULL, "out");
}

static kt_status diff_with_itself(kt_context *ctx, kt_result *result) {
    kt_diff_options options = {
        .size = sizeof options, .path = "out", .steps_path = "steps", .list_path = "list"};
    return kt_diff_tables(ctx, result, result, &options, NULL, NULL);
}

static kt_status draw_report(kt_context *ctx, kt_result *result) {
    kt_report_options report = {.size = sizeof report, .graph_path = "graph", .baseline = result};
    return kt_report(ctx, result, &report, "out");
}

static kt_status write_graphml(kt_context *ctx, kt_result *result) {
    return kt_result_write_graphml(ctx, result, "graph", "out");
}

typedef kt_status analysis(kt_context *ctx, kt_result *result);

static analysis *chosen_analysis; /* for `analyze` */
static bool lhn_of_one_node;      /* for `compare` */

static kt_status analyze(kt_context *ctx) {
    kt_result *result;
    kt_status status = kt_result_open(ctx, "result", &result);
    if (status == KT_OK)
        status = chosen_analysis(ctx, result);
    kt_result_close(result);
    return status;
}

static kt_status compare(kt_context *ctx) {
    kt_graph *graph;
    kt_compare_options options;
    kt_run_options run = default_run();
    kt_compare_options_init(&options, sizeof options);
    options.run = &run;
    run.max_iterations = 3;
    kt_status status = kt_graph_read(ctx, "graph", NULL, &graph);
    if (status != KT_OK)
        return status;
    if (lhn_of_one_node)
        status = kt_lhn_of(ctx, graph, "a", &options, "out");
    else
        status = kt_compare(ctx, graph, &options, "out", NULL);
    kt_graph_free(graph);
    return status;
}

Test(faults, memory_in_every_analysis) {
    write_named_graph();
    kt_context *ctx = context_with(1);
    assert_ok(ctx, plain_run(ctx));
    kt_context_free(ctx);
    analysis *const analyses[] = {list_pairs, write_matrix, diff_with_itself, draw_report,
                                  write_graphml};
    for (size_t i = 0; i < KT_COUNT_OF(analyses); i++) {
        chosen_analysis = analyses[i];
        fail_each_allocation(analyze, "out");
    }
    fail_each_allocation(compare, "out");
    lhn_of_one_node = true;
    fail_each_allocation(compare, "out");
}

/* Signs take it to the iterative methods, and wide weights to balancing. */
Test(faults, memory_in_the_centrality_of_a_signed_graph_in_pieces) {
    write_text("graph",
               "# Directed\na b 2\nb a 3\nb b -1e-12\nc d -1\nd c 1\nd a 1\ne c 1\nf f 1\nf e 1\n");
    fail_each_allocation(compare, "out");
}

static kt_status screen(kt_context *ctx) {
    kt_screen_options options;
    kt_screen_options_init(&options, sizeof options);
    options.nodes = (const char *[]){"1", "30"};
    options.node_count = 2;
    options.sets_path = "sets";
    options.steps = 4;
    kt_graph *graph;
    kt_screen_table *table = NULL;
    kt_status status = kt_graph_read(ctx, "graph", NULL, &graph);
    options.report_path = "page";
    if (status == KT_OK)
        status = kt_screen_arrays(ctx, graph, &options, true, &table);
    options.report_path = NULL;
    if (status == KT_OK)
        status = kt_screen(ctx, graph, &options, "out", "effects", NULL);
    kt_screen_table_free(table);
    kt_graph_free(graph);
    return status;
}

Test(faults, memory_in_a_screen) {
    generate("graph", (kt_generate_options){.model = "pa", .nodes = 60});
    write_text("sets", "one 2 3\ntwo 40\n");
    fail_each_allocation(screen, "out");
}

/* Past a thousand groups, their members are found by a sort. */
Test(faults, memory_in_grouping_by_a_sort) {
    enum {
        ITEMS = 100000,
        GROUPS = 2000
    };
    static uint32_t group_of[ITEMS];
    for (uint32_t item = 0; item < ITEMS; item++)
        group_of[item] = item * 7919 % GROUPS;
    kt_context *ctx = context_with(2);
    bool failed = true;
    for (long turn = 0; failed; turn++) {
        kt_groups groups;
        kt_enter(ctx);
        countdown = turn;
        bool made = kt_groups_create(ctx, group_of, ITEMS, GROUPS, &groups);
        failed = end_countdown();
        cr_assert_eq(made, !failed);
        cr_assert(failed || turn > 4); /* the sort's own allocations were among them */
        kt_groups_free(&groups);
    }
    kt_context_free(ctx);
}

typedef struct {
    kt_graph *graph;
    kt_result *result, *relinked;
    kt_neighbors *neighbors;
    kt_diff_table *differences;
} handles;

static bool use_every_array_call(kt_context *ctx, handles *h) {
    kt_graph_arrays arrays = {.size = sizeof arrays,
                              .nodes = 4,
                              .entries = 4,
                              .index_type = KT_INT32,
                              .rows = (const int32_t[]){0, 1, 2, 2},
                              .columns = (const int32_t[]){1, 2, 0, 3},
                              .names = (const char *[]){"a", "b", "c", "d"},
                              .directed = KT_NO};
    kt_run_options run = default_run();
    run.max_iterations = 3;
    run.start = (const double[]){1, 2, 3, 4};
    run.start_count = 4;
    kt_cluster_options ward = default_clustering();
    ward.linkage = KT_WARD;
    KT_TRY(kt_graph_from_arrays(ctx, &arrays, &h->graph) == KT_OK);
    KT_TRY(kt_run_in_memory(ctx, h->graph, &run, &h->result) == KT_OK);
    KT_TRY(kt_cluster_in_memory(ctx, h->result, &ward, &h->relinked) == KT_OK);
    KT_TRY(kt_corr_neighbors(ctx, h->relinked, NULL, &h->neighbors) == KT_OK);
    KT_TRY(kt_diff_arrays(ctx, h->result, h->relinked, &h->differences, NULL) == KT_OK);
    return kt_result_save(ctx, h->relinked, "saved", NULL) == KT_OK;
}

static kt_status work_in_memory(kt_context *ctx) {
    handles h = {0};
    use_every_array_call(ctx, &h);
    kt_diff_table_free(h.differences);
    kt_neighbors_free(h.neighbors);
    kt_result_close(h.relinked);
    kt_result_close(h.result);
    kt_graph_free(h.graph);
    return ctx->status;
}

Test(faults, memory_in_every_call_on_arrays) {
    fail_each_allocation(work_in_memory, "saved");
}

static kt_status read_a_table_with_sides(kt_context *ctx) {
    kt_table_head head = {.size = sizeof head,
                          .columns = 3,
                          .rows = 1,
                          .total_rows = 1,
                          .titles = (const char *[]){"from", "to", "how"},
                          .cells = (const char *[]){"a", "a", "up"}};
    kt_read_options options = {.size = sizeof options, .weight_map = "up=1"};
    kt_graph_arrays arrays = {.size = sizeof arrays,
                              .nodes = 2,
                              .entries = 1,
                              .index_type = KT_INT32,
                              .rows = (int32_t[]){0},
                              .columns = (int32_t[]){1},
                              .names = head.cells,
                              .sides = (int32_t[]){0, 1},
                              .directed = KT_NO};
    kt_run_options run = default_run();
    run.no_cluster = true;
    kt_edge_columns columns;
    kt_graph *graph = NULL;
    kt_status status = kt_table_choose_columns(ctx, &head, &options, &columns);
    if (status == KT_OK)
        status = kt_graph_from_arrays(ctx, &arrays, &graph);
    if (status == KT_OK)
        status = kt_run_graph(ctx, graph, "result", &run);
    kt_graph_free(graph);
    return status;
}

Test(faults, memory_in_a_table_with_sides) {
    fail_each_allocation(read_a_table_with_sides, "result");
}

static kt_status copy_result(kt_context *ctx) {
    kt_result *result;
    kt_status status = kt_result_open(ctx, "result", &result);
    if (status == KT_OK)
        status = kt_result_save(ctx, result, "saved", NULL);
    kt_result_close(result);
    return status;
}

Test(faults, memory_in_copying_a_folder) {
    write_named_graph();
    kt_context *ctx = context_with(1);
    assert_ok(ctx, plain_run(ctx));
    kt_context_free(ctx);
    fail_each_allocation(copy_result, "saved");
}

static void *json_allocate(size_t size) {
    if (!fails_now())
        return malloc(size);
    errno = ENOMEM;
    return NULL;
}

Test(faults, memory_in_json) {
    write_named_graph();
    json_set_alloc_funcs(json_allocate, free);
    fail_each_allocation(plain_run, "result");
}

Test(faults, memory_in_json_of_a_result_in_memory) {
    json_set_alloc_funcs(json_allocate, free);
    fail_each_allocation(work_in_memory, "saved");
}

static size_t resumed_links, resumed_columns;

static void count_resumptions(void *user, kt_severity severity, const char *text) {
    (void)user;
    (void)severity;
    if (strstr(text, "linking resumes"))
        resumed_links++;
    if (strstr(text, "after column"))
        resumed_columns++;
}

/* Stops at every `stride`-th allocation, and resumes on another number of threads. */
static void check_stop_and_resume(kt_linkage linkage, kt_search_method search, long stride) {
    generate("graph", (kt_generate_options){.model = "pa", .nodes = 600});
    kt_cluster_options clustering = default_clustering();
    kt_run_options options = default_run();
    options.cluster = &clustering;
    options.force = false;
    options.resume = true;
    options.max_iterations = 8;
    clustering.linkage = linkage;
    kt_context *ctx = context_with(1), *other = context_with(2);
    ctx->checkpoint_seconds = 0;
    ctx->search = search;
    ctx->marks_often = true;
    other->options.on_message = count_resumptions;
    assert_ok(other, kt_run(other, "graph", "unbroken", &options));
    to_stop = ctx;
    bool stop_requested = true;
    for (long turn = 0; stop_requested; turn += stride) {
        kt_remove_recursively("result");
        countdown = turn;
        kt_status status = kt_run(ctx, "graph", "result", &options);
        stop_requested = end_countdown();
        cr_assert(status == KT_ERROR_STOPPED || status == KT_OK, "%s", kt_context_error(ctx));
        assert_ok(other, kt_run(other, "graph", "result", &options));
        cr_assert_eq(content_hash("result"), content_hash("unbroken"), "stopped at allocation %ld",
                     turn);
    }
    cr_assert_gt(resumed_links, 0);
    cr_assert_gt(resumed_columns, 0);
    kt_context_free(ctx);
    kt_context_free(other);
}

Test(faults, a_stopped_complete_linkage_resumes_to_the_same_bits) {
    check_stop_and_resume(KT_COMPLETE, KT_SEARCH_KD_TREE, 37);
}

Test(faults, a_stopped_ward_linkage_resumes_to_the_same_bits) {
    check_stop_and_resume(KT_WARD, KT_SEARCH_KD_TREE, 23);
}

Test(faults, a_stopped_single_linkage_resumes_to_the_same_bits) {
    check_stop_and_resume(KT_SINGLE, KT_SEARCH_KD_TREE, 3);
}

Test(faults, stopped_passes_over_points_resume_to_the_same_bits) {
    check_stop_and_resume(KT_COMPLETE, KT_SEARCH_TILES, 211);
}

Test(faults, stopped_passes_over_centroids_resume_to_the_same_bits) {
    check_stop_and_resume(KT_AVERAGE, KT_SEARCH_TILES, 11);
}
