/* Gathers the edges of a format that is parsed on one thread, and in which each edge may have its
 * own direction, and a weight or none. As in Pajek, an "arc" is a directed edge. */
#ifndef KT_READ_FORMATS_COLLECTOR_H
#define KT_READ_FORMATS_COLLECTOR_H

#include "read/text/reader.h"

/* Begin with only `reader` set. */
typedef struct {
    kt_reader *reader;
    size_t arcs, undirected; /* how many there were */
    size_t weights;          /* how many of those had one; the others weigh 1 */
    size_t room;             /* in the last block */
} kt_collector;

/* Keeps a node that may have no edges, and its place in the order. */
bool kt_collect_node(kt_collector *collector, uint32_t node);
/* `weight` may be NULL. */
bool kt_collect_edge(kt_collector *collector, kt_edge edge, const double *weight, bool is_arc);

/* Drops the weights if no edge had one. */
void kt_settle_weights(const kt_collector *collector);
/* Directs the graph as its edges are. A mixture needs an option, and under `--directed` each of its
 * undirected edges is two arcs. */
bool kt_settle_direction(const kt_collector *collector);
/* For a format that gives edges no weight by default. `attribute` is the weight's name. */
void kt_warn_of_missing_weights(const kt_collector *collector, const char *attribute);

#endif
