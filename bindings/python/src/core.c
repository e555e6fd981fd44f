/* The module kt._core: common/call.h for Python, on the stable ABI of 3.11. */
#include "arguments.h"
#include "replies.h"

static const ktb_language PYTHON = {
    .run = "kt.run", .cut = "Result.cut", .equals = "=", .yes = "True", .no = "False"};

static PyObject *exception_for(const ktb_outcome *outcome) {
    switch (outcome->status) {
    case KT_ERROR_ARGUMENT:
        return outcome->unknown_option ? PyExc_TypeError : PyExc_ValueError;
    case KT_ERROR_INPUT:
        return PyExc_ValueError;
    case KT_ERROR_OUTPUT:
        return PyExc_OSError;
    case KT_ERROR_MEMORY:
        return PyExc_MemoryError;
    default:
        return PyExc_RuntimeError;
    }
}

/* Takes over what a call into Python has returned. False if that raised. */
static bool went_well(PyObject *returned) {
    Py_XDECREF(returned);
    return returned != NULL;
}

static bool tell_messages(ktb_call *call, PyObject *listener) {
    kt_severity severity;
    for (const char *text; (text = ktb_next_message(call, &severity));) {
        const char *method = severity == KT_WARNING ? "warn" : "note";
        if (!went_well(PyObject_CallMethod(listener, method, "N", ktpy_text(text))))
            return false;
    }
    return true;
}

static bool tell_progress(ktb_call *call, PyObject *listener) {
    kt_progress progress = ktb_progress(call);
    return !progress.stage || went_well(PyObject_CallMethod(listener, "progress", "sd",
                                                            progress.stage, progress.fraction));
}

/* Other threads run meanwhile. False, with the call still under way, if Ctrl-C or the listener has
 * raised an exception. */
static bool wait_for(ktb_call *call, PyObject *listener) {
    for (;;) {
        PyThreadState *state = PyEval_SaveThread();
        bool ended = ktb_wait(call);
        PyEval_RestoreThread(state);
        if (!tell_messages(call, listener))
            return false;
        if (ended)
            return true;
        if (PyErr_CheckSignals() < 0 || !tell_progress(call, listener))
            return false;
    }
}

static bool finish(ktb_call *call, PyObject *listener) {
    if (!wait_for(call, listener)) {
        PyThreadState *state = PyEval_SaveThread();
        ktb_stop(call);
        PyEval_RestoreThread(state);
        return false;
    }
    const ktb_outcome *outcome = ktb_outcome_of(call);
    if (outcome->status != KT_OK)
        PyErr_Format(exception_for(outcome), "%s", outcome->error);
    return outcome->status == KT_OK;
}

static PyObject *run_operation(const char *operation, const ktpy_arguments *arguments,
                               PyObject *listener, bool only_check) {
    ktb_call *call = ktb_start(&PYTHON, operation, arguments->values, arguments->count, only_check);
    if (!call)
        return PyErr_NoMemory();
    if (finish(call, listener))
        return ktpy_reply_of(call);
    ktb_free(call);
    return NULL;
}

static PyObject *call_library(PyObject *module, PyObject *given) {
    (void)module;
    const char *operation;
    PyObject *named, *listener;
    int only_check;
    if (!PyArg_ParseTuple(given, "sO!Op", &operation, &PyDict_Type, &named, &listener, &only_check))
        return NULL;
    ktpy_arguments arguments;
    PyObject *reply = NULL;
    if (ktpy_arguments_of(named, &arguments))
        reply = run_operation(operation, &arguments, listener, only_check);
    ktpy_arguments_free(&arguments);
    return reply;
}

static PyMethodDef METHODS[] = {{.ml_name = "call",
                                 .ml_meth = call_library,
                                 .ml_flags = METH_VARARGS,
                                 .ml_doc = "See _core.pyi."},
                                {0}};

static PyModuleDef MODULE = {
    .m_base = PyModuleDef_HEAD_INIT, .m_name = "kt._core", .m_size = -1, .m_methods = METHODS};

PyMODINIT_FUNC PyInit__core(void);

PyMODINIT_FUNC PyInit__core(void) {
    PyObject *module = PyModule_Create(&MODULE);
    if (module && PyModule_AddStringConstant(module, "version", kt_version()) < 0)
        Py_CLEAR(module);
    return module;
}
