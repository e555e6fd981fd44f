#include "mpi/team.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/output.h"
#include "base/team.h"
#include "mpi/collective.h"
#include "mpi/names.h"
#include "mpi/route.h"

#include <unistd.h>

enum {
    LEADER = 0,
    TAG = 0,
    OUTPUT_PIECE_BYTES = 1 << 18 /* on the stack */
};

/* There is one MPI_COMM_WORLD in a process, and so one team. */
static struct {
    kt_team team;
    int *counts, *offsets; /* by rank, for MPI_Allgatherv */
} world;

static MPI_Datatype type_of(kt_reduction reduction) {
    switch (reduction) {
    case KT_SUM_32:
        return MPI_UINT32_T;
    case KT_SUM_64:
    case KT_MAX_64:
    case KT_MIN_64:
        return MPI_UINT64_T;
    default:
        return MPI_DOUBLE;
    }
}

static MPI_Op operation_of(kt_reduction reduction) {
    if (reduction == KT_MIN_64)
        return MPI_MIN;
    return reduction == KT_MAX_64 || reduction == KT_MAX_REAL ? MPI_MAX : MPI_SUM;
}

static bool combine(kt_context *ctx, void *values, size_t count, kt_reduction reduction) {
    KT_TRY(kt_mpi_agree(ctx));
    MPI_Datatype type = type_of(reduction);
    MPI_Op operation = operation_of(reduction);
    int value_bytes;
    MPI_Type_size(type, &value_bytes);
    for (size_t at = 0; at < count; at += KT_MPI_PIECE)
        MPI_Allreduce(MPI_IN_PLACE, (char *)values + at * (size_t)value_bytes,
                      kt_mpi_piece(at, count), type, operation, MPI_COMM_WORLD);
    return true;
}

/* There are fewer than 2^31 rows, so the array need not go in pieces. */
static bool share(kt_context *ctx, void *array, size_t row_size, const uint64_t *bounds) {
    KT_TRY(kt_mpi_agree(ctx));
    for (size_t rank = 0; rank < world.team.size; rank++) {
        world.offsets[rank] = (int)bounds[rank];
        world.counts[rank] = (int)(bounds[rank + 1] - bounds[rank]);
    }
    MPI_Datatype row;
    MPI_Type_contiguous((int)row_size, MPI_BYTE, &row);
    MPI_Type_commit(&row);
    MPI_Allgatherv(MPI_IN_PLACE, 0, row, array, world.counts, world.offsets, row, MPI_COMM_WORLD);
    MPI_Type_free(&row);
    return true;
}

static bool broadcast(kt_context *ctx, void *bytes, size_t size, size_t from_rank) {
    KT_TRY(kt_mpi_agree(ctx));
    for (size_t at = 0; at < size; at += KT_MPI_PIECE)
        MPI_Bcast((char *)bytes + at, kt_mpi_piece(at, size), MPI_BYTE, (int)from_rank,
                  MPI_COMM_WORLD);
    return true;
}

/* A piece that is not full is the last of its rank. */
static bool gather(kt_context *ctx, const void *own, size_t size, void *all) {
    KT_TRY(kt_mpi_agree(ctx));
    if (!kt_leads(ctx)) {
        for (size_t at = 0; at <= size; at += KT_MPI_PIECE)
            MPI_Send((const char *)own + at, kt_mpi_piece(at, size), MPI_BYTE, LEADER, TAG,
                     MPI_COMM_WORLD);
        return true;
    }
    char *next = mempcpy(all, own, size);
    for (int rank = 1; rank < (int)world.team.size; rank++) {
        for (int length = KT_MPI_PIECE; length == KT_MPI_PIECE; next += length) {
            MPI_Status status;
            MPI_Recv(next, KT_MPI_PIECE, MPI_BYTE, rank, TAG, MPI_COMM_WORLD, &status);
            MPI_Get_count(&status, MPI_BYTE, &length);
        }
    }
    return true;
}

/* A message of no bytes ends the part, even after a failure. */
static void send_part(kt_context *ctx, const kt_output *output) {
    char bytes[OUTPUT_PIECE_BYTES];
    off_t at = 0;
    ssize_t length;
    do {
        length = pread(output->descriptor, bytes, sizeof bytes, at);
        if (length < 0) {
            kt_set_system_error(ctx, KT_ERROR_OUTPUT, output->name.text, "read it back");
            length = 0;
        }
        MPI_Send(bytes, (int)length, MPI_BYTE, LEADER, TAG, MPI_COMM_WORLD);
        at += length;
    } while (length > 0);
}

/* After a failure to write, the rest is still received, or the sender would wait for ever. */
static void receive_part(int rank, kt_output *output) {
    char bytes[OUTPUT_PIECE_BYTES];
    int length;
    do {
        MPI_Status status;
        MPI_Recv(bytes, sizeof bytes, MPI_BYTE, rank, TAG, MPI_COMM_WORLD, &status);
        MPI_Get_count(&status, MPI_BYTE, &length);
        kt_output_write(output, bytes, (size_t)length);
    } while (length > 0);
}

static bool collect(kt_context *ctx, kt_output *output) {
    KT_TRY(kt_mpi_agree(ctx));
    if (kt_leads(ctx)) {
        for (int rank = 1; rank < (int)world.team.size; rank++)
            receive_part(rank, output);
    } else {
        send_part(ctx, output);
    }
    return kt_mpi_agree(ctx);
}

static bool disband(kt_context *ctx) {
    bool ok = kt_mpi_agree(ctx);
    kt_take_whole_machine(ctx);
    if (kt_leads(ctx))
        ctx->team = NULL;
    return ok;
}

void kt_mpi_team_join(kt_context *ctx) {
    int rank, size;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    world.team = (kt_team){.rank = (size_t)rank,
                           .size = (size_t)size,
                           .whole_machine = {.threads = ctx->threads, .memory = ctx->memory_limit},
                           .combine = combine,
                           .share = share,
                           .broadcast = broadcast,
                           .gather = gather,
                           .unite_names = kt_mpi_unite_names,
                           .route_edges = kt_mpi_route_edges,
                           .collect = collect,
                           .disband = disband};
    world.counts = kt_alloc(ctx, world.team.size, sizeof *world.counts);
    world.offsets = kt_alloc(ctx, world.team.size, sizeof *world.offsets);
    ctx->team = &world.team;
}

void kt_mpi_team_leave(kt_context *ctx) {
    ctx->team = NULL;
    free(world.counts);
    free(world.offsets);
}
