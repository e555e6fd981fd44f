/* Clustering the trajectories of a result. Linking makes the tree, a dendrogram of all nodes, and
 * cutting it gives the clusters. docs/clustering.md has the methods. */
#ifndef KT_CLUSTER_H
#define KT_CLUSTER_H

#include <kt/graph.h>
#include <kt/result.h>

/* The distance of two clusters. */
typedef enum {
    KT_LINKAGE_UNSET,
    KT_COMPLETE, /* of their farthest pair */
    KT_AVERAGE,  /* the mean over their pairs; under KT_EUCLIDEAN, the root mean square */
    KT_SINGLE,   /* of their nearest pair */
    KT_WARD      /* the growth in the sum of squares, were they merged */
} kt_linkage;

/* The distance of two trajectories. */
typedef enum {
    KT_METRIC_UNSET,
    KT_CORRELATION, /* 1 − Pearson's r */
    KT_COSINE,      /* 1 − the cosine of their angle */
    KT_EUCLIDEAN
} kt_metric;

enum {
    KT_DEFAULT_CLUSTERS = 10,
    KT_CLUSTERS_AUTO = -1, /* the count from 2 to 30 with the best mean silhouette */
    KT_SAMPLE_ALL = -1     /* link every node, exactly */
};

/* Every field is unset by default, and then stays as the result has it. In a new result that means
 * complete linkage on 1 − r of the plain trajectories of all nodes, cut into KT_DEFAULT_CLUSTERS.
 */
typedef struct {
    size_t size;
    /* 1 or more, or KT_CLUSTERS_AUTO; 0 is unset. Identical trajectories are never split, so there
     * may be fewer, with a note. */
    int64_t clusters;
    /* Instead of `clusters`: make the merges up to this height, from 0. Negative is unset. */
    double height;
    kt_linkage linkage;
    kt_metric metric;
    kt_choice log; /* compare the logarithms of the trajectories; KT_AUTO is unset */
    /* Link only this many nodes, 2 or more, and give each other node to the nearest of them, which
     * is not exact; or KT_SAMPLE_ALL. 0 is unset. */
    int64_t sample;
    /* After the cut, improve the clusters by k-means. They are then no longer a cut of the tree.
     * KT_AUTO is unset, which in a new result means no. */
    kt_choice refine;
    /* Above 0: compare asinh(x / (this × m)), where m is the mean size of the values of x's step.
     * That is like a logarithm, but takes 0 and negative values. 0 is unset. Setting `log`, either
     * way, overrides it. */
    double asinh;
    /* Of `sample` and the starts of `refine`, and in a run also of its random copies of the graph,
     * even with `no_cluster`. From 0, which a new result has; negative is unset. */
    int64_t seed;
} kt_cluster_options;

KT_API void kt_cluster_options_init(kt_cluster_options *options, size_t size);

/* Cuts the tree of the result in a folder again, after linking again if it has none or the options
 * call for another. The folder is updated in place, and stays as it was after a failure.
 * KT_ERROR_INPUT if it is no whole result, or if `log` meets a negative value. KT_ERROR_OUTPUT if
 * it cannot be written, or another job is at work on it or has been left unfinished. */
KT_API kt_status kt_cluster(kt_context *context, const char *result_path,
                            const kt_cluster_options *options);

/* The same into the folder `new_path`, which gets a whole result, while the first stays as it is.
 * KT_ERROR_OUTPUT as for kt_result_save, and if the two are one folder. */
KT_API kt_status kt_cluster_into(kt_context *context, const char *result_path, const char *new_path,
                                 const kt_cluster_options *options, const kt_save_options *saving);

/* The same without writing a file, on a result from a folder or from memory, which stays as it is.
 * The new clusters and tree are those of `clustered`, a result in memory that the caller closes. It
 * shares the trajectories with `result`, and does not copy them; either may be closed first. If
 * they lie in a folder, `clustered` can read them only until that is moved or changed, even by
 * kt_cluster. KT_ERROR_INPUT as for kt_cluster. */
KT_API kt_status kt_cluster_in_memory(kt_context *context, kt_result *result,
                                      const kt_cluster_options *options, kt_result **clustered);

#endif
