/* What the page shows of a result, gathered once for all its sections.
 *
 * Of the trajectories it holds only a sample of the nodes at some of the columns, which is small
 * whatever the graph's size. A role is one of the largest clusters, with what the page says of it.
 */
#ifndef KT_REPORT_VIEW_VIEW_H
#define KT_REPORT_VIEW_VIEW_H

#include <kt/report.h>

#include "cluster/cut.h"
#include "perturb/differences.h"
#include "points/points.h"
#include "points/standard_rows.h"
#include "report/draw/packing.h"
#include "report/view/steps.h"
#include "roles/partners.h"
#include "roles/profile.h"
#include "store/result_graph.h"

/* These trade detail for the size of the page. docs/reports.md spells them out. */
enum {
    KT_MOST_ROLES = KT_MOST_LINKED - 1,
    KT_ROLE_SAMPLE = 1000,      /* the most nodes that are sampled of a role */
    KT_MOST_LINE_POINTS = 8000, /* of all trajectories, if each is to be drawn */
    KT_BEST_CONNECTED = 16,     /* the nodes of a role that are named for their degree */
    KT_NETWORK_HEIGHT = 760
};

typedef enum {
    KT_PERCENTILE_10,
    KT_PERCENTILE_25,
    KT_MEDIAN,
    KT_PERCENTILE_75,
    KT_PERCENTILE_90,
    KT_QUANTILES
} kt_quantile;

/* The two forms of a trajectory. */
typedef enum {
    KT_RAW,      /* as the iteration made it */
    KT_STANDARD, /* as the clustering compares it; under correlation, as z-scores */
    KT_FORMS
} kt_trajectory_form;

typedef struct {
    size_t cluster;                     /* its label */
    size_t size;                        /* in nodes */
    size_t first_sampled, sample_count; /* its stretch of the view's `sampled` */
    double quantiles[KT_FORMS][KT_QUANTILES][KT_MOST_SHOWN_COLUMNS]; /* of its sampled nodes */

    /* The rest is of all its nodes, and only if the result has clusters. */
    kt_profile profile;
    uint32_t best_connected[KT_BEST_CONNECTED]; /* by falling degree, as far as it has nodes */
    uint32_t exemplar;
    size_t most_alike; /* the role whose mean is nearest; KT_NO_CLUSTER if there is no other */
} kt_role;

/* The order of the tree, as the rows of the heat map; see view/tree_rows.h. */
typedef struct {
    uint32_t *leaves, *joins; /* see kt_order_leaves */
    float *depths;            /* by node: how far down the heat map it lies, from 0 to 1 */
    struct kt_tree_row *rows;
    size_t row_count;
    size_t slots; /* the equal strips that the rows fill */
} kt_tree_rows;

typedef struct {
    kt_context *ctx;
    kt_result *result;
    const kt_record *record; /* the result's */
    kt_report_options options;
    uint32_t *asked_for; /* the options' `nodes` */
    size_t asked_count;

    /* By node. These belong to the result. The last four are NULL unless it has them. */
    const kt_names *names;
    const double *delta, *final;
    const double *stability, *z, *p, *q;
    uint32_t *out_degrees, *in_degrees; /* the second is NULL unless it differs and is known */

    /* If the result has no clusters, the cut has all nodes in cluster 1, and there are no points,
     * no tree and no surroundings. */
    bool clustered;
    kt_cut cut;
    kt_points points;
    kt_tree_rows tree;
    kt_role *roles; /* largest first */
    size_t role_count;
    double *cluster_stability; /* from cluster 1; NULL unless it was measured */

    /* From the wiring, which an older result lacks; see view/wired.h. */
    kt_surroundings surroundings;
    kt_links *links; /* NULL if there are no surroundings */
    kt_partner receivers[KT_MOST_ROLES], senders[KT_MOST_ROLES]; /* of each role's edges */
    kt_traits traits;
    kt_result_graph given; /* that of the options; zeroed if they name none */
    kt_wiring drawn;       /* of the network in the picture */
    kt_packing network;    /* without positions if there is no such picture */

    kt_differences response;       /* to the options' baseline */
    size_t first_note_of_response; /* among the context's messages */

    kt_standard_rows reader;
    kt_steps steps;
    bool each_drawn;   /* the trajectories are few, and every node is sampled */
    uint32_t *sampled; /* nodes spread evenly through each role, one role after another */
    size_t sample_count;
    double *rows[KT_FORMS]; /* [sample][shown] */
} kt_view;

/* Free the view even on failure. */
bool kt_view_create(kt_context *ctx, kt_result *result, const kt_report_options *options,
                    kt_view *view);
/* Takes a zeroed view too. */
void kt_view_free(kt_view *view);

static inline const uint32_t *kt_members_of(const kt_view *view, size_t cluster) {
    return view->cut.members.members + view->cut.members.starts[cluster];
}

/* Its edges in and out. */
static inline size_t kt_whole_degree(const kt_view *view, size_t node) {
    return (size_t)view->out_degrees[node] + (view->in_degrees ? view->in_degrees[node] : 0);
}

static inline kt_legend kt_legend_of(const kt_view *view) {
    return (kt_legend){.clusters = view->clustered ? view->cut.count : 0,
                       .members = &view->cut.members};
}

/* On the principal axes, in the units of the trajectories as they are compared. Points are padded
 * with zeros, so there is always a second axis to read. */
static inline double kt_map_coordinate(const kt_view *view, size_t node, size_t axis) {
    return kt_point(&view->points, view->points.point_of[node])[axis] / view->points.scale;
}

#endif
