# The edges of an igraph graph.

# Numbers under another name than the usual may well be meant as weights.
caution_of_unused <- function(attributes) {
  numeric <- names(Filter(is.numeric, attributes))
  if (length(numeric) == 0) return()
  name <- encodeString(numeric[1], quote = "\"")
  caution("no attribute is taken as weights; pass weight = ", name, ", or weight = NA")
}

# As igraph makes a matrix of a graph, parallel edges add up.
weights_of_igraph <- function(graph, options) {
  name <- if (is.null(options[["weight"]])) "weight" else options[["weight"]]
  if (!wants_no_weights(options)) {
    if (!is_text(name)) fail("weight must be the name of an attribute of the edges")
    if (name %in% igraph::edge_attr_names(graph)) {
      return(as_weights(igraph::edge_attr(graph, name), name, options[["weight_map"]]))
    }
    if (length(only(options, c("weight", "weight_map"))) > 0) {
      fail("the edges have no attribute '", name, "'")
    }
    caution_of_unused(igraph::edge_attr(graph))
  }
  if (igraph::any_multiple(graph)) rep(1, igraph::ecount(graph))
}

from_igraph <- function(graph, options) {
  refuse_others(options, c("weight", "weight_map"), "an igraph graph")
  ends <- igraph::as_edgelist(graph, names = FALSE)
  weights <- weights_of_igraph(graph, options)
  directed <- direction_of(options)
  if (!igraph::is_directed(graph)) {
    ends <- cbind(pmax(ends[, 1], ends[, 2]), pmin(ends[, 1], ends[, 2]))
    back <- isTRUE(directed) & ends[, 1] != ends[, 2]
    ends <- rbind(ends, ends[back, 2:1, drop = FALSE])
    weights <- c(weights, weights[back])
  }
  ends <- matrix(as.integer(ends) - 1L, ncol = 2)
  names <- igraph::vertex_attr(graph, "name")
  list(
    kind = "an igraph graph", sources = ends[, 1], targets = ends[, 2], weights = weights,
    labels = if (is.null(names)) seq_len(igraph::vcount(graph)) else names,
    directed = if (is.null(directed)) igraph::is_directed(graph) else directed
  )
}
