#include "report/draw/layout.h"

#include "igraph/copy.h"
#include "igraph/session.h"

#include <math.h>

/* Kamada-Kawai untangles small graphs best, but takes quadratic memory. More steps of either
 * method trade time for a tidier picture. */
enum {
    FRUCHTERMAN_REINGOLD_STEPS = 500,
    KAMADA_KAWAI_STEPS_A_NODE = 200,
    KAMADA_KAWAI_MOST_NODES = 300
};

typedef struct {
    kt_igraph copy;
    igraph_matrix_t coordinates; /* a row of x and y for each node */
} layout;

const char *kt_why_no_layouts(void) {
    return NULL;
}

/* Here and below, the NULLs leave out the weights and the four bounds on x and y. */
static igraph_error_t place_by_fruchterman_reingold(layout *l, igraph_integer_t nodes) {
    bool from_coordinates = false;
    double start_temperature = sqrt((double)nodes);
    return igraph_layout_fruchterman_reingold(&l->copy.graph, &l->coordinates, from_coordinates,
                                              FRUCHTERMAN_REINGOLD_STEPS, start_temperature,
                                              IGRAPH_LAYOUT_AUTOGRID, NULL, NULL, NULL, NULL, NULL);
}

static igraph_error_t refine_by_kamada_kawai(layout *l, igraph_integer_t nodes) {
    bool from_coordinates = true;
    double tolerance = 0; /* so that it takes all its steps */
    double spring_constant = (double)nodes;
    return igraph_layout_kamada_kawai(&l->copy.graph, &l->coordinates, from_coordinates,
                                      KAMADA_KAWAI_STEPS_A_NODE * nodes, tolerance, spring_constant,
                                      NULL, NULL, NULL, NULL, NULL);
}

static bool lay_out(kt_context *ctx, layout *l, kt_position *positions) {
    igraph_integer_t nodes = igraph_vcount(&l->copy.graph);
    KT_TRY(kt_igraph_check(ctx, igraph_matrix_init(&l->coordinates, 0, 0), "igraph"));
    KT_TRY(kt_igraph_check(ctx, place_by_fruchterman_reingold(l, nodes), "igraph's layout"));
    if (nodes <= KAMADA_KAWAI_MOST_NODES)
        KT_TRY(kt_igraph_check(ctx, refine_by_kamada_kawai(l, nodes), "igraph's layout"));
    for (igraph_integer_t node = 0; node < nodes; node++)
        positions[node] = (kt_position){.x = MATRIX(l->coordinates, node, 0),
                                        .y = MATRIX(l->coordinates, node, 1)};
    return true;
}

bool kt_layout_component(kt_context *ctx, size_t nodes, const kt_edge *edges, size_t edge_count,
                         uint64_t seed, kt_position *positions) {
    layout l = {0};
    bool ok = kt_igraph_open_edges(ctx, nodes, edges, edge_count, seed, &l.copy);
    if (ok)
        ok = lay_out(ctx, &l, positions);
    igraph_matrix_destroy(&l.coordinates);
    kt_igraph_close(&l.copy);
    return ok;
}
