#include "report/draw/colors.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    STOPS = 7,
    LIGHT = 140 /* of 255; from this luma on, black reads better than white */
};

/* Paul Tol's muted scheme, which stays distinct under the common kinds of colour blindness, and
 * black. */
static const char *const COLORS[KT_COLORS] = {"#332288", "#cc6677", "#44aa99", "#ddcc77",
                                              "#88ccee", "#882255", "#117733", "#aa4499",
                                              "#999933", "#000000"};
static const char GREY[] = "#bbbbbb";

/* Evenly spaced colours of Cynthia Brewer's RdBu, and of viridis. */
static const unsigned MAPS[][STOPS] = {
    [KT_DIVERGING] = {0x2166ac, 0x67a9cf, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xef8a62, 0xb2182b},
    [KT_SEQUENTIAL] = {0x440154, 0x443983, 0x31688e, 0x21918c, 0x35b779, 0x90d743, 0xfde725}};

const char *kt_color_of(size_t cluster) {
    if (cluster == KT_NO_CLUSTER || cluster > KT_COLORS)
        return GREY;
    return COLORS[cluster - 1];
}

/* Channel 2 is red, 1 green and 0 blue. */
static double channel_of(unsigned long color, unsigned channel) {
    return (double)(color >> 8 * channel & 0xff);
}

kt_color kt_color_at(kt_color_map map, double share) {
    double position = fmin(fmax(share, 0), 1) * (STOPS - 1);
    size_t below = kt_min((size_t)position, STOPS - 2);
    unsigned mixed = 0;
    for (unsigned channel = 0; channel < 3; channel++) {
        double low = channel_of(MAPS[map][below], channel);
        double high = channel_of(MAPS[map][below + 1], channel);
        mixed |= (unsigned)lround(low + (position - (double)below) * (high - low)) << 8 * channel;
    }
    kt_color color;
    snprintf(color.text, sizeof color.text, "#%06x", mixed & 0xffffff);
    return color;
}

const char *kt_ink_on(const char *color) {
    unsigned long rgb = strtoul(color + 1, NULL, 16);
    double luma = 0.3 * channel_of(rgb, 2) + 0.59 * channel_of(rgb, 1) + 0.11 * channel_of(rgb, 0);
    return luma >= LIGHT ? "#222" : "#fff";
}
