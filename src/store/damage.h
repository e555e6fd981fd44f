/* Whether a folder with a run.json still has all that it describes. */
#ifndef KT_STORE_DAMAGE_H
#define KT_STORE_DAMAGE_H

#include "base/files.h"

typedef enum {
    KT_WHOLE,
    KT_DAMAGED, /* a file is missing, or the store fails its checksums */
    KT_ALTERED  /* damaged too, but making it anew might undo its owner's edits to a table */
} kt_condition;

/* It reads every file. Unless the result is whole, `cause` names the first that is not. */
bool kt_inspect_result(kt_context *ctx, const char *path, kt_condition *condition, kt_path *cause);

#endif
