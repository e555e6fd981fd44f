#include "report/draw/labels.h"

#include <math.h>

enum {
    WIDEST = 110,
    GAP = 2 /* to the circle, and to other labels */
};

/* The ways from a circle to its label, best first. */
static const kt_position WAYS[] = {{0, -1}, {1, 0},   {-1, 0}, {0, 1},
                                   {1, -1}, {-1, -1}, {1, 1},  {-1, 1}};

static bool overlap(kt_box a, kt_box b) {
    return a.left < kt_right_of(b) + GAP && b.left < kt_right_of(a) + GAP &&
           a.top < kt_bottom_of(b) && b.top < kt_bottom_of(a);
}

static bool is_free(const kt_labels *labels, kt_box box) {
    kt_box bounds = labels->bounds;
    KT_TRY(box.left >= bounds.left && kt_right_of(box) <= kt_right_of(bounds));
    KT_TRY(box.top >= bounds.top && kt_bottom_of(box) <= kt_bottom_of(bounds));
    for (size_t i = 0; i < labels->count; i++)
        KT_TRY(!overlap(box, labels->taken[i]));
    return true;
}

static bool try_at(kt_labels *labels, kt_position middle, double width, kt_span text) {
    kt_box box = {.left = middle.x - width / 2,
                  .top = middle.y - KT_LINE_HEIGHT / 2.0,
                  .width = width,
                  .height = KT_LINE_HEIGHT};
    KT_TRY(is_free(labels, box));
    labels->taken[labels->count++] = box;
    /* A white halo underneath keeps the text legible over marks. */
    kt_text_string(labels->svg, "<g pointer-events=\"none\"><g stroke=\"#fff\" stroke-width=\"3\" "
                                "stroke-linejoin=\"round\" opacity=\"0.85\" aria-hidden=\"true\">");
    kt_draw_fitted(labels->svg, middle.x, middle.y, KT_CENTERED, text, WIDEST);
    kt_text_string(labels->svg, "</g>");
    kt_draw_fitted(labels->svg, middle.x, middle.y, KT_CENTERED, text, WIDEST);
    kt_text_string(labels->svg, "</g>\n");
    return true;
}

bool kt_place_label(kt_labels *labels, kt_position center, double radius, kt_span text) {
    KT_TRY(labels->count < KT_MOST_LABELS);
    double width = fmin(kt_text_width(text), WIDEST);
    if (2 * radius > fmax(width, KT_LINE_HEIGHT) + GAP && try_at(labels, center, width, text))
        return true;
    for (const kt_position *way = WAYS; way < WAYS + KT_COUNT_OF(WAYS); way++) {
        double reach = (radius + GAP) / hypot(way->x, way->y);
        kt_position middle = {.x = center.x + way->x * (reach + width / 2),
                              .y = center.y + way->y * (reach + KT_FONT_SIZE / 2.0)};
        if (try_at(labels, middle, width, text))
            return true;
    }
    return false;
}

void kt_keep_clear(kt_labels *labels, kt_position center, double radius) {
    double reach = radius / 2; /* a label may graze it, as its own does */
    if (labels->count < KT_MOST_LABELS)
        labels->taken[labels->count++] = (kt_box){.left = center.x - reach,
                                                  .top = center.y - reach,
                                                  .width = 2 * reach,
                                                  .height = 2 * reach};
}
