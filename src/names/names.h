/* The names of the nodes, in node order: from a node to its name, and back. */
#ifndef KT_NAMES_NAMES_H
#define KT_NAMES_NAMES_H

#include "base/number_format.h"
#include "base/number_parse.h"
#include "base/output.h"
#include "base/sort.h"
#include "base/span.h"

/* Node numbers take 31 bits, so that the 2n − 1 clusters of a dendrogram take 32. */
#define KT_MOST_NODES UINT32_C(2147483646)
/* No node. An edge with this as its `to` only declares that `from` is a node. */
#define KT_NO_NODE UINT32_MAX

enum {
    KT_MOST_NAME_BYTES = 1 << 16 /* anything longer comes of a wrong separator or a stray quote */
};

/* There are three forms: text, in `starts` and `bytes`; integers, in `integers`; and, with no array
 * at all, the numbers 1 to `count`. */
typedef struct kt_names {
    size_t count;
    int64_t *integers; /* ascending */
    uint64_t *starts;  /* count + 1 offsets into `bytes` */
    char *bytes;       /* UTF-8, with nothing between the names */
    kt_keyed *by_hash; /* each text name's hash and node, sorted; made by kt_names_index */
} kt_names;

/* A deep copy, without the index. Free the copy even on failure. */
bool kt_names_copy(kt_context *ctx, const kt_names *names, kt_names *copy);
void kt_names_free(kt_names *names);
/* Frees `integers` if they are just 1 to `count`. */
void kt_names_drop_if_one_to_n(kt_names *names);

/* The name as text. An integer name is written into `spare`. */
kt_span kt_name_of(const kt_names *names, size_t node, char spare[KT_NUMBER_SIZE]);

/* For names that are not text. */
static inline int64_t kt_integer_name_of(const kt_names *names, size_t node) {
    assert(!names->starts);
    return names->integers ? names->integers[node] : (int64_t)node + 1;
}

/* The plain spelling of an integer, written into `spare`. */
static inline kt_span kt_span_of_integer(int64_t number, char spare[KT_NUMBER_SIZE]) {
    char *end = kt_format_integer(spare, number);
    return (kt_span){spare, (size_t)(end - spare)};
}

/* Only if printing the integer gives the name back: 007 and +7 are texts. */
static inline bool kt_parse_plain_integer(kt_span name, int64_t *value) {
    char spare[KT_NUMBER_SIZE];
    KT_TRY(kt_parse_integer(name.text, name.length, value));
    return kt_span_equal(name, kt_span_of_integer(*value, spare));
}

/* Must precede kt_names_find. A second call does nothing. */
bool kt_names_index(kt_context *ctx, kt_names *names);
/* The node of that name, or KT_NO_NODE. Safe in parallel regions. */
uint32_t kt_names_find(const kt_names *names, kt_span name);

/* Reads an integer name that a program has written as a real: R's 1e+05, or pandas' 7.0. */
bool kt_parse_disguised_integer(kt_span name, int64_t *value);

#endif
