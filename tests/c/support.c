#include "support.h"

#include "base/files.h"
#include "base/hash.h"
#include "graph/graphblas.h"

#include <dirent.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* NOLINTNEXTLINE(bugprone-reserved-identifier): the sanitizer's name */
extern int __lsan_do_recoverable_leak_check(void) __attribute__((weak));

static kt_path scratch;

void enter_scratch(void) {
    scratch = kt_path_join(kt_temporary_folder(), "kt-test-XXXXXX");
    cr_assert_not_null(mkdtemp(scratch.text));
    cr_assert_eq(chdir(scratch.text), 0);
}

void leave_scratch(void) {
    kt_remove_recursively(scratch.text);
    if (__lsan_do_recoverable_leak_check && __lsan_do_recoverable_leak_check())
        abort();
}

kt_context *context_with(int threads) {
    kt_context_options options;
    kt_context_options_init(&options, sizeof options);
    options.threads = threads;
    options.oversubscribe = true;
    kt_context *ctx;
    cr_assert_eq(kt_context_create(&options, &ctx), KT_OK);
    cr_assert_eq(kt_context_threads(ctx), threads);
    return ctx;
}

void write_text(const char *path, const char *text) {
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/'))
        mkdir(kt_path_format("%.*s", (int)(slash - path), path).text, 0777);
    FILE *file = fopen(path, "w");
    cr_assert_not_null(file);
    cr_assert_geq(fputs(text, file), 0);
    cr_assert_eq(fclose(file), 0);
}

void generate(const char *path, kt_generate_options options) {
    kt_context *ctx = context_with(1);
    options.size = sizeof options;
    options.weighted = options.greatest_weight != 0;
    assert_ok(ctx, kt_generate(ctx, &options, path));
    kt_context_free(ctx);
}

kt_run_options default_run(void) {
    kt_run_options options;
    kt_run_options_init(&options, sizeof options);
    options.force = true;
    return options;
}

kt_cluster_options default_clustering(void) {
    kt_cluster_options options;
    kt_cluster_options_init(&options, sizeof options);
    return options;
}

static uint64_t file_hash(const char *path) {
    char bytes[1 << 16];
    uint64_t hash = 1;
    FILE *file = fopen(path, "r");
    cr_assert(file, "%s is missing", path);
    for (;;) {
        size_t got = fread(bytes, 1, sizeof bytes, file);
        if (!got)
            break;
        hash = kt_mix(hash + kt_hash_bytes(bytes, got));
    }
    fclose(file);
    return hash;
}

uint64_t content_hash(const char *path) {
    DIR *folder = opendir(path);
    if (!folder)
        return file_hash(path);
    uint64_t sum = 0; /* so that the order of the entries does not matter */
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        const char *name = entry->d_name;
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0 && strcmp(name, "run.json") != 0)
            sum += kt_mix(content_hash(kt_path_join(path, name).text) +
                          kt_hash_bytes(name, strlen(name)));
    }
    closedir(folder);
    return sum;
}

uint64_t hash_of_run(kt_context *ctx, const kt_run_options *options, uint64_t top) {
    kt_corr_options pairs = {.size = sizeof pairs, .top = top, .least_r = NAN};
    kt_result *result;
    assert_ok(ctx, kt_run(ctx, "graph", "result", options));
    assert_ok(ctx, kt_result_open(ctx, "result", &result));
    assert_ok(ctx, kt_corr_pairs(ctx, result, &pairs, "result/top.tsv"));
    kt_result_close(result);
    return content_hash("result");
}

int graphblas_threads(void) {
    int32_t threads = 0;
    GxB_Global_Option_get(GxB_GLOBAL_NTHREADS, &threads);
    return threads;
}
