/* A graph from a file. */
#include <kt/graph.h>

#include "base/memory.h"
#include "base/options.h"
#include "read/read.h"

void kt_read_options_init(kt_read_options *options, size_t size) {
    static const kt_read_options defaults = {0};
    kt_options_export(options, size, &defaults, sizeof defaults);
}

/* A result in memory records them, so that its graph can be read again in the same way. */
static bool keep_options(kt_context *ctx, const kt_read_options *options, kt_graph *graph) {
    kt_read_options *kept = &graph->read;
    KT_TRY(kt_options_import(ctx, kept, sizeof *kept, options));
    const char **texts[] = {&kept->format,    &kept->weight,     &kept->source,  &kept->target,
                            &kept->separator, &kept->decimal,    &kept->comment, &kept->encoding,
                            &kept->member,    &kept->weight_map, &kept->skip};
    size_t size = 0;
    for (size_t i = 0; i < KT_COUNT_OF(texts); i++)
        size += *texts[i] ? strlen(*texts[i]) + 1 : 0;
    KT_TRY(KT_NEW(ctx, graph->read_texts, size));
    char *next = graph->read_texts;
    for (size_t i = 0; i < KT_COUNT_OF(texts); i++) {
        const char *given = *texts[i];
        if (!given)
            continue;
        *texts[i] = next;
        next = stpcpy(next, given) + 1;
    }
    return true;
}

kt_status kt_graph_read(kt_context *context, const char *path, const kt_read_options *options,
                        kt_graph **graph) {
    kt_enter(context);
    *graph = NULL;
    if (kt_graph_load(context, path, options, graph) && !keep_options(context, options, *graph)) {
        kt_graph_destroy(*graph);
        *graph = NULL;
    }
    return kt_leave(context);
}
