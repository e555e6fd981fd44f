/* From the reply of a call to Python's values. */
#ifndef KTPY_REPLIES_H
#define KTPY_REPLIES_H

#include <Python.h>

#include "call.h"

/* Takes over a call that has ended well, and gives what _core.pyi describes; or NULL after an
 * exception. */
PyObject *ktpy_reply_of(ktb_call *call);

/* A str, in which bytes that are not UTF-8 are replaced. */
PyObject *ktpy_text(const char *text);

#endif
