/* Which folders kt may write a result into, judged by what they hold. */
#ifndef KT_STORE_OWNERSHIP_H
#define KT_STORE_OWNERSHIP_H

#include <stdbool.h>

/* One whose run.json is damaged or lost is still a result. */
bool kt_holds_result(const char *folder);
/* Whether kt may replace or remove all that it would in the folder. */
bool kt_may_write_in(const char *folder);
/* Whether the staging folder still has parts of a result that was replaced. */
bool kt_holds_replaced_files(const char *staging);

/* Whether a name in a folder's listing is "." or "..", or matches one of `patterns`, which are
 * fnmatch's extended ones and end in NULL. */
bool kt_name_matches(const char *name, const char *const *patterns);

#endif
