#include "reply.h"

#include <assert.h>
#include <stdlib.h>

struct ktb_block {
    struct ktb_block *next;
    max_align_t room[];
};

void ktb_reply_free(ktb_reply *reply) {
    kt_graph_free(reply->graph);
    kt_result_close(reply->result);
    kt_info_free(reply->info);
    kt_neighbors_free(reply->neighbors);
    kt_diff_table_free(reply->differences);
    kt_screen_table_free(reply->screen);
    while (reply->blocks) {
        struct ktb_block *block = reply->blocks;
        reply->blocks = block->next;
        free(block);
    }
}

void *ktb_alloc(ktb_reply *reply, size_t count, size_t size) {
    struct ktb_block *block = malloc(sizeof *block + count * size);
    reply->out_of_memory |= !block;
    if (!block)
        return NULL;
    block->next = reply->blocks;
    reply->blocks = block;
    return block->room;
}

ktb_value *ktb_add(ktb_reply *reply, const char *name, ktb_kind kind, const void *data,
                   size_t count) {
    assert(reply->count < KTB_MOST_VALUES);
    ktb_value *value = &reply->values[reply->count++];
    *value = (ktb_value){.name = name, .kind = kind, .data = data, .count = count};
    return value;
}

void *ktb_add_new(ktb_reply *reply, const char *name, ktb_kind kind, size_t count) {
    void *data = ktb_alloc(reply, count, kind == KTB_INT32S ? sizeof(int32_t) : sizeof(int64_t));
    ktb_add(reply, name, kind, data, count);
    return data;
}

void ktb_add_number(ktb_reply *reply, const char *name, double number) {
    double *copy = ktb_add_new(reply, name, KTB_REALS, 1);
    if (copy)
        *copy = number;
}
