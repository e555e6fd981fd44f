# The list of edges that each kind of graph becomes, and the options that all kinds share. The list
# has its `kind`, `labels`, `sources`, `targets`, `weights`, whether it is `directed`, and for a
# bipartite graph each node's side, 0 or 1, in `sides`. The ends are integer positions among the
# labels, from 0 as the library has them, so that those of a large matrix need no copy.

# TRUE, FALSE, or NULL if it was not said.
flag_of <- function(options, name) {
  flag <- options[[name]]
  if (!is.null(flag) && !isTRUE(flag) && !isFALSE(flag)) fail(name, " must be TRUE or FALSE")
  flag
}

direction_of <- function(options) {
  directed <- flag_of(options, "directed")
  undirected <- flag_of(options, "undirected")
  if (is.null(undirected)) return(directed)
  if (!is.null(directed)) fail("give only one of directed and undirected")
  !undirected
}

# NA is igraph's way to say so.
wants_no_weights <- function(options) {
  weight <- options[["weight"]]
  if (length(weight) > 1 || isTRUE(weight)) {
    fail("weight must be the name of a column or attribute, or NA")
  }
  length(weight) == 1 && (is.na(weight) || isFALSE(weight) || identical(weight, "none"))
}

check_weight_map <- function(weight_map) {
  if (is.null(names(weight_map))) fail("weight_map must be named, as in c(up = 1, down = -1)")
}

# As the commands take it.
weight_map_text <- function(weight_map) {
  if (!is.numeric(unlist(weight_map))) return(weight_map)
  check_weight_map(weight_map)
  paste0(names(weight_map), sprintf("=%.17g", unlist(weight_map)), collapse = ",")
}

as_weights <- function(values, name, weight_map) {
  if (!is.null(weight_map)) {
    check_weight_map(weight_map)
    unlisted <- setdiff(as.character(values), names(weight_map))
    if (length(unlisted) > 0) fail("weight_map has no weight for ", toString(unlisted, 200))
    values <- unlist(weight_map)[as.character(values)]
  }
  if (is.character(values)) values <- utils::type.convert(values, as.is = TRUE)
  if (!is.numeric(values) && !is.logical(values)) {
    fail("'", name, "' does not hold numbers; weight_map gives weights to words")
  }
  as.double(values)
}

refuse_others <- function(options, taken, kind) {
  others <- setdiff(names(options), c(taken, "directed", "undirected"))
  if (length(others) > 0) fail(others[1], " does not apply to ", kind)
}

edges_of <- function(graph, options) {
  if (inherits(graph, "igraph")) return(from_igraph(graph, options))
  if (is.data.frame(graph)) return(from_frame(graph, options))
  if (is.matrix(graph) || methods::is(graph, "Matrix")) return(from_matrix(graph, options))
  fail(
    "a graph is an igraph graph, a Matrix or matrix, a data frame of edges or a path, and not a ",
    class(graph)[1]
  )
}
