#include "read/guess/table_shape.h"

#include "base/ascii.h"
#include "base/number_parse.h"

#include <math.h>

/* Points for a table. The narrower it is, the more it is like an edge list with a few values, and
 * so the more it takes. */
enum {
    SAME_NAMES = 200, /* on both sides */
    NO_TABLE = -200,
    USUALLY_A_LIST = -30,
    SQUARE_OF_4 = 15,
    SQUARE_OF_5 = 35,
    WIDE_SQUARE = 50,
    EMPTY_DIAGONAL = 15,
    SYMMETRIC = 20,
    MANY_ZEROS = 15,
    NAME_AND_ONLY_VALUES = 40, /* in every row, and each name once */
    NO_ENDS = 50,              /* no two columns would do as those */
    NAMED_ENDS = -80,
    TWO_SIDES_GIVEN = 10
};

enum {
    /* These two bound the time that it takes. */
    ROWS_TRIED_AS_HEADER = 7,
    ROWS_CHECKED = 32,
    NAMED_PERCENT = 75, /* of those checked; a table with a few wrong names should get an error */
    /* An edge list could have this many columns, so the rows must then be exactly as many. */
    NARROW_TABLE = 3,
    WIDE_TABLE = 7,
    WIDEST_UNSEEN_LIST = 64, /* where the sample cannot show whether the rows make a square */
    ROWS_OFF_SQUARE = 2,     /* a wide table that is so near is damaged, and no list */
    VALUES_PERCENT = 80
};

static bool is_alphanumeric(char c) {
    return kt_is_digit(c) || (kt_lower(c) >= 'a' && kt_lower(c) <= 'z');
}

bool kt_could_name_same_node(kt_span column, kt_span row) {
    if (column.length == row.length + 1 && (column.text[0] == 'X' || column.text[0] == 'V'))
        column = kt_after(column, 1);
    if (column.length != row.length)
        return false;
    for (size_t i = 0; i < row.length; i++) {
        bool became_dot = column.text[i] == '.' && !is_alphanumeric(row.text[i]);
        if (kt_lower(column.text[i]) != kt_lower(row.text[i]) && !became_dot)
            return false;
    }
    return true;
}

static bool header_has_name(const kt_row *header, size_t first_name, kt_span name) {
    for (size_t column = first_name; column < header->count; column++)
        if (kt_could_name_same_node(header->fields[column].text, name))
            return true;
    return false;
}

static bool is_mapped(const kt_sample *sample, kt_span text, double *value) {
    return sample->reader->weight_map &&
           kt_weight_map_find(sample->reader->weight_map, text, value);
}

static bool could_be_cell(const kt_sample *sample, kt_span text) {
    double value;
    if (is_mapped(sample, text, &value))
        return true;
    return kt_is_missing(text) || kt_is_number(text) || kt_is_one_of(text, "true false");
}

/* Whether the fields after the first are values. A wide row may have a remark or a fault. */
static bool is_row_of_values(const kt_sample *sample, const kt_row *row) {
    size_t values = 0, fields = kt_min(row->count, WIDEST_UNSEEN_LIST) - 1;
    for (size_t column = 1; column <= fields; column++)
        values += could_be_cell(sample, row->fields[column].text);
    return kt_reaches_percent(values, fields, fields > NARROW_TABLE ? VALUES_PERCENT : 100);
}

/* Whether the next rows hold values, and mostly start with a name of their own from the header. */
static bool rows_repeat_header(const kt_sample *sample, const kt_table_shape *shape) {
    const kt_row *header = &sample->rows[shape->header_row].row;
    size_t rows = kt_min(sample->count - shape->first_row, ROWS_CHECKED), named = 0;
    for (size_t r = shape->first_row; r < shape->first_row + rows; r++) {
        const kt_row *row = &sample->rows[r].row;
        kt_span name = row->fields[0].text;
        KT_TRY(is_row_of_values(sample, row));
        if (row->count <= shape->columns + 1 && header_has_name(header, shape->first_name, name) &&
            !kt_sample_holds(sample, r + 1, 0, name))
            named++;
    }
    return named >= 2 && kt_reaches_percent(named, rows, NAMED_PERCENT) &&
           (shape->columns > NARROW_TABLE || rows == shape->columns);
}

/* The corner is the header's field above the row names, which R's write.table leaves out. */
static bool has_corner(const kt_sample *sample, size_t r) {
    return !kt_sample_text(sample, r, 0).length ||
           sample->rows[r].row.count >= sample->rows[r + 1].row.count;
}

/* False if no row has the names that the rows below it start with. */
static bool find_same_names(const kt_sample *sample, kt_table_shape *shape) {
    for (size_t r = 0; r < ROWS_TRIED_AS_HEADER && r + 1 < sample->count; r++) {
        size_t first_name = has_corner(sample, r) ? 1 : 0;
        /* The first rows of an edge list of numbers could pass otherwise. */
        if (first_name && kt_is_number(kt_sample_text(sample, r, 0)))
            continue;
        *shape = (kt_table_shape){.header_row = r,
                                  .first_row = r + 1,
                                  .first_name = first_name,
                                  .columns = sample->rows[r].row.count - first_name,
                                  .has_row_labels = true,
                                  .rows_are_named = true,
                                  .columns_are_named = true,
                                  .same_names = true};
        if (shape->columns >= 2 && rows_repeat_header(sample, shape))
            return true;
    }
    return false;
}

/* The number at the end of such as 3, V3 and X3; or -1. */
static int64_t number_in(kt_span label) {
    if (kt_starts_with_any(label, "VX"))
        label = kt_after(label, 1);
    int64_t number;
    return kt_parse_integer(label.text, label.length, &number) ? number : -1;
}

static bool counts_columns(const kt_row *row, size_t first) {
    int64_t start = number_in(kt_row_field(row, first).text);
    KT_TRY((start == 0 || start == 1) && row->count >= first + 2);
    for (size_t column = first; column < row->count; column++)
        KT_TRY(number_in(row->fields[column].text) == start + (int64_t)(column - first));
    return true;
}

static bool counts_rows(const kt_sample *sample, size_t first) {
    int64_t start = number_in(kt_sample_text(sample, first, 0));
    KT_TRY(start == 0 || start == 1);
    for (size_t r = first; r < sample->count; r++)
        KT_TRY(number_in(kt_sample_text(sample, r, 0)) == start + (int64_t)(r - first));
    return true;
}

static size_t widest_row(const kt_sample *sample, size_t first) {
    size_t widest = 0;
    for (size_t r = first; r < sample->count; r++)
        widest = kt_max(widest, sample->rows[r].row.count);
    return widest;
}

/* Numbers make a header too, under an empty corner or if they count the columns and the table has
 * no room for them as a row. */
static bool is_header_of_numbers(const kt_sample *sample, size_t r) {
    const kt_row *row = &sample->rows[r].row;
    size_t width = widest_row(sample, r + 1);
    if (r + 1 == sample->count || row->count < 2)
        return false;
    if (!row->fields[0].text.length && kt_sample_text(sample, r + 1, 0).length)
        return true;
    bool names_follow = !could_be_cell(sample, kt_sample_text(sample, r + 1, 0));
    if (row->count + 1 == width && (names_follow || counts_columns(row, 0)))
        return true;
    return counts_columns(row, 0) && sample->total - r != width;
}

static size_t find_first_row(const kt_sample *sample, kt_choice has_header) {
    size_t first = 0;
    /* A line alone is a title, or the count of the rows. */
    while (
        first < ROWS_TRIED_AS_HEADER && first + 1 < sample->count &&
        (sample->rows[first].row.count == 1 || !is_row_of_values(sample, &sample->rows[first].row)))
        first++;
    bool has_text_header = first && sample->rows[first - 1].row.count > 1;
    if (has_header == KT_NO || has_text_header || first + 1 >= sample->count)
        return first;
    return has_header == KT_YES || is_header_of_numbers(sample, first) ? first + 1 : first;
}

static bool has_row_labels(const kt_sample *sample, const kt_table_shape *shape, size_t width) {
    for (size_t r = shape->first_row; r < kt_min(sample->count, shape->first_row + ROWS_CHECKED);
         r++)
        if (!could_be_cell(sample, kt_sample_text(sample, r, 0)))
            return true;
    if (shape->header_row != KT_NO_ROW) {
        const kt_row *header = &sample->rows[shape->header_row].row;
        if (!header->fields[0].text.length || header->count + 1 == width)
            return true;
    }
    bool is_one_too_wide = width == sample->total - shape->first_row + 1;
    return counts_rows(sample, shape->first_row) &&
           (is_one_too_wide || sample->count - shape->first_row >= WIDE_TABLE);
}

static kt_table_shape find_block_of_values(const kt_sample *sample) {
    kt_choice has_header = sample->reader->options->header;
    kt_table_shape shape = {.header_row = KT_NO_ROW,
                            .first_row = find_first_row(sample, has_header)};
    size_t width = widest_row(sample, shape.first_row);
    const kt_row *above = shape.first_row ? &sample->rows[shape.first_row - 1].row : NULL;
    bool fits = above && above->count + 1 >= width &&
                (above->count <= width || sample->dialect.separator != ' ');
    if (fits && has_header != KT_NO)
        shape.header_row = shape.first_row - 1;
    shape.has_row_labels = has_row_labels(sample, &shape, width);
    shape.columns = width - (shape.has_row_labels ? 1 : 0);
    if (shape.header_row != KT_NO_ROW) {
        shape.first_name = shape.has_row_labels && above->count >= width ? 1 : 0;
        shape.columns = above->count - shape.first_name;
        shape.columns_are_named = !counts_columns(above, shape.first_name);
    }
    shape.rows_are_named = shape.has_row_labels && !counts_rows(sample, shape.first_row);
    if (!shape.rows_are_named && !shape.columns_are_named)
        shape.rows_are_named = shape.has_row_labels;
    return shape;
}

/* 0 if it is empty, and NaN if it is no number. */
static double cell_at(const kt_sample *sample, const kt_table_shape *shape, size_t row,
                      size_t column) {
    kt_span text =
        kt_sample_text(sample, shape->first_row + row, column + (shape->has_row_labels ? 1 : 0));
    double value;
    if (is_mapped(sample, text, &value))
        return value;
    if (kt_is_missing(text) || kt_is_one_of(text, "false"))
        return 0;
    if (kt_is_one_of(text, "true"))
        return 1;
    return kt_parse_decimal(text, KT_DECIMAL_POINT, &value) ||
                   kt_parse_decimal(text, KT_DECIMAL_COMMA, &value)
               ? value
               : NAN;
}

/* What the top left of the table shows. */
typedef struct {
    size_t cells, values, zeros;
    bool empty_diagonal, symmetric;
} corner;

static corner survey_corner(const kt_sample *sample, const kt_table_shape *shape) {
    size_t rows = kt_min(sample->count - shape->first_row, ROWS_CHECKED),
           columns = kt_min(shape->columns, ROWS_CHECKED);
    corner seen = {.cells = rows * columns, .empty_diagonal = true, .symmetric = true};
    for (size_t row = 0; row < rows; row++) {
        for (size_t column = 0; column < columns; column++) {
            double value = cell_at(sample, shape, row, column);
            seen.values += isnan(value) ? 0 : 1;
            seen.zeros += value == 0;
            seen.empty_diagonal &= row != column || value == 0;
            if (column < row && row < columns)
                seen.symmetric &= value == cell_at(sample, shape, column, row);
        }
    }
    return seen;
}

static int points_for_square(const kt_sample *sample, const kt_table_shape *shape, corner seen) {
    size_t columns = shape->columns, rows = sample->total - shape->first_row;
    if (!sample->total)
        return columns > WIDEST_UNSEEN_LIST ? WIDE_SQUARE : 0;
    if (columns >= WIDE_TABLE && rows + ROWS_OFF_SQUARE >= columns &&
        rows <= columns + ROWS_OFF_SQUARE)
        return WIDE_SQUARE + (seen.empty_diagonal ? EMPTY_DIAGONAL : 0);
    if (rows != columns)
        return 0;
    int points = (seen.empty_diagonal ? EMPTY_DIAGONAL : 0) + (seen.symmetric ? SYMMETRIC : 0);
    if (columns == NARROW_TABLE)
        return points;
    return points + (columns == NARROW_TABLE + 1 ? SQUARE_OF_4 : SQUARE_OF_5);
}

static int points_for_block(const kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    const kt_table_shape *shape = &reading->table;
    corner seen = survey_corner(sample, shape);
    size_t rows = sample->count - shape->first_row;
    bool is_ragged =
        sample->dialect.separator == ' ' &&
        2 * kt_sample_count_widths(sample, sample->width, sample->width) < rows / 2 + 1;
    if (shape->columns < NARROW_TABLE || rows < 2 || is_ragged || sample->preamble.konect ||
        !kt_reaches_percent(seen.values, seen.cells,
                            shape->columns >= WIDE_TABLE ? VALUES_PERCENT : 100))
        return NO_TABLE;
    const kt_column *first = &reading->profile.columns[0],
                    *second = kt_profiled(&reading->profile, 1);
    bool second_holds_values = second && second->numbers == second->filled;
    if (shape->has_row_labels && (!second_holds_values || first->distinct < first->filled))
        return NO_TABLE;
    int points = USUALLY_A_LIST + points_for_square(sample, shape, seen);
    if (shape->columns > NARROW_TABLE && 3 * seen.zeros >= seen.cells)
        points += MANY_ZEROS;
    if (shape->has_row_labels && !kt_holds_numbers(first))
        points += NAME_AND_ONLY_VALUES;
    bool starts_with_zeros =
        second && 2 * first->zeros > first->filled && 2 * second->zeros > second->filled;
    if (reading->ends.points < 0 || starts_with_zeros)
        points += NO_ENDS;
    if (sample->reader->options->bipartite)
        points += TWO_SIDES_GIVEN;
    return points + (reading->ends.is_named ? NAMED_ENDS : 0);
}

int kt_weigh_table(kt_reading *reading) {
    if (find_same_names(reading->sample, &reading->table))
        return SAME_NAMES;
    reading->table = find_block_of_values(reading->sample);
    return points_for_block(reading);
}
