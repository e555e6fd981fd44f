#include "read/formats/npy.h"

#include "base/ascii.h"
#include "base/memory.h"
#include "base/number_parse.h"
#include "read/text/words.h"

#define MAGIC "\x93NUMPY"

enum {
    VERSION_SIZE = 2,
    LONGEST_HEADER = 10000, /* NumPy's own limit */
    BYTES_A_CHARACTER = 4   /* of the kind U */
};

static bool refuse(const kt_stream *stream, const char *name, const char *cause) {
    return kt_fail(stream->ctx, KT_ERROR_INPUT, "%s: the array %s %s", stream->path, name, cause);
}

static bool read_exactly(kt_stream *stream, const char *name, char *bytes, size_t size) {
    size_t got;
    KT_TRY(kt_stream_read(stream, bytes, size, &got));
    return got == size || refuse(stream, name, "is cut short; save it again");
}

static uint64_t unsigned_at(const char *bytes, size_t size, bool big_endian) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | (unsigned char)bytes[big_endian ? i : size - 1 - i];
    return value;
}

/* The header is a dictionary as Python prints it. This gives what follows a key, or nothing. */
static kt_span value_of(kt_span header, const char *quoted_key) {
    const char *key = memmem(header.text, header.length, quoted_key, strlen(quoted_key));
    return key ? kt_trimmed(kt_between(key + strlen(quoted_key), header.text + header.length))
               : kt_span_of("");
}

static bool take_count(kt_span *text, int64_t *count) {
    size_t length = 0;
    while (length < text->length && kt_is_digit(text->text[length]))
        length++;
    KT_TRY(kt_parse_integer(text->text, length, count));
    *text = kt_after(*text, length);
    return true;
}

/* Such as '<f8'. */
static bool parse_type(kt_span type, kt_npy *array) {
    int64_t size;
    KT_TRY(type.length > 3 && type.text[0] == '\'');
    array->big_endian = type.text[1] == '>';
    array->kind = type.text[2];
    type = kt_after(type, 3);
    KT_TRY(take_count(&type, &size) && size >= 1 && size <= LONGEST_HEADER);
    array->item_size = (size_t)size * (array->kind == 'U' ? BYTES_A_CHARACTER : 1);
    if (array->kind == 'f')
        return size == sizeof(float) || size == sizeof(double);
    if (kt_npy_has_integers(array) || array->kind == 'b')
        return array->item_size <= sizeof(uint64_t);
    return array->kind == 'S' || array->kind == 'U';
}

/* Such as (2, 5). Python 2 wrote an L after each number. */
static bool parse_shape(kt_span shape, kt_npy *array) {
    KT_TRY(KT_STARTS_WITH(shape, "("));
    array->count = 1;
    while (shape.length && shape.text[0] != ')') {
        int64_t length;
        if (!kt_is_digit(shape.text[0])) {
            shape = kt_after(shape, 1);
            continue;
        }
        KT_TRY(take_count(&shape, &length));
        KT_TRY(!__builtin_mul_overflow(array->count, (size_t)length, &array->count));
        array->dimensions++;
    }
    return shape.length > 0;
}

static bool read_header(kt_stream *stream, const char *name, kt_npy *array) {
    char text[LONGEST_HEADER];
    KT_TRY(read_exactly(stream, name, text, KT_LENGTH_OF(MAGIC) + VERSION_SIZE));
    if (memcmp(text, MAGIC, KT_LENGTH_OF(MAGIC)) != 0)
        return refuse(stream, name, "is not in NumPy's format");
    size_t length_size = text[KT_LENGTH_OF(MAGIC)] == 1 ? sizeof(uint16_t) : sizeof(uint32_t);
    KT_TRY(read_exactly(stream, name, text, length_size));
    kt_span header = {text, unsigned_at(text, length_size, false)};
    if (header.length > sizeof text)
        return refuse(stream, name, "has a header that is too long");
    KT_TRY(read_exactly(stream, name, text, header.length));
    array->fortran_order = KT_STARTS_WITH(value_of(header, "'fortran_order':"), "True");
    if (!parse_type(value_of(header, "'descr':"), array))
        return refuse(stream, name,
                      array->kind == 'c'
                          ? "is complex; save its real part or magnitude"
                          : "has a type that kt does not read; save it as float64 or int64");
    return parse_shape(value_of(header, "'shape':"), array) ||
           refuse(stream, name, "has a damaged header");
}

bool kt_npy_read(kt_stream *stream, const char *name, kt_npy *array) {
    *array = (kt_npy){0};
    KT_TRY(read_header(stream, name, array));
    KT_TRY(kt_require_memory(stream->ctx, (double)array->count * (double)array->item_size,
                             "reading an array of the matrix"));
    array->bytes = kt_alloc(stream->ctx, array->count, array->item_size);
    KT_TRY(array->bytes);
    return read_exactly(stream, name, array->bytes, array->count * array->item_size);
}

static uint64_t bits_at(const kt_npy *array, size_t index) {
    assert(index < array->count && array->item_size <= sizeof(uint64_t));
    return unsigned_at(array->bytes + index * array->item_size, array->item_size,
                       array->big_endian);
}

int64_t kt_npy_integer(const kt_npy *array, size_t index) {
    assert(array->item_size > 0);
    uint64_t bits = bits_at(array, index);
    uint64_t sign = array->kind == 'i' ? UINT64_C(1) << (8 * array->item_size - 1) : 0;
    return (int64_t)((bits ^ sign) - sign); /* this extends the sign */
}

double kt_npy_real(const kt_npy *array, size_t index) {
    if (array->kind == 'i')
        return (double)kt_npy_integer(array, index);
    uint64_t bits = bits_at(array, index);
    if (array->kind != 'f')
        return (double)bits;
    if (array->item_size == sizeof(float))
        return (union {
                   uint32_t bits;
                   float value;
               }){.bits = (uint32_t)bits}
            .value;
    return (union {
               uint64_t bits;
               double value;
           }){.bits = bits}
        .value;
}
