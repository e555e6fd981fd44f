/* A web page while it is written: one file, which needs no network and shows its figures without
 * script.
 *
 * A function named kt_show_... adds a section or a figure to a page. One named kt_draw_... writes
 * SVG alone, and one named kt_print_... a piece of text. */
#ifndef KT_REPORT_PAGE_PAGE_H
#define KT_REPORT_PAGE_PAGE_H

#include "report/draw/svg.h"

/* Begin with kt_page_begin. A zeroed one may be freed too. */
typedef struct {
    kt_context *ctx;
    const char *svg_folder; /* where the figures are saved as well, or NULL */
    const char *input;      /* the graph's path, for the title */
    kt_text html;           /* the body so far */
    kt_text contents;       /* the links to its sections */
    /* The nodes that it names, which its search must hold. A node may be there twice. */
    uint32_t *named;
    size_t named_count, named_capacity;
    locale_t callers_locale;
} kt_page;

/* The heading is `subject` and the input's name. Until the page is freed, which it must be even on
 * failure, the thread has the C locale. */
bool kt_page_begin(kt_context *ctx, const char *subject, const char *input, const char *svg_folder,
                   kt_page *page);
/* `script` is KT_RESULT_JS or KT_SCREEN_JS. */
bool kt_page_save(kt_page *page, const char *script, const char *path);
void kt_page_free(kt_page *page);

/* The bytes that may still be added, if the file is to stay under 5 MB. */
size_t kt_room_on_page(const kt_page *page);

/* `heading` is also its link's text. */
void kt_begin_section(kt_page *page, const char *id, const char *heading);
void kt_end_section(kt_page *page);
/* Two things side by side, or one above the other in a narrow window. */
void kt_begin_row(kt_page *page);
void kt_end_row(kt_page *page);

/* Draws a whole SVG of that width. */
typedef bool kt_drawer(kt_text *svg, const void *subject, int width);

typedef struct {
    const char *name; /* its id, and that of its file */
    kt_drawer *draw;
    const void *subject;
    bool full_width;
} kt_figure;

/* Adds the figure, and again at a phone's width. What is printed between the two calls is its
 * caption, after `headline`. */
bool kt_begin_figure(kt_page *page, kt_figure figure, const char *headline);
void kt_end_figure(kt_page *page);
bool kt_has_figure(const kt_page *page, const char *name);

/* Adds kt's own words, with what stands between backticks as code. A page is handed on, so it
 * spells options as the command line does, whoever asked for it. */
void kt_print_hint(kt_text *html, const char *hint);
/* `kind` is "warning", "note" or "advice": both the word in front and a class of the style. */
void kt_print_message(kt_page *page, const char *kind, const char *text);
/* Those of that severity. */
void kt_print_messages(kt_page *page, const kt_messages *messages, kt_severity severity);

/* Has the search hold the node. */
void kt_mention_node(kt_page *page, size_t node);
/* The same, and prints its name as a button that looks it up. */
void kt_print_node(kt_page *page, kt_span name, size_t node);

#endif
