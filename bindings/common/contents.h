/* The operations that read what a result holds. */
#ifndef KTB_CONTENTS_H
#define KTB_CONTENTS_H

#include "operations.h"

/* Its run.json as "info", and its "advice" in the language's spelling. */
kt_status ktb_give_info(const ktb_job *job);
/* Of the request's result, or else of its graph: integers if they all are, and otherwise texts. */
kt_status ktb_give_names(const ktb_job *job);
/* The columns of nodes.tsv and of clusters.tsv. An exemplar is a node, from 0. */
kt_status ktb_give_nodes(const ktb_job *job);
kt_status ktb_give_clusters(const ktb_job *job);
/* The "linkage", and the "order" of its leaves. */
kt_status ktb_give_tree(const ktb_job *job);
/* A "matrix" of the request's rows. All the trajectories of a result in memory are lent, and not
 * copied. */
kt_status ktb_give_trajectories(const ktb_job *job);
kt_status ktb_give_features(const ktb_job *job);

#endif
