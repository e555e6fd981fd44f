#include "read/formats/lgl.h"

#include "read/formats/igraph_import.h"
#include "read/text/decimal.h"
#include "read/text/words.h"

enum {
    LINES_CHECKED = 1000
};

typedef struct {
    kt_igraph_text text; /* first, so that `screen` can find the rest */
    size_t edges;
} lgl_file;

static bool is_heading(kt_span line) {
    return KT_STARTS_WITH(line, "#");
}

static bool is_neighbor(kt_span name, kt_span text) {
    kt_span line, first;
    for (size_t i = 0; i < LINES_CHECKED && kt_take_line(&text, &line); i++)
        if (kt_split_words(line, &first, 1) && kt_span_equal(first, name))
            return true;
    return false;
}

/* An edge list with comments of one word has these lines too. But its comments are not among its
 * names, and its second ends are not missing, or numbers beside names. */
bool kt_looks_like_lgl(const kt_reader *reader) {
    kt_span head = kt_lines_window(&reader->lines), rest = head, line, words[2];
    size_t runs = 0; /* of neighbours under a heading */
    bool under_heading = false, unlike_edges = false;
    for (size_t i = 0; i < LINES_CHECKED && kt_take_line(&rest, &line); i++) {
        if (is_heading(line)) {
            KT_TRY(kt_split_words(kt_after(line, 1), words, 1) == 1);
            unlike_edges = unlike_edges || is_neighbor(words[0], head);
            under_heading = true;
        } else if (line.length) {
            size_t count = kt_split_words(line, words, 2);
            KT_TRY(runs || under_heading);
            KT_TRY(count == 1 ? !memchr(line.text, ',', line.length) &&
                                    !memchr(line.text, ';', line.length)
                              : count == 2 && kt_is_number(words[1]));
            unlike_edges |= count == 1;
            runs += under_heading ? 1 : 0;
            under_heading = false;
        }
    }
    return runs && (kt_has_ending(reader->file_name, KT_LGL_ENDINGS) || (runs > 1 && unlike_edges));
}

/* igraph would take a missing weight as 0, and so lose the edge. */
static bool screen(kt_igraph_text *text, char *bytes, size_t length, size_t number) {
    lgl_file *file = (lgl_file *)text;
    kt_span rest = {bytes, length}, line;
    for (; kt_take_line(&rest, &line); number++) {
        text->elements++;
        if (!line.length || is_heading(line) || kt_reader_ignores_weights(text->reader))
            continue;
        file->edges++;
        if (kt_split_words(line, NULL, 0) > 1 &&
            kt_offer_attribute(&text->attributes, kt_span_of("weight"), true))
            text->weights++;
        if (text->weights && text->weights < file->edges)
            return kt_fail_at(text->reader, number,
                              "only some edges of this LGL file have a weight; fill in the others, "
                              "or pass `--weight none`");
    }
    return true;
}

bool kt_read_lgl(kt_reader *reader) {
    lgl_file file = {.text = {.reader = reader,
                              .parser = KT_IGRAPH_LGL,
                              .title = "LGL",
                              .screen = screen,
                              .attributes = {.reader = reader}}};
    return kt_read_with_igraph(&file.text);
}
