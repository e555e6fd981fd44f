#include "read/guess/column_names.h"

#include "base/ascii.h"
#include "base/hash.h"
#include "read/bytes/prefix.h"
#include "read/text/words.h"

enum {
    LONGEST_NAME = 64, /* longer than any name that is known */
    LONGEST_WORD = 12, /* of the vocabulary */
    MOST_PARTS = 12
};

typedef struct {
    const char *words;
    kt_topic topic;
    kt_end end;
    kt_role role;
} word_class;

static const word_class VOCABULARY[] = {
    {"source from src", .end = KT_FIRST_END, .role = KT_USUAL_ROLE},
    {"target to dst destination", .end = KT_SECOND_END, .role = KT_USUAL_ROLE},
    {"start origin orig tf regulator sender subject upstream quelle von origen",
     .end = KT_FIRST_END, .role = KT_DIRECTION},
    {"end tgt trg dest targets receiver recipient object downstream ziel nach destino",
     .end = KT_SECOND_END, .role = KT_DIRECTION},
    {"parent head bait ligand citing follower ego pre presynaptic kinase enzyme exporter predator "
     "winner init row",
     .end = KT_FIRST_END, .role = KT_ROLE},
    {"child tail prey receptor cited followee alter post postsynaptic substrate importer loser col "
     "friend neighbor neighbour neighbors neighbours",
     .end = KT_SECOND_END, .role = KT_ROLE},
    {"first left", .end = KT_FIRST_END, .role = KT_ORDINAL},
    {"second right", .end = KT_SECOND_END, .role = KT_ORDINAL},
    {"node nodes vertex partner gene genes protein symbol genesymbol interactor entity name label "
     "factor "
     "var uniprot entrez ensembl neuron station airport city country word character",
     .topic = KT_TOPIC_NODE},
    {"id ids index idx key column", .topic = KT_TOPIC_IDENTIFIER},
    {"edge link pair interaction relation relationship predicate type kind role layer database db "
     "evidence method organism taxid taxon pubmed pmid pmids doi reference references comment "
     "description note notes suid selected directed color colour lat lon lng latitude longitude",
     .topic = KT_TOPIC_CATEGORY},
    {"timestamp ts date datetime year epoch unixtime created", .topic = KT_TOPIC_MOMENT},
    {"time day week month hour", .topic = KT_TOPIC_TIME},
    {"pvalue pval pvals padj fdr qvalue qval evalue", .topic = KT_TOPIC_P_VALUE},
    {"sign mor effect regulation polarity mode", .topic = KT_TOPIC_SIGN},
    {"score value importance correlation corr cor rho pcc coef coefficient strength count "
     "counts freq frequency rating similarity confidence probability prob capacity flow volume "
     "amount length distance dist cost duration travel synapses wt",
     .topic = KT_TOPIC_MEASURE},
    {"weight weights gewicht", .topic = KT_TOPIC_WEIGHT},
};

/* Letters that mean something as a whole name, but are as often the names of nodes, or parts of
 * words such as miRNA. */
static const word_class LETTERS[] = {
    {"a i u", .end = KT_FIRST_END, .role = KT_ORDINAL},
    {"b j v", .end = KT_SECOND_END, .role = KT_ORDINAL},
    {"t", .topic = KT_TOPIC_TIME},
    {"p q", .topic = KT_TOPIC_P_VALUE},
    {"w n r mi", .topic = KT_TOPIC_MEASURE},
};

/* Kinds of node that fill one side of a bipartite graph. */
static const char *const THINGS[] = {
    "user",    "customer", "person", "author",     "actor",    "student", "item", "movie",
    "film",    "product",  "book",   "song",       "artist",   "paper",   "tag",  "drug",
    "disease", "gene",     "plant",  "pollinator", "supplier", "order"};

/* Any byte outside ASCII counts. */
static bool is_letter(char c) {
    return (kt_lower(c) >= 'a' && kt_lower(c) <= 'z') || (unsigned char)c >= 0x80;
}

static bool is_capital(char c) {
    return c >= 'A' && c <= 'Z';
}

bool kt_column_is(kt_span name, const char *words) {
    char plain[LONGEST_NAME];
    size_t length = 0;
    for (size_t i = 0; i < name.length && length < sizeof plain; i++)
        if (is_letter(name.text[i]) || kt_is_digit(name.text[i]))
            plain[length++] = name.text[i];
    return kt_is_one_of((kt_span){plain, length}, words);
}

/* As kt_is_one_of for a word in small letters, but fast on a long list. */
static bool is_listed(const char *word, size_t length, const char *list) {
    for (const char *at = strstr(list, word); at; at = strstr(at + 1, word))
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

/* NULL if it is in none. */
static const word_class *class_among(kt_span word, const word_class *classes, size_t count) {
    char lowered[LONGEST_WORD + 1] = "";
    if (word.length > LONGEST_WORD)
        return NULL;
    for (size_t i = 0; i < word.length; i++)
        lowered[i] = kt_lower(word.text[i]);
    for (size_t i = 0; i < count; i++)
        if (is_listed(lowered, word.length, classes[i].words))
            return &classes[i];
    return NULL;
}

static const word_class *class_of(kt_span word) {
    return class_among(word, VOCABULARY, KT_COUNT_OF(VOCABULARY));
}

static const char *thing_of(kt_span word) {
    for (size_t i = 0; i < KT_COUNT_OF(THINGS); i++)
        if (word.length == strlen(THINGS[i]) && kt_begins_with(word, THINGS[i]))
            return THINGS[i];
    return NULL;
}

/* A run of digits or of letters. In camelCase a capital starts another, as in sourceNode and
 * TFName. */
static kt_span first_part(kt_span text) {
    const char *c = text.text;
    size_t length = 1;
    if (kt_is_digit(c[0])) {
        while (length < text.length && kt_is_digit(c[length]))
            length++;
        return (kt_span){c, length};
    }
    for (; length < text.length && is_letter(c[length]); length++) {
        bool starts_word = length + 2 < text.length && is_letter(c[length + 1]) &&
                           !is_capital(c[length + 1]) && is_letter(c[length + 2]);
        if (is_capital(c[length]) && (!is_capital(c[length - 1]) || starts_word))
            break;
    }
    return (kt_span){c, length};
}

typedef struct {
    kt_span items[MOST_PARTS];
    size_t count;
} part_list;

/* Adds the known words that `run` is made of, as fromnodeid and geneb are. If it is not made of
 * such, this is false and adds nothing. */
static bool add_joined_words(kt_span run, part_list *parts) {
    size_t before = parts->count;
    bool follows_a_word = false;
    while (run.length && parts->count < MOST_PARTS) {
        kt_span word = {run.text, kt_min(run.length, LONGEST_WORD)};
        bool is_ordinal = follows_a_word && kt_is_one_of(word, "a b");
        while (!is_ordinal && word.length && !class_of(word) && !thing_of(word))
            word.length--;
        if (!word.length)
            break;
        parts->items[parts->count++] = word;
        run = kt_after(run, word.length);
        follows_a_word = word.length > 2; /* TOB and MIB are genes */
    }
    if (run.length)
        parts->count = before;
    return !run.length;
}

static part_list parts_of(kt_span name) {
    part_list parts = {.count = 0};
    name.length = kt_min(name.length, LONGEST_NAME);
    while (name.length && parts.count < MOST_PARTS) {
        if (!is_letter(name.text[0]) && !kt_is_digit(name.text[0])) {
            name = kt_after(name, 1);
            continue;
        }
        kt_span part = first_part(name);
        if (!add_joined_words(part, &parts))
            parts.items[parts.count++] = part;
        name = kt_after(name, part.length);
    }
    return parts;
}

/* A number, or a letter after a word. NULL if the part is neither. */
static const word_class *ordinal_class(const part_list *parts, size_t index) {
    static const word_class first = {.end = KT_FIRST_END, .role = KT_ORDINAL};
    static const word_class second = {.end = KT_SECOND_END, .role = KT_ORDINAL};
    static const word_class other = {.end = KT_NEITHER_END};
    kt_span part = parts->items[index];
    if (parts->count > 1 && kt_is_one_of(part, index ? "1 a i u x" : "a x"))
        return &first;
    if (parts->count > 1 && kt_is_one_of(part, index ? "2 b j v y" : "b y"))
        return &second;
    return kt_is_digit(part.text[0]) ? &other : NULL;
}

static uint64_t add_to_stem(uint64_t stem, kt_span part) {
    for (size_t i = 0; i < part.length; i++)
        stem = kt_mix(stem + (unsigned char)kt_lower(part.text[i]));
    return stem;
}

/* The last noun says what a column holds, as in interaction_score and score_type. But an id or a
 * name is that of what stands before it, and a travel time is a measure. */
static kt_topic later_topic(kt_topic earlier, kt_topic later, kt_span word) {
    if (later == KT_TOPIC_UNKNOWN || earlier == KT_TOPIC_P_VALUE)
        return earlier;
    bool refers_back = later == KT_TOPIC_IDENTIFIER || kt_is_one_of(word, "name label");
    if (refers_back && earlier != KT_TOPIC_UNKNOWN)
        return earlier;
    return later == KT_TOPIC_TIME && earlier == KT_TOPIC_MEASURE ? earlier : later;
}

static void take_in_part(const part_list *parts, size_t index, kt_column_name *name) {
    kt_span part = parts->items[index];
    const word_class *known = class_of(part);
    const char *thing = thing_of(part);
    name->is_known |= known || thing;
    name->is_numbered |= kt_is_digit(part.text[0]);
    if (thing) {
        name->thing = thing;
        name->topic = KT_TOPIC_NODE;
    }
    if (!known && parts->count == 1)
        known = class_among(part, LETTERS, KT_COUNT_OF(LETTERS));
    const word_class *ordinal = known ? NULL : ordinal_class(parts, index);
    if (ordinal)
        known = ordinal;
    if (!ordinal && !(known && known->end))
        name->stem = add_to_stem(name->stem, part);
    if (!known)
        return;
    name->topic = later_topic(name->topic, known->topic, part);
    /* Of two roles the later wins, as in tf_target. */
    if (known->role && (known->role >= KT_ROLE || name->role < KT_ROLE)) {
        name->end = known->end;
        name->role = known->role;
    }
}

/* As in p.value, adj.P.Val and p_adjusted. The logarithm of one is a measure. */
static bool spells_p_value(const part_list *parts) {
    for (size_t i = 0; i + 1 < parts->count; i++)
        if (kt_is_one_of(parts->items[i], "p q e") &&
            kt_is_one_of(parts->items[i + 1], "value values val adj adjust adjusted"))
            return true;
    return false;
}

static bool has_part(const part_list *parts, const char *words) {
    for (size_t i = 0; i < parts->count; i++)
        if (kt_is_one_of(parts->items[i], words))
            return true;
    return false;
}

/* Whether it has nothing beside its role, or only such as "node" and "id". */
static bool is_bare_role(const part_list *parts) {
    size_t others = 0;
    for (size_t i = 0; i < parts->count; i++)
        if (!kt_is_one_of(parts->items[i], "node id"))
            others++;
    return others == 1;
}

kt_column_name kt_understand_name(kt_span text) {
    part_list parts = parts_of(text);
    kt_column_name name = {.topic = KT_TOPIC_UNKNOWN};
    for (size_t i = 0; i < parts.count; i++)
        take_in_part(&parts, i, &name);
    if (spells_p_value(&parts))
        name.topic = KT_TOPIC_P_VALUE;
    bool is_logarithm = name.topic == KT_TOPIC_P_VALUE && has_part(&parts, "log neglog");
    bool is_count = parts.count > 1 && kt_is_one_of(parts.items[0], "n num number") &&
                    !kt_is_digit(parts.items[1].text[0]);
    if (is_logarithm || is_count)
        name.topic = KT_TOPIC_MEASURE;
    if (name.role == KT_USUAL_ROLE && !is_bare_role(&parts))
        name.role = KT_DIRECTION;
    if (kt_column_is(text, "start end"))
        name.role = KT_ORDINAL;
    name.is_id = has_part(&parts, "id ids pmid pmids pubmed suid taxid");
    name.is_grouping = kt_column_is(text, "class cluster group community category module");
    name.is_row_number = kt_column_is(text, "x index idx row rowid no nr num number id key");
    if (kt_column_is(text, "v1 v2 x1 x2")) /* as R names columns */
        name.is_known = true;
    return name;
}

int kt_weight_preference(kt_span name) {
    static const char *const rising[] = {"value", "score", "combinedscore"};
    if (kt_column_is(name, "weight"))
        return KT_NAMED_WEIGHT;
    for (size_t i = 0; i < KT_COUNT_OF(rising); i++)
        if (kt_column_is(name, rising[i]))
            return (int)i + 2;
    /* Such as edge_weight, but not the weight of one end. */
    kt_column_name understood = kt_understand_name(name);
    return understood.topic == KT_TOPIC_WEIGHT && understood.end == KT_NEITHER_END ? 1 : 0;
}
