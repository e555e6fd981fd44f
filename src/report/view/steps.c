#include "report/view/steps.h"

#include <math.h>

enum {
    MOST_UNSTRETCHED = 6, /* steps; with so few, each has room as it is */
    NUMBER_GAP = 7,       /* in pixels */
    ABBREVIATION = 4      /* letters */
};

static const double PART_GAP = 0.025; /* as a share of the axis */
static const double SOFTNESSES[] = {INFINITY, 16, 4, 1};

/* A long part keeps its first steps, where most happens, and evenly spaced ones of the rest. */
void kt_choose_columns(const kt_record *record, kt_steps *steps) {
    *steps = (kt_steps){.record = record};
    size_t room = KT_MOST_SHOWN_COLUMNS / record->part_count;
    for (size_t p = 0; p < record->part_count; p++) {
        const kt_part *part = &record->parts[p];
        bool whole = part->columns <= room || record->columns <= KT_MOST_SHOWN_COLUMNS;
        size_t early = whole ? part->columns : room / 2;
        size_t stride = whole ? 1 : kt_thinning_stride(part->columns - early, room - early);
        steps->parts[p].first = steps->count;
        for (size_t step = 0; step < part->columns; step += step < early ? 1 : stride) {
            assert(steps->count < KT_MOST_SHOWN_COLUMNS);
            steps->columns[steps->count++] = part->first_column + step;
        }
        steps->parts[p].end = steps->count;
    }
}

static double step_at(const kt_steps *steps, size_t part, size_t shown) {
    return (double)(steps->columns[shown] - steps->record->parts[part].first_column);
}

/* From 0 at half a step before the first to 1 at half a step after the last. */
static double share_of_part(const kt_steps *steps, size_t part, double softness, double step) {
    double columns = (double)steps->record->parts[part].columns;
    if (isinf(softness))
        return (step + 0.5) / columns;
    return log1p((step + 0.5) / softness) / log1p(columns / softness);
}

static double part_width(const kt_steps *steps) {
    double parts = (double)steps->record->part_count;
    return (1 - PART_GAP * (parts - 1)) / parts;
}

static double part_start(const kt_steps *steps, size_t part) {
    return (double)part * (part_width(steps) + PART_GAP);
}

static double place_of(const kt_steps *steps, size_t part, double step) {
    double share = share_of_part(steps, part, steps->parts[part].softness, step);
    return part_start(steps, part) + part_width(steps) * share;
}

double kt_middle_of_part(const kt_steps *steps, size_t part) {
    return part_start(steps, part) + part_width(steps) / 2;
}

/* The largest gap between the share of the movement that is over, and the share of the room. */
static double mismatch_of(const kt_steps *steps, size_t part, double softness,
                          const double *movement) {
    const kt_shown_part *shown_part = &steps->parts[part];
    double total = 0, so_far = 0, mismatch = 0;
    for (size_t shown = shown_part->first + 1; shown < shown_part->end; shown++)
        total += movement[shown];
    for (size_t shown = shown_part->first + 1; total > 0 && shown < shown_part->end; shown++) {
        so_far += movement[shown];
        double room = share_of_part(steps, part, softness, step_at(steps, part, shown));
        mismatch = fmax(mismatch, fabs(so_far / total - room));
    }
    return mismatch;
}

static double best_softness(const kt_steps *steps, size_t part, const double *movement) {
    double best = INFINITY;
    if (steps->record->parts[part].iterations <= MOST_UNSTRETCHED)
        return best;
    for (size_t i = 0; i < KT_COUNT_OF(SOFTNESSES); i++)
        if (mismatch_of(steps, part, SOFTNESSES[i], movement) <
            mismatch_of(steps, part, best, movement))
            best = SOFTNESSES[i];
    return best;
}

void kt_place_columns(kt_steps *steps, const double *movement) {
    for (size_t part = 0; part < steps->record->part_count; part++) {
        kt_shown_part *shown_part = &steps->parts[part];
        shown_part->softness = best_softness(steps, part, movement);
        steps->stretched |= !isinf(shown_part->softness);
        double left = part_start(steps, part);
        for (size_t shown = shown_part->first; shown < shown_part->end; shown++) {
            double step = step_at(steps, part, shown);
            double boundary = shown + 1 < shown_part->end
                                  ? (step + step_at(steps, part, shown + 1)) / 2
                                  : (double)steps->record->parts[part].columns - 0.5;
            steps->places[shown] = place_of(steps, part, step);
            steps->lefts[shown] = left;
            steps->rights[shown] = left = place_of(steps, part, boundary);
        }
    }
}

bool kt_begins_part(const kt_steps *steps, size_t shown) {
    for (size_t part = 0; part < steps->record->part_count; part++)
        if (steps->parts[part].first == shown)
            return true;
    return false;
}

kt_axis kt_step_axis(const kt_steps *steps) {
    const char *label = steps->stretched ? "step (early ones stretched)" : "step";
    return (kt_axis){.low = 0, .high = 1, .unpadded = true, .no_ticks = true, .label = label};
}

static double reach_of(const kt_numeral *number) {
    return (kt_text_width(kt_span_of(number->text)) + NUMBER_GAP) / 2;
}

static void try_tick(const kt_steps *steps, size_t part, size_t step, double length,
                     kt_ticks *ticks) {
    if (step > steps->record->parts[part].iterations || ticks->count == KT_MOST_TICKS)
        return;
    double place = place_of(steps, part, (double)step);
    kt_numeral number = kt_numeral_of("%zu", step);
    for (size_t i = 0; i < ticks->count; i++)
        if (fabs(place - ticks->shares[i]) * length <
            reach_of(&number) + reach_of(&ticks->numbers[i]))
            return;
    ticks->shares[ticks->count] = place;
    ticks->numbers[ticks->count++] = number;
}

/* The roundest come first, since each takes its room from the later ones. */
static void add_stretched_ticks(const kt_steps *steps, size_t part, double length,
                                kt_ticks *ticks) {
    static const size_t firsts[] = {10, 1, 5, 2};
    for (size_t i = 0; i < KT_COUNT_OF(firsts); i++)
        for (size_t step = firsts[i]; step <= steps->record->parts[part].iterations; step *= 10)
            try_tick(steps, part, step, length, ticks);
    try_tick(steps, part, steps->record->parts[part].iterations, length, ticks);
}

static void add_even_ticks(const kt_steps *steps, size_t part, double length, kt_ticks *ticks) {
    const kt_part *of_record = &steps->record->parts[part];
    kt_numeral widest = kt_numeral_of("%zu", of_record->iterations);
    double steps_a_pixel = (double)of_record->columns / (length * part_width(steps));
    size_t stride = (size_t)fmax(kt_round_step(2.5 * reach_of(&widest) * steps_a_pixel), 1);
    for (size_t step = stride; step <= of_record->iterations; step += stride)
        try_tick(steps, part, step, length, ticks);
}

kt_ticks kt_step_ticks(const kt_steps *steps, double length) {
    kt_ticks ticks = {0};
    for (size_t part = 0; part < steps->record->part_count; part++)
        try_tick(steps, part, 0, length, &ticks);
    for (size_t part = 0; part < steps->record->part_count; part++) {
        if (isinf(steps->parts[part].softness))
            add_even_ticks(steps, part, length, &ticks);
        else
            add_stretched_ticks(steps, part, length, &ticks);
    }
    return ticks;
}

static size_t directions_of(const kt_record *record) {
    return record->parts[0].direction == record->parts[record->part_count - 1].direction ? 1 : 2;
}

double kt_room_for_parts(const kt_steps *steps) {
    size_t directions = directions_of(steps->record);
    size_t lines = directions - 1 + (steps->record->part_count > directions);
    return KT_LINE_HEIGHT * (double)lines;
}

/* The whole name if it fits, and otherwise its first letters. */
static kt_span shortened(const char *name, double room) {
    kt_span span = kt_span_of(name);
    if (kt_text_width(span) > room)
        span.length = kt_min(span.length, ABBREVIATION);
    while (span.length > 1 && kt_text_width(span) > room)
        span.length--;
    return span;
}

/* The operators stand next to the plot, and each direction over its own. */
static void draw_part_names(const kt_plot *plot, const kt_steps *steps) {
    const kt_record *record = steps->record;
    size_t directions = directions_of(record), operators = record->part_count / directions;
    double room = plot->area.width * part_width(steps);
    double y = plot->area.top - KT_LINE_HEIGHT / 2.0;
    for (size_t part = 0; operators > 1 && part < record->part_count; part++)
        kt_draw_fitted(plot->svg, kt_plot_x(plot, kt_middle_of_part(steps, part)), y, KT_CENTERED,
                       shortened(record->parts[part].operator_name, room), room);
    y -= operators > 1 ? KT_LINE_HEIGHT : 0;
    for (size_t first = 0; directions > 1 && first < record->part_count; first += operators) {
        double middle =
            (kt_middle_of_part(steps, first) + kt_middle_of_part(steps, first + operators - 1)) / 2;
        kt_draw_text(plot->svg, kt_plot_x(plot, middle), y, KT_CENTERED,
                     record->parts[first].direction == KT_IN ? "walks in" : "walks out");
    }
}

void kt_draw_steps(const kt_plot *plot, const kt_steps *steps) {
    kt_ticks ticks = kt_step_ticks(steps, plot->area.width);
    for (size_t i = 0; i < ticks.count; i++)
        kt_draw_tick(plot, kt_plot_x(plot, ticks.shares[i]), ticks.numbers[i].text);
    draw_part_names(plot, steps);
}

void kt_print_steps_note(kt_text *html, const kt_steps *steps) {
    if (steps->stretched)
        kt_text_string(html, " The early steps, where most happens, get more room.");
    if (steps->count < steps->record->columns)
        kt_text_string(html, " Of the later steps, only evenly spaced ones are drawn.");
}
