/* libkt as a guest in a process: across a fork, and on several of the program's threads. */
#include "support.h"

#include "graph/graphblas.h"

#include <math.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

SUITE(process);

static void generate_graph(void) {
    generate("graph", (kt_generate_options){.model = "pa", .nodes = 2000});
}

/* NaN on any failure, since a child and a thread cannot assert. */
static double last_height(kt_context *ctx) {
    kt_graph *graph = NULL;
    kt_result *result = NULL;
    kt_run_options options = default_run();
    options.centrality = true;
    options.max_iterations = 20;
    const double *linkage = NULL;
    if (kt_graph_read(ctx, "graph", NULL, &graph) == KT_OK &&
        kt_run_in_memory(ctx, graph, &options, &result) == KT_OK)
        kt_result_linkage(ctx, result, &linkage);
    double height = linkage ? linkage[4 * (kt_result_nodes(result) - 2) + 2] : NAN;
    kt_result_close(result);
    kt_graph_free(graph);
    return height;
}

Test(process, a_forked_child_runs_on_its_threads) {
    const unsigned seconds_of_a_hang = 120;
    generate_graph();
    kt_context *ctx = context_with(4);
    double expected = last_height(ctx);
    for (int turn = 0; turn < 2; turn++) {
        pid_t child = fork();
        if (child == 0) {
            alarm(seconds_of_a_hang);
            _exit(last_height(turn ? context_with(3) : ctx) == expected ? 0 : 1);
        }
        int status;
        cr_assert_eq(waitpid(child, &status, 0), child);
        cr_assert_eq(status, 0);
        cr_assert_eq(last_height(ctx), expected);
    }
    kt_context_free(ctx);
}

typedef struct {
    kt_context *ctx;
    double height;
} worker;

static void *work(void *argument) {
    worker *w = argument;
    for (int turn = 0; turn < 3; turn++)
        w->height += last_height(w->ctx);
    return NULL;
}

Test(process, contexts_on_several_threads_leave_graphblas_as_it_was) {
    generate_graph();
    worker workers[] = {{context_with(2), 0}, {context_with(1), 0}, {context_with(2), 0}};
    pthread_t threads[KT_COUNT_OF(workers)];
    cr_assert(kt_graphblas_start(workers[0].ctx));
    GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, 5);
    for (size_t i = 0; i < KT_COUNT_OF(workers); i++)
        cr_assert_eq(pthread_create(&threads[i], NULL, work, &workers[i]), 0);
    for (size_t i = 0; i < KT_COUNT_OF(workers); i++) {
        cr_assert_eq(pthread_join(threads[i], NULL), 0);
        cr_assert_eq(workers[i].height, workers[0].height);
        kt_context_free(workers[i].ctx);
    }
    cr_assert_eq(graphblas_threads(), 5);
}

/* Its header is on the path only if kt is built with it. */
#if __has_include(<igraph.h>)
#include <igraph.h>

Test(process, the_programs_igraph_generator_goes_on_where_it_was) {
    generate("graph", (kt_generate_options){.model = "pa", .nodes = 100});
    kt_context *ctx = context_with(1);
    kt_graph *graph;
    assert_ok(ctx, kt_graph_read(ctx, "graph", NULL, &graph));
    igraph_rng_seed(igraph_rng_default(), 7);
    double expected = igraph_rng_get_unif01(igraph_rng_default());
    igraph_rng_seed(igraph_rng_default(), 7);
    assert_ok(ctx, kt_compare(ctx, graph, NULL, "out", NULL));
    cr_assert_eq(igraph_rng_get_unif01(igraph_rng_default()), expected);
    kt_graph_free(graph);
    kt_context_free(ctx);
}
#endif
