# A result in a few lines, from its record alone.

counted <- function(count) format(count, big.mark = ",", scientific = FALSE)

graph_in_words <- function(info) {
  is_old <- is.null(info$edges)
  sprintf(
    "%s nodes, %s %s, %s, %s", counted(info$nodes),
    counted(if (is_old) info$entries else info$edges), if (is_old) "entries" else "edges",
    if (info$directed) "directed" else "undirected", if (info$weighted) "weighted" else "unweighted"
  )
}

clusters_in_words <- function(info) {
  if (info$clusters == 0) return("none yet; kt_cut() makes them")
  paste0(
    counted(info$clusters), ", by ", info$options$linkage, " linkage",
    if (!info$exact) " of a sample", " on ", info$options$metric,
    if (isTRUE(info[["refined"]])) ", refined by k-means"
  )
}

print_facts <- function(facts) {
  cat(sprintf("%-10s %s\n", rep(names(facts), lengths(facts)), unlist(facts)), sep = "")
}

print.kt_result <- function(x, ...) {
  cat("A kt result, with $nodes, $clusters, $trajectories and $info\n")
  print_facts(list(Graph = graph_in_words(x$info), Clusters = clusters_in_words(x$info)))
  invisible(x)
}

# The record's lists of objects, some of whose fields may be missing.
rows_of <- function(objects, columns) {
  present <- if (length(objects) > 0) intersect(columns, names(objects[[1]]))
  list2DF(sapply(present, function(name) unlist(lapply(objects, `[[`, name)), simplify = FALSE))
}

summary.kt_result <- function(object, ...) {
  info <- object$info
  steps <- vapply(info$parts, function(part) {
    sprintf(
      "%d steps of %s, direction %s; eigenvalue %.10g",
      part$iterations, part$operator, part$direction, part$eigenvalue
    )
  }, "")
  chance <- sprintf("%.0f nodes have q <= 0.05", as.double(info[["significant_nodes"]]))
  columns <- c("size", "exemplar", "mean_in_degree", "mean_out_degree", "mean_delta", "stability")
  structure(class = "summary.kt_result", list(
    facts = list(
      Graph = graph_in_words(info), Iteration = steps, Clusters = clusters_in_words(info),
      Degree = sprintf("explains %.0f%% of the clustering", 100 * info[["explained_by_degree"]]),
      Stability = info[["stability_verdict"]], Chance = c(chance, info[["chance_caveat"]]),
      Warning = info$warnings, Advice = info$advice
    ),
    clusters = rows_of(info$largest_clusters, columns),
    top_delta = rows_of(info$top_delta, c("node", "delta", if (info$clusters > 0) "cluster"))
  ))
}

print.summary.kt_result <- function(x, digits = 3, ...) {
  print_facts(x$facts)
  if (nrow(x$clusters) > 0) {
    cat("\nThe largest clusters:\n")
    print(x$clusters, digits = digits)
  }
  cat("\nThe nodes that oscillate most:\n")
  print(x$top_delta, digits = digits, row.names = FALSE)
  invisible(x)
}
