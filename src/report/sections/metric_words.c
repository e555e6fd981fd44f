#include "report/sections/metric_words.h"

const char *kt_standard_value_name(const kt_view *view) {
    const kt_cluster_options *options = &view->record->options.cluster;
    if (options->metric == KT_CORRELATION)
        return "z-score";
    if (options->metric == KT_COSINE)
        return "value at unit length";
    if (options->asinh > 0)
        return "value (asinh scale)";
    return options->log == KT_YES ? "log value" : "value";
}

const char *kt_distance_name(const kt_view *view) {
    static const char *const names[] = {
        [KT_CORRELATION] = "1 − r", [KT_COSINE] = "1 − cosine", [KT_EUCLIDEAN] = "distance"};
    return names[view->record->options.cluster.metric];
}

void kt_print_standardising(kt_text *html, const kt_view *view) {
    static const char *const sentences[] = {
        [KT_CORRELATION] =
            " Under correlation each is centred and scaled, so only its shape counts.",
        [KT_COSINE] =
            " Under the cosine each is scaled to unit length, so its size does not count.",
        [KT_EUCLIDEAN] = " Under Euclidean distance both level and shape count."};
    const kt_cluster_options *options = &view->record->options.cluster;
    if (options->asinh > 0)
        kt_text_string(html,
                       " Values are on an asinh scale, which is like a logarithm that takes 0.");
    else if (options->log == KT_YES)
        kt_text_string(html, " Values are logarithms.");
    kt_text_string(html, sentences[options->metric]);
}
