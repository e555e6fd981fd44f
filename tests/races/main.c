/* Runs the tests whose names start with one of its arguments, one after another in this process. */
#include "../c/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_TESTS = 64
};

static struct {
    const char *name;
    void (*run)(void);
} tests[MOST_TESTS];
static size_t count;

void add_test(const char *name, void (*run)(void)) {
    if (count == MOST_TESTS)
        abort();
    tests[count].name = name;
    tests[count++].run = run;
}

void check(bool holds, const char *file, int line, const char *condition) {
    if (holds)
        return;
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    abort();
}

Test(canary, has_a_race) {
    static volatile int shared;
#pragma omp parallel num_threads(2)
    for (int i = 0; i < 1000; i++)
        shared = shared + 1;
}

int main(int argc, char **argv) {
    size_t passed = 0;
    for (int given = 1; given < argc; given++) {
        for (size_t i = 0; i < count; i++) {
            if (strncmp(tests[i].name, argv[given], strlen(argv[given])) != 0)
                continue;
            fprintf(stderr, "races: %s\n", tests[i].name);
            enter_scratch();
            tests[i].run();
            leave_scratch();
            passed++;
        }
    }
    printf("races: %zu passed, 0 failed\n", passed);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
