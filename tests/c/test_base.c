/* Numbers and sorting, against the C library; and the pipeline, the name table and groups. */
#include "support.h"

#include "base/groups.h"
#include "base/hash.h"
#include "base/number_format.h"
#include "base/number_parse.h"
#include "base/pipeline.h"
#include "base/sort.h"
#include "names/name_table.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

SUITE(base);

/* Rounding to 15 digits errs by up to 5e-15 of the value, and reading that back by 1.1e-16 more. */
static const double PRINTING_ERROR = 5.2e-15;

/* Of either sign. Most are of usual size, and a quarter come from the whole range of doubles. */
static double any_real(uint64_t *state) {
    enum {
        USUAL_EXPONENTS = 120,
        ALL_EXPONENTS = 2090,
        LEAST_EXPONENT = -1070
    };
    bool usual = kt_random_below(state, 4) != 0;
    int draw = (int)kt_random_below(state, usual ? USUAL_EXPONENTS : ALL_EXPONENTS);
    int exponent = draw < USUAL_EXPONENTS ? draw - USUAL_EXPONENTS / 2 : draw + LEAST_EXPONENT;
    return ldexp(kt_random_unit(state) - 0.5, exponent);
}

typedef struct {
    char text[KT_NUMBER_SIZE];
} printed;

static printed by_kt(double value) {
    printed number;
    char *end = kt_format_real(number.text, value);
    *end = '\0';
    return number;
}

static printed by_printf(double value) {
    printed number;
    snprintf(number.text, sizeof number.text, "%.15g", value);
    return number;
}

static void check_parse(const char *text) {
    double parsed;
    cr_assert(kt_parse_real(text, strlen(text), &parsed), "%s", text);
    cr_assert(parsed == strtod(text, NULL), "%s", text);
}

Test(base, reals_parse_as_strtod_does) {
    uint64_t state = 1;
    for (int i = 0; i < 100000; i++) {
        char text[512];
        int precision = 1 + i % 24;
        snprintf(text, sizeof text, i % 3 ? "%.*g" : "%.*f", precision, any_real(&state));
        check_parse(text);
    }
    check_parse("9007199254740993");                        /* halfway between two doubles */
    check_parse("9007199254740993.0000000000000000000001"); /* and just past it */
    check_parse("0.000000000000000000000000000000000000012345678901234567891");
    check_parse("1e400");

    double parsed;
    const char *fortran = "-1.5D+02";
    cr_assert(kt_parse_real(fortran, strlen(fortran), &parsed));
    cr_assert(parsed == -150);

    const char *const bad[] = {"", "-", ".", "1e", "1.2.3", "0x10", "1 ", "e5", "1e+"};
    for (size_t i = 0; i < KT_COUNT_OF(bad); i++)
        cr_assert_not(kt_parse_real(bad[i], strlen(bad[i]), &parsed), "%s", bad[i]);
}

Test(base, reals_print_with_fifteen_digits) {
    const int count = 100000, powers_of_ten = 40;
    uint64_t state = 2;
    int same = 0;
    for (int i = 0; i < count; i++) {
        int power = i - powers_of_ten / 2;
        double value = i < powers_of_ten ? pow(10, power) : any_real(&state);
        printed ours = by_kt(value);
        printed theirs = by_printf(value + 0.0); /* -0 becomes 0, as kt prints it */
        if (!strcmp(ours.text, theirs.text))
            same++;
        cr_assert(fabs(strtod(ours.text, NULL) - value) <= PRINTING_ERROR * fabs(value),
                  "%s for %s", ours.text, theirs.text);
    }
    cr_assert_gt(same, count - count / 1000); /* the rest are near a tie in the last digit */
}

/* From 1e-12 to 1e15, where kt's arithmetic is exact. Three kinds take turns. */
static double usual_real(uint64_t *state, int turn) {
    double power = pow(10, (double)kt_random_below(state, 27) - 12);
    double any_digits = power * (1 + 9 * kt_random_unit(state));
    double next_to_a_power = -power * (1 + ((double)kt_random_below(state, 64) - 32) * 0x1p-53);
    /* Short binary fractions end in a 5, and so make exact ties. */
    double binary_fraction = ldexp((double)(kt_random(state) >> (15 + turn % 48)), -(turn % 17));
    double kinds[] = {any_digits, next_to_a_power, binary_fraction};
    return kinds[turn % 3];
}

Test(base, reals_of_usual_size_print_exactly_as_printf_does) {
    uint64_t state = 4;
    for (int i = 0; i < 300000; i++) {
        double value = usual_real(&state, i);
        printed ours = by_kt(value), theirs = by_printf(value);
        cr_assert(!strcmp(ours.text, theirs.text), "%s for %s", ours.text, theirs.text);
    }
}

Test(base, every_power_of_two_prints_with_the_right_exponent) {
    for (int exponent = -1074; exponent < 1024; exponent++) {
        printed ours = by_kt(ldexp(1, exponent));
        long double ratio = strtold(ours.text, NULL) / ldexpl(1, exponent);
        cr_assert(fabsl(ratio - 1) <= PRINTING_ERROR, "%s", ours.text);
    }
}

static void check_integer(int64_t value) {
    char ours[KT_NUMBER_SIZE], theirs[KT_NUMBER_SIZE];
    char *end = kt_format_integer(ours, value);
    *end = '\0';
    snprintf(theirs, sizeof theirs, "%lld", (long long)value);
    cr_assert(!strcmp(ours, theirs), "%s for %s", ours, theirs);
}

Test(base, integers_print_as_printf_does) {
    /* The extremes, and where one word of eight digits no longer does, or two. */
    const int64_t limits[] = {0, INT64_MIN, INT64_MAX, 99999999, 100000000, 10000000000000000};
    for (size_t i = 0; i < KT_COUNT_OF(limits); i++)
        check_integer(limits[i]);
    uint64_t state = 5;
    for (size_t i = 0; i < 100000; i++) {
        int64_t magnitude = (int64_t)(kt_random(&state) >> (1 + i % 63)); /* of every length */
        check_integer(i % 2 ? magnitude : -magnitude);
    }
}

enum {
    RELAY_SLOTS = 3, /* fewer than the threads, so that some must wait */
    RELAY_THREADS = 5,
    RELAY_ITEMS = 3000
};

/* A pipeline whose items are their own numbers. */
typedef struct {
    kt_context *ctx;
    size_t slots[RELAY_SLOTS];
    size_t taken, stop_at;
    bool out_of_order;
} relay;

static void make_item(void *user, size_t item) {
    relay *r = user;
    if (item % 97 == 0) /* now and then one is late, so that the others fill every slot */
        usleep(200);
    r->slots[item % RELAY_SLOTS] = item;
}

static void take_item(void *user, size_t item) {
    relay *r = user;
    if (item != r->taken || r->slots[item % RELAY_SLOTS] != item)
        r->out_of_order = true;
    r->taken++;
    if (item == r->stop_at)
        kt_context_stop(r->ctx);
}

Test(base, a_pipeline_keeps_the_order_and_ends_on_request) {
    for (size_t stop_at = 0; stop_at <= RELAY_ITEMS; stop_at += 500) {
        relay r = {.ctx = context_with(RELAY_THREADS), .stop_at = stop_at};
        kt_pipeline pipeline = {.user = &r,
                                .items = RELAY_ITEMS,
                                .slots = RELAY_SLOTS,
                                .make = make_item,
                                .take = take_item};
        bool finished = kt_pipeline_run(r.ctx, &pipeline);
        cr_assert_eq(finished, stop_at == RELAY_ITEMS);
        cr_assert_not(r.out_of_order);
        cr_assert_eq(r.taken, kt_min(stop_at + 1, RELAY_ITEMS));
        kt_context_free(r.ctx);
    }
}

Test(base, threads_that_race_for_a_name_get_the_same_id) {
    enum {
        NAMES = 150000, /* enough that every shard grows several times */
        THREADS = 4
    };
    kt_context *ctx = context_with(THREADS);
    kt_name_table *table = kt_name_table_create(ctx);
    uint32_t *ids = calloc((size_t)THREADS * NAMES, sizeof *ids);
    kt_span *names = calloc(NAMES, sizeof *names);
    /* Each thread interns all the names, in the same order. They are numbers of many widths. */
#pragma omp parallel for num_threads(THREADS) schedule(static, NAMES)
    for (int i = 0; i < THREADS * NAMES; i++) {
        int number = i % NAMES, width = number % 40;
        char text[64];
        snprintf(text, sizeof text, "%0*d", width, number);
        ids[i] = kt_name_intern(table, kt_span_of(text));
    }
    cr_assert_eq(kt_name_table_seal(table), NAMES);
    kt_name_table_list(table, names);
    int wrong = 0;
    for (int i = 0; i < THREADS * NAMES; i++) {
        kt_span name = names[kt_name_table_index(table, ids[i])];
        int64_t number;
        if (!kt_parse_integer(name.text, name.length, &number) || number != i % NAMES)
            wrong++;
    }
    cr_assert_eq(wrong, 0);
    free(ids);
    free(names);
    kt_name_table_free(table);
    kt_context_free(ctx);
}

static int by_key_then_value(const void *left, const void *right) {
    const kt_keyed *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    if (a->value != b->value)
        return a->value < b->value ? -1 : 1;
    return 0;
}

/* There are only three values, so with few keys most records are copies of others. */
static void check_sort_and_select(kt_context *ctx, uint64_t *state, size_t count, uint64_t keys) {
    size_t bytes = count * sizeof(kt_keyed);
    kt_keyed *expected = malloc(bytes), *sorted = malloc(bytes), *selected = malloc(bytes);
    for (size_t i = 0; i < count; i++) {
        expected[i].key = kt_random_below(state, keys);
        expected[i].value = kt_random_below(state, 3);
    }
    memcpy(sorted, expected, bytes);
    memcpy(selected, expected, bytes);
    qsort(expected, count, sizeof *expected, by_key_then_value);

    kt_sort_few(sorted, count);
    cr_assert(!memcmp(sorted, expected, bytes));
    memcpy(sorted, selected, bytes);
    cr_assert(kt_sort_in_place(ctx, sorted, count));
    cr_assert(!memcmp(sorted, expected, bytes));
    memcpy(sorted, selected, bytes);
    cr_assert(kt_sort(ctx, sorted, count));
    cr_assert(!memcmp(sorted, expected, bytes));

    size_t rank = count / 3;
    kt_select_rank(selected, count, rank);
    qsort(selected, rank, sizeof *selected, by_key_then_value);
    cr_assert(!memcmp(selected, expected, rank * sizeof *selected));
    free(expected);
    free(sorted);
    free(selected);
}

Test(base, sorting_and_selecting_agree_with_qsort) {
    kt_context *ctx = context_with(3);
    uint64_t state = 3;
    for (size_t count = 1; count < 200000; count = 3 * count + 1)
        for (uint64_t keys = 1; keys < UINT64_C(1) << 56; keys *= 10000)
            check_sort_and_select(ctx, &state, count, keys);
    kt_context_free(ctx);
}

static void check_group(const kt_groups *made, const uint32_t *group_of, size_t group) {
    for (size_t i = made->starts[group]; i < made->starts[group + 1]; i++) {
        cr_assert_eq(group_of[made->members[i]], group);
        if (i > made->starts[group])
            cr_assert_lt(made->members[i - 1], made->members[i]);
    }
}

/* Few groups are counted and many are sorted, so this tries both ways. */
Test(base, groups_list_their_members_in_order) {
    enum {
        ITEMS = 20000
    };
    static uint32_t group_of[ITEMS];
    kt_context *ctx = context_with(3);
    uint64_t state = 4;
    for (size_t groups = 1; groups < 100000; groups *= 30) {
        for (size_t i = 0; i < ITEMS; i++)
            group_of[i] = (uint32_t)kt_random_below(&state, groups);
        kt_groups made;
        cr_assert(kt_groups_create(ctx, group_of, ITEMS, groups, &made));
        cr_assert_eq(made.starts[0], 0);
        cr_assert_eq(made.starts[groups], ITEMS);
        for (size_t group = 0; group < groups; group++)
            check_group(&made, group_of, group);
        kt_groups_free(&made);
    }
    kt_context_free(ctx);
}
