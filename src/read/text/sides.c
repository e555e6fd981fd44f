#include "read/text/sides.h"

#include "base/ascii.h"
#include "base/memory.h"
#include "base/messages.h"
#include "read/bytes/prefix.h"
#include "read/text/own_part.h"

static kt_span marked_name(const kt_names *names, size_t node) {
    return kt_between(names->bytes + names->starts[node], names->bytes + names->starts[node + 1]);
}

static bool all_are_numbers(const kt_names *names) {
    for (size_t node = 0; node < names->count; node++) {
        kt_span name = marked_name(names, node);
        for (size_t i = KT_SIDE_MARK_SIZE; i < name.length; i++)
            if (!kt_is_digit(name.text[i]))
                return false;
    }
    return true;
}

/* The names must be indexed. `other` is room for one. */
static bool is_on_both_sides(const kt_names *names, size_t node, kt_text *other) {
    kt_span name = marked_name(names, node);
    if (name.text[0] != KT_LEFT)
        return false;
    other->length = 0;
    kt_text_add(other, "R", 1);
    kt_text_add(other, name.text + 1, name.length - 1);
    return kt_names_find(names, (kt_span){other->bytes, other->length}) != KT_NO_NODE;
}

/* Sets `*shared` to the first node whose name is on both sides, or to KT_NO_NODE. */
static bool find_shared_name(kt_context *ctx, kt_names *names, size_t *shared) {
    KT_TRY(kt_names_index(ctx, names));
    kt_text other = {.ctx = ctx};
    *shared = KT_NO_NODE;
    for (size_t node = 0; node < names->count && *shared == KT_NO_NODE; node++)
        if (is_on_both_sides(names, node, &other))
            *shared = node;
    free(other.bytes);
    return kt_proceed(ctx);
}

/* Leaves only the first `kept` bytes of each mark. */
static void shorten_marks(kt_names *names, size_t kept) {
    free(names->by_hash); /* it would be stale */
    names->by_hash = NULL;
    size_t end = 0;
    for (size_t node = 0; node < names->count; node++) {
        kt_span name = marked_name(names, node);
        kt_span bare = kt_after(name, KT_SIDE_MARK_SIZE);
        names->starts[node] = end;
        memmove(names->bytes + end, name.text, kept);
        memmove(names->bytes + end + kept, bare.text, bare.length);
        end += kept + bare.length;
    }
    names->starts[names->count] = end;
}

static void tell_of_numbered_sides(kt_context *ctx) {
    kt_note(ctx, "the graph is bipartite, with both sides numbered: its nodes are named L1, L2 ... "
                 "and R1, R2 ...");
}

bool kt_settle_sides(kt_context *ctx, kt_names *names, bool **on_right) {
    if (!names->starts) /* there are none */
        return true;
    KT_TRY(KT_NEW(ctx, *on_right, names->count));
    for (size_t node = 0; node < names->count; node++)
        (*on_right)[node] = marked_name(names, node).text[0] != KT_LEFT;
    if (all_are_numbers(names)) {
        shorten_marks(names, 1);
        tell_of_numbered_sides(ctx);
        return true;
    }
    size_t shared;
    KT_TRY(find_shared_name(ctx, names, &shared));
    if (shared == KT_NO_NODE) {
        shorten_marks(names, 0);
        return true;
    }
    kt_span name = kt_after(marked_name(names, shared), KT_SIDE_MARK_SIZE);
    kt_note(ctx, "names such as '%.*s' are on both sides, so every name has L: or R: in front",
            KT_SHOWN(name));
    return true;
}

bool kt_declare_sides(kt_reader *reader, size_t line, int64_t rows, int64_t columns) {
    kt_context *ctx = reader->ctx;
    if (ctx->team)
        return kt_refuse_for_ranks(reader, "it is bipartite");
    KT_TRY(kt_reader_declare_nodes(reader, line, rows));
    KT_TRY(kt_reader_declare_nodes(reader, line, columns));
    KT_TRY(kt_reader_declare_nodes(reader, line, rows + columns));
    kt_names *names = &reader->names;
    names->count = reader->edges.nodes;
    KT_TRY(KT_NEW_ZEROED(ctx, names->starts, names->count + 1));
    KT_TRY(KT_NEW(ctx, reader->on_right, names->count));
    kt_text bytes = {.ctx = ctx};
    for (int64_t node = 0; node < rows + columns; node++) {
        char spare[KT_NUMBER_SIZE];
        kt_span number = kt_span_of_integer(node < rows ? node + 1 : node - rows + 1, spare);
        kt_text_string(&bytes, node < rows ? "L" : "R");
        kt_text_add(&bytes, number.text, number.length);
        names->starts[node + 1] = bytes.length;
        reader->on_right[node] = node >= rows;
    }
    names->bytes = bytes.bytes;
    tell_of_numbered_sides(ctx);
    return kt_proceed(ctx);
}

bool kt_declare_matrix(kt_reader *reader, size_t line, int64_t rows, int64_t columns,
                       const char *advice) {
    if (reader->options->bipartite)
        return kt_declare_sides(reader, line, rows, columns);
    if (rows != columns)
        return kt_fail_at(
            reader, line,
            "the matrix is %lld by %lld, not square, so it is no adjacency matrix; if its rows and "
            "columns are two sets of nodes, pass `--bipartite`%s",
            (long long)rows, (long long)columns, advice);
    return kt_reader_declare_nodes(reader, line, rows);
}
