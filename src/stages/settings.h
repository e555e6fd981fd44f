/* A run's options: their defaults, their checks, and how its record has them. */
#ifndef KT_STAGES_SETTINGS_H
#define KT_STAGES_SETTINGS_H

#include <kt/run.h>

#include "store/record.h"

typedef struct {
    kt_run_options run;
    kt_read_options read;       /* what run.read pointed to */
    kt_cluster_options cluster; /* the same, with nothing left unset */
} kt_settings;

extern const kt_run_options KT_RUN_DEFAULTS;
extern const kt_cluster_options KT_CLUSTER_UNSET;

/* Checks a caller's options, or NULL, and completes them with the defaults. */
bool kt_settings_import(kt_context *ctx, const kt_run_options *given, kt_settings *settings);

/* Checks a caller's options, or NULL, and lays those that are set over `options`. */
bool kt_cluster_options_merge(kt_context *ctx, const kt_cluster_options *given,
                              kt_cluster_options *options);

/* One of the first three. */
static inline kt_direction kt_direction_on(bool directed_graph, kt_direction asked) {
    if (asked != KT_BOTH_IF_DIRECTED)
        return asked;
    return directed_graph ? KT_BOTH : KT_OUT;
}

/* Sets the options of a record that describes the graph already. They borrow the caller's texts. */
bool kt_record_settings(kt_context *ctx, const kt_settings *settings, kt_record *record);

#endif
