/* A screen from its options to its table. In a team every rank has the whole graph and calls all of
 * these, and each follows a share of the perturbations. */
#ifndef KT_SCREEN_SCREENING_H
#define KT_SCREEN_SCREENING_H

#include "screen/effects.h"

typedef struct {
    kt_context *ctx;
    kt_graph *graph;
    kt_screen_options options;
    kt_spread spread;
    kt_perturbations perturbations;
    kt_screen_table *table;
} kt_screening;

extern const kt_screen_options KT_SCREEN_DEFAULTS;

/* Checks a caller's options, or NULL, and guards the inputs. It does no work, so that a wrong
 * output can be refused next. End the screening even on failure. */
bool kt_screening_begin(kt_context *ctx, kt_graph *graph, const kt_screen_options *options,
                        kt_screening *screening);
/* Finds the perturbations, and fills what the table says of them. */
bool kt_screening_prepare(kt_screening *screening);
/* Fills the rest of the table, but for the effects. They go to the sink, unless that is NULL. */
bool kt_screening_run(kt_screening *screening, const kt_effect_sink *sink);
/* Frees all, but hands over the table if the call has not failed and `table` is not NULL. */
void kt_screening_end(kt_screening *screening, kt_screen_table **table);

/* For a sink's `top`. */
static inline size_t kt_screening_top(const kt_screening *screening) {
    size_t nodes = screening->graph->nodes;
    return screening->options.top ? kt_min(screening->options.top, nodes) : nodes;
}

/* Takes NULL too. */
void kt_screen_table_destroy(kt_screen_table *table);

#endif
