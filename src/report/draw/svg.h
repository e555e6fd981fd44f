/* What all figures share: the frame of an SVG, and its text.
 *
 * Lengths are in pixels, and y grows downwards. Those in these folders were chosen by eye, to suit
 * KT_FONT_SIZE. An element with `data-cluster` or `data-node` answers to the page's script. */
#ifndef KT_REPORT_DRAW_SVG_H
#define KT_REPORT_DRAW_SVG_H

#include "report/draw/colors.h"
#include "report/draw/markup.h"
#include "report/draw/numerals.h"

enum {
    KT_FONT_SIZE = 13,
    KT_LINE_HEIGHT = 16
};

/* The widths of figures. Each is drawn at one of the first two, and again for a phone. */
enum {
    KT_FULL_WIDTH = 1040,
    KT_HALF_WIDTH = 540,
    KT_PHONE_WIDTH = 350
};

typedef struct {
    double x, y;
} kt_position;

typedef struct {
    double left, top, width, height;
} kt_box;

static inline double kt_right_of(kt_box box) {
    return box.left + box.width;
}

static inline double kt_bottom_of(kt_box box) {
    return box.top + box.height;
}

/* `title` is for readers who cannot see the figure. It is not escaped. */
void kt_svg_begin(kt_text *svg, int width, double height, const char *title);
void kt_svg_end(kt_text *svg);

/* Its fill is `color`. For a `cluster` other than KT_NO_CLUSTER, a click marks that. */
void kt_draw_box(kt_text *svg, kt_box box, const char *color, size_t cluster);

typedef enum {
    KT_FROM, /* the text starts at its x */
    KT_CENTERED,
    KT_UP_TO
} kt_anchor;

/* One line, whose middle is at `y`. Both escape the text. The second cuts it to fit `room`. */
void kt_draw_text(kt_text *svg, double x, double y, kt_anchor anchor, const char *text);
void kt_draw_fitted(kt_text *svg, double x, double y, kt_anchor anchor, kt_span text, double room);
/* Centred, and reading upwards. */
void kt_draw_upright(kt_text *svg, double x, double y, const char *text);

/* An estimate for Helvetica or Arial, on the wide side, since only a browser can measure it. */
double kt_text_width(kt_span text);

#endif
