#include "convert.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* From here on a double skips whole numbers, so it may not be the one that was meant. */
static const double FIRST_INEXACT = 0x1p53;

/* NaN unless it is one number. */
static double number_of(const ktb_value *value) {
    if (value->count == 1 && value->kind == KTB_REALS)
        return *(const double *)value->data;
    if (value->count == 1 && value->kind == KTB_INT32S)
        return *(const int32_t *)value->data;
    return NAN;
}

/* Empty unless it is one text. */
static const char *text_of(const ktb_value *value) {
    return value->count == 1 && value->kind == KTB_TEXTS ? *(const char *const *)value->data : "";
}

static bool is_whole(double number, double least) {
    return number >= least && number < FIRST_INEXACT && number == floor(number);
}

static bool is_word(const char *word, const char *text, size_t length) {
    return strlen(word) == length && !strncmp(word, text, length);
}

/* Its place among `words`, or −1. */
static int place_of(const char *word, const char *words) {
    for (int place = 0; words; place++) {
        if (is_word(word, words, strcspn(words, "|")))
            return place;
        words = strchr(words, '|');
        words = words ? words + 1 : NULL;
    }
    return -1;
}

static bool set_whole(const ktb_option *option, const ktb_value *value, int64_t *target) {
    if (place_of(text_of(value), option->words) == 0) {
        *target = option->meaning;
        return true;
    }
    if (!is_whole(number_of(value), option->type == KTB_COUNT ? 1 : 0))
        return false;
    *target = (int64_t)number_of(value);
    return true;
}

/* Units are powers of 1024, as for the commands. */
static double bytes_of(const ktb_value *value) {
    static const char units[] = "KMGT";
    if (value->kind != KTB_TEXTS)
        return floor(number_of(value));
    char *rest;
    double number = strtod(text_of(value), &rest);
    const char *unit = *rest ? strchr(units, toupper((unsigned char)*rest)) : NULL;
    if (!unit || place_of(rest + 1, "|B|iB") < 0)
        return NAN;
    return floor(number * pow(1024, (double)(unit - units + 1)));
}

static bool add_operators(const char *names, unsigned *operators) {
    for (;;) {
        size_t length = strcspn(names, "+"), index = 0;
        while (kt_operator_name(index) && !is_word(kt_operator_name(index), names, length))
            index++;
        if (!kt_operator_name(index))
            return false;
        *operators |= 1U << index;
        if (!names[length])
            return true;
        names += length + 1;
    }
}

static bool set_operators(const ktb_value *value, unsigned *operators) {
    *operators = 0;
    for (size_t i = 0; value->kind == KTB_TEXTS && i < value->count; i++)
        if (!add_operators(((const char *const *)value->data)[i], operators))
            return false;
    return *operators != 0;
}

static bool set_real(ktb_type type, double number, double *target) {
    *target = number;
    if (type == KTB_POSITIVE && number <= 0)
        return false;
    return isfinite(number) && (type != KTB_LENGTH || number >= 0);
}

bool ktb_convert(const ktb_option *option, const ktb_value *value, ktb_request *request) {
    void *target = (char *)request + option->at;
    switch (option->type) {
    case KTB_BOOL:
        *(bool *)target = value->flag;
        return value->kind == KTB_FLAG;
    case KTB_CHOICE:
    case KTB_DENIAL:
        *(kt_choice *)target = value->flag == (option->type == KTB_CHOICE) ? KT_YES : KT_NO;
        return value->kind == KTB_FLAG;
    case KTB_REAL:
    case KTB_POSITIVE:
    case KTB_LENGTH:
        return set_real(option->type, number_of(value), target);
    case KTB_NATURAL:
    case KTB_COUNT:
        return set_whole(option, value, target);
    case KTB_THREADS:
        *(int *)target = is_whole(number_of(value), 1) ? (int)fmin(number_of(value), INT_MAX) : 0;
        return *(int *)target > 0;
    case KTB_SIZE:
        *(uint64_t *)target = is_whole(bytes_of(value), 1) ? (uint64_t)bytes_of(value) : 0;
        return *(uint64_t *)target > 0;
    case KTB_TEXT:
        *(const char **)target = text_of(value);
        return *text_of(value);
    case KTB_WORD:
        *(int *)target = option->meaning + place_of(text_of(value), option->words);
        return *(int *)target >= option->meaning;
    case KTB_OPERATORS:
        return set_operators(value, target);
    case KTB_PRESET:
        return kt_preset(text_of(value), &request->run, &request->cluster);
    case KTB_ARRAY:
        *(size_t *)(void *)((char *)request + option->count_at) = value->count;
        break;
    case KTB_HANDLE: /* it is empty if it has come from another process */
        if (!value->data)
            return false;
    }
    *(const void **)target = value->data;
    return value->kind == option->kind;
}

static void list_names(const char *(*name_at)(size_t), char *text, size_t size) {
    size_t length = (size_t)snprintf(text, size, "one of");
    for (size_t i = 0; name_at(i) && length < size; i++)
        length += (size_t)snprintf(text + length, size - length, "%s %s", i ? "," : "", name_at(i));
}

static void list_words(const char *words, char *text, size_t size) {
    size_t length = (size_t)snprintf(text, size, "one of");
    for (const char *before = ""; *words && length < size; before = ",") {
        size_t word = strcspn(words, "|");
        length +=
            (size_t)snprintf(text + length, size - length, "%s %.*s", before, (int)word, words);
        words += words[word] ? word + 1 : word;
    }
}

void ktb_describe_values(const ktb_option *option, char *text, size_t size) {
    static const char *const phrases[] = {[KTB_BOOL] = "true or false",
                                          [KTB_CHOICE] = "true or false",
                                          [KTB_DENIAL] = "true or false",
                                          [KTB_REAL] = "a finite number",
                                          [KTB_POSITIVE] = "a number above 0",
                                          [KTB_LENGTH] = "a number from 0",
                                          [KTB_NATURAL] = "a whole number from 0, below 2^53",
                                          [KTB_COUNT] = "a whole number from 1",
                                          [KTB_THREADS] = "a whole number from 1",
                                          [KTB_SIZE] =
                                              "a number of bytes, or a size such as \"16G\"",
                                          [KTB_TEXT] = "one text, and not an empty one",
                                          [KTB_ARRAY] = "a list of nodes",
                                          [KTB_HANDLE] = "a handle of this process"};
    if (option->type == KTB_WORD)
        list_words(option->words, text, size);
    else if (option->type == KTB_OPERATORS || option->type == KTB_PRESET)
        list_names(option->type == KTB_PRESET ? kt_preset_name : kt_operator_name, text, size);
    else if (option->words)
        snprintf(text, size, "%s, or \"%s\"", phrases[option->type], option->words);
    else
        snprintf(text, size, "%s", phrases[option->type]);
}
