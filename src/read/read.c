/* A file goes through these steps, which draw on the folders under read/:
 *
 *     unpack.c, members.c   take off compression, archives and the encoding     bytes/
 *     detect.c              finds the format                                    guess/, formats/
 *     the format's parser   makes edges of the lines, in parallel               formats/, text/
 *     this file             numbers the nodes, and has graph/ build the matrix */
#include "read/read.h"

#include "base/memory.h"
#include "base/messages.h"
#include "base/options.h"
#include "base/progress.h"
#include "base/team.h"
#include "graph/numbering.h"
#include "names/lookalikes.h"
#include "names/name_table.h"
#include "read/bytes/file.h"
#include "read/bytes/stream.h"
#include "read/detect.h"
#include "read/formats/formats.h"
#include "read/text/own_part.h"
#include "read/text/reader.h"
#include "read/text/sides.h"
#include "read/unpack.h"

const char *kt_read_format_name(size_t index) {
    const kt_format *format = kt_format_at(index);
    return format ? format->name : NULL;
}

typedef struct {
    kt_file_id file;
    kt_checksum checksum;
} origin;

static bool read_file(kt_reader *reader, kt_stream *file, origin *from) {
    from->file = kt_file_stream_id(file);
    KT_TRY(kt_file_stream_begin_checksum(file));
    KT_TRY(kt_read_stream(reader, file, 0));
    return kt_file_stream_end_checksum(file, &from->checksum);
}

static bool read_edges(kt_reader *reader, const char *path, origin *from) {
    if (reader->ctx->team && !kt_can_be_read_again(path))
        return kt_refuse_for_ranks(reader, "it is not a regular file");
    KT_TRY(kt_check_text_options(reader->ctx, reader->options));
    kt_stream *file = kt_file_stream(reader->ctx, path);
    KT_TRY(file);
    bool ok = read_file(reader, file, from);
    kt_stream_close(file, NULL);
    return ok;
}

static void warn_of_odd_names(const kt_reader *reader) {
    if (reader->has_multiline_name)
        kt_warn(reader->ctx, "some names in quotes run over several lines; if a quote is stray, "
                             "the edges on those lines are lost");
    if (reader->has_recoded_name)
        kt_warn(reader->ctx, "some names are not UTF-8, and are read as Windows-1252; "
                             "`--encoding` names another code page");
}

static bool number_named_nodes(kt_reader *reader) {
    kt_context *ctx = reader->ctx;
    KT_TRY(kt_number_nodes(ctx, reader->name_table, &reader->edges, &reader->names));
    /* Freed now, to make room for the matrix. */
    kt_name_table_free(reader->name_table);
    reader->name_table = NULL;
    if (reader->has_sides && !ctx->team)
        KT_TRY(kt_settle_sides(ctx, &reader->names, &reader->on_right));
    if (!ctx->team)
        return kt_names_warn_of_lookalikes(ctx, &reader->names);
    bool names_are_text = reader->names.starts || reader->has_sides;
    if (names_are_text)
        return kt_refuse_for_ranks(reader, "its names are not all integers");
    return ctx->team->unite_names(ctx, &reader->edges, &reader->names);
}

static void compare_with_stated_nodes(const kt_reader *reader) {
    size_t stated = reader->stated_nodes, found = reader->edges.nodes;
    if (stated && stated != found)
        kt_warn(reader->ctx, "the file states %zu nodes, but names %zu%s", stated, found,
                found < stated ? "; the others, which have no edges, are left out" : "");
}

static kt_first_edges first_edges_of(const kt_edges *edges) {
    kt_first_edges first = {.count = 0};
    for (size_t b = 0; b < edges->block_count && first.count < KT_FIRST_EDGES; b++) {
        const kt_edge_block *block = &edges->blocks[b];
        for (size_t i = 0; i < block->count && first.count < KT_FIRST_EDGES; i++) {
            if (block->edges[i].to == KT_NO_NODE)
                continue;
            first.edges[first.count] = block->edges[i];
            first.weights[first.count++] = block->weights ? block->weights[i] : 1;
        }
    }
    return first;
}

static bool read_graph(kt_reader *reader, const char *path, kt_weight_map *weight_map,
                       kt_graph **graph) {
    KT_TRY(kt_weight_map_parse(reader->ctx, reader->options->weight_map, weight_map));
    reader->weight_map = weight_map->count ? weight_map : NULL;
    origin from = {0};
    KT_TRY(read_edges(reader, path, &from));
    warn_of_odd_names(reader);
    if (kt_reader_ignores_weights(reader))
        kt_edges_drop_weights(&reader->edges);
    if (reader->name_table)
        KT_TRY(number_named_nodes(reader));
    compare_with_stated_nodes(reader);
    kt_first_edges first = first_edges_of(&reader->edges);
    KT_TRY(kt_graph_build(reader->ctx, &reader->edges, &reader->names, reader->path,
                          reader->description, graph));
    (*graph)->on_right = reader->on_right;
    reader->on_right = NULL;
    (*graph)->first_edges = first;
    (*graph)->source = from.file;
    (*graph)->checksum = from.checksum;
    return true;
}

bool kt_graph_load(kt_context *ctx, const char *path, const kt_read_options *options,
                   kt_graph **graph) {
    kt_read_options imported = {0};
    KT_TRY(kt_options_import(ctx, &imported, sizeof imported, options));
    double began = kt_now();
    kt_stage_begin(ctx, "reading the graph");
    /* What is said about a file that is then refused would only distract from the error. */
    kt_hold_messages(ctx);
    kt_reader reader = kt_reader_of(ctx, path, &imported);
    kt_weight_map weight_map;
    bool ok = read_graph(&reader, path, &weight_map, graph);
    kt_reader_release(&reader);
    free(weight_map.words);
    kt_memory_trim();
    kt_stage_end(ctx);
    if (ok)
        (*graph)->load_seconds = kt_now() - began;
    else
        kt_drop_held_messages(ctx);
    kt_tell_held_messages(ctx);
    return ok;
}
