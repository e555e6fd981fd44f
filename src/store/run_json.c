#include "store/run_json.h"

#include "base/file_names.h"
#include "store/info.h"
#include "store/json.h"
#include "store/json_fields.h"
#include "store/options_json.h"
#include "store/record_json.h"

/* A kt_run_json is a JSON object. The other name keeps Jansson out of the headers. */
static json_t *stored_json(const kt_record *record) {
    return (json_t *)record->stored;
}

void kt_run_json_free(kt_run_json *json) {
    json_decref((json_t *)json);
}

static bool fail_for_field(kt_context *ctx, const char *path, const char *field) {
    return kt_fail(
        ctx, KT_ERROR_INPUT,
        "%s: damaged: its field '%s' is missing or wrong; restore the result or run it again", path,
        field);
}

static bool is_array_name(const char *name, size_t room) {
    return *name && strlen(name) < room && !strchr(name, '/');
}

/* A reader of format 1 would take refined clusters for the tree's cut, make points without asinh,
 * and keep a stability beside other clusters. It refuses format 2. */
static size_t format_of(const kt_record *record) {
    return record->refined || record->options.cluster.asinh > 0 || record->stability.known ? 2 : 1;
}

/* The first field that does not fit the others, or NULL. Sizes and paths of arrays come from these.
 */
static const char *misfit_of(const kt_record *record) {
    if (record->format != format_of(record))
        return "format";
    if (!record->nodes || record->nodes > KT_MOST_NODES)
        return "nodes";
    if (record->edges.count > record->entries)
        return "edges";
    size_t columns = 0;
    for (const kt_part *part = record->parts; part < record->parts + record->part_count; part++) {
        if (part->first_column != columns || part->columns != part->iterations + 1 ||
            !is_array_name(part->label, KT_LABEL_SIZE))
            return "parts";
        columns += part->columns;
    }
    if (!columns || record->columns != columns)
        return "columns";
    for (size_t i = 0; i < record->extra_column_count; i++)
        if (!is_array_name(record->extra_columns[i], KT_ARRAY_NAME_SIZE))
            return "extra_columns";
    if (record->clusters > record->nodes)
        return "clusters";
    if (record->points.count > record->nodes || record->points.axes > columns + 1 ||
        (record->clusters && (!record->points.count || !record->points.axes)))
        return "points";
    if (!record->options.cluster.clusters && record->options.cluster.height < 0)
        return "options.clusters";
    return NULL;
}

/* The record takes over `json`, in which its texts lie. */
static bool read_fields(kt_context *ctx, const char *path, json_t *json, kt_record *record) {
    *record = (kt_record){.stored = (kt_run_json *)json};
    record->options = record->job.options = KT_OPTIONS_UNLESS_STORED;
    record->options.read.size = sizeof record->options.read;
    kt_json_reader reader = {.ctx = ctx, .record = record};
    if (!kt_json_read_struct(&reader, KT_RECORD_FIELDS, json, record))
        return fail_for_field(ctx, path, reader.fault);
    if (misfit_of(record))
        return fail_for_field(ctx, path, misfit_of(record));
    return true;
}

static bool check_format(kt_context *ctx, const char *path, json_t *json) {
    json_int_t format = json_integer_value(json_object_get(json, "format"));
    const char *version = json_string_value(json_object_get(json, "version"));
    if (format < 1)
        return kt_fail(ctx, KT_ERROR_INPUT, "%s: this does not describe a kt result", path);
    if (format > KT_FORMAT)
        return kt_fail(ctx, KT_ERROR_INPUT,
                       "%s: the result has format %lld, from kt %s, and kt " KT_VERSION
                       " reads only up to format %d; use a newer kt",
                       path, (long long)format, version ? version : "", KT_FORMAT);
    return true;
}

bool kt_record_load(kt_context *ctx, const char *path, kt_record *record) {
    json_t *json = kt_json_load(ctx, path);
    *record = (kt_record){.stored = (kt_run_json *)json};
    KT_TRY(json);
    KT_TRY(check_format(ctx, path, json));
    return read_fields(ctx, path, json, record);
}

bool kt_record_copy(kt_context *ctx, const kt_record *original, kt_record *record) {
    assert(original->stored);
    return read_fields(ctx, KT_RUN_FILE, json_incref(stored_json(original)), record);
}

/* A later release may add fields to this format. Laying ours over what was read keeps those. It
 * releases `fresh`, and gives NULL if memory ran out. */
static json_t *lay_over(const json_t *stored, json_t *fresh) {
    json_t *merged = json_deep_copy(stored);
    kt_json_delete_optional(KT_RECORD_FIELDS, merged); /* those of an earlier cut may be gone */
    json_object_del(fresh, "parts"); /* they never change, and a list would be replaced whole */
    if (json_object_update_recursive(merged, fresh)) {
        json_decref(merged);
        merged = NULL;
    }
    json_decref(fresh);
    return merged;
}

bool kt_record_seal(kt_context *ctx, kt_record *record) {
    record->format = format_of(record);
    json_t *json = kt_json_write_struct(KT_RECORD_FIELDS, record);
    if (record->stored)
        json = lay_over(stored_json(record), json);
    KT_TRY(kt_json_made(ctx, json));
    kt_record_free(record);
    return read_fields(ctx, KT_RUN_FILE, json, record);
}

bool kt_record_publish(kt_context *ctx, const kt_record *record, const char *folder) {
    assert(record->stored);
    return kt_json_publish(ctx, folder, KT_RUN_FILE, stored_json(record));
}

double kt_record_number(const kt_record *record, const char *field) {
    return kt_json_number_at(stored_json(record), field);
}

struct kt_info *kt_record_info(kt_context *ctx, const kt_record *record) {
    return kt_info_of_json(ctx, stored_json(record));
}

const char *kt_record_text(const kt_record *record, const char *field) {
    return json_string_value(kt_json_at(stored_json(record), field));
}

bool kt_has_run_json(const char *folder) {
    json_t *json = json_load_file(kt_path_join(folder, KT_RUN_FILE).text, 0, NULL);
    bool ours =
        json_is_integer(json_object_get(json, "format")) && json_object_get(json, "eigenvalue");
    json_decref(json);
    return ours;
}

bool kt_job_publish(kt_context *ctx, const kt_job *job, const char *folder) {
    json_t *json = kt_json_write_struct(KT_JOB_FIELDS, job);
    KT_TRY(kt_json_made(ctx, json));
    bool ok = kt_json_publish(ctx, folder, KT_JOB_FILE, json);
    json_decref(json);
    return ok;
}

bool kt_job_load(kt_context *ctx, const char *folder, kt_record *record) {
    kt_path path = kt_path_join(folder, KT_JOB_FILE);
    json_t *json = kt_json_load(ctx, path.text);
    *record = (kt_record){.stored = (kt_run_json *)json};
    KT_TRY(json);
    record->job.options = KT_OPTIONS_UNLESS_STORED;
    kt_json_reader reader = {.ctx = ctx, .record = record};
    if (!kt_json_read_struct(&reader, KT_JOB_FIELDS, json, &record->job))
        return fail_for_field(ctx, path.text, reader.fault[0] ? reader.fault : "options");
    return true;
}

bool kt_find_different_option(kt_context *ctx, const kt_record_options *a,
                              const kt_record_options *b, const char **key) {
    json_t *first = kt_json_write_struct(KT_OPTION_FIELDS, a);
    json_t *second = kt_json_write_struct(KT_OPTION_FIELDS, b);
    bool made = kt_json_made(ctx, first) && kt_json_made(ctx, second);
    *key = NULL;
    for (const kt_json_field *field = KT_OPTION_FIELDS; made && field->key && !*key; field++) {
        const json_t *ours = json_object_get(first, field->key);
        const json_t *theirs = json_object_get(second, field->key);
        if ((ours || theirs) && !json_equal(ours, theirs))
            *key = field->key;
    }
    json_decref(first);
    json_decref(second);
    return made;
}
