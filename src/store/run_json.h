/* A run's record to run.json and back, and its job to job.json. No other file reads or writes them.
 */
#ifndef KT_STORE_RUN_JSON_H
#define KT_STORE_RUN_JSON_H

#include "store/record.h"

/* The newest format that this kt reads. A result has the oldest that can hold it. */
enum {
    KT_FORMAT = 2
};

/* The content of a run.json. It never changes once made, so records may share it. */
typedef struct kt_run_json kt_run_json;

/* Takes NULL too. */
void kt_run_json_free(kt_run_json *json);

/* Each fills an empty record, which the caller frees even on failure. The copy is of a sealed
 * record. */
bool kt_record_load(kt_context *ctx, const char *path, kt_record *record);
bool kt_record_copy(kt_context *ctx, const kt_record *original, kt_record *record);

/* Finishes a record. It then owns all its texts, and is just what loading its run.json would give.
 * A record that has been loaded or copied is sealed already, until it is changed. */
bool kt_record_seal(kt_context *ctx, kt_record *record);

/* These four take a sealed record. The first makes run.json appear in `folder`, whole and on disk.
 */
bool kt_record_publish(kt_context *ctx, const kt_record *record, const char *folder);
double kt_record_number(const kt_record *record, const char *field);
const char *kt_record_text(const kt_record *record, const char *field);
struct kt_info *kt_record_info(kt_context *ctx, const kt_record *record);

/* Whether `folder` has a run.json that is kt's, of any format. It sets no error. */
bool kt_has_run_json(const char *folder);

bool kt_job_publish(kt_context *ctx, const kt_job *job, const char *folder);
/* Fills only `record->job`. Free the record even on failure. */
bool kt_job_load(kt_context *ctx, const char *folder, kt_record *record);

/* Sets `*key` to the first option that differs, by its name in run.json, or to NULL. Options are
 * compared as they are stored, so that no new one can be forgotten here. */
bool kt_find_different_option(kt_context *ctx, const kt_record_options *a,
                              const kt_record_options *b, const char **key);

#endif
