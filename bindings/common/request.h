/* From named arguments to the library's option structs. The names are the commands' long options,
 * with _ for -. Those that begin with a dot come from the package itself, and not from its user. */
#ifndef KTB_REQUEST_H
#define KTB_REQUEST_H

#include "value.h"

/* The sets of options that an operation may take. */
enum {
    KTB_READING = 1 << 0,
    KTB_STOPPING = 1 << 1, /* when the iteration ends */
    KTB_RUNNING = 1 << 2,
    KTB_CLUSTERING = 1 << 3,
    KTB_SAVING = 1 << 4,
    KTB_REPORTING = 1 << 5,
    KTB_CORRELATING = 1 << 6,
    KTB_SCREENING = 1 << 7,
    KTB_COMPARING = 1 << 8,
    KTB_ANY = 1 << 9
};

/* It borrows the arguments' data, and points into itself, so it must not be moved. */
typedef struct {
    kt_graph *graph;
    kt_result *result, *other;
    const char *path, *output;
    const int32_t *rows; /* nodes, ascending; NULL for all */
    size_t row_count;
    bool effects;

    kt_context_options context;
    kt_graph_arrays arrays;
    size_t row_entries, weight_count, name_count,
        side_count;           /* the lengths of those arrays, as given */
    const double *row_starts; /* see entries.h; doubles, since R has no integers of 64 bits */
    size_t row_start_count;
    kt_table_head table;
    size_t title_count, cell_count;
    kt_read_options read;
    kt_cluster_options cluster;
    kt_run_options run;
    kt_save_options save;
    kt_report_options report;
    kt_corr_options corr;
    kt_screen_options screen;
    const int32_t *set_sizes; /* in place of the starts, for the same reason */
    size_t set_size_count, set_member_count;
    kt_compare_options compare;
} ktb_request;

typedef enum {
    KTB_UNDERSTOOD,
    KTB_UNKNOWN_NAME,
    KTB_WRONG_VALUE
} ktb_verdict;

/* `error` has room for KTB_MESSAGE_SIZE bytes. */
ktb_verdict ktb_parse(const ktb_value *arguments, size_t count, unsigned sets, ktb_request *request,
                      char *error);

#endif
