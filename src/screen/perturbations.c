#include "screen/perturbations.h"

#include "base/memory.h"
#include "base/spelling.h"
#include "names/escaping.h"
#include "names/from_list.h"
#include "names/suggest.h"
#include "read/node_sets.h"

typedef struct {
    kt_context *ctx;
    kt_graph *graph;
    kt_screen_options options; /* with the file's sets in place of the file */
    kt_perturbations *made;
    kt_node_sets from_file;
    bool *listed; /* by node */
} builder;

static bool read_sets(builder *b) {
    kt_screen_options *options = &b->options;
    KT_TRY(kt_names_index(b->ctx, &b->graph->names));
    KT_TRY(kt_read_node_sets(b->ctx, options->sets_path, &b->graph->read, &b->graph->names,
                             options->ignore_unknown, &b->from_file));
    options->set_count = b->from_file.count;
    options->set_names = b->from_file.names;
    options->set_starts = b->from_file.starts;
    options->set_members = b->from_file.members;
    return true;
}

static bool check_sets(const builder *b) {
    const kt_screen_options *options = &b->options;
    for (size_t set = 0; set < options->set_count; set++) {
        if (options->set_starts[set] > options->set_starts[set + 1])
            return kt_fail(b->ctx, KT_ERROR_INPUT, "set_starts[%zu] is below the one before",
                           set + 1);
        for (size_t i = options->set_starts[set]; i < options->set_starts[set + 1]; i++)
            if (options->set_members[i] >= b->graph->nodes)
                return kt_fail(b->ctx, KT_ERROR_INPUT,
                               "set_members[%zu] is %u, but the nodes are 0 to %zu", i,
                               options->set_members[i], b->graph->nodes - 1);
    }
    return true;
}

static bool allocate(builder *b, size_t singles) {
    const kt_screen_options *options = &b->options;
    size_t sets = options->set_count;
    size_t in_sets = sets ? options->set_starts[sets] - options->set_starts[0] : 0;
    if (singles + sets > KT_MOST_NODES)
        return kt_fail(b->ctx, KT_ERROR_INPUT, "there are too many perturbations");
    KT_TRY(KT_NEW(b->ctx, b->made->starts, singles + sets + 1));
    b->made->starts[0] = 0;
    return KT_NEW(b->ctx, b->made->members, singles + in_sets);
}

static void add_single(kt_perturbations *made, uint32_t node) {
    made->members[made->count++] = node;
    made->starts[made->count] = made->singles = made->count;
}

static bool add_all_with_edges(builder *b, const uint32_t *degrees) {
    KT_TRY(allocate(b, b->graph->nodes));
    for (size_t node = 0; node < b->graph->nodes; node++)
        if (degrees[node])
            add_single(b->made, (uint32_t)node);
    return true;
}

static bool add_named(builder *b) {
    const kt_screen_options *options = &b->options;
    uint32_t *named = b->made->members; /* repeats are dropped in place */
    kt_phrase where = kt_spell(b->ctx, "%s: `--nodes`", b->graph->path);
    size_t count;
    KT_TRY(kt_names_locate_list(b->ctx, &b->graph->names, options->nodes, options->node_count,
                                where.text, named, &count));
    KT_TRY(KT_NEW_ZEROED(b->ctx, b->listed, b->graph->nodes));
    for (size_t i = 0; i < count; i++) {
        uint32_t node = named[i];
        if (!b->listed[node])
            add_single(b->made, node);
        b->listed[node] = true;
    }
    return true;
}

static int compare_nodes(const void *a, const void *b) {
    uint32_t one = *(const uint32_t *)a, other = *(const uint32_t *)b;
    return (one > other) - (one < other);
}

static void add_set(kt_perturbations *made, const uint32_t *listed, size_t count) {
    uint32_t *members = made->members + made->starts[made->count];
    memcpy(members, listed, count * sizeof *members);
    qsort(members, count, sizeof *members, compare_nodes);
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++)
        if (distinct == 0 || members[i] != members[distinct - 1])
            members[distinct++] = members[i];
    made->starts[made->count + 1] = made->starts[made->count] + distinct;
    made->count++;
}

static bool add_sets(builder *b) {
    const kt_screen_options *options = &b->options;
    kt_names *names = &b->made->set_names;
    KT_TRY(kt_names_from_list(b->ctx, options->set_names, options->set_count, names));
    KT_TRY(kt_names_prepare_spelling(b->ctx, names));
    for (size_t set = 0; set < options->set_count; set++)
        add_set(b->made, options->set_members + options->set_starts[set],
                options->set_starts[set + 1] - options->set_starts[set]);
    return true;
}

/* The table of effects tells perturbations apart by name alone. */
static bool check_names_differ(const builder *b) {
    const kt_screen_options *options = &b->options;
    for (size_t set = 0; b->listed && set < options->set_count; set++) {
        kt_span name = kt_span_of(options->set_names[set]);
        uint32_t node = kt_names_find(&b->graph->names, name);
        if (node != KT_NO_NODE && b->listed[node])
            return kt_fail(b->ctx, KT_ERROR_INPUT,
                           "'%.*s' is both in `--nodes` and the name of a set; rename the set",
                           KT_SHOWN(name));
    }
    return true;
}

static bool build(builder *b, const uint32_t *degrees) {
    const kt_screen_options *options = &b->options;
    if (options->sets_path)
        KT_TRY(read_sets(b));
    if (!options->node_count && !options->set_count)
        return add_all_with_edges(b, degrees);
    KT_TRY(check_sets(b));
    KT_TRY(allocate(b, options->node_count));
    if (options->node_count)
        KT_TRY(add_named(b));
    if (options->set_count)
        KT_TRY(add_sets(b));
    return check_names_differ(b);
}

bool kt_perturbations_create(kt_context *ctx, kt_graph *graph, const kt_screen_options *options,
                             const uint32_t *degrees, kt_perturbations *perturbations) {
    *perturbations = (kt_perturbations){.node_names = &graph->names};
    builder b = {.ctx = ctx, .graph = graph, .options = *options, .made = perturbations};
    bool ok = build(&b, degrees);
    kt_node_sets_free(&b.from_file);
    free(b.listed);
    return ok;
}

void kt_perturbations_free(kt_perturbations *perturbations) {
    free(perturbations->starts);
    free(perturbations->members);
    kt_names_free(&perturbations->set_names);
    *perturbations = (kt_perturbations){0};
}
