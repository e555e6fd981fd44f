/* `--weight-map`: the weights that words in a file stand for. */
#ifndef KT_READ_TEXT_WEIGHT_MAP_H
#define KT_READ_TEXT_WEIGHT_MAP_H

#include "base/span.h"

typedef struct {
    kt_span word; /* points into the option's text */
    double weight;
} kt_mapped_word;

/* It has no words if the option was not given. */
typedef struct {
    kt_mapped_word *words;
    size_t count;
    bool maps_numbers; /* then a number is a code, and is no weight unless it is listed */
} kt_weight_map;

/* From such as "up=1,down=-1", or NULL. Free `words` even on failure. */
bool kt_weight_map_parse(kt_context *ctx, const char *text, kt_weight_map *map);
/* False if the word is not listed. Case counts. */
bool kt_weight_map_find(const kt_weight_map *map, kt_span word, double *weight);

#endif
