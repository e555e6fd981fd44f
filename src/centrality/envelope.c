#include "centrality/envelope.h"

#include "base/memory.h"

#define UNRANKED UINT32_MAX

/* In products of wide numbers, of which a core does some 10⁸ a second. The first is a dense matrix
 * of about 140 rows, and the third one of about 1,000. */
static const double CHEAP_WORK = 5e5, CHEAP_WORK_A_ROW = 100, AFFORDABLE_WORK = 2e8;

static void enqueue_neighbors(kt_envelope *e, const kt_rows *rows, size_t row, size_t *queued) {
    for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
        size_t neighbor = rows->columns[i];
        if (e->rank_of[neighbor] != UNRANKED)
            continue;
        e->rank_of[neighbor] = 0;
        e->row_at[(*queued)++] = (uint32_t)neighbor;
    }
}

/* The reverse of a breadth-first order, as Cuthill and McKee's method has it, keeps neighbours
 * close and puts a hub after its leaves. The last row has the fewest entries, and so is a likely
 * end. */
static bool order_rows(kt_envelope *e) {
    const kt_block *block = e->block;
    size_t queued = 0, root = block->size;
    for (size_t row = 0; row < block->size; row++)
        e->rank_of[row] = UNRANKED;
    for (size_t next = 0; next < block->size; next++) {
        KT_TRY(kt_proceed(block->ctx));
        while (next == queued) {
            root--;
            if (e->rank_of[root] == UNRANKED)
                e->row_at[queued++] = (uint32_t)root;
            e->rank_of[root] = 0;
        }
        enqueue_neighbors(e, &block->rows, e->row_at[next], &queued);
        if (!block->symmetric)
            enqueue_neighbors(e, &block->transposed, e->row_at[next], &queued);
    }
    for (size_t i = 0; i < block->size; i++)
        e->rank_of[e->row_at[i]] = (uint32_t)(block->size - 1 - i);
    for (uint32_t row = 0; row < block->size; row++)
        e->row_at[e->rank_of[row]] = row;
    return true;
}

static size_t lowest_neighbor(const kt_envelope *e, const kt_rows *rows, size_t rank) {
    size_t row = e->row_at[rank], lowest = rank;
    for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++)
        lowest = kt_min(lowest, e->rank_of[rows->columns[i]]);
    return lowest;
}

static bool measure(kt_envelope *e) {
    const kt_block *block = e->block;
    e->starts[0] = 0;
    for (size_t rank = 0; rank < block->size; rank++) {
        KT_TRY(kt_proceed(block->ctx));
        size_t first = lowest_neighbor(e, &block->rows, rank);
        if (!block->symmetric)
            first = kt_min(first, lowest_neighbor(e, &block->transposed, rank));
        size_t width = rank - first;
        e->starts[rank + 1] = e->starts[rank] + width;
        double widths_above = (double)(e->starts[rank] - e->starts[first]);
        e->work += (double)width + fmin(widths_above, (double)width * (double)width / 2);
    }
    return true;
}

bool kt_envelope_plan(const kt_block *block, kt_envelope *envelope) {
    *envelope = (kt_envelope){.block = block};
    KT_TRY(KT_NEW(block->ctx, envelope->row_at, block->size));
    KT_TRY(KT_NEW(block->ctx, envelope->rank_of, block->size));
    KT_TRY(KT_NEW(block->ctx, envelope->starts, block->size + 1));
    KT_TRY(order_rows(envelope));
    return measure(envelope);
}

void kt_envelope_free(kt_envelope *envelope) {
    free(envelope->row_at);
    free(envelope->rank_of);
    free(envelope->starts);
    free(envelope->lower); /* and the two arrays after it */
    *envelope = (kt_envelope){0};
}

bool kt_envelope_is_cheap(const kt_envelope *envelope) {
    return envelope->work <= fmax(CHEAP_WORK, CHEAP_WORK_A_ROW * (double)envelope->block->size);
}

bool kt_envelope_is_affordable(const kt_envelope *envelope) {
    return envelope->work <= AFFORDABLE_WORK || kt_envelope_is_cheap(envelope);
}

static bool allocate_factors(kt_envelope *e) {
    kt_context *ctx = e->block->ctx;
    size_t entries = e->starts[e->block->size], count = 2 * entries + e->block->size;
    KT_TRY(kt_require_memory_often(ctx, (double)count * sizeof(kt_wide), "the elimination"));
    KT_TRY(KT_NEW(ctx, e->lower, count));
    e->upper = e->lower + entries;
    e->pivots = e->upper + entries;
    return true;
}

/* The first rank in the envelope's row, or column. */
static size_t first_of(const kt_envelope *e, size_t rank) {
    return rank - (e->starts[rank + 1] - e->starts[rank]);
}

/* Where L[rank][other], and U[other][rank], lie. */
static size_t index_of(const kt_envelope *e, size_t rank, size_t other) {
    assert(other >= first_of(e, rank) && other <= rank);
    return e->starts[rank + 1] - (rank - other);
}

/* Copies a row's entries before the diagonal into a factor, and returns the diagonal one. */
static kt_wide scatter(const kt_envelope *e, const kt_rows *rows, size_t rank, kt_wide *factor) {
    for (size_t i = e->starts[rank]; i < e->starts[rank + 1]; i++)
        factor[i] = KT_WIDE_ZERO;
    kt_wide diagonal = KT_WIDE_ZERO;
    size_t row = e->row_at[rank];
    for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
        size_t other = e->rank_of[rows->columns[i]];
        if (other < rank)
            factor[index_of(e, rank, other)] = kt_wide_of(kt_weight_at(rows, i));
        else if (other == rank)
            diagonal = kt_wide_of(kt_weight_at(rows, i));
    }
    return diagonal;
}

static kt_wide add_dot(kt_wide sum, const kt_wide *a, const kt_wide *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        sum = kt_wide_add(sum, kt_wide_multiply(a[i], b[i]));
    return sum;
}

/* The bordering method: adds one row to L, one column to U, and one pivot. */
static void add_border(const kt_envelope *e, size_t rank, kt_wide z) {
    kt_wide *lower = e->lower, *upper = e->upper;
    /* The walks that come back to this row through the earlier ones. */
    kt_wide returning = scatter(e, &e->block->rows, rank, lower);
    scatter(e, &e->block->transposed, rank, upper);
    size_t first = first_of(e, rank);
    for (size_t other = first; other < rank; other++) {
        size_t shared = kt_max(first, first_of(e, other)), count = other - shared;
        size_t own = index_of(e, rank, shared), its = index_of(e, other, shared);
        lower[own + count] = add_dot(lower[own + count], lower + own, upper + its, count);
        upper[own + count] = add_dot(upper[own + count], upper + own, lower + its, count);
    }
    for (size_t other = first; other < rank; other++) {
        size_t at = index_of(e, rank, other);
        lower[at] = kt_wide_divide(lower[at], e->pivots[other]);
        returning = kt_wide_add(returning, kt_wide_multiply(lower[at], upper[at]));
        upper[at] = kt_wide_divide(upper[at], e->pivots[other]);
    }
    e->pivots[rank] = kt_wide_subtract(z, returning);
}

bool kt_envelope_factor(kt_envelope *envelope, kt_wide z, bool *above) {
    assert(!envelope->block->negative);
    if (!envelope->lower)
        KT_TRY(allocate_factors(envelope));
    *above = true;
    for (size_t rank = 0; rank < envelope->block->size && *above; rank++) {
        KT_TRY(kt_proceed(envelope->block->ctx));
        add_border(envelope, rank, z);
        *above = envelope->pivots[rank].fraction > 0;
    }
    return true;
}

void kt_envelope_solve(const kt_envelope *envelope, bool transposed, kt_wide *b) {
    const kt_wide *lower = transposed ? envelope->upper : envelope->lower;
    const kt_wide *upper = transposed ? envelope->lower : envelope->upper;
    const uint32_t *row_at = envelope->row_at;
    size_t size = envelope->block->size;
    for (size_t rank = 0; rank < size; rank++) {
        kt_wide sum = b[row_at[rank]];
        const kt_wide *entry = lower + envelope->starts[rank];
        for (size_t other = first_of(envelope, rank); other < rank; other++)
            sum = kt_wide_add(sum, kt_wide_multiply(*entry++, b[row_at[other]]));
        b[row_at[rank]] = sum;
    }
    for (size_t rank = 0; rank < size; rank++)
        b[row_at[rank]] = kt_wide_divide(b[row_at[rank]], envelope->pivots[rank]);
    for (size_t rank = size; rank-- > 0;) {
        kt_wide known = b[row_at[rank]];
        const kt_wide *entry = upper + envelope->starts[rank];
        for (size_t other = first_of(envelope, rank); other < rank; other++)
            b[row_at[other]] = kt_wide_add(b[row_at[other]], kt_wide_multiply(*entry++, known));
    }
}
