/* kt-screen: the influence and the effects of each node. Its options are in cli/screen_command.c.
 */
#include "cli/screen_command.h"
#include "cli/session.h"

static const char EXAMPLES[] =
    "  kt-screen --directed -o ranked.tsv --report screen.html genes.tsv\n"
    "  kt-screen --directed --weight-map up=1,down=-1 --effects effects.tsv genes.tsv\n"
    "  kt-screen --directed --upstream --nodes CDKN1A --effects causes.tsv genes.tsv\n"
    "  kt-screen --directed --sets pathways.gmt --ignore-unknown genes.tsv\n";

int main(int argc, char **argv) {
    cli_screen_call call;
    cli_parse_screen("kt-screen", EXAMPLES, argc, argv, &call);

    kt_context *context = cli_start();
    kt_graph *graph;
    kt_status status = kt_graph_read(context, call.graph, &call.read, &graph);
    if (status == KT_OK)
        status = cli_screen(context, graph, &call);
    kt_graph_free(graph);
    cli_screen_call_free(&call);
    return cli_finish(context, status);
}
