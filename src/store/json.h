/* JSON files, by Jansson. Only store/ sees JSON: run.json, job.json, Zarr's metadata and kt-info's
 * facts. */
#ifndef KT_STORE_JSON_H
#define KT_STORE_JSON_H

#include "base/context.h"

#include <jansson.h>

/* Fails for lack of memory if `value`, fresh from Jansson, is NULL. */
bool kt_json_made(kt_context *ctx, const json_t *value);
/* A string from bytes that need not be UTF-8, such as a path; NULL gives null. */
json_t *kt_json_text(const char *text);

/* Follows a path such as "seconds.load" or "warnings.0". NULL if there is nothing there. */
json_t *kt_json_at(json_t *root, const char *path);
/* A Boolean is 0 or 1, and anything else that is no number is NaN. */
double kt_json_number_at(json_t *root, const char *path);

/* Indented, and with a last newline. The caller frees it. NULL on failure. */
char *kt_json_dump(kt_context *ctx, const json_t *value);
bool kt_json_save(kt_context *ctx, const char *path, const json_t *value);
/* The file appears whole and on disk, or not at all. */
bool kt_json_publish(kt_context *ctx, const char *folder, const char *name, const json_t *value);
/* The caller releases the value. NULL on failure. */
json_t *kt_json_load(kt_context *ctx, const char *path);

#endif
