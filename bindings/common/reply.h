/* What an operation gives back: named values, and the memory that they lie in. Some lie in a result
 * of the request instead, which must then outlive them. */
#ifndef KTB_REPLY_H
#define KTB_REPLY_H

#include "value.h"

enum {
    KTB_MOST_VALUES = 64 /* more than a result can have columns */
};

/* Begin with it zeroed. */
typedef struct {
    ktb_value values[KTB_MOST_VALUES];
    size_t count;
    bool out_of_memory;
    const char *error; /* static; of a failure that is not the library's */

    /* A language takes over a handle by setting it to NULL here. */
    kt_graph *graph;
    kt_result *result;

    kt_info *info;
    kt_neighbors *neighbors;
    kt_diff_table *differences;
    kt_screen_table *screen;
    struct ktb_block *blocks;
} ktb_reply;

void ktb_reply_free(ktb_reply *reply);

/* Memory that lasts as long as the reply. NULL on failure, which the reply notes. */
void *ktb_alloc(ktb_reply *reply, size_t count, size_t size);

/* Returns the value, for the caller to give it a shape. Nodes and clusters take 31 bits, so an
 * array of uint32_t passes as KTB_INT32S; and likewise for 64. */
ktb_value *ktb_add(ktb_reply *reply, const char *name, ktb_kind kind, const void *data,
                   size_t count);
/* The same, with room of its own that the caller fills. */
void *ktb_add_new(ktb_reply *reply, const char *name, ktb_kind kind, size_t count);
void ktb_add_number(ktb_reply *reply, const char *name, double number);

#endif
