#include "report/sections/run.h"

#include "base/memory.h"
#include "report/draw/network.h"
#include "report/sections/eigenvalues.h"

enum {
    MOST_NAMES = 20 /* a few lines of them; run.json has all */
};

static const char *const STOP_SENTENCES[] = {
    [KT_STOP_CONVERGED] = "It stopped because λ had settled",
    [KT_STOP_MAX_ITER] = "It stopped at the limit of steps, before λ had settled",
    [KT_STOP_VANISHED] = "It stopped because no walk is longer"};

static void print_text(kt_text *html, const char *text) {
    kt_escape_string(html, text, KT_LONGEST_TEXT);
}

static void print_input(kt_text *html, const kt_record *record) {
    kt_text_string(html, "<dt>Input<dd>");
    print_text(html, record->input);
    kt_text_string(html, ": ");
    print_text(html, record->reading);
    kt_text_string(html, "\n");
}

static void print_names(kt_text *html, const char *const *names, size_t count) {
    for (size_t i = 0; i < kt_min(count, MOST_NAMES); i++) {
        if (i > 0)
            kt_text_string(html, ", ");
        kt_escape_string(html, names[i], KT_LONGEST_NAME);
    }
    if (count > MOST_NAMES)
        kt_text_string(html, " and more");
}

static void print_knockout(kt_text *html, const kt_record_options *options) {
    kt_text_string(html, "<dt>Knockout<dd>without the edges of ");
    print_names(html, options->knockout, options->knockout_count);
    kt_text_string(html, "\n");
}

static void print_perturbation(kt_text *html, const kt_record_options *options) {
    kt_text_string(html, ", except ");
    print_names(html, options->perturb, options->perturb_count);
    kt_print(html, ", times %g", options->factor);
}

static void print_start(kt_text *html, const kt_record_options *options) {
    kt_text_string(html, "<dt>Start<dd>");
    if (options->init) {
        kt_text_string(html, "weights from ");
        print_text(html, options->init);
    } else {
        kt_text_string(html, "all nodes equal");
    }
    if (options->perturb_count)
        print_perturbation(html, options);
}

static void print_iteration(kt_text *html, const kt_record *record, const kt_part *part) {
    kt_text_string(html, "<dt>Iteration");
    if (record->part_count > 1)
        kt_print(html, " %td", part - record->parts + 1);
    kt_print(html, "<dd>%zu step%s of the ", part->iterations, kt_plural(part->iterations));
    print_text(html, part->operator_name);
    kt_print(html, " operator, direction %s; λ = %.10g.", KT_DIRECTION_NAMES[part->direction],
             part->eigenvalue);
    bool ran_as_asked = part->stop == KT_STOP_MAX_ITER && record->options.tolerance == 0;
    if (!ran_as_asked)
        kt_print(html, " %s (residual %.2g).", STOP_SENTENCES[part->stop], part->residual);
}

static const char *transform_word(const kt_cluster_options *options) {
    if (options->asinh > 0)
        return "asinh ";
    return options->log == KT_YES ? "log " : "";
}

static void print_clustering(kt_text *html, const kt_view *view) {
    const kt_record *record = view->record;
    const kt_cluster_options *options = &record->options.cluster;
    kt_text_string(html, "<dt>Clusters<dd>");
    if (!view->clustered) {
        kt_text_string(html, "none yet; kt-cluster makes them\n");
        return;
    }
    kt_print(html, "%zu, by %s %s linkage on the %s distance of ", view->cut.count,
             record->exact ? "exact" : "sampled", KT_LINKAGE_NAMES[options->linkage],
             KT_METRIC_NAMES[options->metric]);
    kt_text_string(html, kt_count(record->distinct).text);
    kt_print(html, " distinct %strajectories%s\n", transform_word(options),
             record->refined ? ", and then k-means" : "");
}

static void print_job(kt_text *html, const kt_record *record) {
    kt_print(html, "<dt>Job<dd>%.3g s on %zu threads, peak memory %s, kt ", record->seconds.total,
             record->threads, kt_describe_size((double)record->peak_memory).text);
    print_text(html, record->version);
}

static void print_facts(kt_text *html, const kt_view *view) {
    const kt_record *record = view->record;
    kt_text_string(html, "<dl>");
    print_input(html, record);
    if (record->options.knockout_count)
        print_knockout(html, &record->options);
    print_start(html, &record->options);
    for (size_t part = 0; part < record->part_count; part++)
        print_iteration(html, record, &record->parts[part]);
    print_clustering(html, view);
    print_job(html, record);
    kt_text_string(html, "</dl>\n");
}

bool kt_show_run(kt_page *page, const kt_view *view) {
    kt_begin_section(page, "run", "The run");
    kt_begin_row(page);
    kt_text_string(&page->html, "<div>");
    print_facts(&page->html, view);
    kt_print_messages(page, &view->record->notes, KT_NOTE);
    const char *cause = kt_why_not_drawable(view->record->nodes, view->record->entries);
    if (cause && !view->network.positions)
        kt_print(&page->html, "<p class=\"caption\">The network is not drawn, as %s.</p>", cause);
    kt_text_string(&page->html, "</div>");
    KT_TRY(kt_show_eigenvalues(page, view));
    kt_end_row(page);
    kt_end_section(page);
    return true;
}
