#include "json.h"

#include <jansson.h>

static SEXP object_of(json_t *json);

static SEXP string_of(const json_t *json) {
    return Rf_mkCharCE(json_string_value(json), CE_UTF8);
}

static SEXP named_list_of(json_t *json) {
    SEXP list = PROTECT(Rf_allocVector(VECSXP, (R_xlen_t)json_object_size(json)));
    SEXP names = PROTECT(Rf_allocVector(STRSXP, XLENGTH(list)));
    R_xlen_t i = 0;
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at), i++) {
        SET_STRING_ELT(names, i, Rf_mkCharCE(json_object_iter_key(at), CE_UTF8));
        SET_VECTOR_ELT(list, i, object_of(json_object_iter_value(at)));
    }
    Rf_setAttrib(list, R_NamesSymbol, names);
    UNPROTECT(2);
    return list;
}

static SEXP vector_of(json_t *json) {
    size_t count = json_array_size(json), strings = 0;
    for (size_t i = 0; i < count; i++)
        strings += json_is_string(json_array_get(json, i));
    SEXP vector = PROTECT(Rf_allocVector(strings == count ? STRSXP : VECSXP, (R_xlen_t)count));
    for (size_t i = 0; i < count; i++) {
        if (strings == count)
            SET_STRING_ELT(vector, (R_xlen_t)i, string_of(json_array_get(json, i)));
        else
            SET_VECTOR_ELT(vector, (R_xlen_t)i, object_of(json_array_get(json, i)));
    }
    UNPROTECT(1);
    return vector;
}

static SEXP object_of(json_t *json) {
    if (json_is_object(json))
        return named_list_of(json);
    if (json_is_array(json))
        return vector_of(json);
    if (json_is_string(json))
        return Rf_ScalarString(string_of(json));
    if (json_is_number(json))
        return Rf_ScalarReal(json_number_value(json));
    return json_is_boolean(json) ? Rf_ScalarLogical(json_is_true(json)) : R_NilValue;
}

static SEXP convert(void *json) {
    return object_of(json);
}

static void release(void *json) {
    json_decref(json);
}

SEXP ktr_parse_json(const char *text) {
    json_t *json = json_loads(text, 0, NULL);
    if (!json)
        Rf_errorcall(R_NilValue, "out of memory for the record of the run");
    return R_ExecWithCleanup(convert, json, release, json);
}
