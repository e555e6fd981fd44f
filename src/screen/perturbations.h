/* What a screen perturbs: first single nodes, and then named sets of them. */
#ifndef KT_SCREEN_PERTURBATIONS_H
#define KT_SCREEN_PERTURBATIONS_H

#include <kt/screen.h>

#include "graph/graph.h"

typedef struct {
    size_t count, singles;
    uint64_t *starts;  /* count + 1 offsets into `members` */
    uint32_t *members; /* nodes; those of a perturbation ascend, and none is there twice */
    const kt_names *node_names;
    kt_names set_names;
} kt_perturbations;

/* Those that the options ask for. `degrees` is by node, and gives the default. They borrow the
 * graph's names. Free them even on failure. */
bool kt_perturbations_create(kt_context *ctx, kt_graph *graph, const kt_screen_options *options,
                             const uint32_t *degrees, kt_perturbations *perturbations);
void kt_perturbations_free(kt_perturbations *perturbations);

/* A perturbation's name is that of `index` among `names`. */
typedef struct {
    const kt_names *names;
    size_t index;
} kt_name_place;

static inline kt_name_place kt_perturbation_name(const kt_perturbations *all, size_t number) {
    if (number < all->singles)
        return (kt_name_place){.names = all->node_names, .index = all->members[number]};
    return (kt_name_place){.names = &all->set_names, .index = number - all->singles};
}

#endif
