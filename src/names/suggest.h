/* The error for an unknown node, with the names that the user may have meant. */
#ifndef KT_NAMES_SUGGEST_H
#define KT_NAMES_SUGGEST_H

#include "names/names.h"

/* Records "WHERE: there is no node 'NAME'; " and advice. `where` is usually a path. */
void kt_names_reject(kt_context *ctx, const kt_names *names, kt_span name, const char *where);
/* Finds the node of that name, or rejects the name. It indexes the names if need be. */
bool kt_names_locate(kt_context *ctx, kt_names *names, const char *name, const char *where,
                     uint32_t *node);
/* The same for a list that was split at its commas, which may have parted a name such as "Lee,
 * Ann". `nodes` has room for `count`, and `*found` may be less. */
bool kt_names_locate_list(kt_context *ctx, kt_names *names, const char *const *items, size_t count,
                          const char *where, uint32_t *nodes, size_t *found);

#endif
