#include "read/bytes/gzip.h"

#include "base/memory.h"

#include <zlib.h>

enum {
    GZIP_WRAPPER = 16, /* added to the window's bits, it makes zlib expect gzip's header */
    BGZF_FIELD_SIZE = 6,
    LARGEST_STEP = 1 << 24 /* zlib counts in 32 bits, and cannot be stopped within a call */
};

typedef struct {
    kt_stream stream;
    z_stream inflater;
    bool between_members; /* the only place where the data may end */
    bool awaits_end_mark; /* the last member was a block of BGZF that held some text */
    gz_header header;     /* of the current member */
    unsigned char extra[BGZF_FIELD_SIZE];
    unsigned char input[KT_LAYER_BUFFER];
} gzip_stream;

/* Has zlib keep the start of the next member's extra field. */
static int watch_header(gzip_stream *gzip) {
    gzip->header = (gz_header){.extra = gzip->extra, .extra_max = sizeof gzip->extra};
    return inflateGetHeader(&gzip->inflater, &gzip->header);
}

/* bgzip writes many small members, so a file that is cut between two would seem whole. It marks
 * them with the extra field BC, and the end with an empty one (SAM specification, 4.1.2). */
static int end_member(gzip_stream *gzip) {
    bool is_bgzf = gzip->header.extra && gzip->header.extra_len >= BGZF_FIELD_SIZE &&
                   !memcmp(gzip->extra, "BC\2\0", 4);
    gzip->awaits_end_mark = is_bgzf && gzip->inflater.total_out > 0;
    int status = inflateReset(&gzip->inflater);
    return status == Z_OK ? watch_header(gzip) : status;
}

static bool refill(gzip_stream *gzip) {
    size_t got;
    KT_TRY(kt_stream_read(gzip->stream.below, (char *)gzip->input, sizeof gzip->input, &got));
    gzip->inflater.next_in = gzip->input;
    gzip->inflater.avail_in = (uInt)got;
    return true;
}

static bool inflate_some(gzip_stream *gzip) {
    kt_context *ctx = gzip->stream.ctx;
    z_stream *inflater = &gzip->inflater;
    if (gzip->between_members &&
        *inflater->next_in == 0) { /* tapes and some tools pad with zeros */
        inflater->next_in++;
        inflater->avail_in--;
        return true;
    }
    int status = inflate(inflater, Z_NO_FLUSH);
    gzip->between_members = status == Z_STREAM_END;
    if (status == Z_STREAM_END)
        status = end_member(gzip);
    if (status == Z_MEM_ERROR)
        return kt_fail(ctx, KT_ERROR_MEMORY, "out of memory in zlib");
    if (status != Z_OK)
        return kt_fail(ctx, KT_ERROR_INPUT,
                       "%s: the gzip data is corrupt (%s); fetch the file again", gzip->stream.path,
                       inflater->msg ? inflater->msg : "no cause given");
    return true;
}

static bool read_gzip(kt_stream *stream, char *bytes, size_t size, size_t *got) {
    gzip_stream *gzip = (gzip_stream *)stream;
    z_stream *inflater = &gzip->inflater;
    unsigned char *output = (unsigned char *)bytes;
    inflater->next_out = output;
    inflater->avail_out = (uInt)kt_min(size, LARGEST_STEP);
    while (inflater->next_out == output) {
        if (!inflater->avail_in)
            KT_TRY(refill(gzip));
        if (!inflater->avail_in)
            break;
        KT_TRY(inflate_some(gzip));
    }
    *got = (size_t)(inflater->next_out - output);
    if (!*got && !gzip->between_members)
        return kt_fail(stream->ctx, KT_ERROR_INPUT,
                       "%s: the gzip data is cut short, after %s; fetch the file again",
                       stream->path, kt_describe_size((double)stream->below->produced).text);
    if (!*got && gzip->awaits_end_mark)
        return kt_fail(
            stream->ctx, KT_ERROR_INPUT,
            "%s: the bgzip data is cut short, as its end mark is missing; fetch the file again",
            stream->path);
    return true;
}

static void release_gzip(kt_stream *stream) {
    inflateEnd(&((gzip_stream *)stream)->inflater);
}

kt_stream *kt_gzip_stream(kt_stream *below) {
    gzip_stream *gzip = kt_layer_create(below, sizeof *gzip);
    if (!gzip)
        return NULL;
    if (inflateInit2(&gzip->inflater, GZIP_WRAPPER + MAX_WBITS) != Z_OK) {
        free(gzip);
        kt_set_error(below->ctx, KT_ERROR_MEMORY, "out of memory in zlib");
        return NULL;
    }
    watch_header(gzip); /* it fails only on a stream that is not gzip */
    gzip->stream.read = read_gzip;
    gzip->stream.release = release_gzip;
    return &gzip->stream;
}
