/* Allocation that records its failure in the context, and the job's limit on memory. Release
 * everything with free(). */
#ifndef KT_BASE_MEMORY_H
#define KT_BASE_MEMORY_H

#include "base/context.h"

#include <stdlib.h>

enum {
    KT_CACHE_LINE = 64, /* what different threads write should lie this far apart */
    KT_DOUBLES_A_CACHE_LINE = KT_CACHE_LINE / sizeof(double),
    KT_HUGE_PAGE = 2 << 20 /* Linux's transparent huge page on x86-64 */
};

/* Room for `count` items of `size` bytes, aligned to a cache line. NULL means failure, even if the
 * count is 0. Large arrays get huge pages, each in the NUMA node of the thread that touches it
 * first. */
void *kt_alloc(kt_context *ctx, size_t count, size_t size) __attribute__((malloc));
/* Large arrays are cleared in parallel, which spreads them over the NUMA nodes. */
void *kt_alloc_zeroed(kt_context *ctx, size_t count, size_t size) __attribute__((malloc));

/* Makes room for `count` items in a growing array, and keeps its content, even on failure. `array`
 * is the address of the pointer to it, which starts as NULL. */
bool kt_reserve(kt_context *ctx, void *array, size_t *capacity, size_t count, size_t size);

/* Asks for huge pages for an array from kt_reserve, as kt_alloc does for its own. */
void kt_prefer_huge_pages(void *memory, size_t bytes);

char *kt_copy_string(kt_context *ctx, const char *text);

/* These set `pointer`, take the item's size from its type, and are true on success. */
#define KT_NEW(ctx, pointer, count) (((pointer) = kt_alloc(ctx, count, sizeof *(pointer))) != NULL)
#define KT_NEW_ZEROED(ctx, pointer, count)                                                         \
    (((pointer) = kt_alloc_zeroed(ctx, count, sizeof *(pointer))) != NULL)
/* Makes no call if there is room already. The last test only shows static analysers that the
 * pointer is set. */
#define KT_RESERVE(ctx, pointer, capacity, count)                                                  \
    (((pointer) && (count) <= (capacity)) ||                                                       \
     (kt_reserve(ctx, &(pointer), &(capacity), count, sizeof *(pointer)) && (pointer)))

/* Each stage calls this with its estimate before it allocates. It fails, with "PURPOSE needs about
 * ...", if `bytes` on top of what the process holds now would pass the limit. */
bool kt_require_memory(kt_context *ctx, double bytes, const char *purpose);
/* For a step that may be taken for each of a million small parts: only large amounts are checked.
 */
bool kt_require_memory_often(kt_context *ctx, double bytes, const char *purpose);
/* The bytes left under the limit, and under those of base/address_space.h; negative if the process
 * is over it. */
double kt_spare_memory(const kt_context *ctx);
/* The lesser of the cgroup's limit and the machine's memory, in bytes. */
double kt_available_memory(void);

/* Hands the system the pages of a part of an allocation that will not be read again. */
void kt_give_back(void *memory, size_t bytes);
/* Hands freed memory back to the system, between stages. */
void kt_memory_trim(void);
/* A field of /proc/self/status, such as "VmRSS:", in bytes; or 0. */
size_t kt_process_bytes(const char *name);
/* The most bytes that the process has had resident. */
size_t kt_peak_memory(void);

typedef struct {
    char text[32];
} kt_size_text;

/* Three digits and a decimal unit, such as "1.25 GB". */
kt_size_text kt_describe_size(double bytes);

#endif
