#include "base/address_space.h"

#include "base/memory.h"

#include <math.h>
#include <sys/mman.h>
#include <sys/resource.h>

typedef struct {
    const char *option; /* of ulimit */
    double limit, spare;
} room;

static room room_under(int resource, const char *option, const char *field) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) || limit.rlim_cur == RLIM_INFINITY)
        return (room){.option = option, .limit = INFINITY, .spare = INFINITY};
    double bytes = (double)limit.rlim_cur;
    return (room){
        .option = option, .limit = bytes, .spare = bytes - (double)kt_process_bytes(field)};
}

static room tighter_room(void) {
    room all = room_under(RLIMIT_AS, "-v", "VmSize:");
    room data = room_under(RLIMIT_DATA, "-d", "VmData:");
    return data.spare < all.spare ? data : all;
}

double kt_spare_address_space(void) {
    return tighter_room().spare;
}

bool kt_can_map(size_t bytes) {
    void *trial = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (trial == MAP_FAILED)
        return false;
    munmap(trial, bytes);
    return true;
}

bool kt_fail_for_address_space(kt_context *ctx, double bytes, const char *purpose) {
    room left = tighter_room();
    return kt_fail(ctx, KT_ERROR_MEMORY,
                   "%s needs about %s of virtual memory, but 'ulimit %s' allows %s; raise that "
                   "limit (h_vmem in Grid Engine)",
                   purpose, kt_describe_size(left.limit - left.spare + bytes).text, left.option,
                   kt_describe_size(left.limit).text);
}
