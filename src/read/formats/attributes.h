/* Chooses the weight among the named attributes of edges, as GraphML, GML and networkx's braces
 * have them. */
#ifndef KT_READ_FORMATS_ATTRIBUTES_H
#define KT_READ_FORMATS_ATTRIBUTES_H

#include "read/text/reader.h"

enum {
    KT_ATTRIBUTE_SIZE = 256 /* a longer name is never the weight's */
};

/* Begin with only `reader` set. */
typedef struct {
    kt_reader *reader;
    char chosen[KT_ATTRIBUTE_SIZE];      /* empty if none will do */
    int preference;                      /* of that one */
    char passed_over[KT_ATTRIBUTE_SIZE]; /* the first other that looks like a weight or a sign */
    bool passed_over_a_sign;
    char names[KT_WORD_LIST_SIZE]; /* of all, for an error */
} kt_attributes;

/* Tells of an attribute that edges have. True if it is the best for the weight so far. */
bool kt_offer_attribute(kt_attributes *attributes, kt_span name, bool is_numeric);

static inline bool kt_is_chosen(const kt_attributes *attributes, kt_span name) {
    return name.length && kt_span_equal(name, kt_span_of(attributes->chosen));
}

/* Once the edges are read: describes the choice, and fails if the options asked for a weight in
 * vain. `was_met` is whether any edge had the chosen attribute. */
bool kt_conclude_attributes(const kt_attributes *attributes, bool was_met);

#endif
