#include "store/json.h"

#include "base/files.h"
#include "base/sync.h"
#include "base/text.h"
#include "base/utf8.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

bool kt_json_made(kt_context *ctx, const json_t *value) {
    if (!value)
        return kt_fail(ctx, KT_ERROR_MEMORY, "out of memory for a JSON value");
    return true;
}

json_t *kt_json_text(const char *text) {
    if (!text)
        return json_null();
    if (kt_utf8_valid(text, strlen(text)))
        return json_string(text);
    kt_path printable = kt_path_format("%s", text);
    kt_utf8_make_printable(printable.text);
    return json_string(printable.text);
}

static json_t *item_at(json_t *array, const char *index) {
    if (!*index || index[strspn(index, "0123456789")])
        return NULL;
    return json_array_get(array, strtoul(index, NULL, 10));
}

json_t *kt_json_at(json_t *root, const char *path) {
    while (root && *path) {
        char key[64];
        size_t length = strcspn(path, ".");
        snprintf(key, sizeof key, "%.*s", (int)length, path);
        if (json_is_array(root))
            root = item_at(root, key);
        else
            root = json_object_get(root, key);
        path += length;
        if (*path == '.')
            path++;
    }
    return root;
}

double kt_json_number_at(json_t *root, const char *path) {
    const json_t *value = kt_json_at(root, path);
    if (json_is_boolean(value))
        return json_is_true(value) ? 1 : 0;
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static int add_to_text(const char *bytes, size_t size, void *text) {
    kt_text_add(text, bytes, size);
    return 0;
}

char *kt_json_dump(kt_context *ctx, const json_t *value) {
    kt_text text = {.ctx = ctx};
    if (json_dump_callback(value, add_to_text, &text, JSON_INDENT(2)))
        kt_json_made(ctx, NULL);
    kt_text_add(&text, "\n", sizeof "\n");
    if (ctx->status == KT_OK)
        return text.bytes;
    free(text.bytes);
    return NULL;
}

bool kt_json_save(kt_context *ctx, const char *path, const json_t *value) {
    char *text = kt_json_dump(ctx, value);
    KT_TRY(text);
    bool ok = kt_write_file(ctx, path, text, strlen(text));
    free(text);
    return ok;
}

bool kt_json_publish(kt_context *ctx, const char *folder, const char *name, const json_t *value) {
    kt_path draft = kt_path_format("%s/%s.draft", folder, name);
    KT_TRY(kt_json_save(ctx, draft.text, value));
    KT_TRY(kt_sync(ctx, draft.text));
    KT_TRY(kt_move(ctx, draft.text, kt_path_join(folder, name).text));
    return kt_sync(ctx, folder);
}

json_t *kt_json_load(kt_context *ctx, const char *path) {
    FILE *file = fopen(path, "re");
    if (!file) {
        kt_set_system_error(ctx, KT_ERROR_INPUT, path, "open it");
        return NULL;
    }
    json_error_t error;
    errno = 0;
    json_t *value = json_loadf(file, JSON_REJECT_DUPLICATES, &error);
    /* Jansson takes a failed allocation for bad syntax, or parses on without that part. */
    bool out_of_memory = errno == ENOMEM;
    fclose(file);
    if (out_of_memory) {
        json_decref(value);
        kt_json_made(ctx, NULL);
        return NULL;
    }
    if (!value)
        kt_set_error(ctx, KT_ERROR_INPUT, "%s:%d: damaged: %s; restore the result or run it again",
                     path, error.line, error.text);
    return value;
}
