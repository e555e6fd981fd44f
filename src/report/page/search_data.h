/* What the page's search holds, as JSON; search.js says what each key means. */
#ifndef KT_REPORT_PAGE_SEARCH_DATA_H
#define KT_REPORT_PAGE_SEARCH_DATA_H

#include "report/page/page.h"

/* Begin with kt_search_data_of, and free it with kt_search_data_free. */
typedef struct {
    kt_page *page;
    kt_text records, details;          /* elements of JSON arrays, each with a comma after it */
    size_t kept_records, kept_details; /* their lengths when they last fitted */
} kt_search_data;

kt_search_data kt_search_data_of(kt_page *page);
void kt_search_data_free(kt_search_data *data);

/* Keeps what has been added since the last call if the page has room for it, and otherwise drops
 * that and returns false. */
bool kt_keep_if_it_fits(kt_search_data *data);

/* Between these two the caller adds its own keys to the page, each with a comma after its value.
 * `total` counts all nodes, held or not. */
void kt_begin_search_data(const kt_search_data *data, size_t total);
void kt_end_search_data(const kt_search_data *data);

/* These add a value, and a comma after it. No text can end the script that it stands in. */
void kt_add_json_text(kt_text *json, kt_span text);
/* Five digits, or null if it is not finite. */
void kt_add_json_number(kt_text *json, double value);
/* Closes an array, in place of its last comma, and adds a comma after it. */
void kt_end_json_array(kt_text *json);

#endif
