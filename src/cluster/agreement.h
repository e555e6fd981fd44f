#ifndef KT_CLUSTER_AGREEMENT_H
#define KT_CLUSTER_AGREEMENT_H

#include "base/context.h"

/* Hubert and Arabie's adjusted Rand index of two labellings. */
bool kt_adjusted_rand(kt_context *ctx, const uint32_t *a, const uint32_t *b, size_t count,
                      double *index);

/* The same where item i has the labels labels[0][items[0][i]] and labels[1][items[1][i]]. */
bool kt_adjusted_rand_of(kt_context *ctx, const uint32_t *const labels[2], uint32_t *const items[2],
                         size_t count, double *index);

/* Renumbers labels from 1, largest group first and then by first member. */
bool kt_number_by_size(kt_context *ctx, uint32_t *labels, size_t count, size_t *groups);

#endif
