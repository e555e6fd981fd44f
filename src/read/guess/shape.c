#include "read/guess/shape.h"

#include "read/guess/neighbor_lists.h"
#include "read/guess/table_shape.h"

/* Each shape gets points against an edge list, which has none. */
enum {
    CLEARLY_SO = 100,
    CLEARLY_NOT = -100
};

enum {
    LEAST_ROWS_A_KIND = 3, /* words that are not known must repeat to pass for interactions */
    LEAST_EDGES_IN_TWO_ROWS = 5
};

static const char KNOWN_INTERACTIONS[] =
    "pp pd pr rc cr gl pm mp ppi interacts interacts-with interacts_with activates inhibits binds "
    "regulates represses activation inhibition controls-expression-of controls-state-change-of "
    "in-complex-with catalysis-precedes -> -| --";

/* Where all rows have a fourth field, it is a remark or a score unless it names nodes. */
static bool has_column_after_partner(const kt_reading *reading) {
    const kt_profile *profile = &reading->profile;
    const kt_column *fourth = kt_profiled(profile, 3);
    if (!fourth || fourth->missing)
        return false;
    if (kt_holds_numbers(fourth))
        return !kt_holds_numbers(&profile->columns[0]) || fourth->fractions;
    return !kt_overlap_of(profile, &profile->columns[0], fourth).values &&
           !kt_overlap_of(profile, &profile->columns[2], fourth).values;
}

static int interaction_points(const kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    const kt_profile *profile = &reading->profile;
    bool has_blanks = sample->dialect.separator == ' ' || sample->dialect.separator == '\t';
    size_t rows = 0, known = 0;
    for (size_t r = reading->first_row; r < sample->count; r++) {
        const kt_row *row = &sample->rows[r].row;
        if (row->count == 2)
            return CLEARLY_NOT;
        rows += row->count > 2;
        known += row->count > 2 && kt_is_one_of(row->fields[1].text, KNOWN_INTERACTIONS);
    }
    if (!has_blanks || !rows || profile->count < 3 || reading->header.count ||
        has_column_after_partner(reading))
        return CLEARLY_NOT;
    const kt_column *nodes = &profile->columns[0], *kinds = &profile->columns[1],
                    *partners = &profile->columns[2];
    if (kinds->numbers || kt_overlap_of(profile, nodes, kinds).values)
        return CLEARLY_NOT;
    bool partners_are_nodes = !partners->numbers && kt_overlap_of(profile, nodes, partners).values;
    return known == rows || (partners_are_nodes && LEAST_ROWS_A_KIND * kinds->distinct <= rows)
               ? CLEARLY_SO
               : CLEARLY_NOT;
}

/* As PyTorch Geometric holds its edges. pandas puts the numbers of the columns above them. */
static int two_row_points(const kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    const kt_table_shape *table = &reading->table;
    if (sample->total != table->first_row + 2 || table->columns < LEAST_EDGES_IN_TWO_ROWS ||
        table->columns_are_named || sample->reader->options->bipartite)
        return CLEARLY_NOT;
    for (size_t i = 1; i < reading->profile.count; i++)
        if (!kt_holds_integers(&reading->profile.columns[i]) ||
            kt_nearly_all(&reading->profile.columns[i], reading->profile.columns[i].moments))
            return CLEARLY_NOT;
    return CLEARLY_SO;
}

void kt_weigh_shape(kt_reading *reading, kt_shape given) {
    int points[KT_NODE_LIST] = {[KT_EDGE_LIST] = 0};
    points[KT_TABLE] = kt_weigh_table(reading);
    points[KT_NEIGHBOR_LISTS] = kt_weigh_neighbor_lists(reading);
    points[KT_INTERACTIONS] = interaction_points(reading);
    points[KT_TWO_ROWS] = two_row_points(reading);
    reading->shape = given ? given : KT_EDGE_LIST;
    if (given)
        return;
    for (kt_shape shape = KT_EDGE_LIST; shape < KT_NODE_LIST; shape++)
        if (points[shape] > points[reading->shape])
            reading->shape = shape;
    int least = points[reading->shape] - KT_CLEAR_LEAD;
    for (kt_shape shape = KT_EDGE_LIST; shape < KT_TWO_ROWS; shape++) {
        if (shape != reading->shape && points[shape] > least) {
            reading->rival_shape = shape;
            least = points[shape];
        }
    }
}
