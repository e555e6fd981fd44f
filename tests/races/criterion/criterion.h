/* Criterion's runner maps memory where ThreadSanitizer allows none. This stands in for as much of
 * its header as the threaded tests use, and main.c runs them. */
#ifndef KT_TESTS_RACES_CRITERION_H
#define KT_TESTS_RACES_CRITERION_H

#include <stdbool.h>

void add_test(const char *name, void (*run)(void));
void check(bool holds, const char *file, int line, const char *condition);

#define TestSuite(...) void add_test(const char *name, void (*run)(void))
#define Test(suite, name)                                                                          \
    static void suite##_##name(void);                                                              \
    __attribute__((constructor)) static void add_##suite##_##name(void) {                          \
        add_test(#suite "/" #name, suite##_##name);                                                \
    }                                                                                              \
    static void suite##_##name(void)

/* Any message is left out. */
#define CHECK_FIRST(condition, ...) check(condition, __FILE__, __LINE__, #condition)
#define COMPARE(operator, a, b, ...) CHECK_FIRST((a) operator(b), 0)
#define cr_assert(...) CHECK_FIRST(__VA_ARGS__, 0)
#define cr_assert_not_null(pointer) CHECK_FIRST((pointer) != NULL, 0)
#define cr_assert_eq(...) COMPARE(==, __VA_ARGS__, 0)
#define cr_assert_gt(...) COMPARE(>, __VA_ARGS__, 0)
#define cr_assert_geq(...) COMPARE(>=, __VA_ARGS__, 0)

#endif
