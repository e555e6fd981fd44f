#include "report/draw/network.h"

#include "base/memory.h"
#include "report/draw/labels.h"
#include "report/draw/layout.h"

#include <math.h>

/* Past these a drawing is a hairball, and a large file. kt_why_not_drawable spells them out. */
enum {
    MOST_NODES = 5000,
    MOST_ENTRIES = 100000
};

enum {
    DENSE_EDGES = 500,   /* from here on, edges are thin and pale so as not to hide the nodes */
    LONGEST_TOOLTIP = 20 /* in characters */
};

/* A small network has all its names drawn that fit. A large one has a few, of its largest nodes. */
enum {
    MOST_LABELS_IN_LARGE = 14, /* at full scale */
    LABEL_CANDIDATES = KT_MOST_LABELS
};

/* The largest circle's radius is a share of the distance between nodes, were they spread evenly,
 * within bounds in pixels. */
static const double RADIUS_BY_SPACING = 0.17, LEAST_FULL_RADIUS = 11, MOST_FULL_RADIUS = 16;
/* Shares of the largest circle's area: one that keeps every node visible, and the rest. */
static const double FIXED_AREA = 0.05, AREA_BY_SIZE = 0.95;
/* Stands in for size / largest size where there are no sizes. */
static const double DEFAULT_RELATIVE_SIZE = 0.2;

const char *kt_why_not_drawable(size_t nodes, size_t entries) {
    const char *cause = kt_why_no_layouts();
    if (cause)
        return cause;
    if (nodes > MOST_NODES || entries > MOST_ENTRIES)
        return "it has more than 5,000 nodes or 100,000 entries";
    return NULL;
}

/* Each node under the key of its radius, smallest first, for the caller to free. */
static kt_keyed *order_by_radius(kt_context *ctx, const kt_drawing *drawing) {
    size_t nodes = drawing->wiring->nodes;
    kt_keyed *order;
    if (!KT_NEW(ctx, order, nodes))
        return NULL;
    double spacing = drawing->height / sqrt((double)nodes);
    double full = fmin(MOST_FULL_RADIUS, fmax(LEAST_FULL_RADIUS, RADIUS_BY_SPACING * spacing));
    double largest = 0;
    for (size_t node = 0; drawing->sizes && node < nodes; node++)
        largest = fmax(largest, fabs(drawing->sizes[node]));
    for (size_t node = 0; node < nodes; node++) {
        double relative = DEFAULT_RELATIVE_SIZE;
        if (drawing->sizes && largest > 0)
            relative = fmax(fabs(drawing->sizes[node]) / largest, 0); /* NaN becomes 0 */
        order[node] =
            (kt_keyed){kt_key_of_real(full * sqrt(FIXED_AREA + AREA_BY_SIZE * relative)), node};
    }
    kt_sort_serially(order, nodes);
    return order;
}

/* One line runs on from edge to edge for as long as it can, which nearly halves the file. `next` is
 * by node: its first edge that is not drawn yet. */
static void add_trail(kt_text *svg, const kt_drawing *drawing, size_t node, uint64_t *next) {
    const kt_wiring *wiring = drawing->wiring;
    const kt_position *positions = drawing->packing->positions;
    kt_print(svg, "M%.0f %.0f", positions[node].x, positions[node].y);
    while (next[node] < wiring->starts[node + 1]) {
        node = wiring->targets[next[node]++];
        kt_print(svg, " %.0f %.0f", positions[node].x, positions[node].y);
    }
}

/* Those of the largest component, or those of the others. */
static void draw_edges_of(kt_text *svg, const kt_drawing *drawing, bool of_largest,
                          uint64_t *next) {
    const kt_wiring *wiring = drawing->wiring;
    bool dense = of_largest && kt_wiring_edges(wiring) >= DENSE_EDGES;
    kt_print(svg,
             "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%s\" stroke-linejoin=\"bevel\" d=\"",
             dense ? "#d4d4d4" : "#999", dense ? "0.35" : "1");
    for (size_t node = 0; node < wiring->nodes; node++) {
        bool is_in_largest = drawing->packing->positions[node].x < drawing->packing->divide;
        while (is_in_largest == of_largest && next[node] < wiring->starts[node + 1])
            add_trail(svg, drawing, node, next);
    }
    kt_text_string(svg, "\"/>\n");
}

static bool draw_edges(kt_text *svg, const kt_drawing *drawing) {
    uint64_t *next;
    KT_TRY(KT_NEW(svg->ctx, next, drawing->wiring->nodes));
    memcpy(next, drawing->wiring->starts, drawing->wiring->nodes * sizeof *next);
    draw_edges_of(svg, drawing, true, next);
    draw_edges_of(svg, drawing, false, next);
    free(next);
    return true;
}

/* The largest come last, and so lie on top. */
bool kt_draw_network(kt_text *svg, const kt_drawing *drawing) {
    KT_TRY(draw_edges(svg, drawing));
    kt_keyed *order = order_by_radius(svg->ctx, drawing);
    KT_TRY(order);
    kt_text_string(svg, "<g stroke=\"#fff\" stroke-width=\"0.5\">\n");
    for (size_t i = 0; i < drawing->wiring->nodes; i++) {
        size_t node = order[i].value;
        size_t cluster = drawing->clusters ? drawing->clusters[node] : KT_NO_CLUSTER;
        kt_position center = drawing->packing->positions[node];
        kt_print(svg,
                 "<circle cx=\"%.0f\" cy=\"%.0f\" r=\"%.1f\" fill=\"%s\" data-cluster=\"%zu\" "
                 "data-node=\"%zu\"><title>",
                 center.x, center.y, kt_real_of_key(order[i].key), kt_color_of(cluster), cluster,
                 node);
        kt_escape_name(svg, drawing->names, node, LONGEST_TOOLTIP);
        kt_text_string(svg, "</title></circle>\n");
    }
    kt_text_string(svg, "</g>\n");
    free(order);
    return true;
}

bool kt_name_nodes(kt_text *svg, const kt_drawing *drawing, double scale) {
    size_t nodes = drawing->wiring->nodes;
    kt_keyed *order = order_by_radius(svg->ctx, drawing);
    KT_TRY(order);
    kt_labels labels = {
        .svg = svg, .bounds = {.width = drawing->width * scale, .height = drawing->height * scale}};
    size_t most = nodes <= KT_MOST_LABELS ? nodes : (size_t)(MOST_LABELS_IN_LARGE * scale);
    for (size_t rank = 0; rank < kt_min(nodes, LABEL_CANDIDATES) && labels.count < most; rank++) {
        kt_keyed circle = order[nodes - 1 - rank];
        kt_position at = drawing->packing->positions[circle.value];
        char spare[KT_NUMBER_SIZE];
        kt_place_label(&labels, (kt_position){.x = at.x * scale, .y = at.y * scale},
                       kt_real_of_key(circle.key) * scale,
                       kt_name_of(drawing->names, circle.value, spare));
    }
    free(order);
    return true;
}
