/* The named values that pass between a language and the library, in both directions. A single
 * number or text is an array of one, as it is in R. */
#ifndef KTB_VALUE_H
#define KTB_VALUE_H

#include <kt/kt.h>

typedef enum {
    KTB_FLAG,   /* `flag`, with no data */
    KTB_REALS,  /* double */
    KTB_INT32S, /* int32_t */
    KTB_INT64S, /* int64_t; only in a reply */
    KTB_TEXTS,  /* const char *, in UTF-8 unless it is a path */
    KTB_JSON,   /* `data` is one string; only in a reply */
    KTB_GRAPH,  /* `data` is a kt_graph */
    KTB_RESULT  /* `data` is a kt_result */
} ktb_kind;

typedef struct {
    const char *name;
    ktb_kind kind;
    bool flag;
    const void *data;
    size_t count;   /* of elements */
    size_t columns; /* of a matrix, and otherwise 0 */
    bool by_column; /* the matrix lies column after column */
} ktb_value;

enum {
    KTB_MESSAGE_SIZE = 2048
};

/* How a language writes a call, for the messages that tell its users what to pass. */
typedef struct {
    const char *run, *cut; /* the functions that stand for kt-run and kt-cluster */
    const char *equals, *yes, *no;
} ktb_language;

#endif
