#include "read/formats/graphml_keys.h"

#include "base/hash.h"
#include "base/memory.h"
#include "read/text/words.h"

static kt_span text_between(const kt_graphml_keys *keys, size_t start, size_t end) {
    return end > start ? (kt_span){keys->texts.bytes + start, end - start} : kt_span_of("");
}

static kt_span id_of(const kt_graphml_keys *keys, const kt_graphml_key *key) {
    return text_between(keys, key == keys->items ? 0 : key[-1].default_end, key->id_end);
}

kt_span kt_graphml_key_name(const kt_graphml_keys *keys, const kt_graphml_key *key) {
    kt_span name = text_between(keys, key->id_end, key->name_end);
    return name.length ? name : id_of(keys, key);
}

kt_span kt_graphml_key_default(const kt_graphml_keys *keys, const kt_graphml_key *key) {
    return text_between(keys, key->name_end, key->default_end);
}

/* Returns where it ends. */
static size_t add_text(kt_graphml_keys *keys, kt_span text) {
    keys->texts.ctx = keys->ctx;
    kt_text_add(&keys->texts, text.text, text.length);
    return keys->texts.length;
}

bool kt_graphml_add_key(kt_graphml_keys *keys, kt_xml *xml) {
    KT_TRY(KT_RESERVE(keys->ctx, keys->items, keys->capacity, keys->count + 1));
    kt_graphml_key *key = &keys->items[keys->count++];
    *key = (kt_graphml_key){0};
    key->id_end = add_text(keys, kt_xml_attribute(xml, "id"));
    key->name_end = add_text(keys, kt_xml_attribute(xml, "attr.name"));
    key->default_end = key->name_end;
    key->is_numeric =
        kt_is_one_of(kt_xml_attribute(xml, "attr.type"), "int integer long float double");
    kt_span domain = kt_xml_attribute(xml, "for");
    key->for_nodes = !domain.text || kt_is_one_of(domain, "node all");
    key->for_edges = !domain.text || kt_is_one_of(domain, "edge all");
    return kt_proceed(keys->ctx);
}

bool kt_graphml_set_default(kt_graphml_keys *keys, kt_span text) {
    kt_graphml_key *key = &keys->items[keys->count - 1];
    key->has_default = text.length > 0;
    key->default_end = add_text(keys, text);
    return kt_proceed(keys->ctx);
}

static uint64_t hash_of(kt_span id) {
    return kt_hash_bytes(id.text, id.length);
}

/* It has a column SUID, and declares some keys twice, for a network and for its collection. */
static bool shows_cytoscape(const kt_graphml_keys *keys, size_t place) {
    const kt_graphml_key *key = &keys->items[keys->by_id[place].value];
    bool is_repeat = place && keys->by_id[place].key == keys->by_id[place - 1].key &&
                     keys->items[keys->by_id[place - 1].value].for_nodes;
    return key->for_nodes &&
           (is_repeat || kt_span_equal(kt_graphml_key_name(keys, key), kt_span_of("SUID")));
}

bool kt_graphml_index_keys(kt_graphml_keys *keys) {
    KT_TRY(KT_NEW(keys->ctx, keys->by_id, keys->count));
    for (size_t i = 0; i < keys->count; i++)
        keys->by_id[i] = (kt_keyed){hash_of(id_of(keys, &keys->items[i])), i};
    KT_TRY(kt_sort(keys->ctx, keys->by_id, keys->count));
    for (size_t place = 0; place < keys->count; place++)
        keys->from_cytoscape |= shows_cytoscape(keys, place);
    return true;
}

void kt_graphml_keys_free(kt_graphml_keys *keys) {
    free(keys->items);
    free(keys->texts.bytes);
    free(keys->by_id);
}

kt_graphml_key *kt_graphml_find_key(const kt_graphml_keys *keys, kt_span id, bool of_edge) {
    uint64_t hash = hash_of(id);
    kt_graphml_key *found = NULL;
    for (size_t place = kt_first_not_below(keys->by_id, keys->count, hash);
         place < keys->count && keys->by_id[place].key == hash; place++) {
        kt_graphml_key *key = &keys->items[keys->by_id[place].value];
        if (!kt_span_equal(id, id_of(keys, key)))
            continue;
        found = key;
        if (of_edge ? key->for_edges : key->for_nodes)
            break;
    }
    return found;
}
