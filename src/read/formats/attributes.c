#include "read/formats/attributes.h"

#include "base/messages.h"
#include "read/guess/column_names.h"

#include <stdio.h>

static void copy_name(char copy[KT_ATTRIBUTE_SIZE], kt_span name) {
    snprintf(copy, KT_ATTRIBUTE_SIZE, "%.*s", (int)name.length, name.text);
}

static int preference_of(const kt_reader *reader, kt_span name, bool is_numeric) {
    const char *wanted = reader->options->weight;
    if (kt_reader_ignores_weights(reader))
        return 0;
    if (wanted)
        return kt_span_equal(name, kt_span_of(wanted)) ? KT_NAMED_WEIGHT : 0;
    int preference = kt_weight_preference(name);
    /* Some programs declare every attribute as text, so the usual names need not be numeric. */
    return is_numeric || preference > 1 ? preference : 0;
}

static void note_if_passed_over(kt_attributes *attributes, kt_span name) {
    kt_topic topic = kt_understand_name(name).topic;
    bool is_sign = topic == KT_TOPIC_SIGN;
    bool is_first = !attributes->passed_over[0] && topic >= KT_TOPIC_MEASURE;
    if (is_first || (is_sign && !attributes->passed_over_a_sign)) {
        copy_name(attributes->passed_over, name);
        attributes->passed_over_a_sign = is_sign;
    }
}

bool kt_offer_attribute(kt_attributes *attributes, kt_span name, bool is_numeric) {
    if (!name.length || name.length >= KT_ATTRIBUTE_SIZE)
        return false;
    if (kt_is_chosen(attributes, name))
        return true;
    kt_list_word(attributes->names, name);
    int preference = preference_of(attributes->reader, name, is_numeric);
    if (preference > attributes->preference) {
        attributes->preference = preference;
        copy_name(attributes->chosen, name);
        return true;
    }
    if (is_numeric)
        note_if_passed_over(attributes, name);
    return false;
}

bool kt_conclude_attributes(const kt_attributes *attributes, bool was_met) {
    kt_reader *reader = attributes->reader;
    const char *wanted = reader->options->weight;
    const char *names = attributes->names[0] ? attributes->names : " none";
    if (kt_reader_ignores_weights(reader))
        return true;
    if (wanted && !was_met)
        return kt_fail_at(reader, 0, "`--weight`: no edge has an attribute '%s'; there are:%s",
                          wanted, names);
    if (reader->weight_map && !was_met)
        return kt_fail_at(reader, 0,
                          "say with `--weight` which attribute `--weight-map` is for; there are:%s",
                          names);
    if (was_met)
        kt_reader_describe(reader, ", weights in '%s'", attributes->chosen);
    if (!wanted && attributes->passed_over[0] && (!was_met || attributes->passed_over_a_sign))
        kt_warn(reader->ctx,
                "the attribute '%s' looks like a %s, but is not used; pass `--weight %s`, or "
                "`--weight %s` to go on without this warning",
                attributes->passed_over, attributes->passed_over_a_sign ? "sign" : "weight",
                attributes->passed_over, was_met ? attributes->chosen : "none");
    return true;
}
