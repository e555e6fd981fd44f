/* The facts of a result. */
#include <kt/info.h>

#include "store/result.h"
#include "store/run_json.h"

kt_status kt_result_info(kt_context *context, const kt_result *result, kt_info **info) {
    kt_enter(context);
    *info = kt_record_info(context, &result->record);
    return kt_leave(context);
}
