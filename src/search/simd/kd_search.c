#define NARROW_VECTORS
#include "search/simd/kd_search.h"

#include "search/index.h"

#include <math.h>

enum {
    PARTS = KT_FANOUT / FLOATS, /* the vectors that hold a value for each child */
    FANOUT_BITS = 3,
    MOST_OPENED = 32, /* nodes at once; a byte then numbers their children */
    MOST_CHILDREN = MOST_OPENED * KT_FANOUT,
    BLOCK_SLOTS = KT_FANOUT * KT_FANOUT, /* those under one branch: the bits of a word */
    /* With more nodes within reach than this, the reach may be far too long. */
    MANY_NODES = 24
};

/* Far above any distance. A query with a longer reach has found nothing yet. */
static const double UNTRIED_REACH = 1e15;

/* One query's way through the tree. */
typedef struct {
    const kt_index *index;
    kt_query *query;
    /* The query's point as a sum of two floats, which is off by 2⁻⁴⁸ of it. */
    float coarse[KT_LEAD_AXES], fine[KT_LEAD_AXES];
    float limit, weight; /* its reach and offset_weight, for the distances that the tree computes */
} walk;

/* The children of some nodes of one level. Child i of the n-th node has the place 8n + i. */
typedef struct {
    const uint32_t *parents;
    /* By place: the least squared distance and offset that a slot under the child can have. */
    float distances[MOST_CHILDREN], offsets[MOST_CHILDREN];
    uint8_t places[MOST_CHILDREN + KT_FANOUT]; /* of those that are still to be searched */
    size_t count;
} frontier;

/* The reach is raised by more than making it a float can lower it. */
INLINED void take_reach(walk *w) {
    const double growth = 1 / (1 - KT_INDEX_ERROR);
    double reach = w->query->reach;
    w->limit = (float)((reach + 0x1p-22 * fabs(reach)) * growth);
    w->weight = (float)(w->query->offset_weight * growth);
}

INLINED void locate(const walk *w, const float *origin, float *point) {
    UNROLLED
    for (size_t axis = 0; axis < KT_LEAD_AXES; axis += FLOATS) {
        floats coarse = load_floats(w->coarse + axis) - load_floats(origin + axis);
        store_floats(point + axis, coarse + load_floats(w->fine + axis));
    }
    /* Has each coordinate broadcast by a load, which is cheaper than by shuffles. */
    __asm__("" : "+m"(*(float(*)[KT_LEAD_AXES])point));
}

INLINED floats leaf_distances(const kt_leaf *leaf, size_t lane, const float *point) {
    /* Two sums, so that an addition need not wait for the one before. */
    floats sums[2] = {load_floats(leaf->slack + lane) * (float)(-1 / (1 - KT_INDEX_ERROR))};
    UNROLLED
    for (size_t axis = 0; axis < KT_LEAD_AXES; axis++)
        sums[axis % 2] =
            add_square(point[axis] - load_floats(leaf->at[axis] + lane), sums[axis % 2]);
    return sums[0] + sums[1];
}

INLINED floats box_distances(const kt_branch *branch, size_t lane, const float *point) {
    floats sums[2] = {{0}};
    UNROLLED
    for (size_t axis = 0; axis < KT_LEAD_AXES; axis++) {
        floats at = point[axis] - (floats){0};
        floats nearest = smaller_floats(at, load_floats(branch->high[axis] + lane));
        nearest = larger_floats(nearest, load_floats(branch->low[axis] + lane));
        sums[axis % 2] = add_square(nearest - at, sums[axis % 2]);
    }
    return sums[0] + sums[1];
}

/* Fills the frontier's bounds from `place` on. */
INLINED void measure_node(const walk *w, size_t level, size_t node, frontier *f, size_t place) {
    const kt_leaf *leaf = level ? NULL : &w->index->leaves[node];
    const kt_branch *branch = level ? &w->index->branches[level][node] : NULL;
    float point[KT_LEAD_AXES];
    locate(w, level ? branch->origin : leaf->origin, point);
    UNROLLED
    for (size_t lane = 0; lane < KT_FANOUT; lane += FLOATS) {
        store_floats(f->distances + place + lane, level ? box_distances(branch, lane, point)
                                                        : leaf_distances(leaf, lane, point));
        store_floats(f->offsets + place + lane,
                     load_floats((level ? branch->offset : leaf->offset) + lane));
    }
}

/* A bit for each child of the frontier's n-th node that is within reach and of another group. */
INLINED unsigned wanted_children(const walk *w, size_t level, const frontier *f, size_t n) {
    const uint32_t *groups = w->index->groups[level];
    unsigned wanted = 0;
    UNROLLED
    for (size_t lane = 0; lane < KT_FANOUT; lane += FLOATS) {
        floats distances = load_floats(f->distances + n * KT_FANOUT + lane);
        floats offsets = load_floats(f->offsets + n * KT_FANOUT + lane);
        unsigned within = floats_within(multiply_add(w->weight, offsets, distances), w->limit);
        if (groups)
            within &=
                ~words_equal(groups + (size_t)f->parents[n] * KT_FANOUT + lane, w->query->group);
        wanted |= within << lane;
    }
    return wanted;
}

/* For each set of a node's children, their lanes in order, a byte each. Each macro doubles the
 * table by one more bit, below those that it has: a set with that bit starts with its lane. */
#define SETS_0(rest) (rest), (rest) << 8
#define SETS_1(rest) SETS_0(rest), SETS_0((rest) << 8 | 1)
#define SETS_2(rest) SETS_1(rest), SETS_1((rest) << 8 | 2)
#define SETS_3(rest) SETS_2(rest), SETS_2((rest) << 8 | 3)
#define SETS_4(rest) SETS_3(rest), SETS_3((rest) << 8 | 4)
#define SETS_5(rest) SETS_4(rest), SETS_4((rest) << 8 | 5)
#define SETS_6(rest) SETS_5(rest), SETS_5((rest) << 8 | 6)
static const uint64_t LANES_OF[1 << KT_FANOUT] = {SETS_6(UINT64_C(0)), SETS_6(UINT64_C(7))};
static const uint64_t EVERY_BYTE = UINT64_C(0x0101010101010101);

/* Lists the places of some children of the n-th node, and returns their number. It stores a whole
 * word, and the next call overwrites the bytes that are too many. */
INLINED size_t list_children(uint8_t *places, size_t n, unsigned children) {
    uint64_t word = LANES_OF[children] + n * KT_FANOUT * EVERY_BYTE;
    memcpy(places, &word, sizeof word);
    return (size_t)__builtin_popcount(children);
}

/* In two loops: some CPUs hold back every load that follows a store whose address is not yet known,
 * and would then measure one node at a time. */
INLINED void open_nodes(const walk *w, size_t level, const uint32_t *nodes, size_t count,
                        frontier *f) {
    unsigned wanted[MOST_OPENED];
    f->parents = nodes;
    for (size_t n = 0; n < count; n++) {
        measure_node(w, level, nodes[n], f, n * KT_FANOUT);
        wanted[n] = wanted_children(w, level, f, n);
    }
    size_t found = 0;
    for (size_t n = 0; n < count; n++)
        found += list_children(f->places + found, n, wanted[n]);
    f->count = found;
    w->query->budget -= (kt_effort)count * KT_NODE_EFFORT;
}

INLINED uint32_t child_at(const frontier *f, size_t place) {
    return f->parents[place / KT_FANOUT] * KT_FANOUT + place % KT_FANOUT;
}

INLINED bool is_within_reach(const walk *w, const frontier *f, size_t place) {
    return f->distances[place] + w->weight * f->offsets[place] <= w->limit;
}

INLINED void drop_out_of_reach(const walk *w, frontier *f) {
    size_t kept = 0;
    for (size_t i = 0; i < f->count; i++) {
        uint8_t place = f->places[i];
        f->places[kept] = place;
        kept += is_within_reach(w, f, place);
    }
    f->count = kept;
}

/* Floats that are not negative sort as their bits do, so one minimum of integers finds both the
 * distance and where it is. A negative one, which only the slack makes, is as good as any. */
INLINED uint32_t take_nearest(frontier *f) {
    int32_t least = INT32_MAX;
    for (size_t i = 0; i < f->count; i++) {
        int32_t bits;
        memcpy(&bits, &f->distances[f->places[i]], sizeof bits);
        bits = (bits & ~UINT8_MAX) | (int32_t)i;
        least = bits < least ? bits : least;
    }
    size_t at = (uint8_t)least;
    uint32_t child = child_at(f, f->places[at]);
    f->places[at] = f->places[--f->count];
    return child;
}

INLINED void visit(walk *w, uint32_t slot) {
    w->query->budget -= KT_VISIT_EFFORT;
    w->query->visit(w->query, slot);
    take_reach(w);
}

static void visit_slots(walk *w, frontier *f) {
    if (w->query->foresee && f->count > 1) {
        uint32_t slots[MOST_CHILDREN];
        for (size_t i = 0; i < f->count; i++)
            slots[i] = child_at(f, f->places[i]);
        w->query->foresee(w->query, slots, f->count);
    }
    size_t before = SIZE_MAX;
    while (f->count && f->count < before) { /* nearest first, for as long as that drops others */
        visit(w, take_nearest(f));
        before = f->count;
        drop_out_of_reach(w, f);
    }
    for (size_t i = 0; i < f->count; i++)
        if (is_within_reach(w, f, f->places[i]))
            visit(w, child_at(f, f->places[i]));
}

static void search_nodes(walk *w, size_t level, frontier *f);

/* The frontier holds the children of nodes of this level. */
INLINED void search_children(walk *w, size_t level, frontier *f) {
    if (!f->count)
        return;
    if (level)
        search_nodes(w, level - 1, f);
    else
        visit_slots(w, f);
}

/* The frontier holds nodes of this level. */
static void search_nodes(walk *w, size_t level, frontier *f) {
    bool nearest_first = true; /* for as long as that drops others */
    while (f->count && w->query->budget >= 0) {
        uint32_t nodes[MOST_OPENED];
        size_t taken = 0;
        if (w->query->reach >= UNTRIED_REACH || (nearest_first && f->count > MANY_NODES))
            nodes[taken++] = take_nearest(f);
        else
            while (f->count && taken < MOST_OPENED)
                nodes[taken++] = child_at(f, f->places[--f->count]);
        frontier children;
        if (level)
            open_nodes(w, level, nodes, taken, &children);
        else /* a copy of the loop for leaves alone */
            open_nodes(w, 0, nodes, taken, &children);
        search_children(w, level, &children);
        size_t before = f->count;
        drop_out_of_reach(w, f);
        nearest_first = f->count < before;
    }
}

/* A bit for each of the first BLOCK_SLOTS places whose distance is at most `limit`. */
INLINED uint64_t places_within(const frontier *f, float limit) {
    uint64_t places = 0;
    UNROLLED
    for (size_t first = 0; first < BLOCK_SLOTS; first += FLOATS)
        places |= (uint64_t)floats_within(load_floats(f->distances + first), limit) << first;
    return places;
}

/* About the `wanted` nearest of those. It bisects the logarithm of a limit, from that of the
 * largest distance down by 2¹⁶. */
INLINED uint64_t nearest_places(const frontier *f, size_t wanted) {
    static const float factors[] = {0x1p-8F, 0x1p-4F, 0.25F, 0.5F, 0.707F, 0.841F, 0.917F};
    floats largest = {0};
    for (size_t first = 0; first < BLOCK_SLOTS; first += FLOATS)
        largest = larger_floats(largest, load_floats(f->distances + first));
    float limit = largest_float(largest);
    for (size_t step = 0; step < KT_COUNT_OF(factors); step++) {
        float choices[2] = {limit, limit * factors[step]}; /* a branch could not be predicted */
        limit = choices[(size_t)__builtin_popcountll(places_within(f, choices[1])) >= wanted];
    }
    return places_within(f, limit);
}

/* Searches the slots under the query's own branch, the `wanted` nearest first. False if it leaves
 * that to the usual way. */
static bool search_own_block(walk *w) {
    kt_query *query = w->query;
    uint32_t first = query->home - query->home % BLOCK_SLOTS;
    if (!query->wanted || query->wanted >= BLOCK_SLOTS || first + BLOCK_SLOTS > w->index->slots)
        return false;
    assert(!w->index->groups[0]);
    uint32_t leaves[KT_FANOUT];
    frontier f;
    f.parents = leaves;
    for (uint32_t n = 0; n < KT_FANOUT; n++) {
        leaves[n] = first / KT_FANOUT + n;
        measure_node(w, 0, leaves[n], &f, n * KT_FANOUT);
    }
    query->budget -= KT_FANOUT * KT_NODE_EFFORT + (kt_effort)query->wanted * KT_VISIT_EFFORT;
    uint64_t own = UINT64_C(1) << (query->home - first);
    uint64_t nearest = nearest_places(&f, query->wanted + 1) & ~own;
    for (uint64_t left = nearest; left; left &= left - 1)
        query->visit(query, first + (uint32_t)__builtin_ctzll(left));
    take_reach(w);
    f.count = 0;
    for (size_t n = 0; n < KT_FANOUT; n++) {
        unsigned done = (uint8_t)((nearest | own) >> n * KT_FANOUT);
        f.count += list_children(f.places + f.count, n, wanted_children(w, 0, &f, n) & ~done);
    }
    search_children(w, 0, &f);
    return true;
}

/* Searches the siblings of the query's slot, then those of its leaf, and so on up to the root. */
INLINED void search_outwards(walk *w) {
    size_t levels = w->index->levels, home = w->query->home;
    size_t first_level = search_own_block(w) ? 2 : 0;
    uint32_t ancestors[KT_MOST_LEVELS]; /* by level */
    frontier f;
    f.parents = ancestors;
    for (size_t level = first_level; level <= levels; level++) {
        ancestors[level] = (uint32_t)(home >> FANOUT_BITS * (level + 1));
        measure_node(w, level, ancestors[level], &f, level * KT_FANOUT);
    }
    w->query->budget -= (kt_effort)(levels + 1 - first_level) * KT_NODE_EFFORT;
    for (size_t level = first_level; level <= levels; level++) {
        size_t searched = (home >> FANOUT_BITS * level) % KT_FANOUT;
        unsigned siblings = wanted_children(w, level, &f, level) & ~(1U << searched);
        if (!siblings)
            continue;
        f.count = list_children(f.places, level, siblings);
        search_children(w, level, &f);
    }
}

INLINED void search_from_root(walk *w) {
    const uint32_t root = 0;
    frontier f;
    open_nodes(w, w->index->levels, &root, 1, &f);
    search_children(w, w->index->levels, &f);
}

bool KERNEL(search_kd_tree)(const kt_index *index, kt_query *query) {
    assert(query->offset_weight >= 0);
    walk w = {.index = index, .query = query};
    for (size_t axis = 0; axis < KT_LEAD_AXES; axis++) {
        w.coarse[axis] = (float)query->point[axis];
        w.fine[axis] = (float)(query->point[axis] - w.coarse[axis]);
    }
    take_reach(&w);
    if (query->home == KT_NO_SLOT)
        search_from_root(&w);
    else
        search_outwards(&w);
    return query->budget >= 0;
}
