/* The options and the job, as run.json and job.json have them. */
#ifndef KT_STORE_OPTIONS_JSON_H
#define KT_STORE_OPTIONS_JSON_H

#include "store/json_fields.h"

/* Of kt_record_options and of kt_job. */
extern const kt_json_field KT_OPTION_FIELDS[];
extern const kt_json_field KT_JOB_FIELDS[];

/* What the options are that older results lack. */
extern const kt_record_options KT_OPTIONS_UNLESS_STORED;

#endif
