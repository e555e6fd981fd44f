/* A store in memory. Each array is one block, uncompressed and without padding. */
#ifndef KT_STORE_MEMORY_STORE_H
#define KT_STORE_MEMORY_STORE_H

#include "store/store.h"

/* What stands for a path in messages. */
#define KT_IN_MEMORY "<memory>"

/* NULL on failure. */
kt_store *kt_memory_store_create(kt_context *ctx);
/* Where an array's values lie: row after row, or column after column if it is chunked by column.
 * NULL if its store is of another kind. */
const void *kt_held_values(const kt_array *array);

#endif
