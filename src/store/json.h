/* JSON files, and changes to a document that record a lack of memory. */
#ifndef KT_STORE_JSON_H
#define KT_STORE_JSON_H

#include "base/context.h"

#include <jansson.h>

/* Fails if `value`, fresh from Jansson, is NULL. */
bool kt_json_made(kt_context *ctx, const json_t *value);
/* Both take over their last argument. */
bool kt_json_set(kt_context *ctx, json_t *object, const char *key, json_t *value);
bool kt_json_update(kt_context *ctx, json_t *object, json_t *members);
/* A string from bytes that need not be UTF-8, such as a path; NULL gives null. */
json_t *kt_json_text(const char *text);

/* Follows a path such as "seconds.load" or "warnings.0". NULL if there is nothing there. */
json_t *kt_json_at(json_t *root, const char *path);
size_t kt_json_count(json_t *root, const char *path);
/* "" if it is no string. */
const char *kt_json_string(json_t *root, const char *path);

bool kt_json_save(kt_context *ctx, const char *path, const json_t *value);
/* The file appears whole and on disk, or not at all. */
bool kt_json_publish(kt_context *ctx, const char *folder, const char *name, const json_t *value);
bool kt_json_load(kt_context *ctx, const char *path, json_t **value);

#endif
