/* The serial sort is a quicksort. The parallel one is a sample sort, after Sanders and Winkel,
 * "Super Scalar Sample Sort" (2004):
 *
 *   1. A random sample is sorted, and evenly spaced records of it become the splitters. They cut
 *      the range of keys into buckets of about equal size, however the keys are distributed.
 *   2. A counting sort (base/histogram.h) copies each record into its bucket.
 *   3. Each bucket is sorted by one thread, within its cache, and copied back.
 *
 * A comparison in a sort is a coin toss to the branch predictor. So the inner loops do arithmetic
 * on its outcome instead of branching. */
#include "base/sort.h"

#include "base/hash.h"
#include "base/histogram.h"
#include "base/memory.h"
#include "base/parallel.h"

enum {
    INSERTION_LIMIT = 16,      /* up to here, insertion is faster than partitioning */
    MOST_RANKED = 32,          /* by kt_sort_few, whose time grows with the square */
    PIVOT_SAMPLE = 3,          /* the pivot is the median of this many */
    WORTH_A_TASK = 1 << 14,    /* records */
    RECORDS_PER_BUCKET = 4096, /* 64 kB, well within a core's own cache */
    MOST_BUCKETS = 1024,       /* a thread writes to all at once, and more would thrash its cache */
    SAMPLES_PER_BUCKET = 8     /* more make the buckets more equal, but are sorted by one thread */
};

_Static_assert(MOST_BUCKETS - 1 <= UINT16_MAX, "a record's bucket is kept in 16 bits");

static void insertion_sort(kt_keyed *records, size_t count) {
    for (size_t i = 1; i < count; i++) {
        kt_keyed record = records[i];
        size_t at = i;
        for (; at > 0 && kt_before(record, records[at - 1]); at--)
            records[at] = records[at - 1];
        records[at] = record;
    }
}

/* Scales a random fraction of 32 bits, which spares the division of kt_random_below. */
static size_t random_index(uint64_t *state, size_t count) {
    uint64_t fraction = kt_random(state) >> 32;
    return fraction * kt_min(count, UINT32_MAX) >> 32;
}

static kt_keyed choose_pivot(const kt_keyed *records, size_t count) {
    uint64_t state = count;
    kt_keyed sample[PIVOT_SAMPLE];
    for (size_t i = 0; i < PIVOT_SAMPLE; i++)
        sample[i] = records[random_index(&state, count)];
    insertion_sort(sample, PIVOT_SAMPLE);
    return sample[PIVOT_SAMPLE / 2];
}

typedef enum {
    BELOW_PIVOT,
    UP_TO_PIVOT
} front_records;

/* Lomuto's partition: moves the chosen records to the front, and returns their number. Every record
 * is swapped to the end of the front, and the front grows over it only if it belongs there. */
static inline size_t partition(kt_keyed *records, size_t count, kt_keyed pivot,
                               front_records chosen) {
    size_t front = 0;
    for (size_t i = 0; i < count; i++) {
        kt_keyed record = records[i];
        records[i] = records[front];
        records[front] = record;
        front += chosen == UP_TO_PIVOT ? !kt_before(pivot, record) : kt_before(record, pivot);
    }
    return front;
}

/* Recurses into the smaller side and loops on the larger, which bounds the depth by log2(count). */
void kt_sort_serially(kt_keyed *records, size_t count) {
    while (count > INSERTION_LIMIT) {
        kt_keyed pivot = choose_pivot(records, count);
        size_t front = partition(records, count, pivot, BELOW_PIVOT);
        if (front > count / 2) {
            kt_sort_serially(records + front, count - front);
            count = front;
            continue;
        }
        /* If the pivot is the lowest record, its copies are split off, and need no sorting. */
        if (front == 0)
            front = partition(records, count, pivot, UP_TO_PIVOT);
        else
            kt_sort_serially(records, front);
        records += front;
        count -= front;
    }
    insertion_sort(records, count);
}

/* Counting the records below each takes no branch. It compares only 32 bits, which vectors do well,
 * so an insertion sort follows, and mostly finds nothing to move. */
void kt_sort_few(kt_keyed *records, size_t count) {
    if (count > MOST_RANKED) {
        kt_sort_serially(records, count);
        return;
    }
    int32_t rough[MOST_RANKED] = {0}, ranks[MOST_RANKED] = {0};
    kt_keyed copy[MOST_RANKED];
    for (size_t i = 0; i < count; i++) {
        int32_t high = (int32_t)(kt_integer_of_key(records[i].key) >> 32);
        rough[i] = (high & -MOST_RANKED) | (int32_t)i; /* so that no two are equal */
        copy[i] = records[i];
    }
    for (size_t i = 0; i < count; i++)
        for (size_t other = 0; other < MOST_RANKED; other++)
            ranks[other] += rough[i] < rough[other];
    for (size_t i = 0; i < count; i++)
        records[ranks[i]] = copy[i];
    insertion_sort(records, count);
}

/* Quickselect: as above, but only the side that holds the rank is pursued. */
void kt_select_rank(kt_keyed *records, size_t count, size_t rank) {
    while (rank > 0 && rank < count) {
        if (count <= PIVOT_SAMPLE) {
            insertion_sort(records, count);
            return;
        }
        kt_keyed pivot = choose_pivot(records, count);
        size_t front = partition(records, count, pivot, BELOW_PIVOT);
        if (front > rank) {
            count = front;
            continue;
        }
        if (front == 0)
            front = kt_min(rank, partition(records, count, pivot, UP_TO_PIVOT));
        records += front;
        count -= front;
        rank -= front;
    }
}

static void sort_in_tasks(kt_context *ctx, kt_keyed *records, size_t count) {
    while (count > WORTH_A_TASK && kt_proceed(ctx)) {
        size_t front = partition(records, count, choose_pivot(records, count), BELOW_PIVOT);
        if (front == 0)
            break;
#pragma omp task
        sort_in_tasks(ctx, records, front);
        records += front;
        count -= front;
    }
    if (kt_proceed(ctx))
        kt_sort_serially(records, count);
}

bool kt_sort_in_place(kt_context *ctx, kt_keyed *records, size_t count) {
#pragma omp parallel num_threads(ctx->threads) if (count > WORTH_A_TASK)
#pragma omp single
    sort_in_tasks(ctx, records, count);
    return kt_proceed(ctx);
}

typedef struct {
    kt_context *ctx;
    kt_keyed *records;
    size_t count;
    size_t buckets;      /* a power of two */
    kt_keyed *splitters; /* by bucket: no record in it is lower. The first is not used */
    uint16_t *bucket_of; /* by record, so that it is searched for only once */
    kt_keyed *scattered; /* the records in their buckets */
    kt_histogram histogram;
} sample_sort;

static bool choose_splitters(kt_context *ctx, sample_sort *s) {
    size_t samples = s->buckets * SAMPLES_PER_BUCKET;
    kt_keyed *sample;
    KT_TRY(KT_NEW(ctx, s->splitters, s->buckets) && KT_NEW(ctx, sample, samples));
    uint64_t state = 0;
    for (size_t i = 0; i < samples; i++)
        sample[i] = s->records[kt_random_below(&state, s->count)];
    kt_sort_serially(sample, samples);
    for (size_t bucket = 0; bucket < s->buckets; bucket++)
        s->splitters[bucket] = sample[bucket * SAMPLES_PER_BUCKET];
    free(sample);
    return true;
}

/* A binary search for the last splitter that is not above the record. */
static inline size_t find_bucket(const kt_keyed *splitters, size_t buckets, kt_keyed record) {
    size_t bucket = 0;
    for (size_t step = buckets / 2; step; step /= 2)
        bucket += kt_before(record, splitters[bucket + step]) ? 0 : step;
    return bucket;
}

static void count_part(const sample_sort *s, size_t part) {
    kt_slice slice = kt_slice_of(s->count, part, s->histogram.parts);
    uint64_t counts[MOST_BUCKETS] = {0};
    for (size_t i = slice.first; i < slice.end && kt_proceed_at(s->ctx, i); i++) {
        size_t bucket = find_bucket(s->splitters, s->buckets, s->records[i]);
        s->bucket_of[i] = (uint16_t)bucket;
        counts[bucket]++;
    }
    kt_histogram_set_counts(s->histogram, part, counts);
}

static void scatter_part(const sample_sort *s, size_t part) {
    kt_slice slice = kt_slice_of(s->count, part, s->histogram.parts);
    uint64_t next[MOST_BUCKETS] = {0};
    kt_histogram_get_starts(s->histogram, part, next);
    for (size_t i = slice.first; i < slice.end && kt_proceed_at(s->ctx, i); i++)
        s->scattered[next[s->bucket_of[i]]++] = s->records[i];
}

static void sort_bucket(const sample_sort *s, size_t bucket) {
    size_t first = kt_histogram_start(s->histogram, bucket);
    size_t count = kt_histogram_start(s->histogram, bucket + 1) - first;
    kt_sort_serially(s->scattered + first, count);
    memcpy(s->records + first, s->scattered + first, count * sizeof *s->records);
}

static bool sort_in_buckets(kt_context *ctx, sample_sort *s) {
    KT_TRY(choose_splitters(ctx, s));
    KT_TRY(KT_NEW(ctx, s->scattered, s->count));
    KT_TRY(kt_histogram_create(ctx, s->buckets, &s->histogram));
    KT_TRY(KT_NEW(ctx, s->bucket_of, s->count));
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic)
    for (size_t part = 0; part < s->histogram.parts; part++)
        count_part(s, part);
    KT_TRY(kt_proceed(ctx));
    kt_histogram_sum(ctx, s->histogram);
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic)
    for (size_t part = 0; part < s->histogram.parts; part++)
        scatter_part(s, part);
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic)
    for (size_t bucket = 0; bucket < s->buckets; bucket++)
        if (kt_proceed(ctx))
            sort_bucket(s, bucket);
    return kt_proceed(ctx);
}

bool kt_sort(kt_context *ctx, kt_keyed *records, size_t count) {
    size_t buckets = 1;
    while (buckets < MOST_BUCKETS && buckets * RECORDS_PER_BUCKET < count)
        buckets *= 2;
    if (buckets == 1) {
        kt_sort_serially(records, count);
        return true;
    }
    sample_sort s = {.ctx = ctx, .records = records, .count = count, .buckets = buckets};
    bool ok = sort_in_buckets(ctx, &s);
    free(s.splitters);
    free(s.scattered);
    kt_histogram_free(&s.histogram);
    free(s.bucket_of);
    return ok;
}

/* Offers a record to a sorted list of the lowest so far, and returns the list's new length. */
static size_t keep_lowest(kt_keyed *kept, size_t count, size_t wanted, kt_keyed record) {
    if (count == wanted && !kt_before(record, kept[count - 1]))
        return count;
    kept[count] = record;
    insertion_sort(kept, count + 1);
    return kt_min(count + 1, wanted);
}

size_t kt_largest(const kt_context *ctx, const double *values, size_t count, size_t wanted,
                  kt_keyed *top) {
    assert(wanted >= 1 && wanted <= KT_MOST_LARGEST);
    size_t found = 0;
#pragma omp parallel num_threads(ctx->threads)
    {
        kt_keyed mine[KT_MOST_LARGEST + 1];
        size_t kept = 0;
#pragma omp for schedule(dynamic, kt_grain(ctx, count)) nowait
        for (size_t i = 0; i < count; i++)
            kept = keep_lowest(mine, kept, wanted, (kt_keyed){kt_key_of_real(-values[i]), i});
#pragma omp critical(kt_largest)
        for (size_t i = 0; i < kept; i++)
            found = keep_lowest(top, found, wanted, mine[i]);
    }
    return found;
}
