#include "cli/corr_command.h"

#include <stdlib.h>

int main(int argc, char **argv) {
    cli_corr_call call;
    cli_parse_corr("kt-corr",
                   "  kt-corr --top 10 -o neighbors.tsv big.kt\n"
                   "  kt-corr --node TP53 --min 0.999 genes.kt\n"
                   "  kt-corr --matrix r.npy small.kt\n",
                   argc, argv, &call);
    kt_context *context = cli_start();
    kt_status status = cli_correlate(context, &call);
    free(call.nodes.items);
    return cli_finish(context, status);
}
