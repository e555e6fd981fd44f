#include "roles/links.h"

static void add_ends(kt_links *links, size_t from, size_t to, uint64_t count) {
    from = kt_min(from, links->groups - 1);
    to = kt_min(to, links->groups - 1);
    links->ends[from][to] += count;
    links->sent[from] += count;
    links->received[to] += count;
    links->total += count;
}

void kt_count_links(const kt_wiring *wiring, const uint32_t *labels, size_t clusters,
                    kt_links *links) {
    *links = (kt_links){.groups = kt_min(clusters, KT_MOST_LINKED), .directed = wiring->directed};
    for (size_t node = 0; node < wiring->nodes; node++)
        for (size_t edge = wiring->starts[node]; edge < wiring->starts[node + 1]; edge++) {
            size_t from = labels[node] - 1, to = labels[wiring->targets[edge]] - 1;
            add_ends(links, from, to, 1);
            if (!wiring->directed)
                add_ends(links, to, from, 1);
        }
}

void kt_merge_links(const kt_links *links, size_t most_groups, kt_links *merged) {
    *merged = (kt_links){.groups = kt_min(links->groups, most_groups), .directed = links->directed};
    for (size_t from = 0; from < links->groups; from++)
        for (size_t to = 0; to < links->groups; to++)
            add_ends(merged, from, to, links->ends[from][to]);
}

kt_link kt_link_between(const kt_links *links, size_t from, size_t to) {
    size_t ends_an_edge = !links->directed && from == to ? 2 : 1;
    double expected =
        (double)links->sent[from] * (double)links->received[to] / (double)links->total;
    return (kt_link){.edges = links->ends[from][to] / ends_an_edge,
                     .expected = expected / (double)ends_an_edge};
}
