/* Structs to JSON and back. One table for each struct gives both directions, so they cannot drift
 * apart. */
#ifndef KT_STORE_JSON_FIELDS_H
#define KT_STORE_JSON_FIELDS_H

#include "store/json.h"
#include "store/record.h"

typedef struct kt_json_field kt_json_field;

typedef struct {
    kt_context *ctx;
    kt_record *record; /* owns what reading allocates */
    char fault[128];   /* after a failure, the path of the field that is missing or wrong */
} kt_json_reader;

/* How one C type is spelled. `member` is the field's place in its struct. */
typedef struct {
    /* NULL if memory ran out. */
    json_t *(*write)(const kt_json_field *field, const void *member);
    /* False if the value is of the wrong kind. Texts point into `value`. */
    bool (*read)(kt_json_reader *reader, const kt_json_field *field, json_t *value, void *member);
    /* If set, a member of this type says itself whether it is there, as `present` does below. */
    bool (*is_known)(const void *member);
} kt_json_type;

/* A table of fields ends with one that has no key. */
struct kt_json_field {
    const char *key;
    const kt_json_type *type;
    size_t offset;
    /* If set, the field is written only when this is true, and may be missing when read. A field
     * that is added after a release must have it, if only as kt_json_always, since stored results
     * lack the field. */
    bool (*present)(const void *owner);

    const char *const *words;    /* of KT_JSON_WORD */
    const kt_json_field *fields; /* of KT_JSON_OBJECT, and of the items of KT_JSON_LIST */
    size_t count_offset;         /* of a list: where its count is, as a size_t */
    size_t item_size;            /* of a list */
    size_t most;                 /* the items that a KT_JSON_LIST has room for */
};

bool kt_json_always(const void *owner);

extern const kt_json_type KT_JSON_COUNT;        /* size_t */
extern const kt_json_type KT_JSON_REAL;         /* double, finite */
extern const kt_json_type KT_JSON_BOOL;         /* bool */
extern const kt_json_type KT_JSON_TEXT;         /* const char * */
extern const kt_json_type KT_JSON_TEXT_OR_NULL; /* the same, which may be NULL */
extern const kt_json_type KT_JSON_WORD;         /* an enum */
extern const kt_json_type KT_JSON_OBJECT;       /* a struct */
extern const kt_json_type KT_JSON_LIST; /* an array of structs, or of texts if it has no fields */
extern const kt_json_type KT_JSON_LONG_LIST; /* the same behind a pointer, of any length */

/* The members of a field that place it in its struct: {.key = "nodes", KT_AT(kt_record, nodes),
 * ...}. */
#define KT_AT(type, member) .offset = offsetof(type, member)
#define KT_LIST_AT(type, array, count)                                                             \
    KT_AT(type, array), .count_offset = offsetof(type, count),                                     \
                        .item_size = sizeof *((type *)0)->array

/* NULL if memory ran out. */
json_t *kt_json_write_struct(const kt_json_field *fields, const void *owner);
/* Deletes the keys of the table's optional fields from an object, and from those within it. */
void kt_json_delete_optional(const kt_json_field *fields, json_t *object);
/* Keys that the table lacks are passed over. A failure that sets no error leaves `reader->fault`.
 */
bool kt_json_read_struct(kt_json_reader *reader, const kt_json_field *fields, json_t *object,
                         void *owner);

#endif
