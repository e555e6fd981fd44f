#include "read/bytes/decompress.h"

#include "read/bytes/archive.h"
#include "read/bytes/gzip.h"
#include "read/bytes/packing.h"
#include "read/bytes/zstd.h"

static kt_stream *layer_for(kt_packing compression, kt_stream *below) {
    if (compression == KT_GZIP)
        return kt_gzip_stream(below);
    if (compression == KT_ZSTD)
        return kt_zstd_stream(below);
    return kt_filter_stream(below, compression);
}

bool kt_stream_decompress(kt_stream **top) {
    for (;;) {
        kt_span start;
        KT_TRY(kt_stream_peek(*top, &start));
        kt_packing compression = kt_compression_of(start);
        if (compression == KT_NOT_PACKED)
            return true;
        kt_stream *layer = layer_for(compression, *top);
        KT_TRY(layer);
        *top = layer;
    }
}
