/* As it is loaded, before main, OpenBLAS maps 128 MiB for each CPU. If that fails it tries again
 * for ever. It heeds only the environment, which cannot be changed so early. So under a limit the
 * command starts itself again with one thread for OpenBLAS, which is all that kt gives it, and then
 * puts the user's setting back. */
#include "ulimit.h"

#include "options.h"

#include <limits.h>
#include <malloc.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define THREADS "OMP_NUM_THREADS"
#define SAVED_THREADS "KT_SAVED_" THREADS

enum {
    LEAST_ROOM = 144 << 20, /* one buffer, and what the other libraries take as they start */
    USUAL_STACK = 8 << 20,
    BYTES_AN_ARENA = 1 << 30 /* each of malloc's reserves 64 MiB */
};

static rlim_t limit_of(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) ? RLIM_INFINITY : limit.rlim_cur;
}

static rlim_t tighter_limit(void) {
    rlim_t all = limit_of(RLIMIT_AS), data = limit_of(RLIMIT_DATA);
    return data < all ? data : all;
}

static void require_room(const char *command) {
    void *trial =
        mmap(NULL, LEAST_ROOM, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (trial != MAP_FAILED) {
        munmap(trial, LEAST_ROOM);
        return;
    }
    const char *slash = strrchr(command, '/');
    dprintf(
        STDERR_FILENO,
        "%s: error: the %llu MB of virtual memory that ulimit allows are too few to start; raise "
        "that limit (h_vmem in Grid Engine) to 1 GB or more\n",
        slash ? slash + 1 : command, (unsigned long long)tighter_limit() / 1000000);
    _exit(CLI_FAILED_JOB);
}

/* NULL if it is not set. */
static const char *value_in(char **environment, const char *name) {
    size_t length = strlen(name);
    for (; *environment; environment++)
        if (!strncmp(*environment, name, length) && (*environment)[length] == '=')
            return *environment + length + 1;
    return NULL;
}

/* If this returns, the command goes on as it is. */
static void start_again(char **argv, char **environment) {
    char program[PATH_MAX] = "", saved[64];
    const char *threads = value_in(environment, THREADS);
    snprintf(saved, sizeof saved, SAVED_THREADS "=%s", threads ? threads : "");
    char *added[] = {saved, THREADS "=1", "OPENBLAS_NUM_THREADS=1"};
    size_t count = sizeof added / sizeof *added, inherited = 0;
    while (environment[inherited])
        inherited++;
    char **changed = calloc(count + inherited + 1, sizeof *changed);
    if (changed && readlink("/proc/self/exe", program, sizeof program - 1) > 0) {
        memcpy(changed, added, sizeof added);
        for (; *environment; environment++)
            if (strncmp(*environment, THREADS "=", sizeof THREADS) != 0)
                changed[count++] = *environment;
        execve(program, argv, changed);
    }
    free(changed);
}

static void before_libraries(int argc, char **argv, char **environment) {
    if (argc < 1 || tighter_limit() == RLIM_INFINITY)
        return;
    require_room(argv[0]);
    if (!value_in(environment, SAVED_THREADS))
        start_again(argv, environment);
}

/* The loader calls what is in this section before it starts any library. */
__attribute__((section(".preinit_array"),
               used)) static void (*const hook)(int, char **, char **) = before_libraries;

/* A thread's stack is as large as `ulimit -s`, which Grid Engine sets to the whole limit. */
static void shrink_stacks(void) {
    pthread_attr_t defaults;
    if (pthread_attr_init(&defaults))
        return;
    if (!pthread_attr_setstacksize(&defaults, USUAL_STACK))
        pthread_setattr_default_np(&defaults);
    pthread_attr_destroy(&defaults);
}

void cli_adapt_to_limits(void) {
    const char *saved = getenv(SAVED_THREADS);
    if (!saved)
        return;
    if (saved[0])
        setenv(THREADS, saved, 1);
    else
        unsetenv(THREADS);
    unsetenv(SAVED_THREADS);
    shrink_stacks();
    rlim_t arenas = 1 + tighter_limit() / BYTES_AN_ARENA;
    mallopt(M_ARENA_MAX, arenas < INT_MAX ? (int)arenas : INT_MAX);
}
