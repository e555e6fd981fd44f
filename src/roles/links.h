/* How many edges run between each two clusters, and how many would if the edges kept their ends but
 * were paired at random: the configuration model, which modularity also compares with. */
#ifndef KT_ROLES_LINKS_H
#define KT_ROLES_LINKS_H

#include "graph/wiring.h"

enum {
    KT_MOST_LINKED = 49 /* groups that are counted apart */
};

/* Group g is cluster g + 1, but the last group also has all the later clusters. An undirected edge
 * counts in both directions, so that one within a group counts twice. */
typedef struct {
    size_t groups;
    bool directed;
    uint64_t ends[KT_MOST_LINKED][KT_MOST_LINKED]; /* [from][to] */
    uint64_t sent[KT_MOST_LINKED], received[KT_MOST_LINKED], total;
} kt_links;

/* `labels` is by node, from 1 to `clusters`. */
void kt_count_links(const kt_wiring *wiring, const uint32_t *labels, size_t clusters,
                    kt_links *links);
/* The same counts in no more than that many groups. */
void kt_merge_links(const kt_links *links, size_t most_groups, kt_links *merged);

typedef struct {
    size_t edges;
    double expected;
} kt_link;

kt_link kt_link_between(const kt_links *links, size_t from, size_t to);

#endif
