/* Files that kt does not read, known by their first bytes or lines, so that they are refused by
 * name and never taken for an edge list. */
#ifndef KT_READ_GUESS_FOREIGN_H
#define KT_READ_GUESS_FOREIGN_H

#include "base/span.h"

typedef struct {
    const char *name;   /* such as "GEXF" */
    const char *advice; /* what to do instead */
} kt_foreign;

/* These are NULL for anything else. The first also looks at the ending of the file's name. */
const kt_foreign *kt_foreign_text(kt_span head, const char *file_name);
const kt_foreign *kt_foreign_binary(kt_span head);

#endif
