#include "read/formats/labels.h"

#include "base/ascii.h"
#include "base/memory.h"
#include "base/messages.h"
#include "base/utf8.h"
#include "read/bytes/prefix.h"
#include "read/text/piece.h"

enum {
    LAST_CODE_POINT = 0x10ffff,
    FIRST_SURROGATE = 0xd800,
    LAST_SURROGATE = 0xdfff
};

static bool end_label(kt_context *ctx, kt_labels *labels, uint32_t node) {
    KT_TRY(kt_proceed(ctx));
    KT_TRY(KT_RESERVE(ctx, labels->items, labels->capacity, labels->count + 1));
    labels->items[labels->count++] = (kt_label){.node = node, .end = labels->texts.length};
    return true;
}

bool kt_labels_add(kt_context *ctx, kt_labels *labels, uint32_t node, kt_span text) {
    labels->texts.ctx = ctx;
    kt_text_add(&labels->texts, text.text, text.length);
    return end_label(ctx, labels, node);
}

/* 16 if it is no hexadecimal digit. */
static unsigned digit_value(char c) {
    if (kt_is_digit(c))
        return (unsigned)(c - '0');
    return kt_lower(c) >= 'a' && kt_lower(c) <= 'f' ? (unsigned)(kt_lower(c) - 'a') + 10 : 16;
}

/* The length of a numeric character reference at the front of `text`, or 0. */
static size_t reference_length(kt_span text, unsigned *code) {
    if (!KT_STARTS_WITH(text, "&#"))
        return 0;
    unsigned base = KT_STARTS_WITH(text, "&#x") ? 16 : 10;
    size_t at = base == 16 ? 3 : 2;
    for (*code = 0; at < text.length && digit_value(text.text[at]) < base; at++) {
        *code = *code * base + digit_value(text.text[at]);
        if (*code > LAST_CODE_POINT)
            return 0;
    }
    bool is_character = *code && (*code < FIRST_SURROGATE || *code > LAST_SURROGATE);
    return is_character && at < text.length && text.text[at] == ';' ? at + 1 : 0;
}

bool kt_labels_add_escaped(kt_context *ctx, kt_labels *labels, uint32_t node, kt_span text) {
    labels->texts.ctx = ctx;
    while (text.length) {
        unsigned code;
        char encoded[4];
        size_t length = reference_length(text, &code);
        if (length)
            kt_text_add(&labels->texts, encoded, kt_utf8_encode(code, encoded));
        else
            kt_text_add(&labels->texts, text.text, 1);
        text = kt_after(text, kt_max(length, 1));
    }
    return end_label(ctx, labels, node);
}

bool kt_label_the_rest_by_number(const kt_reader *reader, kt_labels *labels) {
    size_t nodes = reader->edges.nodes;
    if (!labels->count || labels->count >= nodes)
        return true;
    bool *has_label;
    KT_TRY(KT_NEW_ZEROED(reader->ctx, has_label, nodes));
    for (size_t i = 0; i < labels->count; i++)
        has_label[labels->items[i].node] = true;
    bool ok = true;
    for (uint32_t node = 0; ok && node < nodes; node++) {
        char spare[KT_NUMBER_SIZE];
        if (!has_label[node])
            ok = kt_labels_add(reader->ctx, labels, node, kt_span_of_integer(node + 1, spare));
    }
    free(has_label);
    return ok;
}

kt_span kt_label_text(const kt_labels *labels, size_t index) {
    size_t start = index ? labels->items[index - 1].end : 0, end = labels->items[index].end;
    return end > start ? (kt_span){labels->texts.bytes + start, end - start} : kt_span_of("");
}

void kt_labels_free(kt_labels *labels) {
    free(labels->items);
    free(labels->texts.bytes);
    *labels = (kt_labels){0};
}

typedef struct {
    kt_reader *reader;
    size_t nodes;
    kt_name_table *table; /* of the new names */
    uint32_t *new_ids;    /* by the node's index */
    kt_piece piece;       /* only to check names with */
} renaming;

static size_t index_of(const renaming *work, uint32_t node) {
    const kt_name_table *old = work->reader->name_table;
    return old ? kt_name_table_index(old, node) : node;
}

/* Without an error in the context, false means that a label is missing or no valid name, or that
 * two are the same. */
static bool intern_labels(renaming *work, const kt_labels *labels) {
    KT_TRY(labels->count == work->nodes);
    for (size_t node = 0; node < work->nodes; node++)
        work->new_ids[node] = KT_NO_NODE;
    for (size_t i = 0; i < labels->count; i++) {
        uint32_t *id = &work->new_ids[index_of(work, labels->items[i].node)];
        KT_TRY(*id == KT_NO_NODE);
        /* As if quoted, so that it may hold line ends. */
        kt_field field = {.text = kt_label_text(labels, i), .quote = '"'};
        kt_span name;
        KT_TRY(kt_piece_name(&work->piece, field, &name));
        *id = kt_name_intern(work->table, name);
        KT_TRY(*id != KT_NO_NODE);
    }
    return kt_name_table_seal(work->table) == work->nodes;
}

static void rename_ends(const renaming *work) {
    const kt_edges *edges = &work->reader->edges;
#pragma omp parallel for num_threads(work->reader->ctx->threads) schedule(dynamic)
    for (size_t b = 0; b < edges->block_count; b++) {
        for (size_t i = 0; i < edges->blocks[b].count; i++) {
            kt_edge *edge = &edges->blocks[b].edges[i];
            edge->from = work->new_ids[index_of(work, edge->from)];
            if (edge->to != KT_NO_NODE)
                edge->to = work->new_ids[index_of(work, edge->to)];
        }
    }
}

static bool try_renaming(renaming *work, const kt_labels *labels, bool *named) {
    kt_reader *reader = work->reader;
    work->table = kt_name_table_create(reader->ctx);
    KT_TRY(work->table);
    KT_TRY(KT_NEW(reader->ctx, work->new_ids, work->nodes));
    *named = intern_labels(work, labels);
    if (!*named)
        return kt_proceed(reader->ctx);
    rename_ends(work);
    kt_name_table *old = reader->name_table;
    reader->name_table = work->table;
    work->table = old;
    return true;
}

bool kt_name_by_labels(kt_reader *reader, const kt_labels *labels, const char *attribute,
                       bool *named) {
    *named = false;
    if (!labels->count)
        return true;
    renaming work = {.reader = reader, .piece = kt_piece_of(reader)};
    work.piece.takes_labels = true;
    work.nodes = reader->name_table ? kt_name_table_seal(reader->name_table) : reader->edges.nodes;
    bool ok = try_renaming(&work, labels, named);
    kt_name_table_free(work.table);
    free(work.new_ids);
    kt_piece_release(&work.piece);
    KT_TRY(ok);
    if (*named)
        kt_reader_describe(reader, ", nodes named by '%s'", attribute);
    else
        kt_note(reader->ctx,
                "the attribute '%s' does not give every node a name of its own, so it is not used",
                attribute);
    return true;
}
