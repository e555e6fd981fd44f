#include "base/memory.h"

#include "base/address_space.h"
#include "base/cgroup.h"
#include "base/spelling.h"

#include <malloc.h>
#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    LEAST_CAPACITY = 16, /* spares a growing array its first few moves */
    KIBIBYTE = 1024      /* the kernel's "kB" */
};

/* No machine has more, and it leaves room to round up to an alignment without overflow. */
static const size_t MOST_BYTES = PTRDIFF_MAX / 2;

static void *out_of_memory(kt_context *ctx, size_t count, size_t size) {
    kt_set_error(ctx, KT_ERROR_MEMORY, "out of memory: could not get %s more%s%s",
                 kt_describe_size((double)count * (double)size).text, ctx->stage ? " while " : "",
                 ctx->stage ? ctx->stage : "");
    return NULL;
}

void *kt_alloc(kt_context *ctx, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > MOST_BYTES)
        return out_of_memory(ctx, count, size);
    bool huge = bytes >= KT_HUGE_PAGE;
    void *memory;
    if (posix_memalign(&memory, huge ? KT_HUGE_PAGE : KT_CACHE_LINE, kt_max(bytes, 1)))
        return out_of_memory(ctx, count, size);
    if (huge)
        madvise(memory, bytes, MADV_HUGEPAGE);
    return memory;
}

void *kt_alloc_zeroed(kt_context *ctx, size_t count, size_t size) {
    char *memory = kt_alloc(ctx, count, size);
    if (!memory)
        return NULL;
    size_t bytes = count * size;
    if (bytes <= KT_HUGE_PAGE || omp_in_parallel())
        return memset(memory, 0, bytes);
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (size_t at = 0; at < bytes; at += KT_HUGE_PAGE)
        memset(memory + at, 0, kt_min(KT_HUGE_PAGE, bytes - at));
    return memory;
}

bool kt_reserve(kt_context *ctx, void *array, size_t *capacity, size_t count, size_t size) {
    void *old;
    memcpy(&old, array, sizeof old); /* a T ** may not be read as a void ** */
    if (old && count <= *capacity)
        return true;
    size_t room = kt_max(kt_max(count, LEAST_CAPACITY), *capacity + *capacity / 2);
    void *grown = room <= PTRDIFF_MAX / size ? realloc(old, room * size) : NULL;
    if (!grown) {
        out_of_memory(ctx, room, size);
        return false;
    }
    memcpy(array, &grown, sizeof grown);
    *capacity = room;
    return true;
}

/* The advice covers whole pages. On only a part of the array it would split its mapping, which
 * could then no longer grow without a copy. */
void kt_prefer_huge_pages(void *memory, size_t bytes) {
    size_t before = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
    if (bytes >= KT_HUGE_PAGE)
        madvise((char *)memory - before, before + malloc_usable_size(memory), MADV_HUGEPAGE);
}

char *kt_copy_string(kt_context *ctx, const char *text) {
    size_t size = strlen(text) + 1;
    char *copy = kt_alloc(ctx, size, 1);
    return copy ? memcpy(copy, text, size) : NULL;
}

void kt_give_back(void *memory, size_t bytes) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t skipped = (page - (uintptr_t)memory % page) % page;
    if (bytes >= skipped + page)
        madvise((char *)memory + skipped, (bytes - skipped) / page * page, MADV_DONTNEED);
}

static void trim(void) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

/* In a program that has replaced malloc, the first trim sets up glibc's own, which is not safe in
 * two threads at once. */
void kt_memory_trim(void) {
    static pthread_once_t first = PTHREAD_ONCE_INIT;
    pthread_once(&first, trim);
    trim();
}

size_t kt_process_bytes(const char *name) {
    FILE *status = fopen("/proc/self/status", "re");
    if (!status)
        return 0;
    size_t kibibytes = 0;
    char line[256];
    while (!kibibytes && fgets(line, sizeof line, status))
        if (!strncmp(line, name, strlen(name)))
            kibibytes = strtoull(line + strlen(name), NULL, 10);
    fclose(status);
    return kibibytes * KIBIBYTE;
}

size_t kt_peak_memory(void) {
    size_t bytes = kt_process_bytes("VmHWM:");
    if (bytes)
        return bytes;
    /* getrusage also counts what the parent held before exec, so it is the second choice. */
    struct rusage usage;
    if (getrusage(RUSAGE_SELF, &usage))
        return 0;
    return (size_t)usage.ru_maxrss * KIBIBYTE;
}

double kt_available_memory(void) {
    double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return fmin(kt_cgroup_memory(""), installed);
}

static double spare_resident_memory(const kt_context *ctx) {
    return ctx->memory_limit - (double)kt_process_bytes("VmRSS:");
}

double kt_spare_memory(const kt_context *ctx) {
    return fmin(spare_resident_memory(ctx), kt_spare_address_space());
}

bool kt_require_memory(kt_context *ctx, double bytes, const char *purpose) {
    if (bytes <= kt_spare_memory(ctx))
        return true;
    kt_memory_trim();
    double missing = bytes - spare_resident_memory(ctx);
    if (missing <= 0)
        return bytes <= kt_spare_address_space() || kt_fail_for_address_space(ctx, bytes, purpose);
    /* Users pass the figure back as the limit, so it must still be enough once it is rounded. */
    const double rounding_margin = 1.01;
    kt_size_text needed = kt_describe_size(rounding_margin * (ctx->memory_limit + missing));
    return kt_fail(ctx, KT_ERROR_MEMORY, "%s needs about %s of memory, but the limit is %s; %s",
                   purpose, needed.text, kt_describe_size(ctx->memory_limit).text,
                   ctx->options.memory ? kt_spell(ctx, "raise `--memory`").text
                                       : "give the job more");
}

bool kt_require_memory_often(kt_context *ctx, double bytes, const char *purpose) {
    return bytes < KT_HUGE_PAGE || kt_require_memory(ctx, bytes, purpose);
}

kt_size_text kt_describe_size(double bytes) {
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
    const double rounds_to_1000 = 999.5;
    double amount = bytes;
    size_t unit = 0;
    while (amount >= rounds_to_1000 && unit + 1 < KT_COUNT_OF(units)) {
        amount /= 1000;
        unit++;
    }
    kt_size_text size;
    snprintf(size.text, sizeof size.text, "%.3g %s", amount, units[unit]);
    return size;
}
