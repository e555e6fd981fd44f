/* One operation, on a thread of its own. This is all that Python's and R's own C code uses.
 *
 * The language's thread stays free to take Ctrl-C and to show progress, and the library never calls
 * into an interpreter. OpenMP's threads belong to the call's thread, so they end with it, and are
 * not those of another library in the process. */
#ifndef KTB_CALL_H
#define KTB_CALL_H

#include "reply.h"

typedef struct ktb_call ktb_call;

/* operations.c lists the names. The arguments' data must last until the call has ended. With
 * `only_check` it ends once it has checked the arguments. NULL if memory has run out. */
ktb_call *ktb_start(const ktb_language *language, const char *operation, const ktb_value *arguments,
                    size_t count, bool only_check);
/* True once it has ended. It waits a tenth of a second at most. */
bool ktb_wait(ktb_call *call);
/* Ends it as soon as it can, and waits for that. */
void ktb_stop(ktb_call *call);
/* Stops it if need be, and frees its reply too. Takes NULL. */
void ktb_free(ktb_call *call);

/* The next note or warning, or NULL. It lasts until the call is freed. */
const char *ktb_next_message(ktb_call *call, kt_severity *severity);
/* The latest; its stage is NULL before the first. */
kt_progress ktb_progress(ktb_call *call);

typedef struct {
    kt_status status;
    bool unknown_option; /* the cause of a KT_ERROR_ARGUMENT */
    char error[KTB_MESSAGE_SIZE];
    ktb_reply reply;
} ktb_outcome;

/* Of a call that has ended. */
ktb_outcome *ktb_outcome_of(ktb_call *call);

#endif
