#include "base/checksum.h"

#include "base/threads.h"

#include <errno.h>
#include <fcntl.h>
#include <openssl/evp.h>
#include <stdio.h>
#include <unistd.h>

enum {
    BLOCK_BYTES = 1 << 16 /* on the stack */
};

kt_digest *kt_digest_create(kt_context *ctx) {
    EVP_MD_CTX *digest = EVP_MD_CTX_new();
    if (digest && EVP_DigestInit_ex(digest, EVP_sha256(), NULL))
        return digest;
    EVP_MD_CTX_free(digest);
    kt_set_error(ctx, KT_ERROR_MEMORY, "out of memory for a checksum, or OpenSSL has no SHA-256");
    return NULL;
}

/* Once it has been set up, it cannot fail. */
void kt_digest_add(kt_digest *digest, const void *bytes, size_t size) {
    EVP_DigestUpdate(digest, bytes, size);
}

kt_checksum kt_digest_finish(kt_digest *digest) {
    kt_checksum checksum = {0};
    unsigned char bytes[EVP_MAX_MD_SIZE];
    if (EVP_DigestFinal_ex(digest, bytes, NULL))
        for (size_t i = 0; 2 * i + 1 < sizeof checksum.text; i++)
            snprintf(checksum.text + 2 * i, sizeof "ff", "%02x", bytes[i]);
    return checksum;
}

void kt_digest_free(kt_digest *digest) {
    EVP_MD_CTX_free(digest);
}

/* It only looks at the context, since the job's own threads may be using it. */
static void *digest_file(void *argument) {
    kt_file_checksum *work = argument;
    char block[BLOCK_BYTES];
    for (uint64_t done = 0; done < work->file.size;) {
        ssize_t got = read(work->descriptor, block, sizeof block);
        if (work->ctx->stop_requested || work->ctx->status != KT_OK || got == 0 ||
            (got < 0 && errno != EINTR))
            return NULL;
        if (got > 0) {
            kt_digest_add(work->digest, block, (size_t)got);
            done += (uint64_t)got;
        }
    }
    if (kt_is_same_file(work->file, kt_id_of_descriptor(work->descriptor)))
        work->checksum = kt_digest_finish(work->digest);
    return NULL;
}

bool kt_file_checksum_begin(kt_context *ctx, const char *path, kt_file_id file,
                            kt_file_checksum *work) {
    *work = (kt_file_checksum){.ctx = ctx, .file = file, .descriptor = -1};
    if (kt_is_same_file(file, kt_id_of_path(path)))
        work->descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (work->descriptor < 0)
        return true;
    work->digest = kt_digest_create(ctx);
    KT_TRY(work->digest);
    work->running = kt_start_helper(ctx, &work->thread, digest_file, work);
    return true;
}

kt_checksum kt_file_checksum_end(kt_file_checksum *work) {
    if (work->running)
        pthread_join(work->thread, NULL);
    else if (work->digest)
        digest_file(work);
    kt_digest_free(work->digest);
    if (work->descriptor >= 0)
        close(work->descriptor);
    return work->checksum;
}
