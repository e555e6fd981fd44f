/* Has igraph parse a text, and copies the graph into the reader. The format sees the text on its
 * way to igraph, to take out or refuse what igraph would misread. In a build with IGRAPH=0 this
 * only says that igraph is needed. */
#ifndef KT_READ_FORMATS_IGRAPH_IMPORT_H
#define KT_READ_FORMATS_IGRAPH_IMPORT_H

#include "read/formats/attributes.h"

typedef enum {
    KT_IGRAPH_GML,
    KT_IGRAPH_LGL
} kt_igraph_parser;

typedef struct kt_igraph_text kt_igraph_text;

struct kt_igraph_text {
    /* Set by the format. */
    kt_reader *reader;
    kt_igraph_parser parser;
    const char *title; /* of the format */
    /* Gets each stretch of the text, which starts in `line` and which it may overwrite. It may
     * fail. */
    bool (*screen)(kt_igraph_text *text, char *bytes, size_t length, size_t line);

    /* Set by `screen`. */
    kt_attributes attributes;
    size_t elements; /* nodes and edges */
    size_t weights;  /* edges that have the chosen attribute */
};

bool kt_read_with_igraph(kt_igraph_text *text);

#endif
