#include "store/result_arrays.h"

kt_array kt_result_trajectory_array(const kt_result *result) {
    return kt_trajectory_array(result->trajectory_store, result->record.nodes,
                               result->record.columns);
}

kt_array kt_result_degree_array(const kt_result *result) {
    return kt_array_of(result->trajectory_store, "degrees", KT_ELEMENT_UINT32, result->record.nodes,
                       0);
}

kt_array kt_result_in_degree_array(const kt_result *result) {
    return kt_array_of(result->trajectory_store, "in_degrees", KT_ELEMENT_UINT32,
                       result->record.nodes, 0);
}

kt_array kt_result_edge_count_array(const kt_result *result) {
    return kt_array_of(result->trajectory_store, "edge_counts", KT_ELEMENT_UINT32,
                       result->record.nodes, 0);
}

kt_array kt_result_edge_target_array(const kt_result *result) {
    return kt_array_along(kt_array_of(result->trajectory_store, "edge_targets", KT_ELEMENT_UINT32,
                                      result->record.edges.count, 0),
                          "edge", NULL);
}

static bool belongs_to_cut(const char *column) {
    return !strcmp(column, KT_STABILITY_COLUMN);
}

kt_array kt_result_column_array(const kt_result *result, const char *column) {
    kt_store *store = belongs_to_cut(column) ? result->cut_store : result->trajectory_store;
    return kt_array_of(store, column, KT_ELEMENT_REAL, result->record.nodes, 0);
}

/* The first part's array has the plain name, and each other's has its label after it. */
static kt_path name_in_part(const kt_result *result, size_t part, const char *name) {
    return part ? kt_path_format("%s_%s", name, result->record.parts[part].label)
                : kt_path_format("%s", name);
}

/* Parts differ in length, so each has dimensions of its own. */
static kt_array part_array(const kt_result *result, size_t part, const char *name,
                           const char *dimension, size_t rows) {
    kt_array array = kt_array_of(result->trajectory_store, name_in_part(result, part, name).text,
                                 KT_ELEMENT_REAL, rows, 0);
    return kt_array_along(array, name_in_part(result, part, dimension).text, NULL);
}

kt_array kt_result_eigenvalue_array(const kt_result *result, size_t part) {
    return part_array(result, part, "eigenvalues", "step", result->record.parts[part].iterations);
}

kt_array kt_result_norm_array(const kt_result *result, size_t part) {
    return part_array(result, part, "norms", "vector", result->record.parts[part].columns);
}

kt_array kt_result_linkage_array(const kt_result *result) {
    return kt_array_along(
        kt_array_of(result->tree_store, "linkage", KT_ELEMENT_REAL, result->record.nodes - 1, 4),
        "merge", "merge_field");
}

kt_array kt_result_point_array(const kt_result *result) {
    const kt_record_points *points = &result->record.points;
    size_t columns = kt_ceil_div(points->axes, KT_STORED_AXES_MULTIPLE) * KT_STORED_AXES_MULTIPLE;
    return kt_array_along(
        kt_array_of(result->tree_store, "points", KT_ELEMENT_REAL, points->count, columns), "point",
        "axis");
}

kt_array kt_result_point_of_array(const kt_result *result) {
    return kt_array_of(result->tree_store, "point_of", KT_ELEMENT_UINT32, result->record.nodes, 0);
}

kt_array kt_result_point_node_array(const kt_result *result) {
    return kt_array_along(kt_array_of(result->tree_store, "point_nodes", KT_ELEMENT_UINT32,
                                      result->record.points.count, 0),
                          "point", NULL);
}

kt_array kt_result_cluster_array(const kt_result *result) {
    return kt_array_of(result->cut_store, "clusters", KT_ELEMENT_UINT32, result->record.nodes, 0);
}

kt_array kt_result_cluster_stability_array(const kt_result *result) {
    return kt_array_along(kt_array_of(result->cut_store, "cluster_stability", KT_ELEMENT_REAL,
                                      result->record.clusters, 0),
                          "cluster", NULL);
}

typedef struct {
    kt_context *ctx;
    kt_store *target; /* NULL to read the arrays only */
} copier;

static bool copy(const copier *c, kt_array array) {
    return kt_array_copy(c->ctx, &array, c->target);
}

static bool copy_trajectories(const copier *c, kt_result *result) {
    const kt_record *record = &result->record;
    const kt_names *names = kt_result_load_names(c->ctx, result);
    KT_TRY(names);
    if (c->target)
        KT_TRY(kt_store_save_names(c->ctx, c->target, names));
    KT_TRY(copy(c, kt_result_trajectory_array(result)));
    KT_TRY(copy(c, kt_result_degree_array(result)));
    if (record->has_in_degrees)
        KT_TRY(copy(c, kt_result_in_degree_array(result)));
    if (record->edges.known) {
        KT_TRY(copy(c, kt_result_edge_count_array(result)));
        KT_TRY(copy(c, kt_result_edge_target_array(result)));
    }
    KT_TRY(copy(c, kt_result_column_array(result, "delta")));
    KT_TRY(copy(c, kt_result_column_array(result, "final")));
    for (size_t i = 0; i < record->extra_column_count; i++)
        if (!belongs_to_cut(record->extra_columns[i]))
            KT_TRY(copy(c, kt_result_column_array(result, record->extra_columns[i])));
    for (size_t part = 0; part < record->part_count; part++) {
        KT_TRY(copy(c, kt_result_eigenvalue_array(result, part)));
        KT_TRY(copy(c, kt_result_norm_array(result, part)));
    }
    return true;
}

static bool copy_cut(const copier *c, const kt_result *result) {
    KT_TRY(copy(c, kt_result_cluster_array(result)));
    if (!result->record.stability.known)
        return true;
    KT_TRY(copy(c, kt_result_column_array(result, KT_STABILITY_COLUMN)));
    return copy(c, kt_result_cluster_stability_array(result));
}

bool kt_result_copy_arrays(kt_context *ctx, kt_result *result, kt_extent extent, kt_store *target) {
    copier c = {.ctx = ctx, .target = target};
    KT_TRY(copy_trajectories(&c, result));
    if (extent == KT_TRAJECTORIES_ONLY || !kt_result_is_clustered(result))
        return true;
    KT_TRY(copy(&c, kt_result_linkage_array(result)));
    KT_TRY(copy(&c, kt_result_point_array(result)));
    KT_TRY(copy(&c, kt_result_point_of_array(result)));
    KT_TRY(copy(&c, kt_result_point_node_array(result)));
    return extent == KT_WITH_TREE || copy_cut(&c, result);
}
