/* Options in messages, as each caller spells them. */
#include "support.h"

#include "base/messages.h"
#include "base/spelling.h"

#include <stdio.h>

SUITE(messages);

static char heard[4 * KT_MESSAGE_SIZE];

static void hear(void *user, kt_severity severity, const char *text) {
    (void)user, (void)severity;
    snprintf(heard + strlen(heard), sizeof heard - strlen(heard), "%s\n", text);
}

/* As keywords, leaving commands alone. */
static bool spell_for_python(void *user, const kt_term *term, char *text, size_t size) {
    (void)user;
    if (term->command)
        return false;
    snprintf(text, size, "%s", term->option);
    for (char *dash = strchr(text, '-'); dash; dash = strchr(dash, '-'))
        *dash = '_';
    if (term->value)
        snprintf(text + strlen(text), size - strlen(text), "=\"%s\"", term->value);
    return true;
}

static kt_context *python_context(void) {
    kt_context *ctx;
    kt_context_options options = {
        .size = sizeof options, .threads = 1, .on_message = hear, .spell = spell_for_python};
    cr_assert_eq(kt_context_create(&options, &ctx), KT_OK);
    return ctx;
}

Test(messages, every_form_of_term) {
    kt_context *command = context_with(1), *python = python_context();
#define FORMAT "%s: `--max-iter`, `-k`, `--weight none`, `--comment '#%%'`, `kt-run --resume`, %d%%"
    cr_assert_str_eq(
        kt_spell(command, FORMAT, "`--tol` %s", 5).text,
        "`--tol` %s: --max-iter, -k, --weight none, --comment '#%', kt-run --resume, 5%");
    cr_assert_str_eq(
        kt_spell(python, FORMAT, "`--tol` %s", 5).text,
        "`--tol` %s: max_iter, clusters, weight=\"none\", comment=\"#%\", kt-run --resume, 5%");
    kt_context_free(command);
    kt_context_free(python);
}

Test(messages, a_value_may_be_a_users_text) {
    kt_context *command = context_with(1), *python = python_context();
#define WITH_VALUES "`--source %s` `--target %s` `--skip %d`%s"
    cr_assert_str_eq(kt_spell(command, WITH_VALUES, "'a' `b`)", "", 2, "(<").text,
                     "--source ''\\''a'\\'' `b`)' --target '' --skip 2(<");
    cr_assert_str_eq(kt_spell(python, WITH_VALUES, "'a' `b`)", "", 2, "(<").text,
                     "source=\"'a' `b`)\" target=\"\" skip=\"2\"(<");
    /* A message that is cut within a term ends before it. */
    size_t before = KT_MESSAGE_SIZE - strlen("`--source");
    cr_assert_eq(strlen(kt_spell(python, "%*s`--source %s`", (int)before, "", "a").text), before);
    kt_context_free(command);
    kt_context_free(python);
}

Test(messages, errors_and_warnings_are_the_callers_and_the_record_is_the_commands) {
    write_text("graph", "a b 1\nb a 2\nb c 1\nc a 1\n");
    write_text("`--x`", "a b 1\nb c\nc d 2\nd e 3\n");
    kt_context *ctx = python_context();
    kt_run_options options = default_run();
    options.max_iterations = 0;
    cr_assert_eq(kt_run(ctx, "graph", "result", &options), KT_ERROR_ARGUMENT);
    cr_assert_str_eq(kt_context_error(ctx), "max_iter must be from 1 to 1000000");
    options = default_run();
    options.read = &(kt_read_options){.size = sizeof(kt_read_options), .weight = "3"};
    cr_assert_eq(kt_run(ctx, "`--x`", "result", &options), KT_ERROR_INPUT);
    cr_assert(strstr(kt_context_error(ctx), "`--x`:2: ") && !strstr(kt_context_error(ctx), " --"),
              "%s", kt_context_error(ctx));

    options.direction = KT_IN;
    assert_ok(ctx, kt_run(ctx, "graph", "result", &options));
    /* The first is held while the graph is read, and the second is not. */
    cr_assert(strstr(heard, "; directed keeps both\n") && strstr(heard, "; see directed\n"), "%s",
              heard);
    kt_result *result;
    assert_ok(ctx, kt_result_open(ctx, "result", &result));
    cr_assert(strstr(kt_result_text(result, "warnings.0"), "; --directed keeps both"));
    kt_result_close(result);
    kt_context_free(ctx);
}
