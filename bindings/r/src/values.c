#include "values.h"

#include "json.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>

enum {
    INTEGER_DIGITS = 24
};

void ktr_free_graph(SEXP handle) {
    kt_graph_free(R_ExternalPtrAddr(handle));
    R_ClearExternalPtr(handle);
}

static void free_result(SEXP handle) {
    kt_result_close(R_ExternalPtrAddr(handle));
    R_ClearExternalPtr(handle);
}

/* The package has made its texts UTF-8, and its paths native. */
static const char **texts_of(SEXP strings) {
    const char **texts = (const char **)R_alloc((size_t)XLENGTH(strings) + 1, sizeof *texts);
    for (R_xlen_t i = 0; i < XLENGTH(strings); i++)
        texts[i] = CHAR(STRING_ELT(strings, i));
    return texts;
}

static ktb_value value_of(const char *name, SEXP object) {
    ktb_value value = {.name = name, .count = (size_t)Rf_xlength(object)};
    switch (TYPEOF(object)) {
    case LGLSXP:
        value.kind = KTB_FLAG;
        value.flag = Rf_asLogical(object) == TRUE;
        break;
    case REALSXP:
        value.kind = KTB_REALS;
        value.data = REAL_RO(object);
        break;
    case INTSXP:
        value.kind = KTB_INT32S;
        value.data = INTEGER_RO(object);
        break;
    case STRSXP:
        value.kind = KTB_TEXTS;
        value.data = texts_of(object);
        break;
    case EXTPTRSXP:
        value.kind = R_ExternalPtrTag(object) == Rf_install("kt_graph") ? KTB_GRAPH : KTB_RESULT;
        value.data = R_ExternalPtrAddr(object);
        break;
    default:
        Rf_errorcall(R_NilValue, "%s cannot be of type %s", name,
                     Rf_type2char((SEXPTYPE)TYPEOF(object)));
    }
    return value;
}

ktb_value *ktr_arguments_of(SEXP list) {
    SEXP names = PROTECT(Rf_getAttrib(list, R_NamesSymbol));
    ktb_value *values = (ktb_value *)R_alloc((size_t)XLENGTH(list) + 1, sizeof *values);
    for (R_xlen_t i = 0; i < XLENGTH(list); i++)
        values[i] = value_of(CHAR(STRING_ELT(names, i)), VECTOR_ELT(list, i));
    UNPROTECT(1);
    return values;
}

static SEXP strings_of(const ktb_value *value) {
    const char *const *texts = value->data;
    SEXP strings = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)value->count));
    for (size_t i = 0; i < value->count; i++)
        SET_STRING_ELT(strings, (R_xlen_t)i, Rf_mkCharCE(texts[i], CE_UTF8));
    UNPROTECT(1);
    return strings;
}

/* R has no integers of 64 bits. Counts fit a double, but names need not, and so become strings. */
static SEXP wide_integers_of(const ktb_value *value) {
    const int64_t *integers = value->data;
    SEXPTYPE type = INTSXP;
    for (size_t i = 0; i < value->count; i++)
        if (integers[i] > INT_MAX || integers[i] < -INT_MAX)
            type = strcmp(value->name, "names") ? REALSXP : STRSXP;
    SEXP vector = PROTECT(Rf_allocVector(type, (R_xlen_t)value->count));
    for (size_t i = 0; i < value->count; i++) {
        char digits[INTEGER_DIGITS];
        if (type == INTSXP) {
            INTEGER(vector)[i] = (int)integers[i];
        } else if (type == REALSXP) {
            REAL(vector)[i] = (double)integers[i];
        } else {
            snprintf(digits, sizeof digits, "%" PRId64, integers[i]);
            SET_STRING_ELT(vector, (R_xlen_t)i, Rf_mkChar(digits));
        }
    }
    UNPROTECT(1);
    return vector;
}

/* R's matrices lie column after column. */
static SEXP numbers_of(const ktb_value *value) {
    SEXPTYPE type = value->kind == KTB_REALS ? REALSXP : INTSXP;
    size_t rows = value->columns ? value->count / value->columns : value->count;
    SEXP vector = value->columns ? Rf_allocMatrix(type, (int)rows, (int)value->columns)
                                 : Rf_allocVector(type, (R_xlen_t)rows);
    if (!value->count)
        return vector;
    if (type == INTSXP) {
        memcpy(INTEGER(vector), value->data, value->count * sizeof(int));
    } else if (!value->columns || value->by_column) {
        memcpy(REAL(vector), value->data, value->count * sizeof(double));
    } else {
        const double *next = value->data;
        double *matrix = REAL(vector);
        for (size_t row = 0; row < rows; row++)
            for (size_t column = 0; column < value->columns; column++)
                matrix[column * rows + row] = *next++;
    }
    return vector;
}

/* It is empty until its finalizer is in place, so that an error loses nothing. */
static SEXP new_handle(const char *tag, R_CFinalizer_t finalizer) {
    SEXP handle = PROTECT(R_MakeExternalPtr(NULL, Rf_install(tag), R_NilValue));
    R_RegisterCFinalizerEx(handle, finalizer, TRUE);
    UNPROTECT(1);
    return handle;
}

static SEXP object_of(ktb_reply *reply, const ktb_value *value) {
    SEXP handle;
    switch (value->kind) {
    case KTB_TEXTS:
        return strings_of(value);
    case KTB_INT64S:
        return wide_integers_of(value);
    case KTB_JSON:
        return ktr_parse_json(value->data);
    case KTB_GRAPH:
        handle = new_handle("kt_graph", ktr_free_graph);
        R_SetExternalPtrAddr(handle, reply->graph);
        reply->graph = NULL;
        return handle;
    case KTB_RESULT:
        handle = new_handle("kt_result", free_result);
        R_SetExternalPtrAddr(handle, reply->result);
        reply->result = NULL;
        return handle;
    default:
        return numbers_of(value);
    }
}

SEXP ktr_list_of(ktb_reply *reply) {
    SEXP list = PROTECT(Rf_allocVector(VECSXP, (R_xlen_t)reply->count));
    SEXP names = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)reply->count));
    for (size_t i = 0; i < reply->count; i++) {
        SET_VECTOR_ELT(list, (R_xlen_t)i, object_of(reply, &reply->values[i]));
        SET_STRING_ELT(names, (R_xlen_t)i, Rf_mkChar(reply->values[i].name));
    }
    Rf_setAttrib(list, R_NamesSymbol, names);
    UNPROTECT(2);
    return list;
}
