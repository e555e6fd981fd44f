#include "base/thread_limits.h"

#include "base/address_space.h"
#include "base/ascii.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static const double SHARE_OF_STACKS = 0.25; /* of the virtual memory that is left */

static double stack_bytes(void) {
    static const char units[] = "bkmg";
    const char *given = getenv("OMP_STACKSIZE");
    char *unit = NULL;
    double amount = given ? (double)strtoul(given, &unit, 10) : 0;
    if (unit && amount > 0) {
        unit += strspn(unit, " ");
        const char *known = *unit ? strchr(units, kt_lower(*unit)) : NULL;
        return amount * pow(1024, known ? (double)(known - units) : 1);
    }
    size_t size = 0;
    pthread_attr_t defaults;
    if (!pthread_attr_init(&defaults)) {
        pthread_attr_getstacksize(&defaults, &size);
        pthread_attr_destroy(&defaults);
    }
    return (double)size;
}

static void *wait_at(void *gate) {
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

/* Starts that many more threads, all alive at once, and returns how many it got. */
static int try_threads(int count) {
    pthread_t *threads = calloc((size_t)count + 1, sizeof *threads);
    if (!threads) /* the next allocation will say so */
        return count;
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&gate);
    int started = 0;
    while (started < count && !pthread_create(&threads[started], NULL, wait_at, &gate))
        started++;
    pthread_mutex_unlock(&gate);
    for (int i = 0; i < started; i++)
        pthread_join(threads[i], NULL);
    free(threads);
    return started;
}

int kt_threads_that_fit(int wanted) {
    double stacks = SHARE_OF_STACKS * kt_spare_address_space() / fmax(1, stack_bytes());
    int more = (int)fmax(0, fmin(wanted - 1, stacks));
    if (!more)
        return 1;
    /* One of them is for the helper that takes the checksum, or syncs the result. */
    int started = try_threads(more + 1);
    return started > 1 ? started : 1;
}
