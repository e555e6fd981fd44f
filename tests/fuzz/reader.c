/* libFuzzer's target for one parser, which the program's name chooses: fuzz-FORMAT, fuzz-init for
 * start weights, or fuzz-auto for the containers and the detection. Beside not crashing, a graph
 * that is read must come back the same from its own Matrix Market, and a refusal must be one
 * line. */
#include <kt/kt.h>

#include "base/files.h"
#include "graph/graph.h"
#include "read/node_weights.h"

#include <archive.h>
#include <archive_entry.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    MEMORY_LIMIT = 600 << 20, /* so that kt refuses a huge graph before libFuzzer ends the run */
    WEIGHTED_NODES = 9,       /* named 1 to 9, which the fuzzer finds at once */
    /* A few bytes can declare millions of nodes, and a round trip of those is slow. */
    LARGEST_ROUND_TRIP = 10000
};

/* libFuzzer calls these, and has no header for them. */
int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static kt_context *ctx;
static const char *target;
static int input_file, copy_file; /* in memory */

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    (void)argc;
    target = strrchr((*argv)[0], '-') + 1;
    input_file = memfd_create("input", 0);
    copy_file = memfd_create("copy", 0);
    kt_context_options options = {.size = sizeof options, .threads = 1, .memory = MEMORY_LIMIT};
    return (int)kt_context_create(&options, &ctx);
}

static void require(bool condition) {
    if (!condition)
        abort();
}

static kt_path path_of(int file) {
    return kt_path_format("/proc/self/fd/%d", file);
}

static void read_weights(const char *path) {
    kt_names names = {.count = WEIGHTED_NODES};
    double weights[WEIGHTED_NODES];
    bool listed[WEIGHTED_NODES] = {0};
    kt_enter(ctx);
    bool ok = kt_read_node_weights(ctx, path, &(kt_read_options){0}, &names, weights, listed);
    kt_status status = kt_leave(ctx);
    require(ok == (status == KT_OK));
}

static void check_round_trip(const kt_graph *graph) {
    kt_path path = path_of(copy_file);
    kt_graph *again = NULL;
    require(kt_graph_write(ctx, graph, path.text, NULL) == KT_OK);
    require(kt_graph_read(ctx, path.text, NULL, &again) == KT_OK);
    require(again->nodes == graph->nodes);
    require(again->tally.entries == graph->tally.entries);
    require(again->directed == graph->directed);
    kt_graph_free(again);
}

/* The input's length picks among these, so that half of the inputs have no option. */
static const kt_read_options OPTIONS[] = {{0}, {.bipartite = true},
                                          {0}, {.weight_map = "a=2,NA=0"},
                                          {0}, {.directed = KT_YES, .header = KT_YES},
                                          {0}, {.target = "3", .weight = "2"},
                                          {0}, {.skip = "1"}};

static void read_graph(const char *path, size_t length) {
    kt_read_options options = OPTIONS[length % KT_COUNT_OF(OPTIONS)];
    options.size = sizeof options;
    options.format = !strcmp(target, "auto") ? NULL : target;
    kt_graph *graph;
    kt_status status = kt_graph_read(ctx, path, &options, &graph);
    require((status == KT_OK) == (graph != NULL));
    if (graph && graph->nodes < LARGEST_ROUND_TRIP)
        check_round_trip(graph);
    kt_graph_free(graph);
}

/* A zip's checksums would stop nearly every change to an .npz. So the input is only its arrays, one
 * after another, and they go into a tar, which has none. */
static void pack_arrays(const char *bytes, size_t size) {
    static const char *const names[] = {"format.npy", "shape.npy", "data.npy", "indices.npy",
                                        "indptr.npy", "row.npy",   "col.npy",  "coords.npy"};
    static const char magic[] = "\x93NUMPY";
    struct archive *tar = archive_write_new();
    archive_write_set_format_ustar(tar);
    require(lseek(input_file, 0, SEEK_SET) == 0 &&
            archive_write_open_fd(tar, input_file) == ARCHIVE_OK);
    for (size_t i = 0; i < KT_COUNT_OF(names) && size; i++) {
        const char *next = memmem(bytes + 1, size - 1, magic, strlen(magic));
        size_t length = next ? (size_t)(next - bytes) : size;
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, names[i]);
        archive_entry_set_filetype(entry, AE_IFREG);
        archive_entry_set_size(entry, (la_int64_t)length);
        require(archive_write_header(tar, entry) == ARCHIVE_OK);
        require(archive_write_data(tar, bytes, length) == (la_ssize_t)length);
        archive_entry_free(entry);
        bytes += length;
        size -= length;
    }
    archive_write_free(tar);
    require(lseek(input_file, 0, SEEK_SET) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    require(ftruncate(input_file, 0) == 0);
    if (!strcmp(target, "npz"))
        pack_arrays((const char *)bytes, size);
    else
        require(pwrite(input_file, bytes, size, 0) == (ssize_t)size);
    kt_path path = path_of(input_file);
    if (!strcmp(target, "init"))
        read_weights(path.text);
    else
        read_graph(path.text, size);
    require(!strchr(kt_context_error(ctx), '\n'));
    return 0;
}
