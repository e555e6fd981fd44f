/* A store in memory. Each array is one block, uncompressed and without padding. */
#ifndef KT_STORE_MEMORY_STORE_H
#define KT_STORE_MEMORY_STORE_H

#include "store/store.h"

/* What stands for a path in messages. */
#define KT_IN_MEMORY "a result in memory"

/* NULL on failure. */
kt_store *kt_memory_store_create(kt_context *ctx);

#endif
