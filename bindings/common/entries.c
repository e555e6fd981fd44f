#include "entries.h"

#include <float.h>
#include <math.h>

enum {
    LOOKAHEAD = 16 /* entries; enough to cover a read from memory */
};

typedef struct {
    size_t rows, entries;
    const double *starts;
    const int32_t *columns;
    const double *weights; /* or NULL */
} matrix;

typedef struct {
    size_t next, end;
} cursor;

static cursor row_of(const matrix *m, size_t row) {
    return (cursor){.next = (size_t)m->starts[row], .end = (size_t)m->starts[row + 1]};
}

static double weight_at(const matrix *m, size_t entry) {
    return m->weights ? m->weights[entry] : 1;
}

/* A matrix that was put together by hand may break its class's rules. */
static bool is_well_formed(const matrix *m) {
    bool ok = m->starts[0] == 0 && m->starts[m->rows] == (double)m->entries;
    for (size_t row = 0; ok && row < m->rows; row++)
        ok = m->starts[row] <= m->starts[row + 1];
    for (size_t entry = 0; ok && entry < m->entries; entry++)
        ok = m->columns[entry] >= 0 && (size_t)m->columns[entry] < m->rows;
    return ok;
}

/* Moves the cursor of a row past a column, and returns the weight there. The entries that it passes
 * on the way have no mirror image, so they widen the gap. */
static double take_mirror(const matrix *m, cursor *at, size_t column, double *gap) {
    for (; at->next < at->end && (size_t)m->columns[at->next] < column; at->next++)
        *gap = fmax(*gap, fabs(weight_at(m, at->next)));
    bool is_there = at->next < at->end && (size_t)m->columns[at->next] == column;
    return is_there ? weight_at(m, at->next++) : 0;
}

/* A mirror image is two reads away, each at a random place: its row's cursor, and then the entry.
 */
static void prefetch_mirrors(const matrix *m, const cursor *cursors, size_t entry) {
    size_t near = entry + LOOKAHEAD, far = near + LOOKAHEAD;
    if (far >= m->entries)
        return;
    __builtin_prefetch(&cursors[m->columns[far]]);
    size_t mirror = cursors[m->columns[near]].next;
    __builtin_prefetch(m->columns + mirror);
    if (m->weights)
        __builtin_prefetch(m->weights + mirror);
}

/* Going down the rows meets the mirror images of each row's later entries in their own order, so a
 * cursor for each row finds them. `cursors` is scratch. */
static double largest_gap(const matrix *m, cursor *cursors) {
    for (size_t row = 0; row < m->rows; row++)
        cursors[row] = row_of(m, row);
    double gap = 0;
    for (size_t row = 0; row < m->rows; row++) {
        cursor own = cursors[row];
        for (; own.next < own.end && (size_t)m->columns[own.next] <= row; own.next++) {
            prefetch_mirrors(m, cursors, own.next);
            size_t column = (size_t)m->columns[own.next];
            double weight = weight_at(m, own.next);
            double mirror = column == row ? weight : take_mirror(m, &cursors[column], row, &gap);
            if (weight != mirror)
                gap = fmax(gap, fabs(weight - mirror));
        }
        cursors[row] = own;
    }
    for (size_t row = 0; row < m->rows; row++)
        for (size_t entry = cursors[row].next; entry < cursors[row].end; entry++)
            gap = fmax(gap, fabs(weight_at(m, entry)));
    return gap;
}

/* A weight that is not finite makes the matrix count as directed, so that it is listed, and
 * refused. */
static double asymmetry_of(const matrix *m, cursor *cursors) {
    double largest = m->weights ? 0 : 1;
    for (size_t entry = 0; m->weights && entry < m->entries; entry++) {
        if (!isfinite(m->weights[entry]))
            return INFINITY;
        largest = fabs(m->weights[entry]) > largest ? fabs(m->weights[entry]) : largest;
    }
    double gap = largest_gap(m, cursors);
    return gap > 0 ? fmax(gap / largest, DBL_MIN) : 0;
}

static bool has_only(const matrix *m, double weight, double other) {
    for (size_t entry = 0; m->weights && entry < m->entries; entry++)
        if (m->weights[entry] != weight && m->weights[entry] != other)
            return false;
    return true;
}

static kt_status list_entries(const matrix *m, bool lower_only, ktb_reply *reply) {
    bool is_weighted = !has_only(m, 0, 1);
    int32_t *sources = ktb_alloc(reply, m->entries, sizeof *sources);
    int32_t *targets = ktb_alloc(reply, m->entries, sizeof *targets);
    double *weights = ktb_alloc(reply, is_weighted ? m->entries : 0, sizeof *weights);
    if (!sources || !targets || !weights)
        return KT_ERROR_MEMORY;
    size_t count = 0;
    for (size_t row = 0; row < m->rows; row++)
        for (cursor at = row_of(m, row); at.next < at.end; at.next++) {
            if (weight_at(m, at.next) == 0 || (lower_only && (size_t)m->columns[at.next] > row))
                continue;
            sources[count] = (int32_t)row;
            targets[count] = m->columns[at.next];
            if (is_weighted)
                weights[count] = weight_at(m, at.next);
            count++;
        }
    ktb_add(reply, "sources", KTB_INT32S, sources, count);
    ktb_add(reply, "targets", KTB_INT32S, targets, count);
    if (is_weighted)
        ktb_add(reply, "weights", KTB_REALS, weights, count);
    return KT_OK;
}

kt_status ktb_give_entries(const ktb_job *job) {
    const ktb_request *r = job->request;
    matrix m = {.rows = r->arrays.nodes,
                .entries = r->arrays.entries,
                .starts = r->row_starts,
                .columns = r->arrays.columns,
                .weights = r->arrays.weights};
    if (r->row_start_count != m.rows + 1 || !is_well_formed(&m)) {
        job->reply->error = "the sparse matrix is damaged: its indices do not fit its shape";
        return KT_ERROR_INPUT;
    }
    if (has_only(&m, 1, 1)) /* each later pass then reads a third of the bytes */
        m.weights = NULL;
    cursor *cursors = ktb_alloc(job->reply, m.rows, sizeof *cursors);
    if (!cursors)
        return KT_ERROR_MEMORY;
    double asymmetry = asymmetry_of(&m, cursors);
    ktb_add_number(job->reply, "asymmetry", asymmetry);
    return list_entries(&m, asymmetry == 0 && r->arrays.directed != KT_YES, job->reply);
}
