/* Sets one option from one value. */
#ifndef KTB_CONVERT_H
#define KTB_CONVERT_H

#include "options.h"

/* False if the option takes no such value. */
bool ktb_convert(const ktb_option *option, const ktb_value *value, ktb_request *request);
/* What it takes, to follow "must be". */
void ktb_describe_values(const ktb_option *option, char *text, size_t size);

#endif
