#include "request.h"

#include "convert.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const ktb_value *arguments;
    size_t count;
    unsigned sets;
    ktb_request *request;
    char *error;
} parser;

__attribute__((format(printf, 2, 3))) static bool refuse(const parser *p, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(p->error, KTB_MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    return false;
}

static void set_defaults(ktb_request *r) {
    *r = (ktb_request){0};
    kt_context_options_init(&r->context, sizeof r->context);
    kt_graph_arrays_init(&r->arrays, sizeof r->arrays);
    kt_table_head_init(&r->table, sizeof r->table);
    kt_read_options_init(&r->read, sizeof r->read);
    kt_cluster_options_init(&r->cluster, sizeof r->cluster);
    kt_run_options_init(&r->run, sizeof r->run);
    kt_save_options_init(&r->save, sizeof r->save);
    kt_report_options_init(&r->report, sizeof r->report);
    kt_corr_options_init(&r->corr, sizeof r->corr);
    kt_screen_options_init(&r->screen, sizeof r->screen);
    kt_compare_options_init(&r->compare, sizeof r->compare);
    r->arrays.index_type = KT_INT32;
    r->run.read = &r->read;
    r->run.cluster = &r->cluster;
    r->compare.run = &r->run;
}

static const ktb_option *option_of(const parser *p, size_t argument) {
    return ktb_find_option(p->arguments[argument].name, p->sets);
}

/* A flag that is false asks for nothing. */
static bool is_asked_for(const parser *p, const char *name) {
    for (size_t i = 0; i < p->count; i++)
        if (!strcmp(p->arguments[i].name, name))
            return option_of(p, i)->type != KTB_BOOL || p->arguments[i].flag;
    return false;
}

/* The preset goes first, so that all other options override it. */
static bool convert_all(const parser *p, bool presets) {
    for (size_t i = 0; i < p->count; i++) {
        const ktb_option *option = option_of(p, i);
        if ((option->type == KTB_PRESET) != presets ||
            ktb_convert(option, &p->arguments[i], p->request))
            continue;
        char expected[KTB_MESSAGE_SIZE / 2];
        ktb_describe_values(option, expected, sizeof expected);
        return refuse(p, "%s must be %s", option->name, expected);
    }
    return true;
}

static bool check_one(const parser *p, size_t argument) {
    const ktb_option *option = option_of(p, argument);
    if (option->needs && is_asked_for(p, option->name) && !is_asked_for(p, option->needs))
        return refuse(p, "%s has no effect without %s", option->name, option->needs);
    bool is_of_clusters = option->set == KTB_CLUSTERING && strcmp(option->name, "seed") != 0;
    if (is_of_clusters && p->request->run.no_cluster)
        return refuse(p, "%s has no effect with no_cluster", option->name);
    for (size_t i = 0; i < argument; i++)
        if (option->type != KTB_PRESET && option_of(p, i)->type != KTB_PRESET &&
            option_of(p, i)->at == option->at)
            return refuse(p, "give only one of %s and %s", option_of(p, i)->name, option->name);
    return true;
}

/* The library cannot know the lengths of the arrays that it is given. */
static bool have_their_lengths(const ktb_request *r) {
    const kt_graph_arrays *arrays = &r->arrays;
    if ((arrays->rows && r->row_entries != arrays->entries) ||
        (arrays->weights && r->weight_count != arrays->entries))
        return false;
    if ((arrays->names && r->name_count != arrays->nodes) ||
        (arrays->sides && r->side_count != arrays->nodes))
        return false;
    size_t members = 0;
    for (size_t set = 0; set < r->set_size_count; set++)
        members += (size_t)r->set_sizes[set];
    return r->set_size_count == r->screen.set_count && members == r->set_member_count;
}

static bool check_all(const parser *p) {
    for (size_t i = 0; i < p->count; i++)
        if (!check_one(p, i))
            return false;
    if (is_asked_for(p, "asinh") && p->request->cluster.log != KT_AUTO)
        return refuse(p, "give only one of asinh and log");
    return have_their_lengths(p->request) || refuse(p, "the arrays differ in length");
}

ktb_verdict ktb_parse(const ktb_value *arguments, size_t count, unsigned sets, ktb_request *request,
                      char *error) {
    parser p = {.arguments = arguments, .count = count, .sets = sets | KTB_ANY, .request = request};
    p.error = error;
    set_defaults(request);
    for (size_t i = 0; i < count; i++) {
        if (option_of(&p, i))
            continue;
        refuse(&p, "there is no option '%s'", arguments[i].name);
        return KTB_UNKNOWN_NAME;
    }
    bool ok = convert_all(&p, true) && convert_all(&p, false) && check_all(&p);
    return ok ? KTB_UNDERSTOOD : KTB_WRONG_VALUE;
}
