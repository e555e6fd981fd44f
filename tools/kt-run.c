#include "cli/run_command.h"
#include "cli/summary.h"

#include <stdlib.h>

int main(int argc, char **argv) {
    cli_run_call call;
    cli_parse_run("kt-run",
                  "  kt-run --threads 32 big.mtx\n"
                  "  kt-run -k 4 --perturb 5,6 -o perturbed.kt tree31.mtx\n"
                  "  kt-run --directed --direction both -k auto regulation.tsv\n"
                  "  kt-gen pa -n 100000 | kt-run -o pa.kt -\n",
                  argc, argv, &call);
    kt_context *context = cli_start();
    kt_status status = kt_run(context, call.graph, call.output, &call.run);
    if (status == KT_OK)
        status = cli_summarize(context, call.output, true);
    free(call.perturb.items);
    return cli_finish(context, status);
}
