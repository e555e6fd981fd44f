#include "store/json_fields.h"

#include <stdio.h>

/* Puts `step` in front of the path of the fault, as a failure passes outwards. */
static bool fail_within(kt_json_reader *reader, const char *step) {
    kt_path path = kt_path_format("%s%s%s", step, reader->fault[0] ? "." : "", reader->fault);
    snprintf(reader->fault, sizeof reader->fault, "%.127s", path.text);
    return false;
}

bool kt_json_always(const void *owner) {
    (void)owner;
    return true;
}

static bool is_optional(const kt_json_field *field) {
    return field->present || field->type->is_known;
}

static bool is_present(const kt_json_field *field, const void *owner) {
    if (field->type->is_known)
        return field->type->is_known((const char *)owner + field->offset);
    return !field->present || field->present(owner);
}

void kt_json_delete_optional(const kt_json_field *fields, json_t *object) {
    for (const kt_json_field *field = fields; field->key; field++)
        if (is_optional(field))
            json_object_del(object, field->key);
        else if (field->type == &KT_JSON_OBJECT)
            kt_json_delete_optional(field->fields, json_object_get(object, field->key));
}

json_t *kt_json_write_struct(const kt_json_field *fields, const void *owner) {
    json_t *object = json_object();
    for (const kt_json_field *field = fields; object && field->key; field++) {
        if (!is_present(field, owner))
            continue;
        json_t *value = field->type->write(field, (const char *)owner + field->offset);
        if (json_object_set_new(object, field->key, value)) {
            json_decref(object);
            return NULL;
        }
    }
    return object;
}

bool kt_json_read_struct(kt_json_reader *reader, const kt_json_field *fields, json_t *object,
                         void *owner) {
    KT_TRY(json_is_object(object));
    for (const kt_json_field *field = fields; field->key; field++) {
        json_t *value = json_object_get(object, field->key);
        if (!value && is_optional(field))
            continue;
        if (!value || !field->type->read(reader, field, value, (char *)owner + field->offset))
            return fail_within(reader, field->key);
    }
    return true;
}

static json_t *write_count(const kt_json_field *field, const void *member) {
    (void)field;
    return json_integer((json_int_t) * (const size_t *)member);
}

static bool read_count(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                       void *member) {
    (void)reader, (void)field;
    *(size_t *)member = (size_t)json_integer_value(value);
    return json_is_integer(value) && json_integer_value(value) >= 0;
}

const kt_json_type KT_JSON_COUNT = {.write = write_count, .read = read_count};

static json_t *write_real(const kt_json_field *field, const void *member) {
    (void)field;
    return json_real(*(const double *)member);
}

static bool read_real(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                      void *member) {
    (void)reader, (void)field;
    *(double *)member = json_number_value(value);
    return json_is_number(value);
}

const kt_json_type KT_JSON_REAL = {.write = write_real, .read = read_real};

static json_t *write_bool(const kt_json_field *field, const void *member) {
    (void)field;
    return json_boolean(*(const bool *)member);
}

static bool read_bool(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                      void *member) {
    (void)reader, (void)field;
    *(bool *)member = json_is_true(value);
    return json_is_boolean(value);
}

const kt_json_type KT_JSON_BOOL = {.write = write_bool, .read = read_bool};

static json_t *write_text(const kt_json_field *field, const void *member) {
    (void)field;
    return kt_json_text(*(const char *const *)member);
}

static bool read_text(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                      void *member) {
    (void)reader, (void)field;
    *(const char **)member = json_string_value(value);
    return json_is_string(value);
}

static bool read_text_or_null(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                              void *member) {
    return read_text(reader, field, value, member) || json_is_null(value);
}

const kt_json_type KT_JSON_TEXT = {.write = write_text, .read = read_text};
const kt_json_type KT_JSON_TEXT_OR_NULL = {.write = write_text, .read = read_text_or_null};

_Static_assert(sizeof(kt_direction) == sizeof(unsigned), "enums are copied as unsigned");

static json_t *write_word(const kt_json_field *field, const void *member) {
    unsigned index;
    memcpy(&index, member, sizeof index);
    return json_string(field->words[index]);
}

static bool read_word(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                      void *member) {
    (void)reader;
    KT_TRY(json_string_length(value) >
           0); /* "" stands for unset in the lists, and is never stored */
    for (unsigned index = 0; field->words[index]; index++) {
        if (!strcmp(field->words[index], json_string_value(value))) {
            memcpy(member, &index, sizeof index);
            return true;
        }
    }
    return false;
}

const kt_json_type KT_JSON_WORD = {.write = write_word, .read = read_word};

static json_t *write_object(const kt_json_field *field, const void *member) {
    return kt_json_write_struct(field->fields, member);
}

static bool read_object(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                        void *member) {
    return kt_json_read_struct(reader, field->fields, value, member);
}

const kt_json_type KT_JSON_OBJECT = {.write = write_object, .read = read_object};

static const kt_json_type *item_type(const kt_json_field *list) {
    return list->fields ? &KT_JSON_OBJECT : &KT_JSON_TEXT;
}

/* A list's count is another member of the same struct. */
static size_t *count_of(const kt_json_field *list, const void *member) {
    return (size_t *)((char *)member - list->offset + list->count_offset);
}

static json_t *write_items(const kt_json_field *list, const char *items, size_t count) {
    json_t *array = json_array();
    for (size_t i = 0; array && i < count; i++) {
        if (json_array_append_new(array,
                                  item_type(list)->write(list, items + i * list->item_size))) {
            json_decref(array);
            return NULL;
        }
    }
    return array;
}

static bool read_items(kt_json_reader *reader, const kt_json_field *list, json_t *array,
                       char *items) {
    KT_TRY(json_is_array(array));
    for (size_t i = 0; i < json_array_size(array); i++)
        if (!item_type(list)->read(reader, list, json_array_get(array, i),
                                   items + i * list->item_size))
            return fail_within(reader, kt_path_format("%zu", i).text);
    return true;
}

static json_t *write_list(const kt_json_field *field, const void *member) {
    return write_items(field, member, *count_of(field, member));
}

static bool read_list(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                      void *member) {
    KT_TRY(json_array_size(value) <= field->most);
    *count_of(field, member) = json_array_size(value);
    return read_items(reader, field, value, member);
}

const kt_json_type KT_JSON_LIST = {.write = write_list, .read = read_list};

static json_t *write_long_list(const kt_json_field *field, const void *member) {
    const char *items;
    memcpy(&items, member, sizeof items);
    return write_items(field, items, *count_of(field, member));
}

static bool read_long_list(kt_json_reader *reader, const kt_json_field *field, json_t *value,
                           void *member) {
    size_t count = json_array_size(value);
    char *items = kt_record_alloc(reader->ctx, reader->record, count * field->item_size);
    KT_TRY(items);
    memcpy(member, &items, sizeof items);
    *count_of(field, member) = count;
    return read_items(reader, field, value, items);
}

const kt_json_type KT_JSON_LONG_LIST = {.write = write_long_list, .read = read_long_list};
