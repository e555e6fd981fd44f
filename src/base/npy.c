#include "base/npy.h"

#include <stdio.h>

enum {
    HEADER = 128,
    PREFIX = 10
};

bool kt_output_npy_header(kt_output *output, size_t rows, size_t columns, bool by_column) {
    char header[HEADER + 1] = "\x93NUMPY\1\0", description[HEADER];
    header[8] = HEADER - PREFIX;
    snprintf(description, sizeof description,
             "{'descr': '<f8', 'fortran_order': %s, 'shape': (%zu, %zu), }",
             by_column ? "True" : "False", rows, columns);
    snprintf(header + PREFIX, sizeof header - PREFIX, "%-117.117s\n", description);
    return kt_output_write(output, header, HEADER);
}
