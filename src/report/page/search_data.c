#include "report/page/search_data.h"

#include "base/utf8.h"

#include <math.h>
#include <stdlib.h>

enum {
    OWN_KEYS_BYTES = 120000 /* the most that a caller adds beside the records and the details */
};

kt_search_data kt_search_data_of(kt_page *page) {
    return (kt_search_data){
        .page = page, .records = {.ctx = page->ctx}, .details = {.ctx = page->ctx}};
}

void kt_search_data_free(kt_search_data *data) {
    free(data->records.bytes);
    free(data->details.bytes);
}

bool kt_keep_if_it_fits(kt_search_data *data) {
    if (data->records.length + data->details.length + OWN_KEYS_BYTES >
        kt_room_on_page(data->page)) {
        data->records.length = data->kept_records;
        data->details.length = data->kept_details;
        return false;
    }
    data->kept_records = data->records.length;
    data->kept_details = data->details.length;
    return true;
}

static void add_array(kt_text *html, const char *key, const kt_text *elements) {
    kt_print(html, "\n\"%s\":[", key);
    if (elements->length)
        kt_text_add(html, elements->bytes, elements->length);
    kt_end_json_array(html);
}

void kt_begin_search_data(const kt_search_data *data, size_t total) {
    kt_print(&data->page->html, "<script type=\"application/json\" id=\"data\">{\"total\":%zu,",
             total);
}

void kt_end_search_data(const kt_search_data *data) {
    kt_text *html = &data->page->html;
    add_array(html, "records", &data->records);
    add_array(html, "details", &data->details);
    html->length--; /* the last comma */
    kt_text_string(html, "}</script>\n");
}

/* Of a character that is not printable: its code if it is one, and otherwise the replacement
 * character. Returns the bytes that this takes from the text. */
static size_t add_by_code(kt_text *json, kt_span text) {
    const unsigned char *bytes = (const unsigned char *)text.text;
    size_t length = kt_utf8_control_length(text.text, text.length);
    if (length) {
        kt_print(json, "\\u%04x", bytes[length - 1]);
        return length;
    }
    bool is_noncharacter =
        text.length >= 3 && bytes[0] == 0xef && bytes[1] == 0xbf && (bytes[2] | 1) == 0xbf;
    kt_print(json, "\\u%04x", is_noncharacter ? 0xffc0U | bytes[2] : 0xfffdU);
    return is_noncharacter ? 3 : 1;
}

void kt_add_json_text(kt_text *json, kt_span text) {
    kt_text_string(json, "\"");
    while (text.length) {
        size_t length = kt_utf8_printable_length(text.text, text.length);
        if (!length)
            length = add_by_code(json, text);
        else if (strchr("<\"\\", text.text[0]))
            kt_print(json, "\\u%04x", (unsigned)text.text[0]);
        else
            kt_text_add(json, text.text, length);
        text = kt_after(text, length);
    }
    kt_text_string(json, "\",");
}

void kt_add_json_number(kt_text *json, double value) {
    if (isfinite(value))
        kt_print(json, "%.5g,", value);
    else
        kt_text_string(json, "null,");
}

void kt_end_json_array(kt_text *json) {
    if (json->length && json->bytes[json->length - 1] == ',')
        json->length--;
    kt_text_string(json, "],");
}
