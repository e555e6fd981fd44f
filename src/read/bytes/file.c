#include "read/bytes/file.h"

#include "base/files.h"
#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    SLICE_SIZE = 1 << 20,    /* what a thread reads at once; the system call's cost is lost in it */
    POLL_MILLISECONDS = 200, /* how long a request to stop can wait while a pipe is silent */
    LINE_SEARCH_STEP = 4096  /* a page, in which nearly every line ends */
};

typedef struct {
    kt_stream stream;
    int descriptor;
    bool owns_descriptor;
    size_t offset;     /* of the next byte, in a regular file */
    kt_digest *digest; /* of what has been read; NULL unless it is asked for */
} file_stream;

bool kt_is_standard_input(const char *path) {
    return !strcmp(path, "-");
}

bool kt_can_be_read_again(const char *path) {
    struct stat info;
    return !kt_is_standard_input(path) && (stat(path, &info) != 0 || S_ISREG(info.st_mode));
}

const char *kt_shown_path(const char *path) {
    return kt_is_standard_input(path) ? "standard input" : path;
}

static bool read_pipe(kt_stream *stream, char *bytes, size_t size, size_t *got) {
    const file_stream *file = (file_stream *)stream;
    struct pollfd readable = {.fd = file->descriptor, .events = POLLIN};
    while (kt_proceed(stream->ctx)) {
        if (poll(&readable, 1, POLL_MILLISECONDS) <= 0)
            continue;
        ssize_t count = read(file->descriptor, bytes, size);
        if (count >= 0) {
            *got = (size_t)count;
            if (file->digest)
                kt_digest_add(file->digest, bytes, *got);
            return true;
        }
        if (errno != EINTR && errno != EAGAIN)
            return kt_fail_system(stream->ctx, KT_ERROR_INPUT, stream->path, "read");
    }
    return false;
}

static bool read_exactly(const file_stream *file, char *bytes, size_t size, size_t offset) {
    const kt_stream *stream = &file->stream;
    size_t done = 0;
    while (done < size) {
        KT_TRY(kt_proceed(stream->ctx));
        ssize_t count = pread(file->descriptor, bytes + done, size - done, (off_t)(offset + done));
        if (count > 0)
            done += (size_t)count;
        else if (count == 0)
            return kt_fail(stream->ctx, KT_ERROR_INPUT, "%s: the file shrank while it was read",
                           stream->path);
        else if (errno != EINTR)
            return kt_fail_system(stream->ctx, KT_ERROR_INPUT, stream->path, "read");
    }
    return true;
}

static bool read_regular_file(kt_stream *stream, char *bytes, size_t size, size_t *got) {
    file_stream *file = (file_stream *)stream;
    size = kt_min(size, stream->size - file->offset);
#pragma omp parallel for num_threads(stream->ctx->threads) schedule(dynamic) if (size > SLICE_SIZE)
    for (size_t at = 0; at < size; at += SLICE_SIZE)
        read_exactly(file, bytes + at, kt_min(SLICE_SIZE, size - at), file->offset + at);
    file->offset += size;
    *got = size;
    if (file->digest && stream->ctx->status == KT_OK)
        kt_digest_add(file->digest, bytes, size);
    return kt_proceed(stream->ctx);
}

static void release_file(kt_stream *stream) {
    const file_stream *file = (file_stream *)stream;
    kt_digest_free(file->digest);
    if (file->owns_descriptor)
        close(file->descriptor);
}

kt_stream *kt_file_stream(kt_context *ctx, const char *path) {
    file_stream *file;
    if (!KT_NEW_ZEROED(ctx, file, 1))
        return NULL;
    file->stream = (kt_stream){
        .ctx = ctx, .path = kt_shown_path(path), .read = read_pipe, .release = release_file};
    file->owns_descriptor = !kt_is_standard_input(path);
    file->descriptor = file->owns_descriptor ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    struct stat info;
    if (file->descriptor < 0 || fstat(file->descriptor, &info)) {
        kt_set_system_error(ctx, KT_ERROR_INPUT, file->stream.path, "open it");
        free(file);
        return NULL;
    }
    /* Standard input may be a file that is partly read. Files that state no size, as those of
     * /proc, are read like pipes. */
    off_t offset = lseek(file->descriptor, 0, SEEK_CUR);
    if (S_ISREG(info.st_mode) && offset >= 0 && info.st_size > offset) {
        file->offset = (size_t)offset;
        file->stream.size = (uint64_t)info.st_size;
        file->stream.read = read_regular_file;
    }
    return &file->stream;
}

kt_file_id kt_file_stream_id(const kt_stream *stream) {
    return kt_id_of_descriptor(((const file_stream *)stream)->descriptor);
}

bool kt_file_stream_begin_checksum(kt_stream *stream) {
    file_stream *file = (file_stream *)stream;
    if (file->owns_descriptor && stream->read == read_regular_file)
        return true;
    file->digest = kt_digest_create(stream->ctx);
    return file->digest;
}

bool kt_file_stream_end_checksum(kt_stream *stream, kt_checksum *checksum) {
    const file_stream *file = (file_stream *)stream;
    if (!file->digest)
        return true;
    KT_TRY(kt_stream_drain(stream, UINT64_MAX)); /* as after an archive's member */
    *checksum = kt_digest_finish(file->digest);
    return true;
}

/* Finds the first line that begins at `position` or later, or else the end of the file. */
static bool find_line_start(const file_stream *file, size_t position, size_t *start) {
    *start = 0;
    if (position == 0)
        return true;
    char bytes[LINE_SEARCH_STEP];
    for (size_t at = position - 1; at < file->stream.size; at += sizeof bytes) {
        size_t count = kt_min(sizeof bytes, file->stream.size - at);
        KT_TRY(read_exactly(file, bytes, count, at));
        const char *newline = memchr(bytes, '\n', count);
        if (newline) {
            *start = at + (size_t)(newline - bytes) + 1;
            return true;
        }
    }
    *start = file->stream.size;
    return true;
}

bool kt_file_stream_narrow(kt_stream *stream, size_t from, size_t to) {
    assert(!stream->below && from <= to);
    file_stream *file = (file_stream *)stream;
    size_t start, end;
    KT_TRY(find_line_start(file, from, &start));
    KT_TRY(find_line_start(file, to, &end));
    file->offset = start;
    stream->produced = start;
    stream->size = end;
    return true;
}
