/* The similarity of Leicht, Holme and Newman (LHN), "Vertex similarity in networks", 2006:
 *
 *     S = D⁻¹ (I − A / z)⁻¹ D⁻¹        with z = λ₁ / α
 *
 * It counts the walks between two nodes, each step divided by z, and divides by their weighted
 * degrees. In a directed graph the left D holds the out-degrees and the right one the in-degrees. A
 * node without edges has similarity 0 to all. No weight may be negative.
 *
 * S goes with the inverse square of the weights, and so easily leaves the range of doubles. This
 * file has what the clusters (lhn_clusters.h) and a single row (lhn_row.h) share. Both work by the
 * graph's rows, and in the scale of its stored weights. */
#ifndef KT_BASELINE_LHN_H
#define KT_BASELINE_LHN_H

#include "centrality/envelope.h"

typedef struct {
    kt_context *ctx;
    const kt_graph *graph;
    kt_wide z;
    kt_block matrix;
    kt_envelope envelope; /* planned, but not factored */
    kt_wide *out, *in;    /* the diagonals of the left and the right D⁻¹, with 0 for no edges */
} kt_lhn;

/* `eigenvalue` is λ₁. Free it even on failure, and do not move it. */
bool kt_lhn_prepare(kt_context *ctx, const kt_graph *graph, kt_wide eigenvalue, double alpha,
                    kt_lhn *lhn);
void kt_lhn_free(kt_lhn *lhn);

/* Whether a count of walks that is too small for a double could matter, once it is divided by the
 * degrees. */
bool kt_lhn_needs_wide_numbers(const kt_lhn *lhn);

bool kt_lhn_factor(kt_lhn *lhn);
/* A row of (I − A / z)⁻¹, from those factors. Safe in parallel regions. */
void kt_lhn_walks_from(const kt_lhn *lhn, size_t row, kt_wide *walks);

static inline kt_wide kt_lhn_similarity(const kt_lhn *lhn, size_t from, size_t to, kt_wide walks) {
    return kt_wide_multiply(kt_wide_multiply(lhn->out[from], walks), lhn->in[to]);
}

#endif
