#include "search/index.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <math.h>
#include <string.h>

enum {
    WORTH_THREADS = 512 /* fewer nodes take less time than waking the threads */
};

/* How far a coordinate x of a node must be taken to reach. Let v = 2⁻²⁴. It is rounded by v |x|. A
 * query's coordinate q from the same origin is off by 2v |q| + 2⁻⁴⁶ (search/simd/kd_search.c), and
 * |q| is at most |x| + their gap. So the gap is off by 3v |x| + 2⁻⁴⁶, and by a share of itself that
 * KT_INDEX_ERROR covers. This is twice as much, for the rounding of the sums that it goes into. */
static inline float uncertainty_of(float coordinate) {
    return 0x1.8p-22F * fabsf(coordinate) + 0x1p-45F;
}

/* As a share of an offset: 16v, for its rounding, its weight's, their product's and one sum's. */
static const double OFFSET_MARGIN = 0x1p-20;

double kt_index_memory(size_t slots) {
    /* There are 1/8 + 1/64 + ... = 1/7 branches for each leaf. */
    double leaf_bytes = sizeof(kt_leaf) + sizeof(kt_branch) / (KT_FANOUT - 1.0);
    /* A slot has a centre, a share of a leaf, and 5 bytes of `changed` and `groups`. */
    return (double)slots * (sizeof(double *) + leaf_bytes / KT_FANOUT + 5);
}

/* A node's origin is its first centre. */
static void fill_leaf(kt_index *index, size_t leaf, kt_slot_source *source, const void *user) {
    size_t first = leaf * KT_FANOUT;
    const double *first_center = source(user, first).center;
    for (size_t axis = 0; axis < KT_LEAD_AXES; axis++)
        index->leaves[leaf].origin[axis] = (float)first_center[axis];
    for (size_t slot = first; slot < first + KT_FANOUT; slot++)
        kt_index_set(index, (uint32_t)slot,
                     slot < index->slots ? source(user, slot) : (kt_slot){0});
}

static const float *origin_of(const kt_index *index, size_t level, size_t node) {
    return level ? index->branches[level][node].origin : index->leaves[node].origin;
}

/* The flags are padded to whole parents and all set, so that the first refit fills every box. */
static bool create_changed_flags(kt_index *index, size_t level) {
    size_t padded = kt_ceil_div(index->widths[level], KT_FANOUT) * KT_FANOUT;
    KT_TRY(KT_NEW(index->ctx, index->changed[level], padded));
    memset(index->changed[level], true, padded);
    return true;
}

static bool add_level(kt_index *index) {
    size_t level = ++index->levels;
    assert(level < KT_MOST_LEVELS);
    index->widths[level] = kt_ceil_div(index->widths[level - 1], KT_FANOUT);
    KT_TRY(create_changed_flags(index, level));
    KT_TRY(KT_NEW(index->ctx, index->branches[level], index->widths[level]));
    for (size_t node = 0; node < index->widths[level]; node++)
        memcpy(index->branches[level][node].origin, origin_of(index, level - 1, node * KT_FANOUT),
               KT_LEAD_AXES * sizeof(float));
    return true;
}

bool kt_index_create(kt_context *ctx, size_t slots, size_t axes, kt_slot_source *source,
                     const void *user, kt_index *index) {
    size_t leaves = kt_ceil_div(slots, KT_FANOUT);
    *index = (kt_index){.ctx = ctx, .slots = slots, .axes = axes, .widths = {leaves}};
    KT_TRY(KT_NEW(ctx, index->centers, leaves * KT_FANOUT));
    KT_TRY(KT_NEW(ctx, index->leaves, leaves));
    KT_TRY(create_changed_flags(index, 0));
#pragma omp parallel for num_threads(ctx->threads)                                                 \
    schedule(dynamic, kt_grain(ctx, leaves)) if (leaves > WORTH_THREADS)
    for (size_t leaf = 0; leaf < leaves; leaf++)
        fill_leaf(index, leaf, source, user);
    while (index->widths[index->levels] > 1)
        KT_TRY(add_level(index));
    kt_index_refit(index);
    return true;
}

void kt_index_free(kt_index *index) {
    free(index->centers);
    free(index->leaves);
    for (size_t level = 0; level < KT_MOST_LEVELS; level++) {
        free(index->branches[level]);
        free(index->changed[level]);
        free(index->groups[level]);
    }
    *index = (kt_index){0};
}

/* If a computed length is off by e, the true one's square is at least (1 − η) times its square,
 * less e² / η, for any η. The slack is that last term for half of KT_INDEX_ERROR, which leaves the
 * other half for errors in proportion to the length. */
void kt_index_set(kt_index *index, uint32_t slot, kt_slot content) {
    kt_leaf *leaf = &index->leaves[slot / KT_FANOUT];
    size_t lane = slot % KT_FANOUT;
    float square_error = 0;
    for (size_t axis = 0; axis < KT_LEAD_AXES; axis++) {
        float at = content.center ? (float)(content.center[axis] - leaf->origin[axis]) : INFINITY;
        leaf->at[axis][lane] = at;
        square_error += uncertainty_of(at) * uncertainty_of(at);
    }
    leaf->slack[lane] = content.center ? square_error * (float)(2 / KT_INDEX_ERROR) : 0;
    leaf->offset[lane] = (float)(content.offset - OFFSET_MARGIN * fabs(content.offset));
    index->centers[slot] = content.center;
    /* Atomic, since another thread may be setting a slot of the same leaf. */
    __atomic_store_n(&index->changed[0][slot / KT_FANOUT], true, __ATOMIC_RELAXED);
}

/* Around a node's children, from the node's origin. */
typedef struct {
    float low[KT_LEAD_AXES], high[KT_LEAD_AXES];
    float offset; /* the least */
} box;

/* False if they are all empty. A leaf's children are boxes whose corners coincide. */
static inline bool enclose(box *around, const float low[][KT_FANOUT], const float high[][KT_FANOUT],
                           const float *offsets) {
    for (size_t axis = 0; axis < KT_LEAD_AXES; axis++) {
        around->low[axis] = INFINITY;
        around->high[axis] = -INFINITY;
    }
    around->offset = INFINITY;
    for (size_t lane = 0; lane < KT_FANOUT; lane++) {
        if (isinf(low[0][lane]))
            continue;
        for (size_t axis = 0; axis < KT_LEAD_AXES; axis++) {
            float from = low[axis][lane], to = high[axis][lane];
            around->low[axis] = from < around->low[axis] ? from : around->low[axis];
            around->high[axis] = to > around->high[axis] ? to : around->high[axis];
        }
        around->offset = offsets[lane] < around->offset ? offsets[lane] : around->offset;
    }
    return !isinf(around->offset);
}

/* False if the node is empty, or past the end of its level. */
static bool find_box(const kt_index *index, size_t level, size_t node, box *around) {
    if (node >= index->widths[level])
        return false;
    if (level == 0) {
        const kt_leaf *leaf = &index->leaves[node];
        return enclose(around, leaf->at, leaf->at, leaf->offset);
    }
    const kt_branch *branch = &index->branches[level][node];
    return enclose(around, branch->low, branch->high, branch->offset);
}

/* Moves a box's side to another origin, and outwards by the uncertainty in both. */
static inline float move_side(float side, float shift, float outwards) {
    float moved = side + shift;
    return moved + outwards * (uncertainty_of(side) + uncertainty_of(moved));
}

/* Sets the box that its parent holds for `node`. An empty node's lies at infinity. */
static void fit(kt_index *index, size_t level, size_t node) {
    kt_branch *parent = &index->branches[level + 1][node / KT_FANOUT];
    size_t lane = node % KT_FANOUT;
    box around;
    if (find_box(index, level, node, &around)) {
        const float *origin = origin_of(index, level, node);
        for (size_t axis = 0; axis < KT_LEAD_AXES; axis++) {
            float shift = origin[axis] - parent->origin[axis];
            parent->low[axis][lane] = move_side(around.low[axis], shift, -1);
            parent->high[axis][lane] = move_side(around.high[axis], shift, 1);
        }
        parent->offset[lane] = around.offset;
    } else {
        for (size_t axis = 0; axis < KT_LEAD_AXES; axis++) {
            parent->low[axis][lane] = INFINITY;
            parent->high[axis][lane] = INFINITY;
        }
        parent->offset[lane] = 0;
    }
    index->changed[level][node] = false;
}

void kt_index_refit(kt_index *index) {
    for (size_t level = 0; level < index->levels; level++) {
        size_t parents = index->widths[level + 1], nodes = parents * KT_FANOUT;
#pragma omp parallel for num_threads(index->ctx->threads)                                          \
    schedule(dynamic, kt_grain(index->ctx, nodes) / KT_FANOUT) if (nodes > WORTH_THREADS)
        for (size_t parent = 0; parent < parents; parent++)
            for (size_t node = parent * KT_FANOUT; node < (parent + 1) * KT_FANOUT; node++)
                if (index->changed[level][node]) {
                    fit(index, level, node);
                    index->changed[level + 1][parent] = true;
                }
    }
}

void kt_index_refit_slot(kt_index *index, uint32_t slot) {
    size_t node = slot;
    for (size_t level = 0; level < index->levels; level++) {
        node /= KT_FANOUT;
        fit(index, level, node);
    }
}

static uint32_t common_group(const uint32_t *groups) {
    for (size_t lane = 1; lane < KT_FANOUT; lane++)
        if (groups[lane] != groups[0])
            return KT_MIXED_GROUPS;
    return groups[0];
}

/* Children past the end of their level repeat the last one's group. */
bool kt_index_set_groups(kt_index *index, const uint32_t *group_of_slot) {
    for (size_t level = 0; level <= index->levels; level++) {
        size_t padded = index->widths[level] * KT_FANOUT;
        size_t last = (level ? index->widths[level - 1] : index->slots) - 1;
        if (!index->groups[level])
            KT_TRY(KT_NEW(index->ctx, index->groups[level], padded));
        uint32_t *groups = index->groups[level];
#pragma omp parallel for num_threads(index->ctx->threads)                                          \
    schedule(dynamic, kt_grain(index->ctx, padded)) if (padded > WORTH_THREADS)
        for (size_t child = 0; child < padded; child++) {
            size_t at = kt_min(child, last);
            groups[child] =
                level ? common_group(index->groups[level - 1] + at * KT_FANOUT) : group_of_slot[at];
        }
    }
    return true;
}
