#include "report/draw/scatter.h"

#include "base/memory.h"
#include "report/draw/labels.h"

#include <math.h>

enum {
    FINEST_GRID = 96,    /* cells along each axis, of about 4 pixels */
    MOST_BUBBLES = 3000, /* the grid is made coarser until there are no more */
    FITTING_ROUNDS = 4   /* each widens the axes by less than the one before */
};

/* All bubbles together take this share of the plot; or less, if the items are so few that each
 * would be large. */
static const double INK_SHARE = 0.13;
enum {
    MOST_AT_FULL_SIZE = 300
};
static const double LEAST_RADIUS = 1.3; /* in pixels */
/* A bubble that is drawn larger than its due is paler. */
static const double OPACITY = 0.72, SPECK_OPACITY = 0.45;

static bool has_place(const kt_axis *axis, double value) {
    return isfinite(value) && (value > 0 || !axis->logarithmic);
}

static bool is_drawn(const kt_scatter *s, kt_dot dot) {
    return has_place(&s->x, dot.x) && has_place(&s->y, dot.y);
}

static void cover_items(kt_scatter *s) {
    for (size_t item = 0; item < s->items; item++) {
        kt_dot dot = s->dot_of(s->source, item);
        if (!is_drawn(s, dot)) {
            s->left_out++;
            continue;
        }
        kt_axis_cover(&s->x, dot.x);
        kt_axis_cover(&s->y, dot.y);
    }
}

static size_t cell_at(double share, size_t grid) {
    return kt_min((size_t)(fmax(share, 0) * (double)grid), grid - 1);
}

/* While they are gathered, the cells hold sums. */
static void add_to_grid(kt_bubble *cells, size_t grid, kt_bubble bubble) {
    size_t cell = (bubble.group * grid + cell_at(bubble.y, grid)) * grid + cell_at(bubble.x, grid);
    cells[cell].x += bubble.x * (double)bubble.count;
    cells[cell].y += bubble.y * (double)bubble.count;
    cells[cell].count += bubble.count;
    cells[cell].group = bubble.group;
}

static int by_falling_count(const void *first, const void *second) {
    const kt_bubble *a = first, *b = second;
    if (a->count != b->count)
        return a->count < b->count ? 1 : -1;
    if (a->group != b->group)
        return a->group > b->group ? 1 : -1;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

/* Makes the cells that are in use the scatter's bubbles. */
static void take_cells(kt_scatter *s, kt_bubble *cells, size_t grid) {
    free(s->bubbles);
    s->bubbles = cells;
    s->bubble_count = 0;
    for (size_t i = 0; i < s->groups * grid * grid; i++) {
        kt_bubble cell = cells[i];
        if (!cell.count)
            continue;
        cell.x /= (double)cell.count;
        cell.y /= (double)cell.count;
        cells[s->bubble_count++] = cell;
    }
}

/* The share of the plot that a bubble of so many items takes. */
static double ink_of(const kt_scatter *s, size_t count) {
    return INK_SHARE * (double)count / (double)kt_max(s->items, MOST_AT_FULL_SIZE);
}

/* Takes in the later bubbles of its group whose centres it covers. False if there are none. */
static bool absorb_covered(kt_scatter *s, size_t own) {
    kt_bubble *bubble = &s->bubbles[own];
    double square_radius = ink_of(s, bubble->count) / M_PI;
    kt_bubble sum = {.x = bubble->x * (double)bubble->count,
                     .y = bubble->y * (double)bubble->count,
                     .count = bubble->count};
    size_t kept = own + 1;
    for (size_t i = own + 1; i < s->bubble_count; i++) {
        kt_bubble other = s->bubbles[i];
        double dx = other.x - bubble->x, dy = other.y - bubble->y;
        if (other.group != bubble->group || dx * dx + dy * dy > square_radius) {
            s->bubbles[kept++] = other;
            continue;
        }
        sum.x += other.x * (double)other.count;
        sum.y += other.y * (double)other.count;
        sum.count += other.count;
    }
    KT_TRY(kept < s->bubble_count);
    s->bubble_count = kept;
    *bubble = (kt_bubble){.x = sum.x / (double)sum.count,
                          .y = sum.y / (double)sum.count,
                          .count = sum.count,
                          .group = bubble->group};
    return true;
}

/* A dense cluster would look small if its bubbles hid each other. */
static void merge_covered(kt_scatter *s) {
    for (size_t own = 0; own < s->bubble_count; own++)
        while (absorb_covered(s, own))
            continue;
    qsort(s->bubbles, s->bubble_count, sizeof *s->bubbles, by_falling_count);
}

bool kt_gather_bubbles(kt_context *ctx, kt_scatter *s) {
    cover_items(s);
    kt_axis x = kt_axis_settled(s->x), y = kt_axis_settled(s->y);
    size_t grid = FINEST_GRID;
    kt_bubble *cells;
    KT_TRY(KT_NEW_ZEROED(ctx, cells, s->groups * grid * grid));
    for (size_t item = 0; item < s->items; item++) {
        kt_dot dot = s->dot_of(s->source, item);
        if (is_drawn(s, dot))
            add_to_grid(cells, grid,
                        (kt_bubble){.x = kt_axis_share(&x, dot.x),
                                    .y = kt_axis_share(&y, dot.y),
                                    .count = 1,
                                    .group = dot.group});
    }
    take_cells(s, cells, grid);
    while (s->bubble_count > MOST_BUBBLES) {
        grid = grid * 3 / 4;
        KT_TRY(KT_NEW_ZEROED(ctx, cells, s->groups * grid * grid));
        for (size_t i = 0; i < s->bubble_count; i++)
            add_to_grid(cells, grid, s->bubbles[i]);
        take_cells(s, cells, grid);
    }
    qsort(s->bubbles, s->bubble_count, sizeof *s->bubbles, by_falling_count);
    if (s->by_cluster)
        merge_covered(s);
    return true;
}

/* The inverse of kt_axis_share, on an axis that is yet to be settled. */
static double value_at(kt_axis axis, double share) {
    axis = kt_axis_settled(axis);
    double value = axis.low + share * (axis.high - axis.low);
    return axis.logarithmic ? pow(10, value) : value;
}

kt_position kt_bubble_center(const kt_scatter *s, const kt_plot *plot, const kt_bubble *bubble) {
    return (kt_position){.x = kt_plot_x(plot, value_at(s->x, bubble->x)),
                         .y = kt_plot_y(plot, value_at(s->y, bubble->y))};
}

double kt_bubble_radius(const kt_scatter *s, const kt_plot *plot, size_t count) {
    double area = plot->area.width * plot->area.height * ink_of(s, count);
    return fmax(sqrt(area / M_PI), LEAST_RADIUS);
}

/* Widens the axes for the bubbles that would reach past them. */
static void make_room(const kt_scatter *s, kt_plot_plan *plan) {
    kt_plot plot = kt_plot_of(NULL, plan);
    kt_axis x = plan->x, y = plan->y;
    for (size_t i = 0; i < s->bubble_count; i++) {
        kt_position center = kt_bubble_center(s, &plot, &s->bubbles[i]);
        double radius = kt_bubble_radius(s, &plot, s->bubbles[i].count);
        double left = (center.x - radius - plot.area.left) / plot.area.width;
        double right = left + 2 * radius / plot.area.width;
        double bottom = (kt_bottom_of(plot.area) - center.y - radius) / plot.area.height;
        double top = bottom + 2 * radius / plot.area.height;
        if (left < 0)
            kt_axis_cover(&plan->x, value_at(x, left));
        if (right > 1)
            kt_axis_cover(&plan->x, value_at(x, right));
        if (bottom < 0)
            kt_axis_cover(&plan->y, value_at(y, bottom));
        if (top > 1)
            kt_axis_cover(&plan->y, value_at(y, top));
    }
}

static void draw_bubble(const kt_scatter *s, const kt_plot *plot, const kt_bubble *bubble) {
    kt_position center = kt_bubble_center(s, plot, bubble);
    double radius = kt_bubble_radius(s, plot, bubble->count);
    const char *plain = bubble->group ? KT_ACCENT_COLOR : KT_PLAIN_COLOR;
    kt_print(plot->svg, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\"", center.x,
             center.y, radius, s->by_cluster ? kt_color_of(bubble->group) : plain);
    if (s->by_cluster)
        kt_print(plot->svg, " data-cluster=\"%zu\"", bubble->group);
    kt_text_string(plot->svg, "/>");
}

/* The largest come first, and so lie underneath. */
kt_plot kt_begin_scatter(kt_text *svg, const kt_scatter *s, int width) {
    kt_plot_plan plan = {
        .title = s->title, .width = width, .x = s->x, .y = s->y, .legend = s->legend};
    for (size_t round = 0; round < FITTING_ROUNDS; round++)
        make_room(s, &plan);
    kt_plot plot = kt_plot_begin(svg, &plan);
    size_t i = 0;
    kt_print(svg, "<g fill-opacity=\"%g\">", OPACITY);
    for (; i < s->bubble_count && kt_bubble_radius(s, &plot, s->bubbles[i].count) > LEAST_RADIUS;
         i++)
        draw_bubble(s, &plot, &s->bubbles[i]);
    kt_print(svg, "</g>\n<g fill-opacity=\"%g\">", SPECK_OPACITY);
    for (; i < s->bubble_count; i++)
        draw_bubble(s, &plot, &s->bubbles[i]);
    kt_text_string(svg, "</g>\n");
    return plot;
}

static kt_position pixel_of(const kt_plot *plot, kt_dot dot) {
    return (kt_position){.x = kt_plot_x(plot, dot.x), .y = kt_plot_y(plot, dot.y)};
}

void kt_label_items(const kt_scatter *s, const kt_plot *plot, const kt_keyed *items, size_t count,
                    kt_span (*name_of)(const void *source, size_t item, char *spare)) {
    kt_labels labels = {.svg = plot->svg, .bounds = plot->area};
    for (size_t i = 0; i < count; i++) {
        kt_dot dot = s->dot_of(s->source, items[i].value);
        if (is_drawn(s, dot))
            kt_keep_clear(&labels, pixel_of(plot, dot), kt_bubble_radius(s, plot, 1));
    }
    for (size_t i = 0; i < count; i++) {
        kt_dot dot = s->dot_of(s->source, items[i].value);
        if (!is_drawn(s, dot))
            continue;
        char spare[KT_NUMBER_SIZE];
        kt_place_label(&labels, pixel_of(plot, dot), kt_bubble_radius(s, plot, 1),
                       name_of(s->source, items[i].value, spare));
    }
}
