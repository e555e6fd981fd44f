/* Times single stages from inside the library, for run.py. Each prints one line of JSON, most with
 * the seconds and an "answer", by which run.py checks that two rivals did the same work.
 *
 *   load   a file into a matrix            step   one step of the iteration, stored
 *   mxv    one product by GrB_mxv          loop   its rival, a loop over CSR written by hand
 *   tiles  the all-pairs search            dgemm  its rival, BLAS's matrix product
 *   idle   a whole run, with the wall and processor time of each stage */
#include <kt/kt.h>

#include "base/context.h"
#include "base/files.h"
#include "base/hash.h"
#include "base/memory.h"
#include "base/progress.h"
#include "graph/product.h"
#include "krylov/iterate.h"
#include "krylov/operator.h"
#include "read/read.h"
#include "search/search.h"
#include "store/zarr.h"

#include <cblas.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum {
    STEPS = 10,         /* enough to spread the iteration's set-up thin */
    PRODUCT_TURNS = 14, /* of which the fastest counts; the two loops by hand get half each */
    MOST_BANDS = 256,   /* of rows; many for each thread, so that they end together */
    TILE_AXES = 100,    /* about as many as a trajectory has at the default number of steps */
    TILE_STRIDE = 104,  /* padded to whole vectors of 8 doubles, as the kernels need */
    BLAS_BLOCK = 4096   /* a side of one product: large enough for dgemm's full speed, in 128 MB */
};

/* Random directions in 100 dimensions rarely pass this, and nothing rules them out early. */
static const double TILE_CORRELATION = 0.4;

/* The stage "load". */

static double sum_of_weights(const kt_graph *graph) {
    double sum = 0;
    for (size_t i = 0; i < graph->tally.entries; i++)
        sum += graph->rows.weights ? graph->rows.weights[i] : 1;
    return sum;
}

static bool load(kt_context *ctx, const char *path, kt_graph **graph, kt_operator *op) {
    double began = kt_now();
    KT_TRY(kt_graph_load(ctx, path, NULL, graph));
    KT_TRY(kt_operator_create(ctx, *graph, KT_ADJACENCY, op));
    double seconds = kt_now() - began;
    printf("{\"seconds\": %g, \"answer\": [%zu, %.15g]}\n", seconds,
           (size_t)(*graph)->tally.entries, sum_of_weights(*graph));
    return true;
}

static bool time_load(kt_context *ctx, const char *path) {
    kt_graph *graph = NULL;
    kt_operator op = {0};
    bool ok = load(ctx, path, &graph, &op);
    kt_operator_free(&op);
    kt_graph_free(graph);
    return ok;
}

/* The stage "step". */

typedef struct {
    kt_graph *graph;
    kt_operator op;
    kt_store *store;
    kt_trace trace;
} step_bench;

/* Times the whole iteration and divides, so each step bears a share of the set-up. */
static bool iterate(kt_context *ctx, const char *path, const char *folder, step_bench *bench) {
    kt_path store_path = kt_path_join(folder, "store.zarr");
    KT_TRY(kt_graph_load(ctx, path, NULL, &bench->graph));
    KT_TRY(kt_make_folder(ctx, folder));
    KT_TRY(kt_make_folder(ctx, store_path.text));
    KT_TRY(kt_operator_create(ctx, bench->graph, KT_ADJACENCY, &bench->op));

    double began = kt_now();
    bench->store = kt_zarr_create(ctx, store_path.text);
    KT_TRY(bench->store);
    kt_iteration plan = {.op = &bench->op,
                         .most_steps = STEPS,
                         .destination = {.store = bench->store, .staging = folder}};
    KT_TRY(kt_iterate(ctx, &plan, &bench->trace));
    /* With the start vector's, there are STEPS + 1 products and stored columns. */
    double seconds = (kt_now() - began) / (STEPS + 1);
    printf("{\"seconds\": %g, \"answer\": [%.15g]}\n", seconds, bench->trace.norms[STEPS]);
    return true;
}

static bool time_step(kt_context *ctx, const char *path, const char *folder) {
    step_bench bench = {0};
    bool ok = iterate(ctx, path, folder, &bench);
    kt_trace_free(&bench.trace);
    kt_store_release(bench.store);
    kt_operator_free(&bench.op);
    if (bench.graph) /* or the folder was never touched */
        kt_remove_recursively(folder);
    kt_graph_free(bench.graph);
    return ok;
}

/* The stages "mxv" and "loop": y = A x, for a graph without weights. */

typedef enum {
    BY_GRAPHBLAS,
    BY_HAND
} product_method;

typedef struct {
    kt_context *ctx;
    kt_graph *graph;
    const kt_rows *rows;
    double *x, *y;
    kt_product *product; /* for GraphBLAS */

    /* For the loops by hand. */
    uint32_t *narrow_columns;           /* half as much to read as GraphBLAS's 64 bits */
    size_t band_starts[MOST_BANDS + 1]; /* runs of rows with about equal work */
    size_t band_count;
} product_bench;

static void multiply_plainly(const product_bench *bench, size_t row) {
    double sum = 0;
    for (size_t i = bench->rows->starts[row]; i < bench->rows->starts[row + 1]; i++)
        sum += bench->x[bench->narrow_columns[i]];
    bench->y[row] = sum;
}

/* Additions to different sums need not wait for each other, which pays in long rows. */
static void multiply_in_four_sums(const product_bench *bench, size_t row) {
    double sums[4] = {0};
    size_t i = bench->rows->starts[row], end = bench->rows->starts[row + 1];
    for (; i + 4 <= end; i += 4)
        for (size_t lane = 0; lane < 4; lane++)
            sums[lane] += bench->x[bench->narrow_columns[i + lane]];
    for (; i < end; i++)
        sums[0] += bench->x[bench->narrow_columns[i]];
    bench->y[row] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static void multiply_by_hand(const product_bench *bench, bool in_four_sums) {
#pragma omp parallel for num_threads(bench->ctx->threads) schedule(dynamic)
    for (size_t band = 0; band < bench->band_count; band++)
        for (size_t row = bench->band_starts[band]; row < bench->band_starts[band + 1]; row++) {
            if (in_four_sums)
                multiply_in_four_sums(bench, row);
            else
                multiply_plainly(bench, row);
        }
}

/* A row and an entry each count as one unit of work. */
static void cut_into_bands(product_bench *bench) {
    const kt_rows *rows = bench->rows;
    size_t work_per_band = (rows->starts[rows->count] + rows->count) / MOST_BANDS + 1;
    size_t count = 1; /* the first band starts at row 0 */
    for (size_t row = 0; row < rows->count; row++) {
        size_t work_before = rows->starts[row] + row;
        if (work_before >= count * work_per_band)
            bench->band_starts[count++] = row;
    }
    assert(count <= MOST_BANDS);
    bench->band_starts[count] = rows->count;
    bench->band_count = count;
}

static bool prepare_product(product_bench *bench, const char *path) {
    kt_context *ctx = bench->ctx;
    KT_TRY(kt_graph_load(ctx, path, NULL, &bench->graph));
    bench->rows = &bench->graph->rows;
    size_t nodes = bench->rows->count, entries = bench->rows->starts[nodes];
    KT_TRY(KT_NEW(ctx, bench->narrow_columns, entries));
    KT_TRY(KT_NEW(ctx, bench->x, nodes));
    KT_TRY(KT_NEW_ZEROED(ctx, bench->y, nodes));
    for (size_t i = 0; i < entries; i++)
        bench->narrow_columns[i] = (uint32_t)bench->rows->columns[i];
    for (size_t row = 0; row < nodes; row++)
        bench->x[row] = 1 / (1.0 + (double)row); /* all different, so a wrong index shows */
    cut_into_bands(bench);
    return kt_product_create(ctx, bench->rows, bench->graph->nodes, &bench->product);
}

static bool multiply(product_bench *bench, const char *path, product_method method) {
    KT_TRY(prepare_product(bench, path));
    size_t nodes = bench->graph->nodes;
    double best = INFINITY;
    for (size_t turn = 0; turn < PRODUCT_TURNS; turn++) {
        memset(bench->y, 0, nodes * sizeof *bench->y);
        double began = kt_now();
        if (method == BY_HAND)
            multiply_by_hand(bench, turn % 2 == 1);
        else
            KT_TRY(kt_product_add(bench->product, bench->x, bench->y));
        best = fmin(best, kt_now() - began);
    }
    printf("{\"seconds\": %g, \"answer\": [%.15g]}\n", best, cblas_dnrm2((int)nodes, bench->y, 1));
    return true;
}

static bool time_product(kt_context *ctx, const char *path, product_method method) {
    product_bench bench = {.ctx = ctx};
    bool ok = multiply(&bench, path, method);
    kt_product_free(bench.product);
    free(bench.narrow_columns);
    free(bench.x);
    free(bench.y);
    kt_graph_free(bench.graph);
    return ok;
}

/* The stages "tiles" and "dgemm". Among random unit vectors, they count the pairs of a query and
 * another point whose dot product is TILE_CORRELATION or more. */

typedef struct {
    kt_context *ctx;
    double *points;
    size_t count;
    size_t queries; /* the first so many of the points */
    atomic_size_t pairs;
} pair_bench;

typedef struct {
    kt_query query; /* first, so that the search's pointer to it points to the whole */
    pair_bench *bench;
    size_t pairs;
} pair_query;

static double *point_at(const pair_bench *bench, size_t index) {
    return bench->points + index * TILE_STRIDE;
}

/* The search visits whatever may be within reach, so the exact distance decides. */
static void count_pair(kt_query *query, uint32_t slot) {
    pair_query *own = (pair_query *)query;
    const pair_bench *bench = own->bench;
    double distance =
        kt_kernels_of(bench->ctx)->distance(query->point, point_at(bench, slot), TILE_STRIDE);
    if (distance <= query->reach)
        own->pairs++;
}

static void forget_pairs(kt_query *query) {
    pair_query *own = (pair_query *)query;
    own->pairs = 0;
}

static void add_pairs(kt_query *query) {
    pair_query *own = (pair_query *)query;
    own->bench->pairs += own->pairs;
}

static bool begin_query(void *user, size_t index, kt_query *query) {
    pair_bench *bench = user;
    pair_query *own = (pair_query *)query;
    /* Unit vectors with the dot product r have the squared distance 2 (1 − r). */
    *own = (pair_query){.query = {.point = point_at(bench, index),
                                  .reach = 2 * (1 - TILE_CORRELATION),
                                  .home = (uint32_t)index,
                                  .visit = count_pair},
                        .bench = bench};
    return true;
}

static kt_slot slot_at(const void *bench, size_t slot) {
    return (kt_slot){.center = point_at(bench, slot)};
}

static bool index_and_search(pair_bench *bench, kt_searcher *searcher, kt_index *index) {
    KT_TRY(kt_index_create(bench->ctx, bench->count, TILE_AXES, slot_at, bench, index));
    return kt_search(searcher, index, (kt_search_batch){.items = bench->queries});
}

static bool count_by_tiles(pair_bench *bench, double *seconds) {
    kt_search_plan plan = {.user = bench,
                           .query_size = sizeof(pair_query),
                           .begin = begin_query,
                           .restart = forget_pairs,
                           .finish = add_pairs};
    kt_searcher *searcher = kt_searcher_create(bench->ctx, &plan);
    KT_TRY(searcher);
    bench->ctx->search = KT_SEARCH_TILES;
    double began = kt_now();
    kt_index index;
    bool ok = index_and_search(bench, searcher, &index);
    kt_index_free(&index);
    kt_searcher_free(searcher);
    *seconds = kt_now() - began;
    return ok;
}

static size_t count_correlated(const kt_context *ctx, const double *products, size_t count) {
    size_t pairs = 0;
#pragma omp parallel for num_threads(ctx->threads) reduction(+ : pairs)
    for (size_t i = 0; i < count; i++)
        if (products[i] >= TILE_CORRELATION)
            pairs++;
    return pairs;
}

/* Only the products are timed and not the counting, which favours dgemm. */
static bool count_by_dgemm(pair_bench *bench, double *seconds) {
    double *products;
    KT_TRY(KT_NEW_ZEROED(bench->ctx, products, (size_t)BLAS_BLOCK * BLAS_BLOCK));
    *seconds = 0;
    for (size_t row = 0; row < bench->queries; row += BLAS_BLOCK)
        for (size_t column = 0; column < bench->count; column += BLAS_BLOCK) {
            size_t height = kt_min(BLAS_BLOCK, bench->queries - row);
            size_t width = kt_min(BLAS_BLOCK, bench->count - column);
            double began = kt_now();
            cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)height, (int)width, TILE_AXES,
                        1, point_at(bench, row), TILE_STRIDE, point_at(bench, column), TILE_STRIDE,
                        0, products, (int)width);
            *seconds += kt_now() - began;
            bench->pairs += count_correlated(bench->ctx, products, height * width);
        }
    bench->pairs -= bench->queries; /* each has met itself */
    free(products);
    return true;
}

static void draw_unit_vectors(pair_bench *bench) {
    uint64_t random_state = 1;
    for (size_t i = 0; i < bench->count; i++) {
        double *point = point_at(bench, i);
        for (size_t axis = 0; axis < TILE_AXES; axis++)
            point[axis] = kt_random_unit(&random_state) - 0.5;
        cblas_dscal(TILE_AXES, 1 / cblas_dnrm2(TILE_AXES, point, 1), point, 1);
    }
}

static bool time_pairs(kt_context *ctx, const char *count, const char *queries,
                       bool (*count_pairs)(pair_bench *bench, double *seconds)) {
    pair_bench bench = {
        .ctx = ctx, .count = strtoull(count, NULL, 10), .queries = strtoull(queries, NULL, 10)};
    KT_TRY(KT_NEW_ZEROED(ctx, bench.points, bench.count * TILE_STRIDE));
    draw_unit_vectors(&bench);
    double seconds;
    bool ok = count_pairs(&bench, &seconds);
    if (ok)
        printf("{\"seconds\": %g, \"answer\": [%zu]}\n", seconds, (size_t)bench.pairs);
    free(bench.points);
    return ok;
}

/* The stage "idle". Where threads wait passively, they stood idle for as long as a stage's
 * processor time falls short of its wall time on all threads. */

typedef struct {
    double wall, processor; /* in seconds */
} clocks;

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

static clocks read_clocks(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (clocks){.wall = kt_now(),
                    .processor = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime)};
}

static void report_stage(void *user, const kt_progress *progress) {
    if (!progress->finished)
        return;
    clocks *before = user;
    clocks now = read_clocks();
    printf("[\"%s\", %g, %g], ", progress->stage, now.wall - before->wall,
           now.processor - before->processor);
    *before = now;
}

static bool time_idleness(kt_context *ctx, const char *path, const char *folder) {
    clocks last_stage_ended = read_clocks();
    ctx->options.on_progress = report_stage;
    ctx->options.user = &last_stage_ended;
    printf("{\"stages\": [");
    kt_status status = kt_run(ctx, path, folder, NULL);
    /* JSON allows no comma after a list's last item, so a null follows. */
    printf("null], \"threads\": %d}\n", ctx->threads);
    kt_remove_recursively(folder);
    return status == KT_OK;
}

static bool time_stage(kt_context *ctx, const char *stage, const char *first, const char *second) {
    if (!strcmp(stage, "load"))
        return time_load(ctx, first);
    if (!strcmp(stage, "step"))
        return time_step(ctx, first, second);
    if (!strcmp(stage, "loop"))
        return time_product(ctx, first, BY_HAND);
    if (!strcmp(stage, "tiles"))
        return time_pairs(ctx, first, second, count_by_tiles);
    if (!strcmp(stage, "dgemm"))
        return time_pairs(ctx, first, second, count_by_dgemm);
    if (!strcmp(stage, "idle"))
        return time_idleness(ctx, first, second);
    return time_product(ctx, first, BY_GRAPHBLAS);
}

static int refuse_call(void) {
    fputs("usage: stages load|step|mxv|loop|idle GRAPH FOLDER, or stages tiles|dgemm ROWS "
          "QUERIES\n",
          stderr);
    return 2;
}

int main(int argc, char **argv) {
    if (argc != 4)
        return refuse_call();
    kt_context_options options;
    kt_context_options_init(&options, sizeof options);
    options.bind_threads = true;
    kt_context *ctx;
    if (kt_context_create(&options, &ctx) != KT_OK)
        return refuse_call();
    bool ok = time_stage(ctx, argv[1], argv[2], argv[3]);
    if (!ok)
        fprintf(stderr, "%s\n", kt_context_error(ctx));
    kt_context_free(ctx);
    return ok ? 0 : 1;
}
