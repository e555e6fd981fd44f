#include "report/sections/heat_cells.h"

#include "base/memory.h"
#include "report/sections/metric_words.h"
#include "report/view/sample.h"
#include "report/view/tree_rows.h"

enum {
    LEVELS = 41 /* of colour; odd, so that one is the middle */
};

/* The share of the picture that may lie beyond each end of the scale, so that a few extreme values
 * do not bleach the rest. */
static const double BEYOND_SCALE = 0.02;

static double area_of(const kt_view *view, size_t cell) {
    const kt_tree_row *row = &view->tree.rows[cell / view->steps.count];
    size_t shown = cell % view->steps.count;
    return (double)(row->end - row->first) * (view->steps.rights[shown] - view->steps.lefts[shown]);
}

/* The value below which that share of the picture lies. */
static double value_at(const kt_view *view, const kt_keyed *sorted, size_t count, double share) {
    double total = 0, below = 0;
    for (size_t i = 0; i < count; i++)
        total += area_of(view, i);
    size_t i = 0;
    for (; i + 1 < count && below < share * total; i++)
        below += area_of(view, sorted[i].value);
    return kt_real_of_key(sorted[i].key);
}

static kt_numeral scale_number(const char *before, double value) {
    return kt_numeral_of("%s%s%.2g", before, value < 0 ? "−" : "", fabs(value));
}

static void choose_scale(kt_heat_cells *cells, const kt_keyed *sorted, size_t count) {
    const kt_view *view = cells->view;
    double least = kt_real_of_key(sorted[0].key), most = kt_real_of_key(sorted[count - 1].key);
    cells->low = value_at(view, sorted, count, BEYOND_SCALE);
    cells->high = value_at(view, sorted, count, 1 - BEYOND_SCALE);
    if (cells->low == cells->high) {
        cells->low = least;
        cells->high = most;
    }
    if (cells->low > 0 && cells->low < cells->high / LEVELS) /* within a colour of 0 */
        cells->low = 0;
    /* The 0 of a logarithm means nothing. */
    const kt_cluster_options *options = &view->record->options.cluster;
    bool about_zero =
        options->metric == KT_CORRELATION || (cells->low < 0 && options->log != KT_YES);
    if (about_zero) {
        cells->high = fmax(-cells->low, cells->high);
        cells->low = -cells->high;
    }
    cells->bar = (kt_color_bar){.map = about_zero ? KT_DIVERGING : KT_SEQUENTIAL,
                                .label = kt_standard_value_name(view),
                                .low = scale_number(least < cells->low ? "≤ " : "", cells->low),
                                .middle = scale_number("", (cells->low + cells->high) / 2),
                                .high = scale_number(most > cells->high ? "≥ " : "", cells->high)};
}

bool kt_heat_cells_create(kt_view *view, kt_heat_cells *cells) {
    *cells = (kt_heat_cells){.view = view};
    const kt_tree_rows *tree = &view->tree;
    uint32_t nodes[KT_MOST_SLOTS];
    for (size_t row = 0; row < tree->row_count; row++)
        nodes[row] = tree->rows[row].node;
    size_t count = tree->row_count * view->steps.count;
    KT_TRY(KT_NEW(view->ctx, cells->values, count));
    KT_TRY(kt_read_trajectories(view, nodes, tree->row_count, NULL, cells->values));

    kt_keyed *sorted;
    KT_TRY(KT_NEW(view->ctx, sorted, count));
    for (size_t cell = 0; cell < count; cell++)
        sorted[cell] = (kt_keyed){kt_key_of_real(cells->values[cell]), cell};
    kt_sort_serially(sorted, count);
    choose_scale(cells, sorted, count);
    free(sorted);
    return true;
}

static size_t level_of(const kt_heat_cells *cells, size_t row, size_t shown) {
    double value = cells->values[row * cells->view->steps.count + shown];
    double share =
        cells->high > cells->low ? (value - cells->low) / (cells->high - cells->low) : 0.5;
    return (size_t)fmin(fmax(share * LEVELS, 0), LEVELS - 1);
}

/* Adds a stroke for each run of the row's cells that have this level. */
static void add_runs(kt_text *svg, const kt_heat_cells *cells, size_t row, size_t level) {
    const kt_steps *steps = &cells->view->steps;
    const kt_tree_row *slots = &cells->view->tree.rows[row];
    for (size_t shown = 0; shown < steps->count; shown++) {
        if (level_of(cells, row, shown) != level)
            continue;
        long left = lround(steps->lefts[shown] * KT_HEAT_UNITS);
        while (shown + 1 < steps->count && level_of(cells, row, shown + 1) == level &&
               !kt_begins_part(steps, shown + 1))
            shown++;
        long length = lround(steps->rights[shown] * KT_HEAT_UNITS) - left + 1;
        for (size_t slot = slots->first; slot < slots->end; slot++)
            kt_print(svg, "M%ld %zuh%ld", left, slot, length);
    }
}

/* A path for each colour takes a small part of the room that a rectangle for each cell would. Cells
 * overlap by under a pixel each way, or white seams would show between them. */
void kt_draw_heat_cells(kt_text *svg, const kt_heat_cells *cells) {
    double overlap = (double)cells->view->tree.slots / KT_HEAT_UNITS;
    kt_print(svg,
             "<g transform=\"translate(0 0.5)\" fill=\"none\" stroke-width=\"%.2f\" "
             "shape-rendering=\"crispEdges\">\n",
             1 + overlap);
    for (size_t level = 0; level < LEVELS; level++) {
        kt_print(svg, "<path stroke=\"%s\" d=\"",
                 kt_color_at(cells->bar.map, ((double)level + 0.5) / LEVELS).text);
        for (size_t row = 0; row < cells->view->tree.row_count; row++)
            add_runs(svg, cells, row, level);
        kt_text_string(svg, "\"/>\n");
    }
    kt_text_string(svg, "</g>");
}
