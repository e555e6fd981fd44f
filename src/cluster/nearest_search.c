#include "cluster/nearest_search.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/team.h"

/* These are tuned, and change no answer. */
enum {
    /* A round first tries one query in so many, unless it is small or the last was cheap. */
    SAMPLE_STEP = 64,
    WORTH_A_SAMPLE = 1024,
    CHEAP_DIVISOR = 16,  /* of the effort that is still allowed */
    WORTH_THREADS = 2048 /* fewer answers take less time to copy than waking the threads */
};

bool kt_nearest_create(kt_forest *forest, kt_nearest_search *search) {
    kt_context *ctx = forest->linking.ctx;
    size_t count = forest->linking.points->count;
    *search = (kt_nearest_search){.items = {.forest = forest, .step = 1}, .a_query = KT_ANY_EFFORT};
    KT_TRY(KT_NEW(ctx, search->items.slots, count));
    KT_TRY(KT_NEW(ctx, search->items.answers, count));
    kt_search_plan plan = kt_nearest_plan(&search->items);
    search->searcher = kt_searcher_create(ctx, &plan);
    return search->searcher != NULL;
}

void kt_nearest_free(kt_nearest_search *search) {
    kt_searcher_free(search->searcher);
    free(search->items.slots);
    free(search->items.answers);
    *search = (kt_nearest_search){0};
}

static void adopt_answer(const kt_nearest_search *search, size_t item) {
    kt_forest *forest = search->items.forest;
    kt_nearest_answer answer = search->items.answers[item];
    assert(answer.id < forest->linking.points->count);
    kt_cluster_state *cluster = &forest->clusters[forest->occupants[search->items.slots[item]]];
    cluster->distance = answer.distance;
    cluster->nearest = (uint32_t)answer.id;
    cluster->nearest_points = forest->clusters[answer.id].points;
}

/* Gives up at once on a round that a sample shows to be too dear. */
static bool try_sample(kt_nearest_search *search, kt_search_batch batch) {
    kt_effort left = search->allowed - search->spent, spent = 0;
    if (batch.items < WORTH_A_SAMPLE ||
        search->a_query < left / CHEAP_DIVISOR / (kt_effort)batch.items)
        return true;
    batch.items /= SAMPLE_STEP;
    batch.to = batch.from;
    search->items.step = SAMPLE_STEP;
    KT_TRY(kt_search_kd_tree(search->searcher, &search->items.forest->index, batch,
                             left / SAMPLE_STEP, &spent));
    search->items.step = 1;
    if (spent > left / SAMPLE_STEP)
        search->spent = search->allowed + 1;
    return true;
}

/* Each rank leaves the others' answers at 0, so the largest word is the right one. */
static bool search_on_all_ranks(kt_nearest_search *search, kt_search_batch batch) {
    kt_context *ctx = search->items.forest->linking.ctx;
    kt_effort before = search->spent;
    size_t bytes = batch.items * sizeof *search->items.answers;
    if (ctx->team)
        memset(search->items.answers, 0, bytes);
    KT_TRY(kt_search_kd_tree(search->searcher, &search->items.forest->index, batch, search->allowed,
                             &search->spent));
    search->a_query = (search->spent - before) / (kt_effort)kt_max(1, batch.items);
    return kt_combine(ctx, search->items.answers, bytes / sizeof(uint64_t), KT_MAX_64);
}

bool kt_nearest_find(kt_nearest_search *search, size_t count, double from, double to) {
    kt_context *ctx = search->items.forest->linking.ctx;
    kt_search_batch batch = {.items = count, .shared = true, .from = from, .to = to};
    KT_TRY(try_sample(search, batch));
    if (!kt_nearest_gave_up(search))
        KT_TRY(search_on_all_ranks(search, batch));
    if (kt_nearest_gave_up(search))
        return true;
#pragma omp parallel for num_threads(ctx->threads)                                                 \
    schedule(dynamic, kt_grain(ctx, count)) if (count > WORTH_THREADS)
    for (size_t item = 0; item < count; item++)
        adopt_answer(search, item);
    return kt_proceed(ctx);
}

bool kt_nearest_find_one(kt_nearest_search *search, uint32_t id) {
    search->items.slots[0] = search->items.forest->clusters[id].slot;
    KT_TRY(kt_search_one(search->searcher, &search->items.forest->index, 0, &search->spent));
    adopt_answer(search, 0);
    return true;
}
