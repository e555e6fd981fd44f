/* SHA-256, by OpenSSL, as sha256sum prints it. */
#ifndef KT_BASE_CHECKSUM_H
#define KT_BASE_CHECKSUM_H

#include "base/files.h"

#include <pthread.h>

typedef struct {
    char text[65]; /* empty if it is not known */
} kt_checksum;

typedef struct evp_md_ctx_st kt_digest;

/* NULL on failure. */
kt_digest *kt_digest_create(kt_context *ctx);
void kt_digest_add(kt_digest *digest, const void *bytes, size_t size);
kt_checksum kt_digest_finish(kt_digest *digest);
/* Takes NULL too. */
void kt_digest_free(kt_digest *digest);

/* The checksum of a file, worked out on an extra thread while the job computes: the method cannot
 * be shared among threads, and would take longer than parsing does. */
typedef struct {
    kt_context *ctx;
    kt_file_id file;
    int descriptor;
    kt_digest *digest; /* NULL if there is nothing to do */
    pthread_t thread;
    bool running;
    kt_checksum checksum;
} kt_file_checksum;

/* End it even on failure. */
bool kt_file_checksum_begin(kt_context *ctx, const char *path, kt_file_id file,
                            kt_file_checksum *work);
/* Empty if `path` no longer names that file as it was, or if the context has failed. */
kt_checksum kt_file_checksum_end(kt_file_checksum *work);

#endif
