/* A bucket is a run of rows small enough to sort in cache. Private to the row builder. */
#ifndef KT_GRAPH_BUCKET_H
#define KT_GRAPH_BUCKET_H

#include "graph/rows.h"

/* A listed entry is one word: its row above, its column below, and between them a bit that says
 * that the file listed it the other way round. */
#define KT_ENTRY_MIRRORED (UINT64_C(1) << 31)

typedef struct {
    uint64_t *keys;
    double *weights;
} kt_entries;

typedef struct {
    size_t first_row, end_row;
    const uint64_t *listed; /* as in kt_row_order */
    size_t nodes;
    kt_entries home;  /* the bucket's entries in file order; overwritten */
    kt_entries spare; /* as large; receives the merged columns and weights */
    uint64_t *starts; /* from first_row; receives each row's offset in `spare` */
} kt_bucket;

/* Sorts the entries, merges repeats, and returns how many are left. */
size_t kt_bucket_merge(const kt_bucket *bucket, kt_tally *tally);

#endif
