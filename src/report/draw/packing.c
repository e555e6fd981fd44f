#include "report/draw/packing.h"

#include "base/groups.h"
#include "base/memory.h"
#include "base/progress.h"
#include "report/draw/axis.h"
#include "report/draw/layout.h"
#include "roles/neighborhoods.h"

#include <math.h>

/* In pixels. */
static const double MARGIN = 22, GUTTER = 16;
/* The side of a small component's square for each root of its nodes, where there is room. */
static const double LEAST_UNIT = 30, MOST_UNIT = 56;
/* Shares: of the width that the small components take at least and at most, if they need it; of a
 * square that its component fills; and of the unit that is kept after each attempt to fit them. */
static const double NARROWEST_STRIP = 0.2, WIDEST_STRIP = 0.6, FILLED = 0.5, SHRINKAGE = 0.95;
/* A layout is stretched by up to this much to suit the shape of its box. */
static const double MOST_STRETCH = 1.35;
/* A few long chains would shrink the rest of a large component. So beyond the radius that holds
 * this share of its nodes, distances count for the second share of their length. */
static const double BULK = 0.93, OUTSKIRTS = 0.3;
enum {
    FEWEST_WITH_OUTSKIRTS = 300
};
/* Avoids a division by 0 if the nodes lie on one line. */
static const double LEAST_EXTENT = 1e-9;

typedef struct {
    kt_context *ctx;
    kt_packing *packing;
    kt_neighborhoods all;
    uint32_t *order;      /* the nodes, one component after another */
    uint32_t *rank_of;    /* by node: its place in that order */
    kt_slice *components; /* stretches of the order, the largest first */
    kt_edge *edges;       /* of one component */
    kt_position *laid;    /* the same */
} packer;

static size_t size_of(kt_slice component) {
    return component.end - component.first;
}

/* Adds the component of `root` to the order, by breadth-first search. */
static kt_slice add_component(packer *p, uint32_t root, size_t first) {
    size_t end = first;
    p->rank_of[root] = (uint32_t)end;
    p->order[end++] = root;
    for (size_t rank = first; rank < end; rank++) {
        uint32_t node = p->order[rank];
        for (size_t i = p->all.starts[node]; i < p->all.starts[node + 1]; i++) {
            uint32_t other = p->all.neighbors[i];
            if (p->rank_of[other] != KT_NO_NODE)
                continue;
            p->rank_of[other] = (uint32_t)end;
            p->order[end++] = other;
        }
    }
    return (kt_slice){.first = first, .end = end};
}

static int by_falling_size(const void *first, const void *second) {
    const kt_slice *a = first, *b = second;
    if (size_of(*a) != size_of(*b))
        return size_of(*a) < size_of(*b) ? 1 : -1;
    return a->first > b->first ? 1 : -1;
}

static void find_components(packer *p) {
    kt_packing *packing = p->packing;
    for (size_t node = 0; node < p->all.nodes; node++)
        p->rank_of[node] = KT_NO_NODE;
    size_t ordered = 0;
    for (uint32_t node = 0; node < p->all.nodes; node++) {
        if (p->rank_of[node] != KT_NO_NODE)
            continue;
        kt_slice component = add_component(p, node, ordered);
        p->components[packing->components++] = component;
        packing->largest = kt_max(packing->largest, size_of(component));
        ordered = component.end;
    }
    qsort(p->components, packing->components, sizeof *p->components, by_falling_size);
}

static bool lay_out(packer *p, kt_slice component, uint64_t seed) {
    size_t edges = 0;
    for (size_t rank = component.first; rank < component.end; rank++) {
        uint32_t node = p->order[rank];
        for (size_t i = p->all.starts[node]; i < p->all.starts[node + 1]; i++) {
            size_t other_rank = p->rank_of[p->all.neighbors[i]];
            if (other_rank > rank)
                p->edges[edges++] = (kt_edge){.from = (uint32_t)(rank - component.first),
                                              .to = (uint32_t)(other_rank - component.first)};
        }
    }
    if (size_of(component) > 2)
        return kt_layout_component(p->ctx, size_of(component), p->edges, edges, seed, p->laid);
    for (size_t i = 0; i < size_of(component); i++) /* a node alone, or a pair on a slant */
        p->laid[i] = (kt_position){.x = (double)i, .y = -(double)i};
    return true;
}

static bool draw_in_outskirts(packer *p, size_t nodes) {
    kt_position middle = {0};
    for (size_t i = 0; i < nodes; i++) {
        middle.x += p->laid[i].x / (double)nodes;
        middle.y += p->laid[i].y / (double)nodes;
    }
    kt_keyed *by_radius;
    KT_TRY(KT_NEW(p->ctx, by_radius, nodes));
    for (size_t i = 0; i < nodes; i++)
        by_radius[i] =
            (kt_keyed){kt_key_of_real(hypot(p->laid[i].x - middle.x, p->laid[i].y - middle.y)), i};
    kt_sort_serially(by_radius, nodes);
    size_t bulk = (size_t)(BULK * (double)nodes);
    double limit = kt_real_of_key(by_radius[bulk].key);
    for (size_t rank = bulk; limit > 0 && rank < nodes; rank++) {
        double radius = kt_real_of_key(by_radius[rank].key);
        double factor = (limit + OUTSKIRTS * (radius - limit)) / radius;
        kt_position *at = &p->laid[by_radius[rank].value];
        *at = (kt_position){.x = middle.x + factor * (at->x - middle.x),
                            .y = middle.y + factor * (at->y - middle.y)};
    }
    free(by_radius);
    return true;
}

static void fit_into(packer *p, kt_slice component, kt_box box) {
    kt_axis x = kt_axis_named(NULL), y = kt_axis_named(NULL);
    for (size_t i = 0; i < size_of(component); i++) {
        kt_axis_cover(&x, p->laid[i].x);
        kt_axis_cover(&y, p->laid[i].y);
    }
    double x_fit = box.width / fmax(x.high - x.low, LEAST_EXTENT);
    double y_fit = box.height / fmax(y.high - y.low, LEAST_EXTENT);
    double x_scale = fmin(x_fit, MOST_STRETCH * y_fit), y_scale = fmin(y_fit, MOST_STRETCH * x_fit);
    for (size_t i = 0; i < size_of(component); i++)
        p->packing->positions[p->order[component.first + i]] = (kt_position){
            .x = box.left + box.width / 2 + x_scale * (p->laid[i].x - (x.low + x.high) / 2),
            .y = box.top + box.height / 2 + y_scale * (p->laid[i].y - (y.low + y.high) / 2)};
}

/* Puts squares of falling size down one column after another. */
typedef struct {
    double unit, height;
    double left, top, right; /* of the next square, and of its column */
} shelves;

static kt_box next_square(shelves *s, kt_slice component) {
    double side = fmin(s->unit * sqrt((double)size_of(component)), s->height);
    if (s->top + side > s->height) {
        s->left = s->right;
        s->top = 0;
    }
    s->right = fmax(s->right, s->left + side);
    kt_box square = {
        .left = (s->left + s->right - side) / 2, .top = s->top, .width = side, .height = side};
    s->top += side;
    return square;
}

static double width_of_strip(const packer *p, double unit, double height) {
    shelves s = {.unit = unit, .height = height};
    for (size_t i = 1; i < p->packing->components; i++)
        next_square(&s, p->components[i]);
    return s.right;
}

/* About the scale of the largest component, and less if the strip would be wider than its due. */
static double choose_unit(const packer *p, kt_box room) {
    double nodes = (double)p->all.nodes;
    double share = 1 - (double)p->packing->largest / nodes;
    double widest = room.width * fmin(fmax(share, NARROWEST_STRIP), WIDEST_STRIP);
    double unit = fmin(fmax(sqrt(room.width * room.height / nodes), LEAST_UNIT), MOST_UNIT);
    while (width_of_strip(p, unit, room.height) > widest)
        unit *= SHRINKAGE;
    return unit;
}

static bool place_components(packer *p, uint64_t seed, kt_box room) {
    shelves s = {.unit = choose_unit(p, room), .height = room.height};
    double strip = width_of_strip(p, s.unit, room.height);
    kt_box main = room;
    main.width -= strip > 0 ? strip + GUTTER : 0;
    KT_TRY(lay_out(p, p->components[0], seed));
    p->packing->is_drawn_in = p->packing->largest >= FEWEST_WITH_OUTSKIRTS;
    if (p->packing->is_drawn_in)
        KT_TRY(draw_in_outskirts(p, p->packing->largest));
    fit_into(p, p->components[0], main);
    p->packing->divide = kt_right_of(main) + GUTTER / 2;
    for (size_t i = 1; i < p->packing->components; i++) {
        kt_box square = next_square(&s, p->components[i]);
        double inset = square.width * (1 - FILLED) / 2;
        KT_TRY(lay_out(p, p->components[i], seed));
        fit_into(p, p->components[i],
                 (kt_box){.left = kt_right_of(room) - strip + square.left + inset,
                          .top = room.top + square.top + inset,
                          .width = square.width * FILLED,
                          .height = square.height * FILLED});
    }
    return true;
}

static bool pack(packer *p, const kt_wiring *wiring, uint64_t seed, kt_box room) {
    kt_context *ctx = p->ctx;
    KT_TRY(kt_neighborhoods_create(ctx, wiring, &p->all));
    KT_TRY(KT_NEW(ctx, p->order, wiring->nodes));
    KT_TRY(KT_NEW(ctx, p->rank_of, wiring->nodes));
    KT_TRY(KT_NEW_ZEROED(ctx, p->components, wiring->nodes));
    KT_TRY(KT_NEW(ctx, p->edges, kt_wiring_edges(wiring)));
    KT_TRY(KT_NEW_ZEROED(ctx, p->laid, wiring->nodes));
    KT_TRY(KT_NEW(ctx, p->packing->positions, wiring->nodes));
    find_components(p);
    return place_components(p, seed, room);
}

bool kt_pack_network(kt_context *ctx, const kt_wiring *wiring, uint64_t seed, double width,
                     double height, kt_packing *packing) {
    *packing = (kt_packing){0};
    packer p = {.ctx = ctx, .packing = packing};
    kt_box room = {
        .left = MARGIN, .top = MARGIN, .width = width - 2 * MARGIN, .height = height - 2 * MARGIN};
    kt_stage_begin(ctx, "laying out the network");
    bool ok = pack(&p, wiring, seed, room);
    kt_stage_end(ctx);
    kt_neighborhoods_free(&p.all);
    free(p.order);
    free(p.rank_of);
    free(p.components);
    free(p.edges);
    free(p.laid);
    return ok;
}
