#include "read/bytes/zstd.h"

#include "base/memory.h"

#include <zstd.h>
#include <zstd_errors.h>

enum {
    CHECKED_STEP = 8 << 20 /* bytes of text between two checks of the memory */
};

typedef struct {
    kt_stream stream;
    ZSTD_DCtx *decoder;
    ZSTD_inBuffer unread; /* of `input` */
    bool between_frames;  /* the only place where the data may end */
    uint64_t checked;     /* what had been produced at the last check */
    char input[KT_LAYER_BUFFER];
} zstd_stream;

static bool fail_in_zstd(const kt_stream *stream, size_t result) {
    const char *cause = ZSTD_getErrorName(result);
    switch (ZSTD_getErrorCode(result)) {
    case ZSTD_error_memory_allocation:
        return kt_fail(stream->ctx, KT_ERROR_MEMORY, "out of memory in zstd");
    case ZSTD_error_dictionary_wrong:
        return kt_fail(stream->ctx, KT_ERROR_INPUT,
                       "%s: the zstd data needs a dictionary; unpack it with zstd -d -D",
                       stream->path);
    case ZSTD_error_frameParameter_windowTooLarge:
        return kt_fail(stream->ctx, KT_ERROR_INPUT,
                       "%s: the zstd data has a longer window than kt can hold; unpack it",
                       stream->path);
    default:
        return kt_fail(stream->ctx, KT_ERROR_INPUT,
                       "%s: the zstd data is corrupt (%s); fetch the file again", stream->path,
                       cause);
    }
}

static bool refill(zstd_stream *zstd) {
    size_t got;
    KT_TRY(kt_stream_read(zstd->stream.below, zstd->input, sizeof zstd->input, &got));
    zstd->unread = (ZSTD_inBuffer){.src = zstd->input, .size = got};
    return true;
}

static bool decode_some(zstd_stream *zstd, ZSTD_outBuffer *output) {
    /* Tapes and some tools pad with zeros. */
    if (zstd->between_frames && zstd->input[zstd->unread.pos] == 0) {
        zstd->unread.pos++;
        return true;
    }
    size_t result = ZSTD_decompressStream(zstd->decoder, output, &zstd->unread);
    if (ZSTD_isError(result))
        return fail_in_zstd(&zstd->stream, result);
    zstd->between_frames = result == 0;
    return true;
}

static bool read_zstd(kt_stream *stream, char *bytes, size_t size, size_t *got) {
    zstd_stream *zstd = (zstd_stream *)stream;
    ZSTD_outBuffer output = {.dst = bytes, .size = kt_min(size, CHECKED_STEP)};
    /* A long window takes memory only as text fills it. */
    if (stream->produced >= zstd->checked + CHECKED_STEP) {
        zstd->checked = stream->produced;
        KT_TRY(kt_require_memory(stream->ctx, CHECKED_STEP, "unpacking the zstd data"));
    }
    while (!output.pos) {
        if (zstd->unread.pos == zstd->unread.size)
            KT_TRY(refill(zstd));
        bool input_ended = zstd->unread.size == 0;
        if (input_ended && zstd->between_frames)
            break;
        /* Even without more input, the decoder may still hold some output. */
        KT_TRY(decode_some(zstd, &output));
        if (input_ended && !output.pos && !zstd->between_frames)
            return kt_fail(stream->ctx, KT_ERROR_INPUT,
                           "%s: the zstd data is cut short, after %s; fetch the file again",
                           stream->path, kt_describe_size((double)stream->below->produced).text);
    }
    *got = output.pos;
    return true;
}

static void release_zstd(kt_stream *stream) {
    ZSTD_freeDCtx(((zstd_stream *)stream)->decoder);
}

kt_stream *kt_zstd_stream(kt_stream *below) {
    zstd_stream *zstd = kt_layer_create(below, sizeof *zstd);
    if (!zstd)
        return NULL;
    zstd->decoder = ZSTD_createDCtx();
    if (!zstd->decoder) {
        free(zstd);
        kt_set_error(below->ctx, KT_ERROR_MEMORY, "out of memory in zstd");
        return NULL;
    }
    int longest_window = ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound;
    ZSTD_DCtx_setParameter(zstd->decoder, ZSTD_d_windowLogMax, longest_window);
    zstd->stream.read = read_zstd;
    zstd->stream.release = release_zstd;
    return &zstd->stream;
}
