# A graph in the library, with its caller's labels.

reading_options <- c(
  "format", "directed", "undirected", "bipartite", "weight", "weight_map", "source", "target",
  "header", "no_header", "skip", "separator", "decimal", "comment", "encoding", "member"
)

# The library takes these as the commands do, as text.
options_for_file <- function(reading) {
  if (wants_no_weights(reading)) reading$weight <- "none"
  numbered <- names(reading) %in% c("weight", "source", "target", "skip")
  reading[numbered] <- lapply(reading[numbered], names_of)
  reading$weight_map <- weight_map_text(reading[["weight_map"]])
  reading
}

# NULL for the numbers from 1, which the library gives nodes by itself.
checked_names <- function(labels, sides) {
  if (is.null(sides) && identical(labels, seq_along(labels))) return(NULL)
  names <- names_of(labels)
  if (anyNA(names) || !all(nzchar(names))) fail("a node's name is NA or empty")
  repeated <- anyDuplicated(if (is.null(sides)) names else paste(sides, names))
  if (repeated > 0) {
    fail("two nodes are called '", names[repeated], "'; each needs a name of its own")
  }
  names
}

arrays_of <- function(edges) {
  if (length(edges$sources) == 0) fail("the graph has no edges")
  if (!all(is.finite(edges$weights))) {
    at <- which.min(is.finite(edges$weights))
    ends <- names_of(edges$labels[c(edges$sources[at], edges$targets[at]) + 1L])
    fail(
      "the edge from '", ends[1], "' to '", ends[2], "' has the weight ", edges$weights[at],
      "; if that means no edge, drop its row from a list of edges, or make it 0 in a matrix"
    )
  }
  list(
    .label = edges$kind, .nodes = length(edges$labels), .directed = edges$directed,
    .names = checked_names(edges$labels, edges$sides), .sides = edges$sides,
    .sources = edges$sources, .targets = edges$targets, .weights = edges$weights
  )
}

# Its `handle`, for free_graph; its `labels` unless it is from a file; and the options of `reading`
# as a result must record them.
load_graph <- function(graph, options) {
  reading <- only(options, reading_options)
  general <- only(options, general_options)
  if (is_text(graph) && !is.matrix(graph)) {
    reading <- options_for_file(reading)
    handle <- call_kt("read", c(list(.path = as_path(graph)), reading, general))$graph
    return(list(handle = handle, reading = reading))
  }
  edges <- edges_of(graph, reading)
  handle <- call_kt("build", c(arrays_of(edges), general))$graph
  # The two sides may share labels, so the library names those nodes, as in a file.
  list(handle = handle, labels = if (is.null(edges$sides)) edges$labels)
}

labels_of <- function(loaded) {
  if (!is.null(loaded$labels)) return(loaded$labels)
  call_kt("names", list(.graph = loaded$handle))$names
}

free_graph <- function(loaded) .Call(c_free_graph, loaded$handle)
