#include "report/page/page.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/messages.h"
#include "report/page/embedded.h"

enum {
    LONGEST_TITLE = 100,      /* in characters, of the input's name; about a line of the heading */
    MOST_BODY_BYTES = 4900000 /* the rest of 5 MB is for the style and the scripts */
};

/* The policy forbids every request, so the page works offline and leaks nothing. */
static const char PREAMBLE[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n";

/* Hidden until the script shows it. */
static const char SEARCH[] =
    "<form id=\"search\" role=\"search\" hidden><button type=\"button\" id=\"unmark\" "
    "hidden></button>"
    "<input type=\"search\" placeholder=\"Find a node\" aria-label=\"Find a node\" "
    "autocomplete=\"off\" autocapitalize=\"off\" spellcheck=\"false\">"
    "<div id=\"matches\" aria-live=\"polite\" hidden></div></form>";

bool kt_page_begin(kt_context *ctx, const char *subject, const char *input, const char *svg_folder,
                   kt_page *page) {
    *page = (kt_page){.ctx = ctx,
                      .svg_folder = svg_folder,
                      .input = input,
                      .html = {.ctx = ctx},
                      .contents = {.ctx = ctx}};
    KT_TRY(kt_enter_plain_locale(ctx, &page->callers_locale));
    if (svg_folder)
        KT_TRY(kt_make_folder(ctx, svg_folder));
    kt_print(&page->html, "<h1>%s ", subject);
    kt_escape_string(&page->html, kt_base_name(input), LONGEST_TITLE);
    kt_text_string(&page->html, "</h1>\n");
    return true;
}

bool kt_page_save(kt_page *page, const char *script, const char *path) {
    KT_TRY(kt_proceed(page->ctx));
    kt_text whole = {.ctx = page->ctx};
    kt_print(&whole, "%s<title>kt: ", PREAMBLE);
    kt_escape_string(&whole, kt_base_name(page->input), LONGEST_TITLE);
    kt_print(&whole, "</title>\n<style>\n%s</style></head>\n<body><header><nav>", KT_STYLE_CSS);
    kt_text_add(&whole, page->contents.bytes, page->contents.length);
    kt_print(&whole, "</nav>%s</header>\n<main>", SEARCH);
    kt_text_add(&whole, page->html.bytes, page->html.length);
    kt_print(&whole, "</main><aside id=\"found\" hidden></aside>\n<script>\n%s%s%s%s%s</script>",
             KT_ELEMENTS_JS, KT_TABLES_JS, KT_MARKS_JS, KT_SEARCH_JS, script);
    kt_text_string(&whole, "</body></html>\n");
    bool ok = kt_save_text(&whole, path);
    free(whole.bytes);
    return ok;
}

void kt_page_free(kt_page *page) {
    kt_leave_plain_locale(page->callers_locale);
    free(page->html.bytes);
    free(page->contents.bytes);
    free(page->named);
    *page = (kt_page){0};
}

size_t kt_room_on_page(const kt_page *page) {
    return MOST_BODY_BYTES - kt_min(page->html.length, MOST_BODY_BYTES);
}

void kt_begin_section(kt_page *page, const char *id, const char *heading) {
    kt_print(&page->contents, "<a href=\"#%s\">%s</a>", id, heading);
    kt_print(&page->html, "<section id=\"%s\"><h2>%s</h2>\n", id, heading);
}

void kt_end_section(kt_page *page) {
    kt_text_string(&page->html, "</section>\n");
}

void kt_begin_row(kt_page *page) {
    kt_text_string(&page->html, "<div class=\"row\">");
}

void kt_end_row(kt_page *page) {
    kt_text_string(&page->html, "</div>\n");
}

bool kt_begin_figure(kt_page *page, kt_figure figure, const char *headline) {
    kt_text *html = &page->html;
    kt_print(html, "<figure id=\"%s\" class=\"%s\">", figure.name,
             figure.full_width ? "full" : "half");
    size_t start = html->length;
    KT_TRY(figure.draw(html, figure.subject, figure.full_width ? KT_FULL_WIDTH : KT_HALF_WIDTH));
    KT_TRY(kt_proceed(page->ctx));
    if (page->svg_folder) {
        kt_text svg = {
            .ctx = page->ctx, .bytes = html->bytes + start, .length = html->length - start};
        KT_TRY(kt_save_text(&svg, kt_path_format("%s/%s.svg", page->svg_folder, figure.name).text));
    }
    KT_TRY(figure.draw(html, figure.subject, KT_PHONE_WIDTH));
    kt_print(html, "<figcaption><b>%s</b>", headline);
    return true;
}

void kt_end_figure(kt_page *page) {
    kt_text_string(&page->html, "</figcaption></figure>\n");
}

bool kt_has_figure(const kt_page *page, const char *name) {
    kt_path tag = kt_path_format("<figure id=\"%s\"", name);
    return memmem(page->html.bytes, page->html.length, tag.text, strlen(tag.text));
}

void kt_print_hint(kt_text *html, const char *hint) {
    for (bool in_code = false; strchr(hint, '`'); in_code = !in_code) {
        size_t length = strcspn(hint, "`");
        kt_text_add(html, hint, length);
        kt_text_string(html, in_code ? "</code>" : "<code>");
        hint += length + 1;
    }
    kt_text_string(html, hint);
}

void kt_print_message(kt_page *page, const char *kind, const char *text) {
    kt_print(&page->html, "<p class=\"%s\"><b>%s:</b> ", kind, kind);
    kt_escape_string(&page->html, text, KT_LONGEST_TEXT);
    kt_text_string(&page->html, ".</p>\n");
}

void kt_print_messages(kt_page *page, const kt_messages *messages, kt_severity severity) {
    for (size_t i = 0; i < messages->count; i++)
        if (messages->items[i].severity == severity)
            kt_print_message(page, severity == KT_WARNING ? "warning" : "note",
                             messages->items[i].text);
}

void kt_mention_node(kt_page *page, size_t node) {
    if (KT_RESERVE(page->ctx, page->named, page->named_capacity, page->named_count + 1))
        page->named[page->named_count++] = (uint32_t)node;
}

void kt_print_node(kt_page *page, kt_span name, size_t node) {
    kt_mention_node(page, node);
    kt_print(&page->html, "<button data-node=\"%zu\">", node);
    kt_escape(&page->html, name, KT_LONGEST_NAME);
    kt_text_string(&page->html, "</button>");
}
