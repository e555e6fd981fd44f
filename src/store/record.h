/* A run's record: what was asked for, and what each stage found. run_json.h turns it into run.json
 * and back, and docs/results.md describes that.
 *
 * While a job runs, the record's texts are borrowed from its options, or else kept with
 * kt_record_keep. Those of a finished result all belong to the record. */
#ifndef KT_STORE_RECORD_H
#define KT_STORE_RECORD_H

#include <kt/run.h>

#include "base/messages.h"
#include "store/store.h"

enum {
    KT_MOST_OPERATORS = 8,
    KT_MOST_PARTS = 2 * KT_MOST_OPERATORS, /* each in two directions */
    /* δ and final of each part, the centrality, three of the test against chance, the stability,
     * and room for a few that a later release may add. */
    KT_MOST_EXTRA_COLUMNS = 2 * KT_MOST_PARTS + 8,
    KT_LABEL_SIZE = 48, /* of a part; it leaves room in an array's name for "eigenvalues_" */
    KT_MOST_SILHOUETTES = 64,
    KT_HEADLINES = 10,
    KT_MOST_ADVICE = 8
};

#define KT_DEFAULT_DROP 0.01

/* Hennig's rules of thumb for clusterboot, on a cluster's mean Jaccard overlap. */
#define KT_HOLDS_ABOVE 0.75
#define KT_DISSOLVES_UP_TO 0.5

/* A node stands out from chance if its q-value is at most this. */
#define KT_SIGNIFICANT_Q 0.05

/* Words in run.json and in reports, by the value of their enum. Each list ends in NULL. */
extern const char *const KT_LINKAGE_NAMES[];
extern const char *const KT_METRIC_NAMES[];
extern const char *const KT_DIRECTION_NAMES[];

/* All options that bear on the result, with none left unset. */
typedef struct {
    double tolerance;
    size_t max_iterations;
    kt_direction direction;
    const char *operators; /* their names, with + between */
    const char *init;      /* where the start weights came from, or NULL */
    double unlisted_weight;
    const char *const *perturb;
    size_t perturb_count;
    double factor;
    const char *const *knockout;
    size_t knockout_count;
    bool centrality, no_cluster, pad;
    size_t stability, null_graphs;
    double drop;
    kt_cluster_options cluster;
    kt_read_options read;
} kt_record_options;

/* What a job was first asked to do. A run resumes only the same job. */
typedef struct {
    uint64_t graph; /* its fingerprint */
    uint64_t start; /* a hash of the start weights, or 0 if none were given */
    kt_record_options options;
} kt_job;

typedef enum {
    KT_STOP_CONVERGED,
    KT_STOP_MAX_ITER,
    KT_STOP_VANISHED /* the next vector is all zeros */
} kt_stop_reason;

/* One iteration, of one operator in one direction. Several parts stand side by side in the
 * trajectories. */
typedef struct {
    const char *label; /* tells it from the others, such as "in" or "out_walk" */
    kt_direction direction;
    const char *operator_name;
    size_t first_column, columns;
    size_t iterations; /* one less than the columns */
    double eigenvalue, residual;
    kt_stop_reason stop;
} kt_part;

/* A count or a number that some results lack. */
typedef struct {
    bool known;
    size_t count;
} kt_optional_count;

typedef struct {
    bool known;
    double value;
} kt_optional_real;

static inline kt_optional_real kt_unless_nan(double value) {
    return (kt_optional_real){.known = !__builtin_isnan(value), .value = value};
}

/* The sums of squares are in the units of the metric's standardised trajectories. */
typedef struct {
    double sum_of_squares, cut_sum_of_squares;
    size_t restarts;
} kt_record_refinement;

/* The shape of the stored points; see points/points.h. */
typedef struct {
    size_t count; /* 0 if there is no tree */
    size_t axes;
    double scale;
    kt_optional_count flat_nodes;
} kt_record_points;

typedef struct {
    size_t k;
    double score;
} kt_record_silhouette;

/* The headlines are what a summary shows, kept here so that showing it needs no array. */
typedef struct {
    size_t size;
    double diameter;
    const char *exemplar;
    double mean_delta;
    kt_optional_real mean_in_degree, mean_out_degree, stability;
} kt_cluster_headline;

typedef struct {
    const char *node;
    double delta;
    size_t cluster; /* 0 if there are none */
    kt_optional_real z, p, q;
} kt_node_headline;

typedef struct {
    size_t warnings, notes;
} kt_message_counts;

typedef struct {
    double load, iterate, null, cluster, refine, stability, write, total;
} kt_record_seconds;

typedef struct {
    size_t format;
    const char *version; /* of the kt that made the trajectories */
    kt_job job;
    kt_record_options options; /* those of the job, but for later changes to the clustering */

    /* The graph. */
    const char *input, *reading; /* where it came from, and how it was read */
    const char *input_sha256;    /* of the file; NULL if there was none */
    size_t nodes, entries;
    bool directed, weighted;
    kt_optional_count negative_entries;
    kt_optional_count edges; /* known if the store has the wiring */
    bool has_in_degrees;     /* stored apart from the degrees, as they are for a directed graph */
    kt_names_kind names;

    /* The trajectories. */
    kt_part parts[KT_MOST_PARTS];
    size_t part_count, columns;
    const char *extra_columns[KT_MOST_EXTRA_COLUMNS]; /* of nodes.tsv, and arrays of the store */
    size_t extra_column_count;
    double centrality_eigenvalue;        /* if the options ask for it; NaN if there is none */
    kt_optional_count significant_nodes; /* by the test against chance */
    const char *chance_caveat;           /* why that count says little; or NULL */

    /* The tree. */
    kt_record_points points;
    size_t distinct; /* trajectories; 0 if there is no tree */
    bool exact;      /* false if only a sample was linked */

    /* The cut. */
    size_t clusters; /* 0 if there are none */
    kt_record_silhouette silhouettes[KT_MOST_SILHOUETTES];
    size_t silhouette_count;
    kt_cluster_headline largest_clusters[KT_HEADLINES];
    size_t largest_cluster_count;
    kt_node_headline top_delta[KT_HEADLINES];
    size_t top_delta_count;
    kt_node_headline top_z[KT_HEADLINES];
    size_t top_z_count;
    bool refined; /* by k-means, so that the clusters are not a cut of the tree */
    kt_record_refinement refinement;
    kt_optional_real explained_by_degree;
    kt_optional_real stability;      /* the mean adjusted Rand index */
    kt_optional_count dropped_edges; /* from each copy */
    const char *stability_verdict;   /* which clusters hold, in words */
    const char *advice[KT_MOST_ADVICE];
    size_t advice_count;

    /* How it went. */
    kt_messages warnings, notes;
    kt_message_counts messages_before_linking; /* the later ones go if the tree is made anew */
    kt_message_counts messages_of_cutting;     /* the last ones, which go if it is cut anew */
    size_t threads, ranks, peak_memory;
    kt_record_seconds seconds;

    /* What the texts lie in. */
    struct kt_run_json *stored; /* as it was read, with any fields of later releases; or NULL */
    struct kt_record_block *blocks;
} kt_record;

/* Memory that lasts as long as the record. Both give NULL on failure. */
void *kt_record_alloc(kt_context *ctx, kt_record *record, size_t size);
const char *kt_record_keep(kt_context *ctx, kt_record *record, kt_span text);

/* Adds a name, which must last, to the extra columns; or takes one out. */
void kt_record_add_column(kt_record *record, const char *name);
void kt_record_remove_column(kt_record *record, const char *name);

/* Moves the call's notes and warnings so far into the record. */
bool kt_record_take_messages(kt_context *ctx, kt_record *record);

/* The time since `began`, to the microsecond. */
double kt_seconds_since(double began);
/* Brings the total time and the peak of memory up to date. */
void kt_record_totals(kt_record *record);

void kt_record_free(kt_record *record);

#endif
