/* The page of a result. view/view.h gathers what it shows, and sections/ writes its parts. */
#ifndef KT_REPORT_RESULT_PAGE_H
#define KT_REPORT_RESULT_PAGE_H

#include <kt/report.h>

/* Does the work of kt_report, given complete options and a path that is not NULL. */
bool kt_write_report(kt_context *ctx, kt_result *result, const kt_report_options *options,
                     const char *path);

#endif
