#include "read/array_names.h"

#include "base/memory.h"
#include "names/from_list.h"
#include "names/lookalikes.h"
#include "read/text/sides.h"

static bool number_nodes(kt_context *ctx, const kt_graph_arrays *arrays, kt_names *names,
                         bool **on_right) {
    if (arrays->names_from_zero) {
        names->count = arrays->nodes;
        KT_TRY(KT_NEW(ctx, names->integers, names->count));
        for (size_t node = 0; node < names->count; node++)
            names->integers[node] = (int64_t)node;
    }
    if (arrays->sides) {
        KT_TRY(KT_NEW(ctx, *on_right, arrays->nodes));
        for (size_t node = 0; node < arrays->nodes; node++)
            (*on_right)[node] = arrays->sides[node];
    }
    return true;
}

/* A name that is missing or empty gets no mark, and so is refused. */
static void mark_names(const kt_graph_arrays *arrays, char *bytes, const char **marked) {
    for (size_t node = 0; node < arrays->nodes; node++) {
        const char *name = arrays->names[node];
        marked[node] = name && *name ? bytes : NULL;
        if (!marked[node])
            continue;
        *bytes++ = arrays->sides[node] ? KT_RIGHT : KT_LEFT;
        *bytes++ = ':';
        bytes = stpcpy(bytes, name) + 1;
    }
}

static bool name_sides(kt_context *ctx, const kt_graph_arrays *arrays, kt_names *names,
                       bool **on_right) {
    size_t size = 0;
    for (size_t node = 0; node < arrays->nodes; node++)
        size += arrays->names[node] ? KT_SIDE_MARK_SIZE + strlen(arrays->names[node]) + 1 : 0;
    char *bytes = NULL;
    const char **marked = NULL;
    bool ok = KT_NEW(ctx, bytes, size) && KT_NEW(ctx, marked, arrays->nodes);
    if (ok) {
        mark_names(arrays, bytes, marked);
        ok = kt_names_from_list(ctx, marked, arrays->nodes, names);
    }
    free(bytes);
    free((void *)marked);
    return ok && kt_settle_sides(ctx, names, on_right);
}

bool kt_names_of_arrays(kt_context *ctx, const kt_graph_arrays *arrays, kt_names *names,
                        bool **on_right) {
    if (!arrays->names)
        return number_nodes(ctx, arrays, names, on_right);
    if (arrays->sides)
        KT_TRY(name_sides(ctx, arrays, names, on_right));
    else
        KT_TRY(kt_names_from_list(ctx, arrays->names, arrays->nodes, names));
    return kt_names_warn_of_lookalikes(ctx, names);
}
