#include "replies.h"

#include "arguments.h"

#include <string.h>

#define CALL_CAPSULE "kt.call"

static void free_call(PyObject *capsule) {
    ktb_free(PyCapsule_GetPointer(capsule, CALL_CAPSULE));
}

static void free_graph(PyObject *capsule) {
    kt_graph_free(PyCapsule_GetPointer(capsule, KTPY_GRAPH));
}

static void free_result(PyObject *capsule) {
    kt_result_close(PyCapsule_GetPointer(capsule, KTPY_RESULT));
}

PyObject *ktpy_text(const char *text) {
    return PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace");
}

static PyObject *list_of_texts(const ktb_value *value) {
    const char *const *texts = value->data;
    PyObject *list = PyList_New((Py_ssize_t)value->count);
    for (size_t i = 0; list && i < value->count; i++) {
        PyObject *text = ktpy_text(texts[i]);
        if (!text || PyList_SetItem(list, (Py_ssize_t)i, text) < 0)
            Py_CLEAR(list);
    }
    return list;
}

/* A dict for NumPy's array interface, which is marked read-only. The library's platforms are all
 * little-endian. */
static PyObject *interface_of(const ktb_value *value) {
    static const char *const types[] = {
        [KTB_REALS] = "<f8", [KTB_INT32S] = "<i4", [KTB_INT64S] = "<i8"};
    static const double nothing; /* NumPy wants an address even for no elements */
    Py_ssize_t size = value->kind == KTB_INT32S ? sizeof(int32_t) : sizeof(int64_t);
    Py_ssize_t count = (Py_ssize_t)value->count, columns = (Py_ssize_t)value->columns;
    PyObject *shape =
        columns ? Py_BuildValue("(nn)", count / columns, columns) : Py_BuildValue("(n)", count);
    PyObject *strides = columns && value->by_column
                            ? Py_BuildValue("(nn)", size, size * (count / columns))
                            : Py_NewRef(Py_None);
    unsigned long long address = (uintptr_t)(count ? value->data : &nothing);
    return Py_BuildValue("{s:i,s:s,s:N,s:N,s:(KO)}", "version", 3, "typestr", types[value->kind],
                         "shape", shape, "strides", strides, "data", address, Py_True);
}

static PyObject *object_of(ktb_reply *reply, const ktb_value *value) {
    PyObject *capsule;
    switch (value->kind) {
    case KTB_TEXTS:
        return list_of_texts(value);
    case KTB_JSON:
        return ktpy_text(value->data);
    case KTB_GRAPH:
        capsule = PyCapsule_New(reply->graph, KTPY_GRAPH, free_graph);
        reply->graph = capsule ? NULL : reply->graph;
        return capsule;
    case KTB_RESULT:
        capsule = PyCapsule_New(reply->result, KTPY_RESULT, free_result);
        reply->result = capsule ? NULL : reply->result;
        return capsule;
    default:
        return interface_of(value);
    }
}

static PyObject *dict_of(ktb_reply *reply) {
    PyObject *dict = PyDict_New();
    for (size_t i = 0; dict && i < reply->count; i++) {
        PyObject *object = object_of(reply, &reply->values[i]);
        if (!object || PyDict_SetItemString(dict, reply->values[i].name, object) < 0)
            Py_CLEAR(dict);
        Py_XDECREF(object);
    }
    return dict;
}

PyObject *ktpy_reply_of(ktb_call *call) {
    PyObject *owner = PyCapsule_New(call, CALL_CAPSULE, free_call);
    if (!owner) {
        ktb_free(call);
        return NULL;
    }
    return Py_BuildValue("(NN)", dict_of(&ktb_outcome_of(call)->reply), owner);
}
