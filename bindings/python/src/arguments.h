/* From a dict of Python's values to those of common/value.h. */
#ifndef KTPY_ARGUMENTS_H
#define KTPY_ARGUMENTS_H

#include <Python.h>

#include "value.h"

/* The names of the capsules that hold the library's handles. */
#define KTPY_GRAPH "kt.graph"
#define KTPY_RESULT "kt.result"

typedef struct {
    ktb_value *values;
    struct ktpy_holder *holders; /* what each value's data lies in */
    size_t count;
} ktpy_arguments;

/* A value is a bool, a float, a tuple of str or bytes, a handle, or a contiguous array of float64
 * or int32. The dict must outlast the arguments, and not change. False after an exception;
 * free them even then. */
bool ktpy_arguments_of(PyObject *named, ktpy_arguments *arguments);
void ktpy_arguments_free(ktpy_arguments *arguments);

#endif
