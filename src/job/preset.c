/* The named sets of options. docs/roles.md has the measurements by which they were chosen. */
#include <kt/run.h>

#include "base/context.h"

#include <string.h>

typedef struct {
    const char *name;
    /* The paper's method has no steps here, and sets nothing. The others take a fixed number, and
     * compare the asinh of the values by Euclidean distance and Ward's linkage. */
    uint64_t steps;
    kt_direction direction;
    unsigned operators;
    double asinh;
    kt_choice refine;
} preset;

static const preset PRESETS[] = {
    {.name = "paper"},
    {.name = "roles",
     .steps = 3,
     .direction = KT_BOTH_IF_DIRECTED,
     .operators = KT_ADJACENCY | KT_TRIANGLES,
     .asinh = 0.1,
     .refine = KT_YES},
    /* Both directions even where they are the same, so that every graph has the same columns. */
    {.name = "features",
     .steps = 20,
     .direction = KT_BOTH,
     .operators = KT_ADJACENCY | KT_WALK | KT_NORMALIZED | KT_TRIANGLES,
     .asinh = 0.01,
     .refine = KT_NO},
};

const char *kt_preset_name(size_t index) {
    return index < KT_COUNT_OF(PRESETS) ? PRESETS[index].name : NULL;
}

static void apply(const preset *p, kt_run_options *run, kt_cluster_options *cluster) {
    run->tolerance = 0;
    run->max_iterations = p->steps;
    run->pad = KT_YES;
    run->direction = p->direction;
    run->operators = p->operators;
    cluster->linkage = KT_WARD;
    cluster->metric = KT_EUCLIDEAN;
    cluster->log = KT_AUTO;
    cluster->asinh = p->asinh;
    cluster->refine = p->refine;
}

bool kt_preset(const char *name, kt_run_options *run, kt_cluster_options *cluster) {
    for (const preset *p = PRESETS; name && p < PRESETS + KT_COUNT_OF(PRESETS); p++) {
        if (strcmp(name, p->name) != 0)
            continue;
        if (p->steps)
            apply(p, run, cluster);
        return true;
    }
    return false;
}
