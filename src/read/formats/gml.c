/* igraph gives every node and edge a place for every attribute that any of them has, so a small
 * file could take memory without bound. All that kt has no use for is therefore blanked out of the
 * text before igraph sees it. */
#include "read/formats/gml.h"

#include "base/messages.h"
#include "read/formats/igraph_import.h"
#include "read/text/decimal.h"
#include "read/text/words.h"

#define GRAPH_KEY "graph"

/* Whether "graph [" occurs, with any space between. */
static bool opens_a_graph(kt_span text) {
    const char *end = text.text + text.length;
    for (;;) {
        const char *key = memmem(text.text, text.length, GRAPH_KEY, KT_LENGTH_OF(GRAPH_KEY));
        if (!key)
            return false;
        text = kt_between(key + KT_LENGTH_OF(GRAPH_KEY), end);
        while (text.length && (text.text[0] == '\n' || kt_is_blank(text.text[0])))
            text = kt_after(text, 1);
        if (KT_STARTS_WITH(text, "["))
            return true;
    }
}

bool kt_looks_like_gml(kt_span head) {
    kt_span first = kt_first_content_line(head);
    if (!kt_begins_with(first, "creator") && !kt_begins_with(first, "version") &&
        !kt_begins_with(first, GRAPH_KEY))
        return false;
    return opens_a_graph(kt_between(first.text, head.text + head.length));
}

/* How many lists enclose a key. */
enum {
    IN_FILE,
    IN_GRAPH,
    IN_ELEMENT
};

typedef struct {
    kt_igraph_text text; /* first, so that `screen` can find the rest */
    size_t depth;
    size_t graphs;
    bool in_edge; /* or else in a node, if the depth is IN_ELEMENT */
    bool in_string, in_comment;
    bool awaits_value;  /* a key has been read */
    bool blanking;      /* the current key and its value */
    size_t blank_depth; /* at which that key stands */
} gml_file;

static bool is_exactly(kt_span word, const char *wanted) {
    return kt_span_equal(word, kt_span_of(wanted));
}

/* At most a few keys of edges are kept, as each one must be a better weight than the last. */
static bool is_wanted_of_edge(gml_file *file, kt_span key, kt_span after) {
    if (is_exactly(key, "source") || is_exactly(key, "target"))
        return true;
    kt_attributes *attributes = &file->text.attributes;
    if (!kt_is_chosen(attributes, key)) {
        kt_span value = kt_take_content_line(&after, "");
        bool is_numeric = kt_starts_with_any(value, "0123456789+-.");
        KT_TRY(kt_offer_attribute(attributes, key, is_numeric));
        file->text.weights = 0;
    }
    file->text.weights++;
    return true;
}

/* `after` is the text that follows the key. */
static bool is_wanted(gml_file *file, kt_span key, kt_span after) {
    switch (file->depth) {
    case IN_FILE:
        return is_exactly(key, GRAPH_KEY) && ++file->graphs == 1;
    case IN_GRAPH:
        file->in_edge = is_exactly(key, "edge");
        file->text.elements++;
        return file->in_edge || is_exactly(key, "node") || is_exactly(key, "directed");
    case IN_ELEMENT:
        if (file->in_edge)
            return is_wanted_of_edge(file, key, after);
        return is_exactly(key, "id") || is_exactly(key, "name") || is_exactly(key, "label");
    default:
        return false;
    }
}

static bool is_space(char c) {
    return c == '\n' || kt_is_blank(c);
}

/* Of a key, a number or a bracket; of the rest of a string or a comment; or of some space. */
static size_t token_length(const gml_file *file, kt_span text) {
    if (file->in_string || file->in_comment) {
        const char *end = memchr(text.text, file->in_string ? '"' : '\n', text.length);
        return end ? (size_t)(end + 1 - text.text) : text.length;
    }
    if (kt_starts_with_any(text, "[]\"#"))
        return 1;
    size_t length = 1;
    while (length < text.length && is_space(text.text[length]) == is_space(text.text[0]) &&
           !kt_starts_with_any(kt_after(text, length), "[]\""))
        length++;
    return length;
}

static void end_value(gml_file *file) {
    file->awaits_value = false;
    if (file->depth <= file->blank_depth)
        file->blanking = false;
}

/* Follows the syntax past one token. False if that is to be blanked. */
static bool follow(gml_file *file, kt_span token, kt_span after) {
    bool kept = !file->blanking;
    char first = token.text[0], last = token.text[token.length - 1];
    if (file->in_comment || (!file->in_string && first == '#')) {
        file->in_comment = last != '\n';
        return false;
    }
    if (file->in_string) {
        file->in_string = last != '"';
        if (!file->in_string)
            end_value(file);
    } else if (first == '"') {
        file->in_string = true;
    } else if (first == '[') {
        file->depth++;
        file->awaits_value = false;
    } else if (first == ']') {
        /* A key without a value must not take the bracket with it. */
        kept |= file->depth <= file->blank_depth;
        file->depth -= file->depth ? 1 : 0;
        end_value(file);
    } else if (is_space(first)) {
        return true;
    } else if (file->awaits_value) {
        end_value(file);
    } else {
        file->awaits_value = true;
        if (kept && !is_wanted(file, token, after)) {
            file->blanking = true;
            file->blank_depth = file->depth;
            return false;
        }
    }
    return kept;
}

/* Line ends stay, so that igraph's errors have the right line. */
static bool screen(kt_igraph_text *text, char *bytes, size_t length, size_t line) {
    (void)line;
    gml_file *file = (gml_file *)text;
    for (size_t at = 0; at < length;) {
        kt_span rest = {bytes + at, length - at};
        kt_span token = {rest.text, token_length(file, rest)};
        kt_span after = kt_after(rest, token.length);
        after.length = kt_min(after.length, KT_LONGEST_SHOWN);
        bool kept = follow(file, token, after);
        for (size_t i = at; !kept && i < at + token.length; i++)
            bytes[i] = bytes[i] == '\n' ? '\n' : ' ';
        at += token.length;
    }
    return true;
}

bool kt_read_gml(kt_reader *reader) {
    gml_file file = {.text = {.reader = reader,
                              .parser = KT_IGRAPH_GML,
                              .title = "GML",
                              .screen = screen,
                              .attributes = {.reader = reader}}};
    KT_TRY(kt_read_with_igraph(&file.text));
    if (file.depth || file.in_string)
        return kt_fail_at(reader, reader->lines.line - 1,
                          "not valid GML: it ends within a list; is it cut short?");
    if (file.graphs > 1)
        kt_warn(reader->ctx, "the file holds %zu graphs, and only the first is read", file.graphs);
    return true;
}
