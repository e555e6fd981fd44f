/* A result's record as a list of R's. */
#ifndef KTR_JSON_H
#define KTR_JSON_H

#define R_NO_REMAP
#include <Rinternals.h>

/* An object becomes a named list, an array of strings a character vector, and any other a list. */
SEXP ktr_parse_json(const char *text);

#endif
