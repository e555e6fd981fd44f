/* What the packages can ask of the library. Each operation is one public call, or a few. */
#ifndef KTB_OPERATIONS_H
#define KTB_OPERATIONS_H

#include "reply.h"
#include "request.h"

typedef struct {
    kt_context *context;
    const ktb_language *language;
    ktb_request *request;
    ktb_reply *reply;
} ktb_job;

typedef struct {
    const char *name;
    unsigned sets; /* of the options that it takes */
    kt_status (*run)(const ktb_job *job);
} ktb_operation;

/* NULL if there is none. */
const ktb_operation *ktb_find_operation(const char *name);

/* Returns from the caller unless the call has gone well. */
#define KTB_TRY(call)                                                                              \
    do {                                                                                           \
        kt_status status_of_call = (call);                                                         \
        if (status_of_call != KT_OK)                                                               \
            return status_of_call;                                                                 \
    } while (0)

#endif
