/* The most correlated pairs, as a table. */
#include <kt/corr.h>

#include "base/number_format.h"
#include "base/output.h"
#include "base/sort.h"
#include "base/span.h"
#include "base/team.h"
#include "base/text.h"
#include "corr/neighbors.h"
#include "corr/pairs.h"
#include "corr/selection.h"
#include "names/escaping.h"
#include "names/names.h"
#include "store/result.h"

enum {
    PAIRS_A_WRITE = 1 << 14, /* about a megabyte of text */
    BYTES_BESIDE_NAMES = 40  /* in a line: two numbers of 15 digits, and the separators */
};

typedef struct {
    kt_context *ctx;
    const kt_names *names;
    kt_output output;
    bool lacks_header;
    const uint32_t *nodes; /* the block being written */
    const kt_neighbor_list *lists;
} writer;

static double usual_name_length(const kt_names *names) {
    if (names->starts)
        return (double)names->starts[names->count] / (double)names->count;
    char spare[KT_NUMBER_SIZE];
    kt_span median = kt_name_of(names, names->count / 2, spare); /* integers ascend */
    return (double)median.length;
}

static bool require_room(void *user, double pairs) {
    const writer *w = user;
    return kt_require_room_for(&w->output,
                               pairs * (2 * usual_name_length(w->names) + BYTES_BESIDE_NAMES));
}

static void format_pairs(const void *source, size_t first, size_t end, kt_text *text) {
    const writer *w = source;
    for (size_t row = first; row < end; row++) {
        for (size_t i = 0; i < w->lists[row].count; i++) {
            kt_keyed pair = w->lists[row].pairs[i];
            double distance = kt_real_of_key(pair.key);
            kt_text_name(text, w->names, w->nodes[row], '\t');
            kt_text_name(text, w->names, pair.value, '\t');
            kt_text_real(text, 1 - distance, '\t');
            kt_text_real(text, distance, '\n');
        }
    }
}

static bool write_block(void *user, const uint32_t *nodes, const kt_neighbor_list *lists,
                        size_t count) {
    writer *w = user;
    if (w->lacks_header)
        KT_TRY(kt_output_string(&w->output, "node\tneighbor\tr\tdistance\n"));
    w->lacks_header = false;
    w->nodes = nodes;
    w->lists = lists;
    size_t pairs = 0;
    for (size_t row = 0; row < count; row++)
        pairs += lists[row].count;
    size_t writes = pairs / PAIRS_A_WRITE + 1;

    const char *stage = w->ctx->stage;
    w->ctx->stage = NULL; /* the search reports the progress, and the output must not */
    bool ok = kt_output_rows(&w->output, count, count / writes + 1, format_pairs, w);
    w->ctx->stage = stage;
    return ok;
}

static bool write_pairs(kt_selection *selection, const char *path, writer *w) {
    w->names = kt_result_load_names(w->ctx, selection->result);
    KT_TRY(w->names);
    KT_TRY(kt_output_open(w->ctx, path, &w->output));
    return kt_list_pairs(selection,
                         &(kt_pair_sink){.user = w, .expect = require_room, .take = write_block});
}

kt_status kt_corr_pairs(kt_context *context, kt_result *result, const kt_corr_options *options,
                        const char *path) {
    kt_enter(context);
    /* The leader's rows come first, and it always has some. */
    writer w = {.ctx = context, .output = {.ctx = context}, .lacks_header = kt_leads(context)};
    kt_selection selection;
    if (kt_selection_create(context, result, options, &selection))
        write_pairs(&selection, path, &w);
    kt_output_close(&w.output);
    kt_selection_free(&selection);
    return kt_leave(context);
}
