#include "read/formats/dl_header.h"

#include "base/number_parse.h"
#include "read/text/words.h"

static const struct {
    const char *names;
    kt_dl_form form;
    bool two_mode;
} FORMS[] = {
    {"fullmatrix fm", KT_DL_FULL_MATRIX, false}, {"upperhalf uh", KT_DL_UPPER_HALF, false},
    {"lowerhalf lh", KT_DL_LOWER_HALF, false},   {"edgelist1 edgelist el1", KT_DL_EDGE_LIST, false},
    {"edgelist2 el2", KT_DL_EDGE_LIST, true},    {"nodelist1 nodelist nl1", KT_DL_NODE_LIST, false},
    {"nodelist2 nl2", KT_DL_NODE_LIST, true},
};

static bool separates(char c) {
    return kt_is_blank(c) || c == ',' || c == '=';
}

bool kt_dl_take_word(kt_span *rest, kt_span *word) {
    while (rest->length && separates(rest->text[0]))
        *rest = kt_after(*rest, 1);
    KT_TRY(rest->length);
    const char *close = kt_starts_with_any(*rest, "\"'")
                            ? memchr(rest->text + 1, rest->text[0], rest->length - 1)
                            : NULL;
    size_t length = 0;
    while (length < rest->length && !separates(rest->text[length]))
        length++;
    *word = close ? kt_between(rest->text + 1, close) : (kt_span){rest->text, length};
    *rest = kt_after(*rest, close ? word->length + 2 : length);
    return true;
}

/* Takes the next word if it is one of `words`. */
static bool take_one_of(kt_span *rest, const char *words) {
    kt_span after = *rest, word;
    KT_TRY(kt_dl_take_word(&after, &word) && kt_is_one_of(word, words));
    *rest = after;
    return true;
}

/* Takes a keyword and its colon, which the first value may follow at once. A keyword that ends the
 * line needs none. */
static bool take_keyword(kt_span *rest, const char *keyword) {
    kt_span after = kt_trimmed(*rest);
    KT_TRY(kt_begins_with(after, keyword));
    after = kt_trimmed(kt_after(after, strlen(keyword)));
    KT_TRY(!after.length || after.text[0] == ':');
    *rest = kt_after(after, kt_min(after.length, 1));
    return true;
}

/* Such as "row labels:" or "labels embedded". False if `line` starts with no such phrase. */
static bool take_labels_phrase(kt_dl_header *header, kt_span *line) {
    kt_span rest = *line;
    bool of_rows = take_one_of(&rest, "row");
    bool of_columns = !of_rows && take_one_of(&rest, "col column");
    bool of_others = !of_rows && !of_columns && take_one_of(&rest, "matrix level");
    if (take_keyword(&rest, "labels")) {
        header->section = of_others ? KT_DL_OTHER_LABELS : KT_DL_LABELS;
        if (of_columns)
            header->section = KT_DL_COLUMN_LABELS;
    } else if (!of_others && take_one_of(&rest, "labels") &&
               take_one_of(&rest, "embedded embedded:")) {
        header->embeds_row_labels |= !of_columns;
        header->embeds_column_labels |= !of_rows;
        header->section = KT_DL_SETTINGS;
    } else {
        return false;
    }
    *line = rest;
    return true;
}

static bool take_count(kt_piece *piece, kt_span *line, int64_t *count) {
    kt_span word = kt_span_of("");
    kt_dl_take_word(line, &word);
    if (!kt_parse_integer(word.text, word.length, count) || *count < 1 || *count > KT_MOST_NODES)
        return kt_piece_fail(
            piece, "expected a count from 1 to %u in the UCINET DL header, but found '%.*s'",
            KT_MOST_NODES, KT_SHOWN(word));
    return true;
}

static bool take_form(kt_dl_header *header, kt_span word) {
    for (size_t i = 0; i < KT_COUNT_OF(FORMS); i++) {
        if (kt_is_one_of(word, FORMS[i].names)) {
            header->form = FORMS[i].form;
            header->two_mode |= FORMS[i].two_mode;
            return true;
        }
    }
    return false;
}

static bool take_setting(kt_dl_header *header, kt_piece *piece, kt_span word, kt_span *line) {
    if (kt_is_one_of(word, "n nr nc") && header->labels.count)
        return kt_piece_fail(piece, "the sizes of a UCINET DL file must stand above its labels");
    if (kt_is_one_of(word, "n")) {
        KT_TRY(take_count(piece, line, &header->rows));
        header->columns = header->rows;
        return true;
    }
    if (kt_is_one_of(word, "nr nc")) {
        header->two_mode = true;
        return take_count(piece, line, kt_is_one_of(word, "nr") ? &header->rows : &header->columns);
    }
    if (kt_is_one_of(word, "nm"))
        return take_count(piece, line, &header->matrices);
    header->lacks_diagonal |= kt_is_one_of(word, "absent");
    header->symmetric |= kt_is_one_of(word, "symmetric");
    if (kt_is_one_of(word, "dl format diagonal present absent symmetric") ||
        take_form(header, word))
        return true;
    return kt_piece_fail(piece,
                         "'%.*s' is a word of UCINET DL that kt does not read; save the data as a "
                         "full matrix or an edge list",
                         KT_SHOWN(word));
}

/* In a graph of one mode, the labels of the columns only repeat those of the rows. */
static bool take_label(kt_dl_header *header, kt_piece *piece, kt_span label) {
    bool of_column = header->section == KT_DL_COLUMN_LABELS;
    if (header->section == KT_DL_OTHER_LABELS ||
        (of_column && !header->two_mode && header->row_labels))
        return true;
    size_t *count = of_column ? &header->column_labels : &header->row_labels;
    size_t most = (size_t)(of_column ? header->columns : header->rows);
    if (*count == most)
        return kt_piece_fail(piece,
                             "there are more labels than the %zu that the UCINET DL header "
                             "declares; put quotes around those that hold spaces",
                             most);
    size_t node = (*count)++ + (of_column && header->two_mode ? (size_t)header->rows : 0);
    bool is_repeat = !of_column && !header->two_mode && header->column_labels;
    return is_repeat || kt_labels_add(piece->reader->ctx, &header->labels, (uint32_t)node, label);
}

bool kt_dl_parse_header(kt_dl_header *header, kt_piece *piece, kt_span *line) {
    for (;;) {
        if (take_keyword(line, "data")) {
            header->section = KT_DL_DATA;
            return true;
        }
        if (take_labels_phrase(header, line))
            continue;
        kt_span word;
        if (!kt_dl_take_word(line, &word))
            return true;
        if (KT_STARTS_WITH(kt_trimmed(*line), "="))
            header->section = KT_DL_SETTINGS;
        if (header->section == KT_DL_SETTINGS)
            KT_TRY(take_setting(header, piece, word, line));
        else
            KT_TRY(take_label(header, piece, word));
    }
}
