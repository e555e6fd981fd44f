/* A sparse matrix as SciPy's save_npz writes it: a zip archive of the arrays of CSR, CSC or COO.
 * They may come in any order, so they are held until the archive ends. */
#ifndef KT_READ_FORMATS_NPZ_H
#define KT_READ_FORMATS_NPZ_H

#include "read/formats/npy.h"
#include "read/text/reader.h"

typedef enum {
    KT_NPZ_FORMAT,
    KT_NPZ_SHAPE,
    KT_NPZ_DATA,
    KT_NPZ_INDPTR,
    KT_NPZ_INDICES,
    KT_NPZ_ROW,
    KT_NPZ_COL,
    KT_NPZ_COORDS, /* newer versions may join row and col */
    KT_NPZ_ARRAYS
} kt_npz_array;

/* Begin zeroed. */
typedef struct {
    kt_npy arrays[KT_NPZ_ARRAYS];
    char names[KT_WORD_LIST_SIZE]; /* of all that were offered; empty if none was */
} kt_npz;

/* Offers the current member of an archive. It is read only if it is one of those arrays. */
bool kt_npz_offer(kt_npz *npz, kt_stream *archive, const char *name);
bool kt_read_npz(kt_reader *reader, const kt_npz *npz);
void kt_npz_free(kt_npz *npz);

/* For `--format npz` on a file that is no archive. */
bool kt_refuse_as_npz(kt_reader *reader);

#endif
