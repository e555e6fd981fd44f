/* Clustering any result again, into a new one in memory. */
#include <kt/cluster.h>

#include "stages/finish.h"
#include "store/result.h"

kt_status kt_cluster_in_memory(kt_context *context, kt_result *result,
                               const kt_cluster_options *options, kt_result **clustered) {
    kt_enter(context);
    kt_result *derived = kt_result_derive(context, result);
    if (derived && !kt_cluster_again(context, derived, options, NULL, false)) {
        kt_result_destroy(derived);
        derived = NULL;
    }
    *clustered = derived;
    return kt_leave(context);
}
