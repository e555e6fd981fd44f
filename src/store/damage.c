#include "store/damage.h"

#include "base/file_names.h"
#include "store/result_arrays.h"

#include <stdio.h>

/* A name never holds a line end there, so a row is a line. */
static bool inspect_table(kt_context *ctx, const char *path, size_t rows, kt_condition *condition,
                          kt_path *cause) {
    FILE *file = fopen(path, "re");
    size_t lines = 0, bytes = 0;
    char block[1 << 16];
    while (file && kt_proceed(ctx) && !feof(file) && !ferror(file)) {
        size_t got = fread(block, 1, sizeof block, file);
        bytes += got;
        for (size_t i = 0; i < got; i++)
            lines += block[i] == '\n';
    }
    if (file)
        fclose(file);
    if (!bytes) {
        *condition = KT_DAMAGED;
        *cause = kt_path_format("%s is missing or empty", path);
    } else if (lines != rows + 1) {
        *condition = KT_ALTERED;
        *cause = kt_path_format("%s has %zu lines in place of %zu", path, lines, rows + 1);
    }
    return kt_proceed(ctx);
}

static bool inspect(kt_context *ctx, kt_result *result, kt_condition *condition, kt_path *cause) {
    const char *folder = result->path.text;
    KT_TRY(inspect_table(ctx, kt_path_join(folder, KT_NODES_FILE).text, result->record.nodes,
                         condition, cause));
    if (*condition == KT_WHOLE)
        KT_TRY(inspect_table(ctx, kt_path_join(folder, KT_CLUSTERS_FILE).text,
                             result->record.clusters, condition, cause));
    if (*condition != KT_WHOLE)
        return true;
    kt_path group = kt_path_join(folder, KT_STORE_FOLDER "/.zgroup");
    if (kt_exists(group.text) && kt_result_copy_arrays(ctx, result, KT_WITH_CLUSTERS, NULL))
        return true;
    *condition = KT_DAMAGED;
    /* The error's advice, after its semicolon, is not for a job that is about to mend it. */
    *cause = ctx->error[0] ? kt_path_format("%.*s", (int)strcspn(ctx->error, ";"), ctx->error)
                           : kt_path_format("%s is missing", group.text);
    return kt_forgive(ctx, KT_ERROR_INPUT);
}

/* A job writes the tables before run.json. */
static bool was_edited(const char *folder, const char *name) {
    kt_file_id table = kt_id_of_path(kt_path_join(folder, name).text);
    kt_file_id mark = kt_id_of_path(kt_path_join(folder, KT_RUN_FILE).text);
    bool is_later = table.seconds != mark.seconds ? table.seconds > mark.seconds
                                                  : table.nanoseconds > mark.nanoseconds;
    return table.is_regular && table.size && is_later;
}

bool kt_inspect_result(kt_context *ctx, const char *path, kt_condition *condition, kt_path *cause) {
    *condition = KT_WHOLE;
    kt_result *result = kt_result_load(ctx, path);
    KT_TRY(result);
    bool ok = inspect(ctx, result, condition, cause);
    kt_result_destroy(result);
    if (*condition == KT_DAMAGED &&
        (was_edited(path, KT_NODES_FILE) || was_edited(path, KT_CLUSTERS_FILE))) {
        *condition = KT_ALTERED;
        *cause = kt_path_format("%s, and a table has been changed since the run", cause->text);
    }
    return ok;
}
