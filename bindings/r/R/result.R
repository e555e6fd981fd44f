# A result is an environment whose fields are fetched when they are first used. Those that begin
# with a dot are the package's own.

ask <- function(result, operation, options = list()) {
  handle <- list(.result = handle_of(result))
  general <- without(result$.general, names(options))
  call_kt(operation, c(handle, general, options))
}

# The library has NaN where the tables have NA.
table_of <- function(columns) {
  list2DF(lapply(columns, function(column) {
    if (is.double(column) && anyNA(column)) replace(column, is.na(column), NA) else column
  }))
}

with_names <- function(matrix, result, rows = seq_len(nrow(matrix))) {
  steps <- lapply(result$info$parts, function(part) {
    paste(part$direction, part$operator, seq_len(part$columns) - 1L, sep = "_")
  })
  dimnames(matrix) <- list(names_of(result$.labels[rows]), unlist(steps))
  matrix
}

fields <- list(
  .labels = function(result) {
    if (is.null(result$.own_labels)) ask(result, "names")$names else result$.own_labels
  },
  info = function(result) {
    reply <- ask(result, "info")
    reply$info$advice <- reply$advice
    reply$info
  },
  nodes = function(result) table_of(c(list(node = result$.labels), ask(result, "nodes"))),
  clusters = function(result) {
    if (result$info$clusters == 0) return(NULL)
    columns <- ask(result, "clusters")
    columns$exemplar <- result$.labels[columns$exemplar + 1L]
    table_of(c(list(cluster = seq_along(columns$size)), columns))
  },
  trajectories = function(result) with_names(ask(result, "trajectories")$matrix, result)
)

bind_field <- function(result, name) {
  force(name)
  fetched <- FALSE
  kept <- NULL
  makeActiveBinding(name, function(value) {
    if (!missing(value) || !fetched) kept <<- if (missing(value)) fields[[name]](result) else value
    fetched <<- TRUE
    kept
  }, result)
}

# Unless it is `lazy` it fetches its tables at once, so that they outlast saveRDS() and mclapply().
new_result <- function(handle, labels, general, lazy) {
  result <- structure(new.env(parent = emptyenv()), class = "kt_result")
  result$.handle <- handle
  result$.own_labels <- labels
  result$.general <- general
  for (name in names(fields)) bind_field(result, name)
  mget(if (lazy) "info" else c("info", "nodes", "clusters"), result)
  result
}

kt_open <- function(path, ...) {
  options <- named_options(...)
  handle <- call_kt("open", c(list(.path = absolute(path)), options))$result
  new_result(handle, NULL, options, lazy = TRUE)
}

kt_save <- function(result, path, force = FALSE) {
  ask(result, "save", list(.path = absolute(path), force = force))
  invisible(result)
}

kt_cut <- function(result, clusters = NULL, ...) {
  handle <- ask(result, "cut", named_options(..., clusters = clusters))$result
  new_result(handle, result$.own_labels, result$.general, lazy = FALSE)
}

kt_neighbors <- function(result, top = if (is.null(min)) 10, min = NULL, nodes = NULL, ...) {
  nodes <- names_for(nodes, "nodes", result$.own_labels)
  options <- named_options(..., top = top, min = min, nodes = nodes)
  pairs <- ask(result, "neighbors", options)
  list2DF(list(
    node = result$.labels[rep(pairs$nodes, diff(pairs$starts)) + 1L],
    neighbor = result$.labels[pairs$neighbors + 1L],
    r = 1 - pairs$distances, distance = pairs$distances
  ))
}

rows_at <- function(result, operation, positions) {
  ascending <- sort(unique(positions))
  rows <- ask(result, operation, list(.rows = as.integer(ascending) - 1L))$matrix
  with_names(rows[match(positions, ascending), , drop = FALSE], result, positions)
}

kt_trajectories <- function(result, nodes) {
  rows_at(result, "trajectories", positions_of(nodes, result$.labels, "nodes"))
}

kt_features <- function(result, nodes = NULL) {
  if (is.null(nodes)) return(with_names(ask(result, "features")$matrix, result))
  rows_at(result, "features", positions_of(nodes, result$.labels, "nodes"))
}

handle_of <- function(result) {
  if (!inherits(result, "kt_result")) fail("expected a result of kt_run() or kt_open()")
  if (!.Call(c_is_alive, result$.handle)) {
    fail("only the tables of this result were kept; kt_save() and kt_open() keep all of one")
  }
  result$.handle
}

kt_diff <- function(base, other, ...) {
  found <- ask(base, "diff", c(list(.other = handle_of(other)), named_options(...)))
  of_base <- c("only_in_base", "lost_edges_in", "lost_edges_out")
  columns <- without(found, c(of_base, "only_in_other", "adjusted_rand"))
  columns$node <- base$.labels[columns$node + 1L]
  table <- list2DF(columns)
  for (name in of_base) attr(table, name) <- base$.labels[found[[name]] + 1L]
  attr(table, "only_in_other") <- other$.labels[found$only_in_other + 1L]
  attr(table, "adjusted_rand") <- found$adjusted_rand
  table
}

kt_report <- function(result, path, baseline = NULL, nodes = NULL, ...) {
  inputs <- list(.path = absolute(path), .other = if (!is.null(baseline)) handle_of(baseline))
  nodes <- names_for(nodes, "nodes", result$.own_labels)
  ask(result, "report", c(inputs, named_options(..., nodes = nodes)))
  invisible(path)
}

distance_names <- c(correlation = "1 - r", cosine = "1 - cosine", euclidean = "euclidean")

# The library numbers nodes and then merges from 0. In hclust a node is minus its row, and a merge
# is its own row.
as.hclust.kt_result <- function(x, ...) {
  tree <- ask(x, "tree")
  nodes <- length(tree$order)
  sides <- matrix(as.integer(tree$linkage[, 1:2]), ncol = 2)
  structure(class = "hclust", list(
    merge = ifelse(sides < nodes, -sides - 1L, sides - nodes + 1L),
    height = tree$linkage[, 3], order = tree$order + 1L, labels = names_of(x$.labels),
    method = x$info$options$linkage, call = match.call(),
    dist.method = distance_names[[x$info$options$metric]]
  ))
}
