/* The axis of steps that all figures of trajectories share.
 *
 * Most trajectories move in their first few steps, and then settle. So the axis may be stretched,
 * as log(1 + step / c), with the c that best spreads the movement over it. The parts of a joined
 * trajectory (see kt_part) lie side by side, each with its own c.
 *
 * Of long trajectories only some columns are shown. An index called `shown` counts those. */
#ifndef KT_REPORT_VIEW_STEPS_H
#define KT_REPORT_VIEW_STEPS_H

#include "report/draw/plot.h"
#include "store/record.h"

enum {
    KT_MOST_SHOWN_COLUMNS = 208 /* both directions of a default run, whole */
};

typedef struct {
    size_t first, end; /* its shown columns */
    double softness;   /* c; infinite if the part is not stretched */
} kt_shown_part;

typedef struct {
    const kt_record *record;
    size_t count;
    size_t columns[KT_MOST_SHOWN_COLUMNS]; /* of the trajectories, by `shown` */
    kt_shown_part parts[KT_MOST_PARTS];
    bool stretched;
    /* By `shown`, as shares of the axis: each column's place, and the ends of its stretch. */
    double places[KT_MOST_SHOWN_COLUMNS];
    double lefts[KT_MOST_SHOWN_COLUMNS], rights[KT_MOST_SHOWN_COLUMNS];
} kt_steps;

void kt_choose_columns(const kt_record *record, kt_steps *steps);
/* `movement` is by `shown`: how much the trajectories change on the way to that column. */
void kt_place_columns(kt_steps *steps, const double *movement);

bool kt_begins_part(const kt_steps *steps, size_t shown);
/* The middle of a part, as a share of the axis. */
double kt_middle_of_part(const kt_steps *steps, size_t part);

/* For a plot whose x values are places. */
kt_axis kt_step_axis(const kt_steps *steps);
/* Steps whose numbers have room on an axis of `length` pixels. */
kt_ticks kt_step_ticks(const kt_steps *steps, double length);
/* Draws those under the plot, and the names of the parts in the room above it. */
void kt_draw_steps(const kt_plot *plot, const kt_steps *steps);
double kt_room_for_parts(const kt_steps *steps);
/* Sentences for a caption, or nothing if the axis is plain. */
void kt_print_steps_note(kt_text *html, const kt_steps *steps);

/* The stride that leaves at most `most` of `count` steps. It is odd, so that both phases of a
 * sequence that alternates still show. */
static inline size_t kt_thinning_stride(size_t count, size_t most) {
    return kt_ceil_div(count, most) | 1;
}

#endif
