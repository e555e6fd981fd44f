/* Labels: texts that a file gives its nodes beside their numbers or ids. They become the names, if
 * each node has one of its own. */
#ifndef KT_READ_FORMATS_LABELS_H
#define KT_READ_FORMATS_LABELS_H

#include "base/text.h"
#include "read/text/reader.h"

typedef struct {
    uint32_t node; /* as the reader's edges call it */
    size_t end;    /* of its text, which starts where the one before ends */
} kt_label;

/* Begin zeroed. */
typedef struct {
    kt_label *items;
    size_t count, capacity;
    kt_text texts;
} kt_labels;

bool kt_labels_add(kt_context *ctx, kt_labels *labels, uint32_t node, kt_span text);
/* The same, with &#233; and &#xe9; turned into é, as Pajek and GML spell it. */
bool kt_labels_add_escaped(kt_context *ctx, kt_labels *labels, uint32_t node, kt_span text);
/* If only some of the reader's numbered nodes have labels, gives the others their numbers from 1.
 */
bool kt_label_the_rest_by_number(const kt_reader *reader, kt_labels *labels);
kt_span kt_label_text(const kt_labels *labels, size_t index);
void kt_labels_free(kt_labels *labels);

/* Renames the nodes in the reader's edges, which must declare them all. If the labels will not do,
 * it says so and changes nothing. `attribute` is what the file calls them. */
bool kt_name_by_labels(kt_reader *reader, const kt_labels *labels, const char *attribute,
                       bool *named);

#endif
