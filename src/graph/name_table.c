/* A hash table in many shards, each behind its own lock, so that threads seldom meet. */
#include "graph/name_table.h"

#include "base/hash.h"
#include "base/memory.h"

#include <sched.h>

enum {
    SHARD_BITS = 10,
    SHARDS = 1 << SHARD_BITS,
    MOST_IN_A_SHARD = (1 << (31 - SHARD_BITS)) - 1
};

typedef struct {
    uint32_t index, length;
    char text[];
} entry;

typedef struct {
    uint32_t hash;
    uint32_t entry_after; /* the entry's word in the arena, plus one; 0 in a free slot */
} slot;

typedef struct {
    _Alignas(64) atomic_bool locked;
    slot *slots;
    uint32_t *arena;
    size_t slot_count, count, words, word_capacity, first_index;
} shard;

struct kt_name_table {
    shard shards[SHARDS];
    kt_context *ctx;
};

kt_name_table *kt_name_table_create(kt_context *ctx) {
    kt_name_table *table;
    if (KT_NEW_ZEROED(ctx, table, 1))
        table->ctx = ctx;
    return table;
}

void kt_name_table_free(kt_name_table *table) {
    for (size_t s = 0; table && s < SHARDS; s++) {
        free(table->shards[s].slots);
        free(table->shards[s].arena);
    }
    free(table);
}

static entry *entry_of(const shard *part, slot place) {
    return (entry *)(part->arena + place.entry_after - 1);
}

static bool grow(kt_context *ctx, shard *part) {
    size_t slot_count = kt_max(16, 2 * part->slot_count);
    slot *slots;
    if (!KT_NEW_ZEROED(ctx, slots, slot_count))
        return false;
    for (size_t old = 0; old < part->slot_count; old++) {
        if (!part->slots[old].entry_after)
            continue;
        size_t at = part->slots[old].hash & (slot_count - 1);
        while (slots[at].entry_after)
            at = (at + 1) & (slot_count - 1);
        slots[at] = part->slots[old];
    }
    free(part->slots);
    part->slots = slots;
    part->slot_count = slot_count;
    return true;
}

static const entry *find_or_add(kt_context *ctx, shard *part, uint32_t hash, kt_span name) {
    if (2 * part->count >= part->slot_count && !grow(ctx, part))
        return NULL;
    size_t at = hash & (part->slot_count - 1);
    for (; part->slots[at].entry_after; at = (at + 1) & (part->slot_count - 1)) {
        const entry *known = entry_of(part, part->slots[at]);
        if (part->slots[at].hash == hash &&
            kt_span_equal(name, (kt_span){known->text, known->length}))
            return known;
    }
    size_t words = kt_ceil_div(sizeof(entry) + name.length, sizeof *part->arena);
    if (part->count == MOST_IN_A_SHARD || part->words + words >= UINT32_MAX) {
        kt_record_error(ctx, KT_ERROR_INPUT, "more names than the limit of about 2 billion");
        return NULL;
    }
    if (!KT_RESERVE(ctx, part->arena, part->word_capacity, part->words + words))
        return NULL;
    part->slots[at] = (slot){hash, (uint32_t)part->words + 1};
    part->words += words;
    entry *added = entry_of(part, part->slots[at]);
    added->index = (uint32_t)part->count++;
    added->length = (uint32_t)name.length;
    memcpy(added->text, name.text, name.length);
    return added;
}

uint32_t kt_name_intern(kt_name_table *table, kt_span name) {
    uint64_t hash = kt_hash_bytes(name.text, name.length);
    uint32_t home = (uint32_t)(hash >> (64 - SHARD_BITS));
    shard *part = &table->shards[home];
    for (unsigned tries = 0; atomic_exchange_explicit(&part->locked, true, memory_order_acquire);)
        if (++tries % 256 == 0)
            sched_yield();
    const entry *found = find_or_add(table->ctx, part, (uint32_t)hash, name);
    uint32_t id = found ? KT_INTERNED | found->index << SHARD_BITS | home : KT_NO_NODE;
    atomic_store_explicit(&part->locked, false, memory_order_release);
    return id;
}

uint32_t kt_name_id(kt_name_table *table, kt_span name) {
    int64_t number;
    if (name.length && kt_is_digit(name.text[0]) && (name.text[0] != '0' || name.length == 1) &&
        kt_parse_integer(name.text, name.length, &number) && number < KT_INTERNED)
        return (uint32_t)number;
    return kt_name_intern(table, name);
}

size_t kt_name_table_seal(kt_name_table *table) {
    size_t count = 0;
    for (size_t s = 0; s < SHARDS; s++) {
        table->shards[s].first_index = count;
        count += table->shards[s].count;
    }
    return count;
}

size_t kt_name_table_index(const kt_name_table *table, uint32_t id) {
    return table->shards[id % SHARDS].first_index + ((id ^ KT_INTERNED) >> SHARD_BITS);
}

void kt_name_table_list(const kt_name_table *table, kt_span *names) {
#pragma omp parallel for num_threads(table->ctx->threads) schedule(static)
    for (size_t s = 0; s < SHARDS; s++) {
        const shard *part = &table->shards[s];
        for (size_t at = 0; at < part->slot_count; at++) {
            if (!part->slots[at].entry_after)
                continue;
            const entry *known = entry_of(part, part->slots[at]);
            names[part->first_index + known->index] = (kt_span){known->text, known->length};
        }
    }
}
