#include "read/guess/guess.h"

#include "read/guess/dialect.h"
#include "read/guess/ends.h"
#include "read/guess/header.h"
#include "read/guess/row_labels.h"
#include "read/guess/shape.h"
#include "read/guess/weight.h"

enum {
    /* Further columns are looked at only if their names or the options point to them. */
    FIRST_COLUMNS = 24,
    MOST_NAMES_READ = 1000, /* a wider header is a table's */
    COLUMNS_GIVEN = 3       /* by the options, at most */
};

static bool profile_columns(kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    const kt_read_options *options = sample->reader->options;
    size_t source = kt_column_given_as(reading, options->source);
    size_t target = kt_column_given_as(reading, options->target);
    size_t weight = kt_column_given_as(reading, options->weight);
    /* KONECT's weight is optional on each line, so the sample may show none. */
    size_t count = kt_max(kt_column_count(reading),
                          KT_NAMES_AN_EDGE + (sample->preamble.counts_repeats ? 1 : 0));
    /* Rows of neighbours and of KONECT vary in width. */
    for (size_t r = reading->first_row; r < sample->count; r++)
        count = kt_max(count, sample->rows[r].row.count);
    KT_TRY(kt_profile_begin(sample->reader->ctx, kt_data_row_count(reading), &reading->profile));
    for (size_t column = 0; column < count; column++) {
        bool is_given = column == source || column == target || column == weight;
        bool has_room = reading->profile.count + COLUMNS_GIVEN < KT_MOST_PROFILED;
        if (!is_given && (!has_room || (column >= FIRST_COLUMNS && count > MOST_NAMES_READ)))
            continue;
        kt_column_name name = kt_understand_name(kt_column_title(reading, column));
        if (is_given || column < FIRST_COLUMNS || name.role >= KT_DIRECTION ||
            name.topic >= KT_TOPIC_SIGN)
            KT_TRY(kt_profile_add(&reading->profile, sample, column, name));
    }
    return true;
}

/* The name comes first and its weight next, unless the header has them otherwise. */
static void choose_node_columns(kt_reading *reading) {
    size_t first = kt_first_data_column(reading);
    int best = 0;
    for (size_t column = first; column < kt_column_count(reading) && column < MOST_NAMES_READ;
         column++) {
        int preference = kt_weight_preference(kt_column_title(reading, column));
        if (preference > best) {
            best = preference;
            reading->weight = (kt_weight_choice){.column = column, .points = KT_CLEAR_LEAD};
        }
    }
    if (!best)
        reading->weight = (kt_weight_choice){.column = first + 1};
    size_t names = reading->weight.column == first ? first + 1 : first;
    reading->ends = (kt_ends){.source = names, .target = names};
}

bool kt_guess_as_split(const kt_sample *sample, kt_shape shape, kt_choice has_header,
                       kt_reading *reading) {
    *reading = (kt_reading){.sample = sample, .shape = shape ? shape : KT_EDGE_LIST};
    KT_TRY(kt_weigh_header(reading, has_header));
    if (!kt_data_row_count(reading))
        return true;
    kt_find_row_labels(reading);
    if (shape == KT_NODE_LIST) {
        choose_node_columns(reading);
        return true;
    }
    KT_TRY(profile_columns(reading));
    kt_weigh_ends(reading);
    if (reading->ends.source != KT_NO_COLUMN)
        kt_weigh_weight(reading);
    kt_weigh_shape(reading, shape);
    return true;
}

static bool weigh_in_dialect(kt_sample *sample, kt_dialect dialect, kt_shape shape,
                             kt_choice has_header, kt_reading *reading) {
    kt_reading_free(reading);
    KT_TRY(kt_sample_split(sample, dialect));
    return kt_guess_as_split(sample, shape, has_header, reading);
}

bool kt_guess(kt_sample *sample, kt_shape shape, kt_choice has_header, kt_reading *reading) {
    *reading = (kt_reading){0};
    kt_dialect_list dialects;
    KT_TRY(kt_list_dialects(sample, &dialects));
    int points[KT_COUNT_OF(dialects.items)] = {0};
    size_t best = 0;
    for (size_t i = 0; dialects.count > 1 && i < dialects.count; i++) {
        KT_TRY(weigh_in_dialect(sample, dialects.items[i], shape, has_header, reading));
        points[i] = kt_dialect_points(reading);
        best = points[i] > points[best] ? i : best;
    }
    KT_TRY(weigh_in_dialect(sample, dialects.items[best], shape, has_header, reading));
    int least = points[best] - KT_CLEAR_LEAD;
    for (size_t i = 0; i < dialects.count; i++) {
        if (i != best && points[i] > least && points[i] > 0) {
            reading->rival_separator = dialects.items[i].separator;
            least = points[i];
        }
    }
    return true;
}
