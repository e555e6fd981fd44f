#include "report/draw/svg.h"

/* From the middle of a line of digits down to its baseline. */
static const double BASELINE_DROP = 0.35 * KT_FONT_SIZE;

void kt_svg_begin(kt_text *svg, int width, double height, const char *title) {
    kt_print(svg,
             "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %.0f\" "
             "width=\"%d\" height=\"%.0f\" role=\"img\" aria-label=\"%s\" "
             "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"%d\" fill=\"#222\">"
             "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
             width, height, width, height, title, KT_FONT_SIZE);
}

void kt_svg_end(kt_text *svg) {
    kt_text_string(svg, "</svg>\n");
}

void kt_draw_box(kt_text *svg, kt_box box, const char *color, size_t cluster) {
    kt_print(svg, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"",
             box.left, box.top, box.width, box.height, color);
    if (cluster != KT_NO_CLUSTER)
        kt_print(svg, " data-cluster=\"%zu\"", cluster);
    kt_text_string(svg, "/>");
}

/* Of the character that this byte begins; 0 for a later byte of one. */
static double width_of_byte(unsigned char byte) {
    double ems = 0.59;
    if (byte >= 0xf0) /* emoji */
        ems = 1.3;
    else if (byte > 0xe2) /* East Asian scripts */
        ems = 1.05;
    else if (byte >= 0xc0 || (byte >= 'A' && byte <= 'Z') || byte == '&')
        ems = byte == 'M' || byte == 'W' ? 0.95 : 0.76;
    else if (byte >= 0x80)
        ems = 0;
    else if (strchr("mw@%", byte))
        ems = 0.95;
    else if (strchr(" fijlrt.,:;()-", byte))
        ems = 0.33;
    return ems * KT_FONT_SIZE;
}

double kt_text_width(kt_span text) {
    double width = 0;
    for (size_t i = 0; i < text.length; i++)
        width += width_of_byte((unsigned char)text.text[i]);
    return width;
}

/* How many characters fit, with an ellipsis after them unless that is all. */
static size_t characters_within(kt_span text, double room) {
    if (kt_text_width(text) <= room)
        return SIZE_MAX;
    double left = room - KT_FONT_SIZE;
    size_t characters = 0;
    for (size_t i = 0; i < text.length; i++) {
        double width = width_of_byte((unsigned char)text.text[i]);
        left -= width;
        if (left < 0)
            break;
        characters += width > 0;
    }
    return characters;
}

void kt_draw_fitted(kt_text *svg, double x, double y, kt_anchor anchor, kt_span text, double room) {
    static const char *const attributes[] = {[KT_FROM] = "",
                                             [KT_CENTERED] = " text-anchor=\"middle\"",
                                             [KT_UP_TO] = " text-anchor=\"end\""};
    kt_print(svg, "<text x=\"%.1f\" y=\"%.1f\"%s>", x, y + BASELINE_DROP, attributes[anchor]);
    kt_escape(svg, text, characters_within(text, room));
    kt_text_string(svg, "</text>\n");
}

void kt_draw_text(kt_text *svg, double x, double y, kt_anchor anchor, const char *text) {
    kt_draw_fitted(svg, x, y, anchor, kt_span_of(text), KT_FULL_WIDTH);
}

void kt_draw_upright(kt_text *svg, double x, double y, const char *text) {
    kt_print(svg, "<g transform=\"translate(%.1f %.1f) rotate(-90)\">", x, y);
    kt_draw_text(svg, 0, 0, KT_CENTERED, text);
    kt_text_string(svg, "</g>\n");
}
