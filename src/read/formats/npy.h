/* An array in NumPy's .npy format, of any of its versions, read whole from a stream. */
#ifndef KT_READ_FORMATS_NPY_H
#define KT_READ_FORMATS_NPY_H

#include "read/bytes/stream.h"

typedef struct {
    char *bytes; /* NULL until it is read */
    size_t count;
    size_t dimensions;
    char kind; /* as NumPy's dtype has it: b, i, u or f for numbers, and S or U for text */
    size_t item_size;
    bool big_endian;
    bool fortran_order;
} kt_npy;

/* `name` is for errors. Free `bytes` even on failure. */
bool kt_npy_read(kt_stream *stream, const char *name, kt_npy *array);

static inline bool kt_npy_has_integers(const kt_npy *array) {
    return array->kind == 'i' || array->kind == 'u';
}

/* Of an array of integers. One above INT64_MAX comes out negative. */
int64_t kt_npy_integer(const kt_npy *array, size_t index);
/* Of an array of any numbers. */
double kt_npy_real(const kt_npy *array, size_t index);

#endif
