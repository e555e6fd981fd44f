/* The graph models. Each draws a list of edges that may still hold loops and repeats. */
#ifndef KT_GENERATE_MODELS_H
#define KT_GENERATE_MODELS_H

#include <kt/generate.h>

#include "base/parallel.h"
#include "base/sort.h"

/* Both ends in one word, which sorts by `from` and then by `to`. */
typedef uint64_t kt_packed_edge;

static inline kt_packed_edge kt_pack_edge(uint64_t from, uint64_t to) {
    return from << 32 | to;
}

static inline uint32_t kt_packed_from(kt_packed_edge edge) {
    return (uint32_t)(edge >> 32);
}

static inline uint32_t kt_packed_to(kt_packed_edge edge) {
    return (uint32_t)edge;
}

typedef struct {
    const char *name;
    double default_edges_per_node; /* 0 if the model takes no such number */
    bool needs_whole_edges;        /* a whole number of them for each node */
    bool needs_power_of_two;       /* as the number of nodes */
    /* How many edges it draws. */
    size_t (*count)(const kt_generate_options *options);
    /* One of these draws them into the keys of `edges`, ready to be sorted. The first takes any
     * part that starts and ends at an even index. The second is for edges that depend on earlier
     * ones. */
    void (*fill)(const kt_generate_options *options, kt_keyed *edges, kt_slice part);
    void (*grow)(kt_context *ctx, const kt_generate_options *options, kt_keyed *edges,
                 size_t count);
} kt_model;

/* NULL if there is none of that name, or if `name` is NULL. */
const kt_model *kt_model_named(const char *name);

#endif
