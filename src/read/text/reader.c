#include "read/text/reader.h"

#include "base/memory.h"
#include "base/spelling.h"
#include "graph/balance.h"
#include "read/bytes/file.h"

#include <stdio.h>

enum {
    /* A floor on what a node costs in a run, whatever its edges: six arrays of 8 bytes, such as
     * its row's offset and its entries in the iteration's vectors. It only has to catch an absurd
     * count early, as each stage checks its own needs. */
    LEAST_BYTES_A_NODE = 6 * 8
};

kt_reader kt_reader_of(kt_context *ctx, const char *path, const kt_read_options *options) {
    return (kt_reader){
        .ctx = ctx, .options = options, .path = kt_shown_path(path), .file_name = path};
}

void kt_reader_release(kt_reader *reader) {
    kt_lines_close(&reader->lines);
    kt_edges_free(&reader->edges);
    kt_name_table_free(reader->name_table);
    kt_names_free(&reader->names);
    free(reader->on_right);
    *reader = (kt_reader){.ctx = reader->ctx,
                          .options = reader->options,
                          .weight_map = reader->weight_map,
                          .path = reader->path,
                          .file_name = reader->file_name};
}

void kt_reader_error(const kt_reader *reader, size_t line, const char *format, ...) {
    char cause[KT_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    kt_vspell(&reader->ctx->options, cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (line && !reader->is_callers_table)
        kt_set_error(reader->ctx, KT_ERROR_INPUT, "%s:%zu: %s", reader->path, line, cause);
    else
        kt_set_error(reader->ctx, KT_ERROR_INPUT, "%s: %s", reader->path, cause);
}

void kt_list_word(char list[KT_WORD_LIST_SIZE], kt_span word) {
    static const char more[] = " ...";
    char quoted[KT_LONGEST_SHOWN + sizeof " ''"];
    size_t length = strlen(list);
    size_t added = (size_t)snprintf(quoted, sizeof quoted, " '%.*s'", KT_SHOWN(word));
    bool is_cut = length && list[length - 1] == '.';
    if (is_cut || strstr(list, quoted))
        return;
    bool fits = length + added + sizeof more <= KT_WORD_LIST_SIZE;
    snprintf(list + length, KT_WORD_LIST_SIZE - length, "%s", fits ? quoted : more);
}

void kt_reader_describe(kt_reader *reader, const char *format, ...) {
    size_t length = strlen(reader->description);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reader->description + length, sizeof reader->description - length, format, arguments);
    va_end(arguments);
}

bool kt_reader_declare_nodes(kt_reader *reader, size_t line, int64_t nodes) {
    if (nodes < 0 || nodes > KT_MOST_NODES)
        return kt_fail_at(reader, line, "it declares %lld nodes, but the limit is %u",
                          (long long)nodes, KT_MOST_NODES);
    reader->edges.nodes = (size_t)nodes;
    kt_path purpose = kt_path_format("%s:%zu: a graph of the %lld nodes that it declares",
                                     reader->path, line, (long long)nodes);
    return kt_require_memory(reader->ctx, (double)nodes * LEAST_BYTES_A_NODE, purpose.text);
}

bool kt_reader_expect_names(kt_reader *reader) {
    assert(!reader->name_table);
    reader->name_table = kt_name_table_create(reader->ctx);
    return reader->name_table != NULL;
}

void kt_reader_set_direction(kt_reader *reader, kt_symmetry stated) {
    kt_choice directed = reader->options->directed;
    if (directed == KT_NO)
        reader->edges.symmetry = KT_UNDIRECTED;
    else if (directed == KT_YES && stated == KT_UNDIRECTED) /* KT_SKEW is directed already */
        reader->edges.symmetry = KT_DIRECTED;
    else
        reader->edges.symmetry = stated;
}

void kt_reader_direct_as_matrix(kt_reader *reader) {
    if (kt_reader_ignores_weights(reader))
        kt_edges_drop_weights(&reader->edges);
    kt_edge_balance balance = kt_edges_balance(reader->ctx, &reader->edges);
    kt_reader_set_direction(reader, balance.symmetric ? KT_UNDIRECTED : KT_DIRECTED);
}

bool kt_reader_ignores_weights(const kt_reader *reader) {
    return reader->options->weight && !strcmp(reader->options->weight, "none");
}

bool kt_reader_check_no_ends(const kt_reader *reader, const char *subject) {
    if (reader->options->source || reader->options->target)
        return kt_fail_at(reader, 0, "%s has no columns to choose with `--source` and `--target`",
                          subject);
    return true;
}

bool kt_reader_check_no_columns(const kt_reader *reader, const char *subject) {
    KT_TRY(kt_reader_check_no_ends(reader, subject));
    if (reader->options->weight && !kt_reader_ignores_weights(reader))
        return kt_fail_at(reader, 0, "%s has no column '%s'; only `--weight none` applies to it",
                          subject, reader->options->weight);
    return true;
}
