/* The public calls on facts that have been gathered. */
#include <kt/info.h>

#include "store/info.h"

void kt_info_free(kt_info *info) {
    kt_info_destroy(info);
}

double kt_info_number(const kt_info *info, const char *field) {
    return kt_json_number_at(info->facts, field);
}

const char *kt_info_text(const kt_info *info, const char *field) {
    return json_string_value(kt_json_at(info->facts, field));
}

const char *kt_info_json(const kt_info *info) {
    return info->text;
}
