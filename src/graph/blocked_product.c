#include "graph/blocked_product.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/prefix_sum.h"
#include "base/progress.h"

#include <string.h>

/* These are tuned, and change no bit. */
enum {
    PRODUCTS_BEFORE_TRIAL = 16, /* the trial costs about as much as five */
    /* A shorter vector stays in any cache, and a block of a longer one in none. */
    FEWEST_NODES = 1 << 19,
    MOST_NODES = 1 << 23,
    ROWS_A_TURN = 1024
};

/* The blocks must take less than this share of the time, since a clock is noisy. */
static const double WORTH_KEEPING = 0.9;

bool kt_blocked_product_create(kt_context *ctx, const kt_rows *rows, size_t nodes,
                               kt_blocked_product *product) {
    *product = (kt_blocked_product){.ctx = ctx, .rows = rows, .nodes = nodes};
    return kt_product_create(ctx, rows, nodes, &product->whole);
}

static void free_blocks(kt_blocked_product *p) {
    for (size_t block = 0; block < p->block_count; block++) {
        kt_product_free(p->blocks[block]);
        kt_rows_free(&p->block_rows[block]);
    }
    p->block_count = 0;
}

void kt_blocked_product_free(kt_blocked_product *product) {
    free_blocks(product);
    kt_product_free(product->whole);
    product->whole = NULL;
}

/* They cannot pay unless most rows have entries in most blocks. */
static bool is_worth_a_trial(const kt_blocked_product *p) {
    const kt_rows *rows = p->rows;
    size_t entries = rows->starts[rows->count];
    bool may_pay = p->nodes >= FEWEST_NODES && p->nodes <= MOST_NODES &&
                   entries > KT_COLUMN_BLOCKS * rows->count;
    if (!may_pay && !p->ctx->keeps_blocks)
        return false;
    size_t words =
        (rows->weights ? 2 : 1) * entries + (KT_COLUMN_BLOCKS + 3) * rows->count + p->nodes;
    return (double)(words * sizeof(uint64_t)) < kt_spare_memory(p->ctx) / 2;
}

/* The entries of a row that lie in these columns. */
static kt_slice entries_in(const kt_rows *rows, size_t row, kt_slice columns) {
    kt_slice found = {.first = rows->starts[row], .end = rows->starts[row]};
    for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
        found.first += rows->columns[i] < columns.first;
        found.end += rows->columns[i] < columns.end;
    }
    return found;
}

static bool copy_block(kt_context *ctx, const kt_rows *rows, kt_slice columns, kt_rows *block) {
    KT_TRY(KT_NEW(ctx, block->starts, rows->count + 1));
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, ROWS_A_TURN)
    for (size_t row = 0; row < rows->count; row++) {
        kt_slice entries = entries_in(rows, row, columns);
        block->starts[row] = entries.end - entries.first;
    }
    block->starts[rows->count] = kt_prefix_sum(ctx, block->starts, rows->count);
    size_t room = block->starts[rows->count] + 1; /* GraphBLAS wants room for at least one */
    KT_TRY(KT_NEW(ctx, block->columns, room));
    if (rows->weights)
        KT_TRY(KT_NEW(ctx, block->weights, room));
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, ROWS_A_TURN)
    for (size_t row = 0; row < rows->count; row++) {
        kt_slice entries = entries_in(rows, row, columns);
        for (size_t i = entries.first, to = block->starts[row]; i < entries.end; i++, to++) {
            block->columns[to] = rows->columns[i];
            if (rows->weights)
                block->weights[to] = rows->weights[i];
        }
    }
    return true;
}

static bool make_blocks(kt_blocked_product *p) {
    for (size_t index = 0; index < KT_COLUMN_BLOCKS; index++) {
        kt_rows *block = &p->block_rows[index];
        *block = (kt_rows){.first = p->rows->first, .count = p->rows->count};
        p->block_count++;
        KT_TRY(copy_block(p->ctx, p->rows, kt_slice_of(p->nodes, index, KT_COLUMN_BLOCKS), block));
        KT_TRY(kt_product_create(p->ctx, block, p->nodes, &p->blocks[index]));
        free(block->starts); /* the product has its own */
        block->starts = NULL;
    }
    return true;
}

static bool add_blocks(const kt_blocked_product *p, const double *x, double *y) {
    for (size_t block = 0; block < p->block_count; block++)
        KT_TRY(kt_product_add(p->blocks[block], x, y));
    return true;
}

/* The bits agree if GraphBLAS adds a row's terms to y one by one, which no version promises. On a
 * random vector any other order shows. `vectors` has room for that and two results, and is zero. */
static bool try_blocks(kt_blocked_product *p, double *vectors) {
    double *x = vectors, *by_whole = x + p->nodes, *by_blocks = by_whole + p->rows->count;
    uint64_t state = 1;
    for (size_t node = 0; node < p->nodes; node++)
        x[node] = kt_random_unit(&state) / 3;
    KT_TRY(make_blocks(p));
    double began = kt_now();
    KT_TRY(kt_product_add(p->whole, x, by_whole));
    double between = kt_now();
    KT_TRY(add_blocks(p, x, by_blocks));
    bool faster = kt_now() - between < WORTH_KEEPING * (between - began);
    bool same_bits = memcmp((const void *)by_whole, by_blocks, p->rows->count * sizeof *x) == 0;
    if (!same_bits || !(faster || p->ctx->keeps_blocks))
        free_blocks(p);
    return true;
}

static bool run_trial(kt_blocked_product *p) {
    double *vectors;
    KT_TRY(KT_NEW_ZEROED(p->ctx, vectors, p->nodes + 2 * p->rows->count));
    bool ok = try_blocks(p, vectors);
    free(vectors);
    return ok;
}

bool kt_blocked_product_apply(kt_blocked_product *product, const double *x, double *y) {
    product->products++;
    if (product->products == PRODUCTS_BEFORE_TRIAL && is_worth_a_trial(product))
        KT_TRY(run_trial(product));
    return product->block_count ? add_blocks(product, x, y) : kt_product_add(product->whole, x, y);
}
