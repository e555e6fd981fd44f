#include "read/bytes/packing.h"

#include "read/bytes/prefix.h"

enum {
    TAR_MAGIC_AT = 257, /* in a POSIX header */
    BZIP2_BLOCK_AT = 4, /* after "BZh" and a digit */
    BZIP2_MAGIC_SIZE = 6
};

/* Text could start with "BZh" too, so a block or the stream's end must follow. */
static bool is_bzip2(kt_span start) {
    if (!KT_STARTS_WITH(start, "BZh") || start.length < BZIP2_BLOCK_AT + BZIP2_MAGIC_SIZE)
        return false;
    kt_span magic = kt_after(start, BZIP2_BLOCK_AT);
    return KT_STARTS_WITH(magic, "1AY&SY") || KT_STARTS_WITH(magic, "\x17");
}

/* A skippable frame may come first, as from pzstd. Its first byte has four bits to spare. */
static bool is_zstd(kt_span start) {
    if (KT_STARTS_WITH(start, "\x28\xb5\x2f\xfd"))
        return true;
    return start.length && (start.text[0] & 0xf0) == 0x50 &&
           KT_STARTS_WITH(kt_after(start, 1), "\x2a\x4d\x18");
}

/* Text could have the magic word in its place, but not the NULs that pad the fields before it. */
static bool is_tar(kt_span start) {
    return start.length >= KT_TAR_BLOCK && KT_STARTS_WITH(kt_after(start, TAR_MAGIC_AT), "ustar") &&
           memchr(start.text, 0, TAR_MAGIC_AT);
}

kt_packing kt_compression_of(kt_span start) {
    if (KT_STARTS_WITH(start, "\x1f\x8b"))
        return KT_GZIP;
    if (is_bzip2(start))
        return KT_BZIP2;
    if (KT_STARTS_WITH(start, "\xfd\x37zXZ\0"))
        return KT_XZ;
    return is_zstd(start) ? KT_ZSTD : KT_NOT_PACKED;
}

kt_packing kt_archive_kind_of(kt_span start) {
    if (KT_STARTS_WITH(start, "PK\3\4") ||
        KT_STARTS_WITH(start, "PK\5\6")) /* the second is empty */
        return KT_ZIP;
    return is_tar(start) ? KT_TAR : KT_NOT_PACKED;
}

const char *kt_packing_name(kt_packing packing) {
    static const char *const names[] = {
        [KT_NOT_PACKED] = "plain", [KT_GZIP] = "gzip", [KT_BZIP2] = "bzip2", [KT_XZ] = "xz",
        [KT_ZSTD] = "zstd",        [KT_TAR] = "tar",   [KT_ZIP] = "zip"};
    return names[packing];
}
