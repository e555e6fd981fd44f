/* Complete linkage needs only the order of the similarities. So the matrix holds their "levels": a
 * wide number's exponent plus its fraction, which rises with it as a logarithm does, and never
 * overflows. */
#include "baseline/lhn_clusters.h"

#include "base/memory.h"
#include "base/progress.h"
#include "baseline/dense_inverse.h"
#include "baseline/dense_linkage.h"

#include <float.h>
#include <omp.h>

enum {
    /* Within this span of the weights, in bits, one step cannot take a count of walks from above
     * NEAR_UNDERFLOW to 0. So a matrix with no entry in between has lost none. */
    WIDEST_DENSE_SPAN = 160,
    THIN_ENVELOPE = 8 /* entries a row, up to which sparse elimination is the faster */
};

static const double NEAR_UNDERFLOW = 1e-250;
static const double LEVEL_OF_ZERO = -DBL_MAX;
/* Levels are rounded to this, about 10 digits of a similarity. Nodes that are alike by symmetry
 * then tie exactly, so the clusters depend neither on rounding nor on the unit of the weights. */
static const double LEVEL_STEP = 0x1p-32;

typedef struct {
    kt_context *ctx;
    kt_lhn *lhn;
    size_t size;
    double *matrix; /* the levels of (I − A / z)⁻¹, and then the distances */
    kt_wide *walks; /* a row for each thread */
    uint32_t *cluster_of;
} clusterer;

static double level_of(kt_wide number) {
    return number.fraction > 0 ? (double)number.exponent + (number.fraction - 1) : LEVEL_OF_ZERO;
}

static kt_wide number_at(double level) {
    if (level == LEVEL_OF_ZERO)
        return KT_WIDE_ZERO;
    return kt_wide_scaled(1 + (level - floor(level)), (int64_t)floor(level));
}

static bool invert_sparsely(clusterer *c) {
    KT_TRY(kt_lhn_factor(c->lhn));
    KT_TRY(KT_NEW(c->ctx, c->walks, (size_t)c->ctx->threads * c->size));
#pragma omp parallel for num_threads(c->ctx->threads) schedule(dynamic)
    for (size_t row = 0; row < c->size; row++) {
        if (!kt_proceed(c->ctx))
            continue;
        kt_wide *walks = c->walks + (size_t)omp_get_thread_num() * c->size;
        kt_lhn_walks_from(c->lhn, row, walks);
        for (size_t column = 0; column < c->size; column++)
            c->matrix[row * c->size + column] = level_of(walks[column]);
        kt_stage_progress(c->ctx, (double)row / (double)c->size);
    }
    return kt_proceed(c->ctx);
}

/* Sets `*out_of_range` if doubles turn out not to do. */
static bool invert_densely(const clusterer *c, bool *out_of_range) {
    const kt_rows *rows = &c->lhn->graph->rows;
    for (size_t row = 0; row < c->size; row++) {
        double *entries = c->matrix + row * c->size;
        entries[row] = 1;
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++)
            entries[rows->columns[i]] -=
                kt_wide_ratio(kt_wide_of(kt_weight_at(rows, i)), c->lhn->z);
    }
    KT_TRY(kt_invert_m_matrix(c->ctx, c->matrix, c->size));
    bool may_redo =
        kt_lhn_needs_wide_numbers(c->lhn) || kt_envelope_is_affordable(&c->lhn->envelope);
    double least = may_redo ? NEAR_UNDERFLOW : 0;
    size_t misfits = 0;
#pragma omp parallel for num_threads(c->ctx->threads) schedule(static) reduction(+ : misfits)
    for (size_t i = 0; i < c->size * c->size; i++) {
        if (isfinite(c->matrix[i]) && (c->matrix[i] == 0 || c->matrix[i] >= least))
            c->matrix[i] = level_of(kt_wide_of(c->matrix[i]));
        else
            misfits++;
    }
    *out_of_range = misfits > 0;
    return true;
}

static bool invert(clusterer *c) {
    bool thin = c->lhn->envelope.starts[c->size] <= THIN_ENVELOPE * c->size;
    bool sparsely = thin || c->lhn->graph->weight_span > WIDEST_DENSE_SPAN;
    if (!sparsely)
        KT_TRY(invert_densely(c, &sparsely));
    return !sparsely || invert_sparsely(c);
}

/* S z² does not change with the unit of the weights. */
static double distance_between(const clusterer *c, size_t i, size_t j) {
    const kt_lhn *lhn = c->lhn;
    kt_wide forward = kt_lhn_similarity(lhn, i, j, number_at(c->matrix[i * c->size + j]));
    kt_wide backward = kt_lhn_similarity(lhn, j, i, number_at(c->matrix[j * c->size + i]));
    double level = level_of(
        kt_wide_multiply(kt_wide_add(forward, backward), kt_wide_multiply(lhn->z, lhn->z)));
    return level == LEVEL_OF_ZERO ? -level : -round(level / LEVEL_STEP);
}

static void turn_levels_into_distances(const clusterer *c) {
#pragma omp parallel for num_threads(c->ctx->threads) schedule(dynamic, 16)
    for (size_t i = 0; i < c->size; i++)
        for (size_t j = 0; j < i && kt_proceed(c->ctx); j++)
            c->matrix[i * c->size + j] = c->matrix[j * c->size + i] = distance_between(c, i, j);
}

static bool cluster(clusterer *c, size_t k, uint32_t *labels) {
    KT_TRY(kt_require_memory(c->ctx, sizeof(double) * (double)c->size * (double)c->size,
                             "the LHN matrix"));
    KT_TRY(KT_NEW_ZEROED(c->ctx, c->matrix, c->size * c->size));
    KT_TRY(KT_NEW(c->ctx, c->cluster_of, c->size));
    KT_TRY(invert(c));
    turn_levels_into_distances(c);
    KT_TRY(kt_link_densely(c->ctx, c->matrix, c->size, k, c->cluster_of));
    for (size_t node = 0; node < c->size; node++)
        labels[node] = c->cluster_of[c->lhn->graph->row_of[node]];
    return true;
}

bool kt_lhn_clusters(kt_lhn *lhn, size_t k, uint32_t *labels) {
    clusterer c = {.ctx = lhn->ctx, .lhn = lhn, .size = lhn->graph->nodes};
    kt_stage_begin(c.ctx, "clustering by LHN");
    bool ok = cluster(&c, k, labels);
    free(c.matrix);
    free(c.walks);
    free(c.cluster_of);
    kt_stage_end(c.ctx);
    return ok;
}
