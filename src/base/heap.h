/* Binary heaps of records, with the lowest first. */
#ifndef KT_BASE_HEAP_H
#define KT_BASE_HEAP_H

#include "base/sort.h"

/* Adds a record to a heap of `count`, which has room for it. */
static inline void kt_heap_push(kt_keyed *heap, size_t count, kt_keyed record) {
    size_t at = count;
    for (; at > 0 && kt_before(record, heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = record;
}

/* Drops the first of a heap of `count`, and adds a record. */
static inline void kt_heap_replace_first(kt_keyed *heap, size_t count, kt_keyed record) {
    size_t at = 0;
    while (2 * at + 1 < count) {
        size_t child = 2 * at + 1;
        /* A branch on which child is lower could not be predicted. */
        child += child + 1 < count && kt_before(heap[child + 1], heap[child]);
        if (!kt_before(heap[child], record))
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = record;
}

#endif
