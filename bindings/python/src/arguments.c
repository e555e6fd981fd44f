#include "arguments.h"

#include <stdlib.h>
#include <string.h>

struct ktpy_holder {
    double number;
    const char **texts;
    Py_buffer buffer; /* without an `obj` if it is not used */
};

/* NULL after an exception. Paths come as bytes, since they need not be UTF-8. */
static const char *string_of(PyObject *text) {
    Py_ssize_t length = 0;
    char *bytes = NULL;
    const char *string;
    if (PyBytes_Check(text))
        string = PyBytes_AsStringAndSize(text, &bytes, &length) < 0 ? NULL : bytes;
    else
        string = PyUnicode_AsUTF8AndSize(text, &length);
    if (!string || strlen(string) == (size_t)length)
        return string;
    PyErr_Format(PyExc_ValueError, "%R has a null character, which kt cannot hold", text);
    return NULL;
}

static bool take_texts(PyObject *tuple, struct ktpy_holder *holder, ktb_value *value) {
    value->kind = KTB_TEXTS;
    value->count = (size_t)PyTuple_Size(tuple);
    value->data = holder->texts = malloc((value->count + 1) * sizeof *holder->texts);
    if (!holder->texts)
        return PyErr_NoMemory();
    for (size_t i = 0; i < value->count; i++) {
        holder->texts[i] = string_of(PyTuple_GetItem(tuple, (Py_ssize_t)i));
        if (!holder->texts[i])
            return false;
    }
    return true;
}

static bool take_array(PyObject *array, Py_buffer *buffer, ktb_value *value) {
    if (PyObject_GetBuffer(array, buffer, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) < 0)
        return false;
    value->data = buffer->buf;
    value->count = (size_t)(buffer->len / buffer->itemsize);
    if (!strcmp(buffer->format, "d"))
        value->kind = KTB_REALS;
    else if (!strcmp(buffer->format, "i"))
        value->kind = KTB_INT32S;
    else
        return PyErr_Format(PyExc_TypeError, "%s is an array of the wrong type", value->name);
    return true;
}

static bool take_value(PyObject *object, struct ktpy_holder *holder, ktb_value *value) {
    if (PyTuple_Check(object))
        return take_texts(object, holder, value);
    if (PyBool_Check(object)) {
        value->kind = KTB_FLAG;
        value->flag = object == Py_True;
    } else if (PyFloat_Check(object)) {
        holder->number = PyFloat_AsDouble(object);
        *value = (ktb_value){
            .name = value->name, .kind = KTB_REALS, .data = &holder->number, .count = 1};
    } else if (PyCapsule_IsValid(object, KTPY_GRAPH)) {
        value->kind = KTB_GRAPH;
        value->data = PyCapsule_GetPointer(object, KTPY_GRAPH);
    } else if (PyCapsule_IsValid(object, KTPY_RESULT)) {
        value->kind = KTB_RESULT;
        value->data = PyCapsule_GetPointer(object, KTPY_RESULT);
    } else {
        return take_array(object, &holder->buffer, value);
    }
    return true;
}

bool ktpy_arguments_of(PyObject *named, ktpy_arguments *arguments) {
    size_t count = (size_t)PyDict_Size(named);
    *arguments = (ktpy_arguments){.values = calloc(count + 1, sizeof *arguments->values),
                                  .holders = calloc(count + 1, sizeof *arguments->holders)};
    if (!arguments->values || !arguments->holders)
        return PyErr_NoMemory();
    PyObject *name, *object;
    for (Py_ssize_t position = 0; PyDict_Next(named, &position, &name, &object);) {
        size_t i = arguments->count++;
        arguments->values[i].name = string_of(name);
        if (!arguments->values[i].name ||
            !take_value(object, &arguments->holders[i], &arguments->values[i]))
            return false;
    }
    return true;
}

void ktpy_arguments_free(ktpy_arguments *arguments) {
    for (size_t i = 0; i < arguments->count; i++) {
        free(arguments->holders[i].texts);
        if (arguments->holders[i].buffer.obj)
            PyBuffer_Release(&arguments->holders[i].buffer);
    }
    free(arguments->values);
    free(arguments->holders);
}
