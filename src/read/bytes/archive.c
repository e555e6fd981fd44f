#include "read/bytes/archive.h"

#include "read/bytes/prefix.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>

#define ZIP_END_SIGNATURE "PK\5\6"

enum {
    ZIP_END_RECORD_SIZE = 22,
    TAIL_SIZE = 1 << 16 /* a comment of up to this length may follow a zip's end record */
};

typedef struct {
    kt_stream stream;
    struct archive *archive;
    kt_packing packing;
    bool in_member;
    uint64_t bytes_read; /* from below */
    char input[KT_LAYER_BUFFER];
    char tail[TAIL_SIZE]; /* the last bytes read, in which an archive marks its end */
} archive_stream;

static bool read_input(archive_stream *layer, size_t *got) {
    KT_TRY(kt_stream_read(layer->stream.below, layer->input, sizeof layer->input, got));
    layer->bytes_read += *got;
    size_t fresh = kt_min(*got, TAIL_SIZE);
    memmove(layer->tail, layer->tail + fresh, TAIL_SIZE - fresh);
    memcpy(layer->tail + TAIL_SIZE - fresh, layer->input + *got - fresh, fresh);
    return true;
}

static la_ssize_t feed_libarchive(struct archive *archive, void *user, const void **bytes) {
    (void)archive;
    archive_stream *layer = user;
    size_t got;
    if (!read_input(layer, &got))
        return -1;
    *bytes = layer->input;
    return (la_ssize_t)got;
}

static bool fail_as_damaged(const archive_stream *layer, const char *cause) {
    return kt_fail(layer->stream.ctx, KT_ERROR_INPUT,
                   "%s: the %s data is cut short or corrupt (%s); fetch the file again",
                   layer->stream.path, kt_packing_name(layer->packing), cause);
}

/* libarchive gives these the error number of damage, so only its words tell them apart. */
static bool is_unsupported(const char *cause) {
    return strstr(cause, "Unsupported ZIP compression method") || strstr(cause, "Invalid options");
}

static bool fail_in_libarchive(const archive_stream *layer) {
    if (archive_errno(layer->archive) == ENOMEM)
        return kt_fail(layer->stream.ctx, KT_ERROR_MEMORY, "out of memory in libarchive");
    const char *cause = archive_error_string(layer->archive);
    if (cause && is_unsupported(cause))
        return kt_fail(
            layer->stream.ctx, KT_ERROR_INPUT,
            "%s: the %s data is packed by a method that kt cannot unpack (%s); unpack it with %s",
            layer->stream.path, kt_packing_name(layer->packing),
            strstr(cause, "deflation-64") ? "Deflate64" : cause,
            layer->packing == KT_ZIP ? "unzip or 7z" : kt_packing_name(layer->packing));
    return fail_as_damaged(layer, cause ? cause : "it ends too early");
}

static bool read_to_end(archive_stream *layer) {
    size_t got;
    do
        KT_TRY(read_input(layer, &got));
    while (got);
    return true;
}

/* After a whole stream of bzip2, libarchive stops in silence at anything that does not start
 * another. That may be a stream whose header is cut or damaged, so only padding may be left. */
static bool check_all_is_used(archive_stream *layer) {
    KT_TRY(read_to_end(layer));
    uint64_t left = layer->bytes_read - (uint64_t)archive_filter_bytes(layer->archive, -1);
    bool is_padding = left <= TAIL_SIZE;
    for (size_t i = 1; is_padding && i <= left; i++)
        is_padding = layer->tail[TAIL_SIZE - i] == 0;
    if (!is_padding)
        return fail_as_damaged(layer, "what follows a stream does not start another");
    return true;
}

static bool read_member(kt_stream *stream, char *bytes, size_t size, size_t *got) {
    archive_stream *layer = (archive_stream *)stream;
    la_ssize_t count = layer->in_member ? archive_read_data(layer->archive, bytes, size) : 0;
    if (count < 0)
        return fail_in_libarchive(layer);
    *got = (size_t)count;
    layer->in_member = count > 0;
    if (!count && layer->packing == KT_BZIP2)
        KT_TRY(check_all_is_used(layer));
    return true;
}

static void release_archive(kt_stream *stream) {
    archive_read_free(((archive_stream *)stream)->archive);
}

/* Anything but ARCHIVE_OK means that libarchive would start an outside program. */
static int enable_packing(struct archive *archive, kt_packing packing) {
    if (packing == KT_TAR)
        return archive_read_support_format_tar(archive);
    if (packing == KT_ZIP)
        return archive_read_support_format_zip_streamable(archive);
    /* To libarchive, a compressed file is an archive of one raw member, or of none. */
    archive_read_support_format_empty(archive);
    archive_read_support_format_raw(archive);
    if (packing == KT_BZIP2)
        return archive_read_support_filter_bzip2(archive);
    assert(packing == KT_XZ);
    return archive_read_support_filter_xz(archive);
}

static bool open_archive(archive_stream *layer) {
    kt_context *ctx = layer->stream.ctx;
    layer->archive = archive_read_new();
    if (!layer->archive)
        return kt_fail(ctx, KT_ERROR_MEMORY, "out of memory in libarchive");
    if (enable_packing(layer->archive, layer->packing) != ARCHIVE_OK)
        return kt_fail(ctx, KT_ERROR_LIBRARY, "%s: this libarchive cannot read %s; unpack it",
                       layer->stream.path, kt_packing_name(layer->packing));
    if (archive_read_open(layer->archive, layer, NULL, feed_libarchive, NULL) != ARCHIVE_OK)
        return fail_in_libarchive(layer);
    return true;
}

kt_stream *kt_archive_stream(kt_stream *below, kt_packing kind) {
    archive_stream *layer = kt_layer_create(below, sizeof *layer);
    if (!layer)
        return NULL;
    layer->stream.read = read_member;
    layer->stream.release = release_archive;
    layer->packing = kind;
    if (open_archive(layer))
        return &layer->stream;
    kt_stream_close(&layer->stream, below);
    return NULL;
}

static bool enter_raw_member(archive_stream *layer) {
    struct archive_entry *entry;
    int status = archive_read_next_header(layer->archive, &entry);
    if (status != ARCHIVE_OK && status != ARCHIVE_EOF)
        return fail_in_libarchive(layer);
    /* The source counts as a filter. With no other, the bytes would pass through compressed. */
    if (archive_filter_count(layer->archive) <= 1)
        return fail_in_libarchive(layer);
    layer->in_member = status == ARCHIVE_OK;
    return true;
}

kt_stream *kt_filter_stream(kt_stream *below, kt_packing compression) {
    kt_stream *stream = kt_archive_stream(below, compression);
    if (!stream)
        return NULL;
    if (enter_raw_member((archive_stream *)stream))
        return stream;
    kt_stream_close(stream, below);
    return NULL;
}

static bool has_end_mark(const archive_stream *layer) {
    static const char zeros[KT_TAR_BLOCK] = {0};
    if (layer->packing == KT_TAR)
        return !memcmp(layer->tail + TAIL_SIZE - KT_TAR_BLOCK, zeros, KT_TAR_BLOCK);
    /* The whole record must fit, and not only its signature. */
    size_t length = KT_LENGTH_OF(ZIP_END_SIGNATURE);
    return memmem(layer->tail, TAIL_SIZE - ZIP_END_RECORD_SIZE + length, ZIP_END_SIGNATURE, length);
}

/* Read as a stream, an archive that is cut between two members would seem whole. */
static bool check_end(archive_stream *layer) {
    KT_TRY(read_to_end(layer));
    if (!has_end_mark(layer))
        return fail_as_damaged(layer, "its end mark is missing");
    return true;
}

bool kt_archive_next(kt_stream *archive, const char **name) {
    archive_stream *layer = (archive_stream *)archive;
    struct archive_entry *entry;
    *name = NULL;
    do {
        KT_TRY(kt_stream_drain(archive, UINT64_MAX));
        int status = archive_read_next_header(layer->archive, &entry);
        if (status == ARCHIVE_EOF)
            return check_end(layer);
        /* A warning is about a name that the locale cannot spell. */
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
            return fail_in_libarchive(layer);
        if (archive_entry_is_encrypted(entry))
            return kt_fail(archive->ctx, KT_ERROR_INPUT, "%s: the archive is encrypted; unpack it",
                           archive->path);
        layer->in_member = true;
        archive->peek_at = archive->peek_end = 0;
    } while (archive_entry_filetype(entry) != AE_IFREG);
    const char *path = archive_entry_pathname(entry);
    *name = path ? path : "(unnamed)";
    return true;
}
