#include "read/formats/formats.h"

#include "read/formats/adjacency_list.h"
#include "read/formats/dimacs.h"
#include "read/formats/dl.h"
#include "read/formats/edge_list.h"
#include "read/formats/gml.h"
#include "read/formats/graphml.h"
#include "read/formats/lgl.h"
#include "read/formats/matrix_market.h"
#include "read/formats/metis.h"
#include "read/formats/npz.h"
#include "read/formats/pajek.h"
#include "read/formats/sif.h"
#include "read/formats/table.h"
#include "read/guess/neighbor_lists.h"

#include <stdio.h>

static const kt_format FORMATS[] = {
    {
        .name = "mtx",
        .endings = KT_MATRIX_MARKET_ENDINGS,
        .claims_lines = kt_looks_like_matrix_market,
        .precedence = 2, /* its line of sizes could be METIS's counts */
        .read = kt_read_matrix_market,
        .takes_sides = true,
        .shared_by_ranks = true,
    },
    {
        .name = "edgelist",
        .endings = "edges edgelist el ncol",
        .shape = KT_EDGE_LIST,
        .read_as_guessed = kt_read_edge_list,
        .takes_sides = true,
        .takes_words = true,
        .shared_by_ranks = true,
    },
    {
        .name = "sif",
        .endings = KT_SIF_ENDINGS,
        .claims_lines = kt_is_named_as_sif,
        .shape = KT_INTERACTIONS,
        .read = kt_read_sif,
        .takes_sides = true,
        .takes_words = true,
    },
    {
        .name = "metis",
        .endings = KT_METIS_ENDINGS,
        .claims_lines = kt_looks_like_metis,
        .precedence = 1, /* content counts for more than SIF's ending */
        .read = kt_read_metis,
    },
    {
        .name = "table",
        .endings = "",
        .shape = KT_TABLE,
        .read_as_guessed = kt_read_table,
        .takes_sides = true,
        .takes_words = true,
    },
    {
        .name = "graphml",
        .endings = "graphml",
        .claims_bytes = kt_looks_like_graphml,
        .read = kt_read_graphml,
        .takes_words = true,
    },
    {
        .name = "gml",
        .endings = "gml",
        .claims_bytes = kt_looks_like_gml,
        .read = kt_read_gml,
        .takes_words = true,
    },
    {
        .name = "pajek",
        .endings = "net paj",
        .claims_bytes = kt_looks_like_pajek,
        .read = kt_read_pajek,
    },
    {
        .name = "adjlist",
        .endings = KT_NEIGHBOR_LIST_ENDINGS,
        .shape = KT_NEIGHBOR_LISTS,
        .read_as_guessed = kt_read_adjacency_list,
        .takes_sides = true,
    },
    {
        .name = "npz", /* it is an archive, and so read/members.c finds it */
        .endings = "npz",
        .read = kt_refuse_as_npz,
        .takes_sides = true,
    },
    {
        .name = "lgl",
        .endings = KT_LGL_ENDINGS,
        .claims_lines = kt_looks_like_lgl,
        .read = kt_read_lgl,
    },
    {
        .name = "dl",
        .endings = "dl",
        .claims_lines = kt_looks_like_dl,
        .read = kt_read_dl,
    },
    {
        .name = "dimacs",
        .endings = "dimacs gr col clq",
        .claims_lines = kt_looks_like_dimacs,
        .read = kt_read_dimacs,
    },
};

const kt_format *kt_format_at(size_t index) {
    return index < KT_COUNT_OF(FORMATS) ? &FORMATS[index] : NULL;
}

const kt_format *kt_format_named(const char *name) {
    for (size_t i = 0; i < KT_COUNT_OF(FORMATS); i++)
        if (kt_is_one_of(kt_span_of(name), FORMATS[i].name))
            return &FORMATS[i];
    return NULL;
}

const kt_format *kt_format_of_shape(kt_shape shape) {
    const kt_format *format = FORMATS;
    while (format->shape != shape)
        format++;
    return format;
}

bool kt_check_options_apply(const kt_reader *reader, const kt_format *format) {
    if (reader->options->bipartite && !format->takes_sides)
        return kt_fail_at(reader, 0,
                          "`--bipartite` does not apply to the format %s, in which each node has a "
                          "name or number of its own",
                          format->name);
    if (reader->weight_map && !format->takes_words)
        return kt_fail_at(
            reader, 0,
            "`--weight-map` does not apply to the format %s, which has no words for weights",
            format->name);
    return true;
}

kt_format_list kt_list_formats(void) {
    kt_format_list list = {.text = ""};
    for (size_t i = 0; i < KT_COUNT_OF(FORMATS); i++) {
        size_t length = strlen(list.text);
        snprintf(list.text + length, sizeof list.text - length, "%s%s", i ? " " : "",
                 FORMATS[i].name);
    }
    assert(strlen(list.text) + 1 < sizeof list.text);
    return list;
}
