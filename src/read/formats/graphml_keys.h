/* The keys of a GraphML file: what the data of its nodes and edges mean. Only those that kt can use
 * are told apart. */
#ifndef KT_READ_FORMATS_GRAPHML_KEYS_H
#define KT_READ_FORMATS_GRAPHML_KEYS_H

#include "base/text.h"
#include "read/formats/attributes.h"
#include "read/formats/xml.h"

typedef struct {
    size_t id_end, name_end, default_end; /* each text starts where the one before ends */
    bool for_nodes, for_edges, is_numeric;
    bool has_default;
    bool was_offered; /* as an attribute of edges */
} kt_graphml_key;

/* Begin with only `ctx` set. */
typedef struct {
    kt_context *ctx;
    kt_graphml_key *items;
    size_t count, capacity;
    kt_text texts;
    kt_keyed *by_id; /* each key's hash and index, sorted */
    bool from_cytoscape;
} kt_graphml_keys;

/* Within the start of a <key>. */
bool kt_graphml_add_key(kt_graphml_keys *keys, kt_xml *xml);
/* For the last key. */
bool kt_graphml_set_default(kt_graphml_keys *keys, kt_span text);
/* Once all are added. */
bool kt_graphml_index_keys(kt_graphml_keys *keys);
void kt_graphml_keys_free(kt_graphml_keys *keys);

/* The key of this id, or NULL. Some programs declare one for each kind of element, and others
 * declare it for the wrong kind, so `of_edge` is only a preference. */
kt_graphml_key *kt_graphml_find_key(const kt_graphml_keys *keys, kt_span id, bool of_edge);
kt_span kt_graphml_key_name(const kt_graphml_keys *keys, const kt_graphml_key *key);
kt_span kt_graphml_key_default(const kt_graphml_keys *keys, const kt_graphml_key *key);

#endif
