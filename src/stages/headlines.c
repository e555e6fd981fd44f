#include "stages/headlines.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

typedef struct {
    kt_context *ctx;
    kt_result *result;
    const double *z, *p, *q; /* by node; NULL without a test against chance */
} source;

/* A failure shows in the context. */
static const char *keep_name(const source *s, size_t node) {
    char spare[KT_NUMBER_SIZE];
    return kt_record_keep(s->ctx, &s->result->record, kt_name_of(&s->result->names, node, spare));
}

/* `values` may be NULL. */
static kt_optional_real element_of(const double *values, size_t i) {
    return kt_unless_nan(values ? values[i] : NAN);
}

/* Lists the nodes with the largest values above `floor`, and returns their number. */
static size_t list_nodes(const source *s, const double *values, double floor,
                         kt_node_headline *headlines) {
    const kt_result *result = s->result;
    kt_keyed top[KT_HEADLINES + 1];
    size_t found = kt_largest(s->ctx, values, result->record.nodes, KT_HEADLINES, top), count = 0;
    for (; count < found && values[top[count].value] > floor; count++) {
        size_t node = top[count].value;
        headlines[count] =
            (kt_node_headline){.node = keep_name(s, node),
                               .delta = result->delta[node],
                               .cluster = result->clusters ? result->clusters[node] : 0,
                               .z = element_of(s->z, node),
                               .p = element_of(s->p, node),
                               .q = element_of(s->q, node)};
    }
    return count;
}

static bool list_nodes_above_chance(source *s) {
    kt_record *record = &s->result->record;
    s->z = kt_result_load_values(s->ctx, s->result, "delta_z");
    s->p = kt_result_load_values(s->ctx, s->result, "delta_p");
    s->q = kt_result_load_values(s->ctx, s->result, "delta_q");
    KT_TRY(s->z && s->p && s->q);
    double *numbers; /* z, with no NaN */
    KT_TRY(KT_NEW(s->ctx, numbers, record->nodes));
    for (size_t node = 0; node < record->nodes; node++)
        numbers[node] = fmax(s->z[node], 0);
    record->top_z_count = list_nodes(s, numbers, 0, record->top_z);
    free(numbers);
    return true;
}

static void list_clusters(const source *s) {
    kt_record *record = &s->result->record;
    const kt_cluster_table *table = &s->result->cluster_table;
    assert(table->count == record->clusters);
    record->largest_cluster_count = kt_min(KT_HEADLINES, table->count);
    for (size_t i = 0; i < record->largest_cluster_count; i++)
        record->largest_clusters[i] =
            (kt_cluster_headline){.size = table->sizes[i],
                                  .diameter = table->diameters[i],
                                  .exemplar = keep_name(s, table->exemplars[i]),
                                  .mean_delta = table->mean_delta[i],
                                  .mean_in_degree = element_of(table->mean_in_degrees, i),
                                  .mean_out_degree = element_of(table->mean_out_degrees, i),
                                  .stability = element_of(table->stability, i)};
}

bool kt_record_headlines(kt_context *ctx, kt_result *result) {
    kt_record *record = &result->record;
    source s = {.ctx = ctx, .result = result};
    KT_TRY(kt_result_load_names(ctx, result));
    KT_TRY(kt_result_load_values(ctx, result, "delta"));
    if (record->significant_nodes.known)
        KT_TRY(list_nodes_above_chance(&s));
    record->top_delta_count = list_nodes(&s, result->delta, -INFINITY, record->top_delta);
    list_clusters(&s);
    return kt_proceed(ctx);
}
