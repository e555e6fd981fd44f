#include "read/members.h"

#include "base/messages.h"
#include "read/bytes/archive.h"
#include "read/bytes/prefix.h"
#include "read/formats/formats.h"
#include "read/formats/npz.h"
#include "read/text/words.h"
#include "read/unpack.h"

#include <stdio.h>

/* Endings that may be a graph's, and say nothing of its format. */
static const char TEXT_ENDINGS[] = "txt csv tsv tab dat data links";

/* How likely a member is to be the graph. */
typedef enum {
    NOT_A_GRAPH,
    POSSIBLE,
    LIKELY,
    CERTAIN
} likelihood;

typedef struct {
    char text[400]; /* for a message; more is cut */
} name_list;

typedef struct {
    kt_reader *reader;
    kt_stream *archive;
    size_t depth;

    likelihood best;
    size_t best_count; /* the members that are as likely as that */
    name_list best_names, all_names;
    char error[KT_MESSAGE_SIZE]; /* why the first of those could not be read, or empty */
    bool is_office_file;
    kt_npz npz; /* the archive may itself be a matrix */
} member_search;

/* Hidden files, documents, and what KONECT ships beside a graph's out.NAME. */
static bool is_accessory(const char *path) {
    kt_span name = kt_span_of(kt_base_name(path));
    return KT_STARTS_WITH(name, ".") || strstr(path, "__MACOSX") ||
           strcasestr(name.text, "readme") || strcasestr(name.text, "licen") ||
           KT_STARTS_WITH(name, "meta.") || KT_STARTS_WITH(name, "ent.") ||
           KT_STARTS_WITH(name, "rel.");
}

/* The SuiteSparse collection ships NAME/NAME.mtx beside NAME/NAME_coord.mtx and the like. */
static bool is_matrix_named_after_folder(const char *path) {
    const char *name = kt_base_name(path);
    if (!kt_has_ending(name, "mtx"))
        return false;
    size_t stem_length = strlen(name) - strlen(".mtx");
    if ((size_t)(name - path) <= stem_length)
        return false;
    const char *slash = name - 1;
    return !memcmp(slash - stem_length, name, stem_length);
}

static bool has_ending_of_a_format(const char *name) {
    for (size_t i = 0; kt_format_at(i); i++)
        if (kt_has_ending(name, kt_format_at(i)->endings))
            return true;
    return false;
}

static likelihood guess_likelihood(const char *path) {
    const char *name = kt_base_name(path);
    if (is_accessory(path))
        return NOT_A_GRAPH;
    if (KT_STARTS_WITH(kt_span_of(name), "out.") || is_matrix_named_after_folder(path))
        return CERTAIN;
    if (has_ending_of_a_format(name))
        return LIKELY;
    if (strchr(name, '.') && !kt_has_ending(name, TEXT_ENDINGS))
        return NOT_A_GRAPH;
    return strcasestr(name, "edge") || strcasestr(name, "link") ? LIKELY : POSSIBLE;
}

static likelihood likelihood_of(const member_search *search, const char *path) {
    const char *wanted = search->reader->options->member;
    if (!wanted || search->depth > 0)
        return guess_likelihood(path);
    if (!strcmp(path, wanted))
        return CERTAIN;
    return !strcmp(kt_base_name(path), wanted) ? LIKELY : NOT_A_GRAPH;
}

static void add_name(name_list *list, const char *name) {
    size_t length = strlen(list->text);
    snprintf(list->text + length, sizeof list->text - length, "%s%s", length ? ", " : "", name);
}

/* A member that is no graph does not end the search, as a likelier one may follow: its error is put
 * aside. Damage to the archive, a lack of memory and a request to stop do end it. */
static bool try_member(member_search *search, const char *name) {
    kt_reader *reader = search->reader;
    kt_context *ctx = reader->ctx;
    kt_reader_release(reader);
    kt_drop_held_messages(ctx);
    search->error[0] = '\0';

    const char *outer_path = reader->path, *outer_name = reader->file_name;
    kt_path path = kt_path_format("%s(%s)", outer_path, name);
    kt_path file_name = kt_path_format("%s", name);
    search->archive->path = reader->path = path.text;
    reader->file_name = file_name.text;
    bool was_read = kt_read_stream(reader, search->archive, search->depth + 1);
    search->archive->path = reader->path = outer_path;
    reader->file_name = outer_name;

    if (was_read) {
        kt_reader_describe(reader, ", from %s", file_name.text);
    } else if (ctx->status == KT_ERROR_INPUT && !search->archive->failed) {
        memcpy(search->error, ctx->error, sizeof search->error);
        ctx->status = KT_OK;
    }
    return ctx->status == KT_OK;
}

static bool consider_member(member_search *search, const char *name) {
    /* Microsoft's and OpenDocument's files are zip archives. */
    if (!strcmp(name, "[Content_Types].xml") || !strcmp(name, "content.xml"))
        search->is_office_file = true;
    add_name(&search->all_names, name);
    KT_TRY(kt_npz_offer(&search->npz, search->archive, name));
    likelihood here = likelihood_of(search, name);
    if (here == NOT_A_GRAPH || here < search->best)
        return true;
    if (here > search->best) {
        search->best = here;
        search->best_count = 0;
        search->best_names.text[0] = '\0';
    }
    search->best_count++;
    add_name(&search->best_names, name);
    if (search->best_count == 1)
        KT_TRY(try_member(search, name));
    return true;
}

static bool conclude(const member_search *search) {
    kt_reader *reader = search->reader;
    if (search->best == NOT_A_GRAPH && search->npz.names[0])
        return kt_check_options_apply(reader, kt_format_named("npz")) &&
               kt_read_npz(reader, &search->npz);
    if (search->is_office_file)
        return kt_fail_at(reader, 0, "this is a spreadsheet or other office file; save it as CSV");
    if (!search->all_names.text[0])
        return kt_fail_at(reader, 0, "the archive is empty");
    if (search->best == NOT_A_GRAPH)
        return kt_fail_at(reader, 0, "%s in the archive; choose with `--member` among: %s",
                          reader->options->member ? "there is no such file" : "no graph was found",
                          search->all_names.text);
    if (search->best_count > 1)
        return kt_fail_at(reader, 0,
                          "%zu files could be the graph; choose with `--member` among: %s",
                          search->best_count, search->best_names.text);
    if (search->error[0])
        return kt_fail(reader->ctx, KT_ERROR_INPUT, "%s", search->error);
    return true;
}

static bool search_members(member_search *search) {
    for (;;) {
        const char *name;
        KT_TRY(kt_archive_next(search->archive, &name));
        if (!name)
            return conclude(search);
        KT_TRY(consider_member(search, name));
    }
}

bool kt_read_archive(kt_reader *reader, kt_stream *stream, kt_packing kind, size_t depth) {
    member_search search = {
        .reader = reader, .archive = kt_archive_stream(stream, kind), .depth = depth};
    KT_TRY(search.archive);
    bool ok = search_members(&search);
    kt_npz_free(&search.npz);
    kt_stream_close(search.archive, stream);
    return ok;
}
