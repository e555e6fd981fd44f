/* The cluster at the other end of most of a cluster's edges. It may be any of them, since hubs tend
 * to sit in the small clusters that roles/links.h counts as one. */
#ifndef KT_ROLES_PARTNERS_H
#define KT_ROLES_PARTNERS_H

#include "cluster/cut.h"
#include "roles/links.h"

typedef struct {
    size_t cluster;        /* the first of those that tie; 0 if there are no edges */
    size_t ends, all_ends; /* that lead there, and anywhere */
} kt_partner;

/* Fills `partners` for each of the first `count` clusters, which `links` must count apart: by the
 * edges that it receives if `inwards`, and otherwise by those that it sends. */
bool kt_find_partners(kt_context *ctx, const kt_wiring *wiring, const kt_cut *cut,
                      const kt_links *links, bool inwards, size_t count, kt_partner *partners);

#endif
