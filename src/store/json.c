#include "store/json.h"

#include "base/memory.h"
#include "base/output.h"
#include "base/sync.h"
#include "base/utf8.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

bool kt_json_made(kt_context *ctx, const json_t *value) {
    return value || kt_fail(ctx, KT_ERROR_MEMORY, "out of memory for a JSON value");
}

bool kt_json_set(kt_context *ctx, json_t *object, const char *key, json_t *value) {
    return !json_object_set_new(object, key, value) || kt_json_made(ctx, NULL);
}

bool kt_json_update(kt_context *ctx, json_t *object, json_t *members) {
    return !json_object_update_new(object, members) || kt_json_made(ctx, NULL);
}

json_t *kt_json_text(const char *text) {
    if (!text || kt_utf8_valid(text, strlen(text)))
        return text ? json_string(text) : json_null();
    kt_path printable = kt_path_format("%s", text);
    kt_utf8_make_printable(printable.text);
    return json_string(printable.text);
}

json_t *kt_json_at(json_t *root, const char *path) {
    while (root && *path) {
        char key[64];
        size_t length = strcspn(path, ".");
        snprintf(key, sizeof key, "%.*s", (int)length, path);
        root = json_is_array(root) ? json_array_get(root, strtoul(key, NULL, 10))
                                   : json_object_get(root, key);
        path += length + (path[length] == '.');
    }
    return root;
}

size_t kt_json_count(json_t *root, const char *path) {
    json_int_t count = json_integer_value(kt_json_at(root, path));
    return count > 0 ? (size_t)count : 0;
}

const char *kt_json_string(json_t *root, const char *path) {
    const char *text = json_string_value(kt_json_at(root, path));
    return text ? text : "";
}

static int add_to_text(const char *bytes, size_t size, void *text) {
    kt_text_add(text, bytes, size);
    return 0;
}

bool kt_json_save(kt_context *ctx, const char *path, const json_t *value) {
    kt_text text = {ctx};
    bool ok = kt_json_made(
        ctx, json_dump_callback(value, add_to_text, &text, JSON_INDENT(2)) ? NULL : value);
    kt_text_add(&text, "\n", 1);
    ok = ok && ctx->status == KT_OK && kt_write_file(ctx, path, text.bytes, text.length);
    free(text.bytes);
    return ok;
}

bool kt_json_publish(kt_context *ctx, const char *folder, const char *name, const json_t *value) {
    kt_path draft = kt_path_format("%s/%s.draft", folder, name);
    return kt_json_save(ctx, draft.text, value) && kt_sync(ctx, draft.text) &&
           kt_move(ctx, draft.text, kt_path_join(folder, name).text) && kt_sync(ctx, folder);
}

bool kt_json_load(kt_context *ctx, const char *path, json_t **value) {
    FILE *file = fopen(path, "re");
    if (!file)
        return kt_fail_system(ctx, KT_ERROR_INPUT, path, "open it");
    json_error_t error;
    errno = 0;
    *value = json_loadf(file, JSON_REJECT_DUPLICATES, &error);
    bool starved =
        errno == ENOMEM; /* Jansson takes that for bad syntax, or parses on without a part */
    fclose(file);
    if (starved) {
        json_decref(*value);
        *value = NULL;
        return kt_json_made(ctx, NULL);
    }
    return *value ||
           kt_fail(ctx, KT_ERROR_INPUT, "%s:%d: damaged: %s; restore the result or run it again",
                   path, error.line, error.text);
}
