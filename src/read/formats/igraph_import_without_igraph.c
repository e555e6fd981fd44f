/* Takes the place of igraph_import.c in a build with IGRAPH=0. */
#include "read/formats/igraph_import.h"

bool kt_read_with_igraph(kt_igraph_text *text) {
    return kt_fail_at(text->reader, 0,
                      "reading %s needs igraph, and this kt was built with IGRAPH=0", text->title);
}
