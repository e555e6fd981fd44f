/* Each rank has numbered the integer names in its own part of the file. In turn each sends its
 * sorted list, and all merge it into the whole. */
#include "mpi/mpi_team.h"

#include "base/memory.h"

typedef struct {
    int64_t *ids;
    size_t count;
} id_list;

static bool merge_into(kt_context *ctx, id_list *whole, id_list part) {
    int64_t *merged;
    size_t count = 0;
    if (!KT_NEW(ctx, merged, whole->count + part.count))
        return false;
    for (size_t i = 0, j = 0; i < whole->count || j < part.count; count++) {
        merged[count] = j == part.count || (i < whole->count && whole->ids[i] < part.ids[j])
                            ? whole->ids[i]
                            : part.ids[j];
        i += i < whole->count && whole->ids[i] == merged[count];
        j += j < part.count && part.ids[j] == merged[count];
    }
    free(whole->ids);
    *whole = (id_list){merged, count};
    return count <= KT_MOST_NODES ||
           kt_fail(ctx, KT_ERROR_INPUT, "more names than the limit of %u", KT_MOST_NODES);
}

static int64_t id_of(const kt_names *names, size_t node) {
    return names->integers ? names->integers[node] : (int64_t)node + 1;
}

static bool hear_from(kt_context *ctx, size_t rank, const kt_names *own, id_list *whole) {
    bool speaks = rank == kt_rank(ctx);
    uint64_t count = speaks ? own->count : 0;
    int64_t *ids = NULL;
    bool ok = kt_combine(ctx, &count, 1, KT_SUM_64) &&
              kt_require_memory(ctx, 8 * (double)(whole->count + 2 * count), "the names") &&
              KT_NEW(ctx, ids, count) && kt_mpi_agree(ctx);
    for (size_t node = 0; ok && speaks && node < count; node++)
        ids[node] = id_of(own, node);
    for (size_t at = 0; ok && at < count; at += KT_MPI_PIECE)
        MPI_Bcast(ids + at, (int)kt_min(KT_MPI_PIECE, count - at), MPI_INT64_T, (int)rank,
                  MPI_COMM_WORLD);
    ok = ok && merge_into(ctx, whole, (id_list){ids, count});
    free(ids);
    return ok;
}

static bool renumber(kt_context *ctx, kt_edges *edges, const kt_names *own, id_list whole) {
    uint32_t *numbers;
    if (!KT_NEW(ctx, numbers, own->count))
        return false;
    for (size_t node = 0, at = 0; node < whole.count && at < own->count; node++)
        if (whole.ids[node] == id_of(own, at))
            numbers[at++] = (uint32_t)node;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic)
    for (size_t b = 0; b < edges->block_count; b++)
        for (size_t i = 0; i < edges->blocks[b].count; i++) {
            kt_edge *edge = &edges->blocks[b].edges[i];
            *edge = (kt_edge){numbers[edge->from], numbers[edge->to]};
        }
    free(numbers);
    return true;
}

bool kt_mpi_unite_names(kt_context *ctx, kt_edges *edges, kt_names *names) {
    id_list whole = {0};
    bool ok = true;
    for (size_t rank = 0; ok && rank < kt_ranks(ctx); rank++)
        ok = hear_from(ctx, rank, names, &whole);
    ok = ok && renumber(ctx, edges, names, whole);
    kt_names_free(names);
    *names = (kt_names){whole.count, whole.ids};
    kt_names_drop_if_one_to_n(names);
    edges->nodes = whole.count;
    return ok;
}
