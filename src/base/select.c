#include "base/select.h"

#include "base/sort.h"

size_t kt_select(const kt_context *ctx, const bool *flags, size_t count, uint32_t *chosen) {
    enum {
        MOST_PARTS = 256,
        PART_TARGET = 8192,
        WORTH_THREADS = 1 << 16
    };
    size_t parts = kt_min(MOST_PARTS, count / PART_TARGET + 1);
    uint64_t starts[MOST_PARTS];
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic) if (count > WORTH_THREADS)
    for (size_t part = 0; part < parts; part++) {
        uint64_t set = 0;
        for (size_t i = count * part / parts, end = count * (part + 1) / parts; i < end; i++)
            set += flags[i];
        starts[part] = set;
    }
    size_t total = kt_prefix_sum(ctx, starts, parts);
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic) if (count > WORTH_THREADS)
    for (size_t part = 0; part < parts; part++) {
        size_t at = starts[part], end = part + 1 < parts ? starts[part + 1] : total;
        for (size_t i = count * part / parts; at < end; i++) {
            chosen[at] = (uint32_t)i;
            at += flags[i];
        }
    }
    return total;
}
