/* The table of all options: where each goes in a request, and what values it takes. */
#ifndef KTB_OPTIONS_H
#define KTB_OPTIONS_H

#include "request.h"

/* Each comment begins with the type of the target. */
typedef enum {
    KTB_BOOL,      /* bool */
    KTB_CHOICE,    /* kt_choice, from true or false */
    KTB_DENIAL,    /* the same, the other way round, as for no_header */
    KTB_REAL,      /* double, finite */
    KTB_POSITIVE,  /* the same, above 0 */
    KTB_LENGTH,    /* the same, from 0 */
    KTB_NATURAL,   /* uint64_t or int64_t, from 0 */
    KTB_COUNT,     /* the same, from 1, or the option's one word, which stands for `meaning` */
    KTB_THREADS,   /* int, from 1 */
    KTB_SIZE,      /* uint64_t: bytes, or a text such as "16G" */
    KTB_TEXT,      /* const char * */
    KTB_WORD,      /* an enum: the first of the option's words stands for `meaning`, and so on */
    KTB_OPERATORS, /* unsigned, from names, alone or with + between */
    KTB_PRESET,    /* none; it sets other options */
    KTB_ARRAY,     /* a pointer to the option's `kind`, whose length goes to `count_at` */
    KTB_HANDLE     /* a pointer of the option's `kind` */
} ktb_type;

typedef struct {
    const char *name;
    unsigned set;
    ktb_type type;
    size_t at; /* in a ktb_request */
    size_t count_at;
    ktb_kind kind;
    int meaning;
    const char *words; /* with | between */
    const char *needs; /* another option, without which it would have no effect */
} ktb_option;

/* The first of that name in any of those sets, or NULL. */
const ktb_option *ktb_find_option(const char *name, unsigned sets);

#endif
