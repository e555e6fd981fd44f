/* What the name of a column says about it. A name counts by its parts, so START_ID, Interactor A
 * and sourceNode are all understood. */
#ifndef KT_READ_GUESS_COLUMN_NAMES_H
#define KT_READ_GUESS_COLUMN_NAMES_H

#include "base/span.h"

/* What a column holds, by the last part of its name that says so. */
typedef enum {
    KT_TOPIC_UNKNOWN,
    KT_TOPIC_NODE,       /* gene, user */
    KT_TOPIC_IDENTIFIER, /* id, index: of a node or of the row */
    KT_TOPIC_CATEGORY,   /* type, database, pubmed: a remark on the edge */
    KT_TOPIC_MOMENT,     /* timestamp, year */
    KT_TOPIC_TIME,       /* time, day: a moment or a duration */
    KT_TOPIC_P_VALUE,
    KT_TOPIC_SIGN,
    KT_TOPIC_MEASURE, /* importance, count: it could serve as the weight */
    KT_TOPIC_WEIGHT
} kt_topic;

typedef enum {
    KT_NEITHER_END,
    KT_FIRST_END,
    KT_SECOND_END
} kt_end;

/* How a name points to an end of the edge, from the weakest way to the surest. */
typedef enum {
    KT_NO_ROLE,
    KT_ORDINAL,   /* node1, Interactor B; also a bare start or end, which may be a position */
    KT_ROLE,      /* parent, bait: people list either end first */
    KT_DIRECTION, /* regulator, START_ID: it says which way the edge runs */
    KT_USUAL_ROLE /* source, from, target_id and the like */
} kt_role;

typedef struct {
    kt_topic topic;
    kt_end end;
    kt_role role;
    uint64_t stem;      /* a hash of the parts but those that tell the ends apart */
    const char *thing;  /* the kind of node, such as "user" or "movie"; NULL if it names none */
    bool is_numbered;   /* as node1, V3 and 0 are */
    bool is_id;         /* whatever its topic, as edge_id and pmid are */
    bool is_row_number; /* it is one that people give to a column that counts the rows */
    bool is_grouping;   /* as class and cluster are, whose numbers are codes */
    bool is_known;      /* some part is a word that is common in headers */
} kt_column_name;

kt_column_name kt_understand_name(kt_span text);

/* Whether the name rules out that the column holds nodes. */
static inline bool kt_is_about_the_edge(kt_column_name name) {
    return name.topic >= KT_TOPIC_CATEGORY;
}

/* Whether two names differ at most in their numbers. */
static inline bool kt_are_numbered_alike(kt_column_name a, kt_column_name b) {
    return a.is_numbered && b.is_numbered && a.stem == b.stem &&
           (a.role < KT_ROLE ? b.role < KT_ROLE : b.role >= KT_ROLE && a.end == b.end);
}

/* How readily a column or an attribute of this name is taken as the weight. 0 is not at all, and
 * "weight" itself is highest. */
int kt_weight_preference(kt_span name);

enum {
    KT_NAMED_WEIGHT = 5 /* the preference of "weight" */
};

/* Whether a column's name is one of `words`, ignoring case, spaces and punctuation. */
bool kt_column_is(kt_span name, const char *words);

#endif
