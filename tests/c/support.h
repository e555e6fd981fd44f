/* Each test runs in a process and a scratch folder of its own. */
#ifndef KT_TESTS_SUPPORT_H
#define KT_TESTS_SUPPORT_H

#include <kt/kt.h>

#include "base/context.h"

#include <criterion/criterion.h>

void enter_scratch(void);
/* Also fails the test on a leak, where a sanitizer can tell. */
void leave_scratch(void);
#define SUITE(name) TestSuite(name, .init = enter_scratch, .fini = leave_scratch)

#define assert_ok(ctx, call) cr_assert_eq(call, KT_OK, "%s", kt_context_error(ctx))

/* With exactly this many threads, however few the CPUs. */
kt_context *context_with(int threads);
/* Makes the folders of the path too. */
void write_text(const char *path, const char *text);
/* Fills in `size`, and sets `weighted` if there is a greatest weight. */
void generate(const char *path, kt_generate_options options);
/* The defaults, but with `force`. */
kt_run_options default_run(void);
kt_cluster_options default_clustering(void);

/* Its global setting. */
int graphblas_threads(void);

/* A hash of every file under `path` but run.json, which holds times. */
uint64_t content_hash(const char *path);
/* Runs "graph" into "result", adds each node's `top` neighbours, and hashes it all. */
uint64_t hash_of_run(kt_context *ctx, const kt_run_options *options, uint64_t top);

#endif
