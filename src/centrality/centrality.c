#include "centrality/centrality.h"

#include "base/memory.h"
#include "base/messages.h"
#include "base/progress.h"
#include "base/team.h"
#include "centrality/eigenvector.h"
#include "graph/gather.h"

#include <float.h>

/* Two solutions differ if they are farther apart than this. Their error is about 1e-14 over the
 * relative gap to the next eigenvalue. */
static const double SAME_VECTOR = 1e-6;
static const double SURE_VECTOR = 1e-10; /* closer than this, more care would gain nothing */

enum {
    WIDEST_PLAIN_SPAN = 24 /* of the weights, in binary orders of magnitude */
};

typedef struct {
    kt_context *ctx;
    const kt_graph *graph;
    kt_condensation condensation;
    kt_spectrum spectrum;
    kt_eigenvector eigenvector;
} solver;

static void forget_attempt(solver *s) {
    kt_spectrum_free(&s->spectrum);
    free(s->eigenvector.by_position);
    s->spectrum = (kt_spectrum){0};
    s->eigenvector = (kt_eigenvector){0};
}

static void free_solver(solver *s) {
    kt_condensation_free(&s->condensation);
    forget_attempt(s);
}

const char *kt_why_no_eigenvalue(const kt_graph *graph, kt_eigenvalue leading) {
    switch (leading.outcome) {
    case KT_ESTABLISHED:
        return NULL;
    case KT_COMPLEX:
        return "with these negative weights the leading eigenvalue is complex";
    case KT_ZERO:
        return graph->tally.negative
                   ? "the graph has no cycle that gives a positive eigenvalue, so the largest is 0"
                   : "the graph has no cycle, so all its eigenvalues are 0";
    case KT_UNCONVERGED:
        return graph->weight_span > DBL_MANT_DIG / 2
                   ? "the largest eigenvalue did not converge, as others lie too close to it for "
                     "weights that span so many orders of magnitude"
                   : "the largest eigenvalue did not converge, as others lie too close to it";
    default:
        return "the largest eigenvalue is too sensitive to rounding to be established";
    }
}

static void warn_of_doubts(const solver *s) {
    const kt_eigenvector *found = &s->eigenvector;
    bool starts_differ = found->uncertainty > SAME_VECTOR;
    if (!found->unique)
        kt_warn(s->ctx, "the eigenvector centrality is not unique: several parts of the graph "
                        "share the largest eigenvalue, and this is one mix of them");
    else if (starts_differ && s->graph->tally.negative)
        kt_warn(s->ctx, "the eigenvector centrality is not unique, as far as double precision can "
                        "tell: another start gives another eigenvector of the largest eigenvalue");
    else if (starts_differ || s->spectrum.leading.tiny_gap)
        kt_warn(s->ctx, "the eigenvector centrality is uncertain: some parts of the graph are so "
                        "weakly joined that rounding can shift weight between them");
    if (found->unique && found->unreached > 0)
        kt_warn(s->ctx,
                "the graph is not %sconnected (%zu node%s out of reach), so the eigenvector "
                "centrality ranks only the part with the largest eigenvalue%s",
                s->graph->directed ? "strongly " : "", found->unreached,
                kt_plural(found->unreached),
                s->graph->directed ? " and the nodes with a path to it" : "");
}

static bool attempt(solver *s, bool with_vector) {
    KT_TRY(kt_spectrum_find(&s->condensation, with_vector, &s->spectrum));
    if (!with_vector || s->spectrum.leading.outcome != KT_ESTABLISHED)
        return true;
    return kt_eigenvector_assemble(&s->condensation, &s->spectrum, &s->eigenvector);
}

static bool is_in_doubt(const solver *s, bool with_vector) {
    kt_eigen_outcome outcome = s->spectrum.leading.outcome;
    if (outcome != KT_ESTABLISHED || !with_vector)
        return outcome == KT_ILL_CONDITIONED;
    return !s->eigenvector.by_position || s->eigenvector.uncertainty > SURE_VECTOR;
}

/* Wide weights call for care from the start, and otherwise only a doubt does. */
static bool solve(solver *s, bool with_vector, kt_eigenvalue *leading) {
    kt_condensation *condensation = &s->condensation;
    KT_TRY(kt_condense(s->ctx, s->graph, condensation));
    condensation->careful = s->graph->directed && s->graph->weight_span > WIDEST_PLAIN_SPAN;
    KT_TRY(attempt(s, with_vector));
    if (s->graph->directed && !condensation->careful && is_in_doubt(s, with_vector)) {
        forget_attempt(s);
        condensation->careful = true;
        KT_TRY(attempt(s, with_vector));
    }
    *leading = s->spectrum.leading;
    return true;
}

static bool find_centrality(solver *s, double **centrality, kt_eigenvalue *leading) {
    const kt_graph *graph = s->graph;
    KT_TRY(solve(s, true, leading));
    const char *cause = kt_why_no_eigenvalue(graph, *leading);
    const double *found = s->eigenvector.by_position;
    if (found)
        warn_of_doubts(s);
    else
        kt_warn(s->ctx, "there is no eigenvector centrality, and that column is NA: %s",
                cause ? cause : "the vector is too sensitive to rounding to be established");
    KT_TRY(KT_NEW(s->ctx, *centrality, graph->nodes));
    for (size_t node = 0; node < graph->nodes; node++)
        (*centrality)[node] = found ? found[s->condensation.position_of[graph->row_of[node]]] : NAN;
    return true;
}

static bool find_alone(kt_context *ctx, const kt_graph *graph, double **centrality,
                       kt_eigenvalue *leading) {
    solver s = {.ctx = ctx, .graph = graph};
    bool ok = find_centrality(&s, centrality, leading);
    free_solver(&s);
    return ok;
}

/* The components need the whole matrix in one place. */
static bool find_in_team(kt_context *ctx, const kt_graph *graph, double **centrality,
                         kt_eigenvalue *leading) {
    kt_team_share share = kt_take_whole_machine(ctx);
    kt_graph whole = *graph;
    bool ok = kt_gather_rows(ctx, graph, &whole.rows);
    if (ok && kt_leads(ctx))
        ok = find_alone(ctx, &whole, centrality, leading);
    kt_rows_free(&whole.rows);
    kt_return_to_share(ctx, share);
    return ok;
}

bool kt_centrality(kt_context *ctx, const kt_graph *graph, double **centrality,
                   kt_eigenvalue *leading) {
    *centrality = NULL;
    *leading = (kt_eigenvalue){.outcome = KT_UNCONVERGED};
    kt_stage_begin(ctx, "finding the centrality");
    bool ok = ctx->team ? find_in_team(ctx, graph, centrality, leading)
                        : find_alone(ctx, graph, centrality, leading);
    kt_stage_end(ctx);
    KT_TRY(ok);
    return kt_proceed(ctx);
}

bool kt_leading_eigenvalue(kt_context *ctx, const kt_graph *graph, kt_eigenvalue *leading) {
    solver s = {.ctx = ctx, .graph = graph};
    kt_stage_begin(ctx, "finding the largest eigenvalue");
    bool ok = solve(&s, false, leading);
    free_solver(&s);
    kt_stage_end(ctx);
    KT_TRY(ok);
    return kt_proceed(ctx);
}
