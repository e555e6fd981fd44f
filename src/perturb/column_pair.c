#include "perturb/column_pair.h"

#include "base/memory.h"
#include "store/result_arrays.h"

size_t kt_column_pair_bytes(const kt_match *match) {
    size_t nodes = match->results[KT_BASE]->record.nodes + match->results[KT_OTHER]->record.nodes;
    return nodes * sizeof(double);
}

bool kt_column_pair_open(kt_context *ctx, const kt_match *match, kt_column_pair *pair) {
    *pair = (kt_column_pair){.ctx = ctx, .match = match};
    for (size_t side = 0; side < KT_SIDES; side++) {
        kt_array array = kt_result_trajectory_array(match->results[side]);
        KT_TRY(kt_array_check(ctx, &array));
        KT_TRY(kt_chunks_open(ctx, &array, &pair->chunks[side]));
        KT_TRY(KT_NEW(ctx, pair->columns[side], array.chunks * array.chunk_rows));
        pair->wanted[side] = (kt_slice){.first = 0, .end = array.chunks};
    }
    return true;
}

void kt_column_pair_close(kt_column_pair *pair) {
    for (size_t side = 0; side < KT_SIDES; side++) {
        kt_chunks_close(&pair->chunks[side]);
        free(pair->columns[side]);
    }
}

void kt_column_pair_narrow(kt_column_pair *pair, kt_slice shared) {
    for (size_t side = 0; side < KT_SIDES; side++) {
        size_t lowest = SIZE_MAX, highest = 0;
        for (size_t i = shared.first; i < shared.end; i++) {
            lowest = kt_min(lowest, pair->match->nodes[side][i]);
            highest = kt_max(highest, pair->match->nodes[side][i]);
        }
        size_t rows = pair->chunks[side].array.chunk_rows;
        pair->wanted[side] = (kt_slice){.first = lowest / rows, .end = highest / rows + 1};
    }
}

bool kt_column_pair_load(const kt_column_pair *pair, const kt_shared_part *part, size_t step) {
    size_t of_base = pair->wanted[KT_BASE].end - pair->wanted[KT_BASE].first;
    size_t of_other = pair->wanted[KT_OTHER].end - pair->wanted[KT_OTHER].first;
#pragma omp parallel for num_threads(pair->ctx->threads) schedule(dynamic)
    for (size_t task = 0; task < of_base + of_other; task++) {
        size_t side = task < of_base ? KT_BASE : KT_OTHER;
        size_t chunk = pair->wanted[side].first + (side == KT_BASE ? task : task - of_base);
        kt_chunk_read(&pair->chunks[side], chunk, part->first_column[side] + step,
                      pair->columns[side] + chunk * pair->chunks[side].array.chunk_rows);
    }
    return kt_proceed(pair->ctx);
}

bool kt_column_pair_unchanged(const kt_column_pair *pair) {
    for (size_t side = 0; side < KT_SIDES; side++)
        KT_TRY(kt_result_unchanged(pair->ctx, pair->match->results[side]));
    return true;
}
