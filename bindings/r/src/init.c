/* common/call.h for R. */
#include "call.h"
#include "values.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Utils.h>
#include <R_ext/Visibility.h>

static const ktb_language R_LANGUAGE = {
    .run = "kt_run", .cut = "kt_cut", .equals = " = ", .yes = "TRUE", .no = "FALSE"};

typedef struct {
    ktb_call *call;
    SEXP listener; /* function(kind, text, fraction) */
} waiter;

static void tell(const waiter *w, const char *kind, const char *text, double fraction) {
    SEXP kind_string = PROTECT(Rf_mkString(kind));
    SEXP text_string = PROTECT(Rf_ScalarString(Rf_mkCharCE(text, CE_UTF8)));
    SEXP number = PROTECT(Rf_ScalarReal(fraction));
    SEXP call = PROTECT(Rf_lang4(w->listener, kind_string, text_string, number));
    Rf_eval(call, R_BaseEnv);
    UNPROTECT(4);
}

static void tell_messages(const waiter *w) {
    kt_severity severity;
    for (const char *text; (text = ktb_next_message(w->call, &severity));)
        tell(w, severity == KT_WARNING ? "warning" : "note", text, 0);
}

/* An interrupt leaves this at once, and so does the listener when it is told of an error. */
static SEXP wait_for_reply(void *user) {
    const waiter *w = user;
    while (!ktb_wait(w->call)) {
        R_CheckUserInterrupt();
        tell_messages(w);
        kt_progress progress = ktb_progress(w->call);
        if (progress.stage)
            tell(w, "progress", progress.stage, progress.fraction);
    }
    tell_messages(w);
    ktb_outcome *outcome = ktb_outcome_of(w->call);
    if (outcome->status == KT_OK)
        return ktr_list_of(&outcome->reply);
    tell(w, "error", outcome->error, 0);
    return R_NilValue;
}

static void end_call(void *user) {
    ktb_free(((waiter *)user)->call);
}

static SEXP call_library(SEXP operation, SEXP arguments, SEXP listener, SEXP only_check) {
    const ktb_value *values = ktr_arguments_of(arguments);
    waiter w = {.listener = listener};
    w.call = ktb_start(&R_LANGUAGE, CHAR(Rf_asChar(operation)), values, (size_t)XLENGTH(arguments),
                       Rf_asLogical(only_check) == TRUE);
    if (!w.call)
        Rf_errorcall(R_NilValue, "out of memory");
    return R_ExecWithCleanup(wait_for_reply, &w, end_call, &w);
}

static SEXP free_graph(SEXP handle) {
    ktr_free_graph(handle);
    return R_NilValue;
}

static SEXP is_alive(SEXP handle) {
    return Rf_ScalarLogical(R_ExternalPtrAddr(handle) != NULL);
}

attribute_visible void R_init_kt(DllInfo *library);

void R_init_kt(DllInfo *library) {
    /* Casting by way of void (*)(void) tells the compiler that it is meant. */
    static const R_CallMethodDef routines[] = {
        {.name = "c_call", .fun = (DL_FUNC)(void (*)(void))call_library, .numArgs = 4},
        {.name = "c_free_graph", .fun = (DL_FUNC)(void (*)(void))free_graph, .numArgs = 1},
        {.name = "c_is_alive", .fun = (DL_FUNC)(void (*)(void))is_alive, .numArgs = 1},
        {0}};
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
}
