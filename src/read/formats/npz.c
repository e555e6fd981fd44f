#include "read/formats/npz.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "read/text/sides.h"
#include "read/text/words.h"

#include <math.h>

static const char *const FILE_NAMES[KT_NPZ_ARRAYS] = {
    [KT_NPZ_FORMAT] = "format.npy", [KT_NPZ_SHAPE] = "shape.npy",     [KT_NPZ_DATA] = "data.npy",
    [KT_NPZ_INDPTR] = "indptr.npy", [KT_NPZ_INDICES] = "indices.npy", [KT_NPZ_ROW] = "row.npy",
    [KT_NPZ_COL] = "col.npy",       [KT_NPZ_COORDS] = "coords.npy"};

bool kt_npz_offer(kt_npz *npz, kt_stream *archive, const char *name) {
    if (!kt_has_ending(name, "npy"))
        return true;
    kt_list_word(npz->names, kt_span_of(name));
    for (size_t i = 0; i < KT_NPZ_ARRAYS; i++)
        if (!strcmp(name, FILE_NAMES[i]) && !npz->arrays[i].bytes)
            return kt_npy_read(archive, name, &npz->arrays[i]);
    return true;
}

void kt_npz_free(kt_npz *npz) {
    for (size_t i = 0; i < KT_NPZ_ARRAYS; i++)
        free(npz->arrays[i].bytes);
}

bool kt_refuse_as_npz(kt_reader *reader) {
    return kt_fail_at(reader, 0, "this is no .npz file, which would be a zip archive of arrays");
}

/* A stretch of an array of integers. */
typedef struct {
    const kt_npy *array;
    size_t first, step;
} index_list;

/* The major index of an entry is its row, but in CSC its column. */
typedef struct {
    kt_reader *reader;
    const kt_npz *npz;
    char format[4];
    int64_t rows, columns;
    size_t entries;
    bool by_column;
    const kt_npy *starts; /* of each major index's entries; NULL for COO */
    index_list majors, minors;
} sparse_matrix;

static int64_t index_at(index_list list, size_t entry) {
    return kt_npy_integer(list.array, list.first + entry * list.step);
}

static bool refuse_damage(const sparse_matrix *m, const char *cause) {
    return kt_fail_at(m->reader, 0, "the sparse matrix is damaged: %s; save it again", cause);
}

static bool has_integers(const kt_npy *array, size_t count) {
    return array->bytes && kt_npy_has_integers(array) && array->count == count;
}

/* A text of the kind U pads each letter with zeros. */
static void copy_format(const kt_npy *array, sparse_matrix *m) {
    size_t length = 0;
    for (size_t i = 0; i < array->count * array->item_size && length + 1 < sizeof m->format; i++)
        if (array->bytes[i])
            m->format[length++] = array->bytes[i];
}

static bool find_compressed(sparse_matrix *m) {
    const kt_npy *arrays = m->npz->arrays;
    m->by_column = !strcmp(m->format, "csc");
    m->starts = &arrays[KT_NPZ_INDPTR];
    m->minors = (index_list){.array = &arrays[KT_NPZ_INDICES], .step = 1};
    size_t majors = (size_t)(m->by_column ? m->columns : m->rows);
    if (!has_integers(m->starts, majors + 1) || !has_integers(m->minors.array, m->entries))
        return refuse_damage(m, "indptr or indices does not fit its shape and data");
    bool rises = kt_npy_integer(m->starts, 0) == 0;
    for (size_t major = 0; major < majors; major++)
        rises &= kt_npy_integer(m->starts, major) <= kt_npy_integer(m->starts, major + 1);
    int64_t used = kt_npy_integer(m->starts, majors); /* SciPy allows spare room after it */
    if (!rises || (uint64_t)used > m->entries)
        return refuse_damage(m, "indptr does not rise from 0 to the count of entries");
    m->entries = (size_t)used;
    return true;
}

static bool find_coordinates(sparse_matrix *m) {
    const kt_npy *arrays = m->npz->arrays, *joined = &arrays[KT_NPZ_COORDS];
    if (has_integers(joined, 2 * m->entries)) {
        size_t step = joined->fortran_order ? 2 : 1;
        m->majors = (index_list){.array = joined, .step = step};
        m->minors = (index_list){
            .array = joined, .first = joined->fortran_order ? 1 : m->entries, .step = step};
        return true;
    }
    m->majors = (index_list){.array = &arrays[KT_NPZ_ROW], .step = 1};
    m->minors = (index_list){.array = &arrays[KT_NPZ_COL], .step = 1};
    if (!has_integers(m->majors.array, m->entries) || !has_integers(m->minors.array, m->entries))
        return refuse_damage(m, "row or col does not fit its data");
    return true;
}

static bool find_arrays(sparse_matrix *m) {
    kt_reader *reader = m->reader;
    const kt_npy *arrays = m->npz->arrays, *data = &arrays[KT_NPZ_DATA],
                 *shape = &arrays[KT_NPZ_SHAPE];
    if (!arrays[KT_NPZ_FORMAT].bytes || !data->bytes || !shape->bytes)
        return kt_fail_at(
            reader, 0,
            "these are NumPy arrays, but not a sparse matrix of SciPy's:%s; save the adjacency "
            "matrix A with scipy.sparse.save_npz(FILE, scipy.sparse.csr_array(A))",
            m->npz->names);
    copy_format(&arrays[KT_NPZ_FORMAT], m);
    if (!kt_is_one_of(kt_span_of(m->format), "csr csc coo"))
        return kt_fail_at(reader, 0, "the sparse matrix is stored as '%s'; save it after .tocsr()",
                          m->format);
    if (!has_integers(shape, 2))
        return kt_fail_at(reader, 0,
                          "the sparse array has not two dimensions, so it is no adjacency matrix");
    if (data->kind == 'S' || data->kind == 'U')
        return refuse_damage(m, "its data is text");
    m->rows = kt_npy_integer(shape, 0);
    m->columns = kt_npy_integer(shape, 1);
    m->entries = data->count;
    KT_TRY(kt_declare_matrix(reader, 0, m->rows, m->columns, ""));
    return kt_is_one_of(kt_span_of(m->format), "coo") ? find_coordinates(m) : find_compressed(m);
}

/* What was wrong with the entries, as flags. */
enum {
    OUT_OF_RANGE = 1,
    NOT_FINITE = 2
};

static unsigned copy_entry(const sparse_matrix *m, kt_edge_block *blocks, size_t entry,
                           int64_t major) {
    int64_t minor = index_at(m->minors, entry);
    int64_t row = m->by_column ? minor : major, column = m->by_column ? major : minor;
    if (row < 0 || row >= m->rows || column < 0 || column >= m->columns)
        return OUT_OF_RANGE;
    double weight = kt_npy_real(&m->npz->arrays[KT_NPZ_DATA], entry);
    int64_t to = m->reader->options->bipartite ? m->rows + column : column;
    kt_edges_set(blocks, entry, (kt_edge){(uint32_t)row, (uint32_t)to}, weight);
    return isfinite(weight) ? 0 : NOT_FINITE;
}

static unsigned copy_entries(const sparse_matrix *m, kt_edge_block *blocks) {
    unsigned faults = 0;
    if (!m->starts) {
#pragma omp parallel for num_threads(m->reader->ctx->threads) schedule(static) reduction(| : faults)
        for (size_t entry = 0; entry < m->entries; entry++)
            faults |= copy_entry(m, blocks, entry, index_at(m->majors, entry));
        return faults;
    }
    size_t majors = m->starts->count - 1;
#pragma omp parallel for num_threads(m->reader->ctx->threads) reduction(|                          \
                                                                        : faults)                  \
    schedule(dynamic, kt_grain(m->reader->ctx, majors))
    for (size_t major = 0; major < majors; major++) {
        size_t end = (size_t)kt_npy_integer(m->starts, major + 1);
        for (size_t entry = (size_t)kt_npy_integer(m->starts, major); entry < end; entry++)
            faults |= copy_entry(m, blocks, entry, (int64_t)major);
    }
    return faults;
}

bool kt_read_npz(kt_reader *reader, const kt_npz *npz) {
    sparse_matrix m = {.reader = reader, .npz = npz};
    KT_TRY(kt_reader_check_no_columns(reader, "a sparse matrix"));
    KT_TRY(find_arrays(&m));
    reader->edges.weighted = !kt_reader_ignores_weights(reader);
    KT_TRY(kt_require_memory(reader->ctx, (double)m.entries * (sizeof(kt_edge) + sizeof(double)),
                             "copying the matrix"));
    kt_edge_block *blocks = kt_edges_add_room(reader->ctx, &reader->edges, m.entries);
    KT_TRY(blocks);
    unsigned faults = copy_entries(&m, blocks);
    if (faults & OUT_OF_RANGE)
        return refuse_damage(&m, "an index lies outside its shape");
    if (faults & NOT_FINITE && reader->edges.weighted)
        return kt_fail_at(
            reader, 0,
            "a value of the matrix is NaN or infinite; correct it, or pass `--weight none`");
    kt_reader_describe(reader, "SciPy's sparse matrix, %s", m.format);
    if (reader->options->bipartite)
        kt_reader_set_direction(reader, KT_UNDIRECTED);
    else
        kt_reader_direct_as_matrix(reader);
    return true;
}
