/* The context: threads, memory, messages, progress and the last error.
 *
 * What holds for all of libkt:
 * - A call that can fail takes a context and returns a kt_status. Any such call may give
 *   KT_ERROR_MEMORY, KT_ERROR_STOPPED or KT_ERROR_LIBRARY, and KT_ERROR_ARGUMENT for options out of
 *   their range. Its own comment lists the other failures.
 * - A pointer must not be NULL unless its comment says so. What a call is given is only borrowed:
 *   nothing keeps a pointer to it once the call has returned.
 * - No call writes over one of its inputs, or over the files of a result; that is KT_ERROR_OUTPUT.
 * - A handle or array that a call hands out is NULL after a failure.
 * - A struct that begins with `size` can grow in later releases. Fill it with its init function,
 *   passing its sizeof, and then change what you need. NULL in place of options means the defaults.
 */
#ifndef KT_CONTEXT_H
#define KT_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define KT_API extern "C" __attribute__((visibility("default")))
#else
#define KT_API __attribute__((visibility("default")))
#endif

/* Of these headers. kt_version gives that of the library. */
#define KT_VERSION "0.2.0"

typedef enum {
    KT_OK = 0,
    KT_ERROR_ARGUMENT, /* the call is wrong, whatever the data */
    KT_ERROR_INPUT,    /* a graph, weight file or result cannot be used */
    KT_ERROR_OUTPUT,   /* the output cannot be written, or is in the way */
    KT_ERROR_MEMORY,   /* an allocation failed, or a stage would pass the context's limit */
    KT_ERROR_STOPPED,  /* kt_context_stop was called */
    KT_ERROR_LIBRARY   /* a library that kt calls has failed */
} kt_status;

typedef enum {
    KT_NOTE,   /* something that kt did or chose, and that a user may want to know */
    KT_WARNING /* the answer may not be what the user meant */
} kt_severity;

typedef struct {
    const char *stage; /* such as "reading the graph" or "linking"; it is static */
    double fraction;   /* of the stage's work, 0 to 1; negative while unknown */
    double seconds;    /* since the stage began */
    bool finished;     /* true in a stage's last report; a stage that fails has none */
} kt_progress;

/* What a message tells the user to type, by its name on the command line. For `--max-iter`, only
 * `option` is set; `--weight none` adds a value; `kt-run --resume` adds a command. */
typedef struct {
    const char *command; /* such as "kt-cluster", or NULL */
    const char *option;  /* the long name without its dashes, such as "max-iter", or NULL */
    const char *value;   /* of the option, such as "none", or NULL */
} kt_term;

/* One thread at a time may use a context. Different contexts may work at once. */
typedef struct kt_context kt_context;

/* Every default is 0, false or NULL. */
typedef struct {
    size_t size;
    /* 0 takes the CPUs that the process may use, or fewer if OMP_NUM_THREADS or SLURM_CPUS_PER_TASK
     * says so. More than those CPUs is lowered, with a note. No result depends on it. */
    int threads;
    bool oversubscribe; /* keep `threads`, up to 4096, even when there are fewer CPUs */
    /* Pin the threads, the caller's too, if they fill the CPUs allowed. kt_context_free undoes it.
     */
    bool bind_threads;
    /* The bytes that the whole process may hold; 0 takes its cgroup's limit or the machine's
     * memory. */
    uint64_t memory;
    /* Both run on the thread that called the library, and may be NULL. What they are given lasts
     * until they return. A text is one line of UTF-8; progress comes about ten times a second. */
    void (*on_message)(void *user, kt_severity severity, const char *text);
    void (*on_progress)(void *user, const kt_progress *progress);
    void *user; /* passed to all three callbacks */
    /* Spells a term for the caller's users, such as max_iter for Python, in errors, warnings and
     * notes. It writes a string of at most `size` bytes, NUL included, to `text` and returns true,
     * or returns false to keep the command line's spelling, which is also what NULL does and what
     * run.json always has. It may run on several of kt's threads at once, and must not call kt. */
    bool (*spell)(void *user, const kt_term *term, char *text, size_t size);
} kt_context_options;

KT_API void kt_context_options_init(kt_context_options *options, size_t size);

/* The caller frees the context. After a failure there is no context, and so no error text: it is
 * KT_ERROR_ARGUMENT for wrong options, and KT_ERROR_LIBRARY if hwloc cannot read the machine. */
KT_API kt_status kt_context_create(const kt_context_options *options, kt_context **context);
/* Takes NULL too. Graphs and results outlive the context that made them, and work with any other.
 */
KT_API void kt_context_free(kt_context *context);

/* One line on why the last call failed, or "". It lasts until the next call with this context. */
KT_API const char *kt_context_error(const kt_context *context);
/* The number of threads that calls run on: 1 or more. */
KT_API int kt_context_threads(const kt_context *context);

/* Makes the running call, or else the next that has work to do, end soon with KT_ERROR_STOPPED. A
 * request stays until a call has ended so, and the context can then be used again. Safe in a signal
 * handler and from any thread. */
KT_API void kt_context_stop(kt_context *context);

/* Such as "0.2.0". The string is static. */
KT_API const char *kt_version(void);

#endif
