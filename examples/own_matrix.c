/* Runs kt on a GrB_Matrix of the program's own: a binary tree of 31 nodes.
 * cc own_matrix.c $(pkg-config --cflags --libs kt) -lgraphblas */
#include <GraphBLAS.h>
#include <kt/graphblas.h>
#include <kt/kt.h>
#include <stdio.h>

int main(void) {
    GrB_Matrix tree;
    GrB_init(GrB_NONBLOCKING);
    GrB_Matrix_new(&tree, GrB_BOOL, 31, 31);
    for (GrB_Index child = 1; child < 31; child++) {
        GrB_Matrix_setElement_BOOL(tree, true, child, (child - 1) / 2);
        GrB_Matrix_setElement_BOOL(tree, true, (child - 1) / 2, child);
    }
    kt_context *context;
    kt_graph *graph = NULL;
    kt_result *result = NULL;
    const double *delta;
    if (kt_context_create(NULL, &context))
        return 1;
    bool failed = kt_graph_from_matrix(context, tree, &graph) ||
                  kt_run_graph(context, graph, "tree.kt", NULL) ||
                  kt_result_open(context, "tree.kt", &result) ||
                  kt_result_values(context, result, "delta", &delta);
    if (failed)
        fprintf(stderr, "%s\n", kt_context_error(context));
    else
        printf("lambda %.10f, delta of the root %.7f\n", kt_result_number(result, "eigenvalue"),
               delta[0]);
    kt_result_close(result);
    kt_graph_free(graph);
    kt_context_free(context);
    GrB_Matrix_free(&tree);
    GrB_finalize();
    return failed;
}
