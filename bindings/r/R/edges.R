# From each kind of graph in R to one list of edges: its `kind`, `labels`, `sources`, `targets`,
# `weights` and whether it is `directed`. The ends are positions among the labels.

weight_columns <- c("weight", "combined_score", "score", "value") # as for a file

end_columns <- list(source = c("source", "from"), target = c("target", "to"))

# Of the largest weight.
rounding <- 1e-9

# TRUE, FALSE, or NULL if it was not said.
direction_of <- function(options) {
  given <- only(options, c("directed", "undirected"))
  if (length(given) == 0) return(NULL)
  if (length(given) > 1) fail("give only one of directed and undirected")
  if (!isTRUE(given[[1]]) && !isFALSE(given[[1]])) fail(names(given), " must be TRUE or FALSE")
  given[[1]] == (names(given) == "directed")
}

# NA is igraph's way to say so.
wants_no_weights <- function(options) {
  weight <- options[["weight"]]
  if (length(weight) > 1 || isTRUE(weight)) {
    fail("weight must be the name of a column or attribute, or NA")
  }
  length(weight) == 1 && (is.na(weight) || isFALSE(weight) || identical(weight, "none"))
}

# Numbers under another name than the usual may well be meant as weights.
caution_of_unused <- function(kind, columns) {
  numeric <- names(Filter(is.numeric, columns))
  if (length(numeric) == 0) return()
  caution("no ", kind, " is taken as weights; pass weight = \"", numeric[1], "\", or weight = NA")
}

as_weights <- function(values, name, weight_map) {
  if (!is.null(weight_map)) {
    if (is.null(names(weight_map))) fail("weight_map must be named, as in c(up = 1, down = -1)")
    unlisted <- setdiff(as.character(values), names(weight_map))
    if (length(unlisted) > 0) fail("weight_map has no weight for ", toString(unlisted, 200))
    values <- unlist(weight_map)[as.character(values)]
  }
  if (!is.numeric(values) && !is.logical(values)) {
    fail("'", name, "' does not hold numbers; weight_map gives weights to words")
  }
  as.double(values)
}

refuse_others <- function(options, taken, kind) {
  others <- setdiff(names(options), c(taken, "directed", "undirected"))
  if (length(others) > 0) fail(others[1], " does not apply to ", kind)
}

labels_of_matrix <- function(matrix) {
  rows <- rownames(matrix)
  columns <- colnames(matrix)
  if (!is.null(rows) && !is.null(columns) && !identical(rows, columns)) {
    fail("the matrix's rows and columns must have the same names, in the same order")
  }
  if (!is.null(rows)) rows else if (!is.null(columns)) columns else seq_len(nrow(matrix))
}

# Compressed sparse columns, as a Matrix has them.
columns_of_matrix <- function(matrix, keeps_triangle) {
  if (is.matrix(matrix)) {
    if (!is.numeric(matrix) && !is.logical(matrix)) fail("the matrix must hold real numbers")
    stored <- is.na(matrix) | matrix != 0
    rows <- (which(stored) - 1) %% nrow(matrix)
    return(list(starts = c(0, cumsum(colSums(stored))), rows = rows, weights = matrix[stored]))
  }
  sparse <- methods::as(matrix, "CsparseMatrix")
  # A symmetric or triangular Matrix leaves some of its entries unstored.
  if (!keeps_triangle) sparse <- methods::as(sparse, "generalMatrix")
  list(starts = sparse@p, rows = sparse@i, weights = if (methods::.hasSlot(sparse, "x")) sparse@x)
}

is_directed_by <- function(asymmetry) {
  if (asymmetry > 0 && asymmetry < rounding) {
    caution(
      "the matrix is symmetric only up to rounding, so it is taken as directed; ",
      "pass (A + t(A)) / 2"
    )
  }
  asymmetry > 0
}

from_matrix <- function(matrix, options) {
  refuse_others(options, if (wants_no_weights(options)) "weight", "a matrix")
  if (nrow(matrix) != ncol(matrix)) {
    fail("an adjacency matrix must be square; pass edges as a data frame")
  }
  directed <- direction_of(options)
  keeps_triangle <- methods::is(matrix, "symmetricMatrix") && !isTRUE(directed)
  if (keeps_triangle) directed <- FALSE
  columns <- columns_of_matrix(matrix, keeps_triangle)
  weights <- if (!is.null(columns$weights)) as.double(columns$weights)
  if (!is.null(weights) && wants_no_weights(options)) weights <- abs(sign(weights))
  entries <- call_kt("entries", list(
    .nodes = nrow(matrix), .row_starts = as.double(columns$starts),
    .targets = as.integer(columns$rows), .weights = weights, .directed = directed
  ))
  if (is.null(directed)) directed <- is_directed_by(entries$asymmetry)
  # The library took the columns for rows, so the ends change places.
  list(
    kind = "a matrix", labels = labels_of_matrix(matrix), weights = entries$weights,
    sources = entries$targets + 1L, targets = entries$sources + 1L,
    directed = directed
  )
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
    caution_of_unused("attribute", igraph::edge_attr(graph))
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
  names <- igraph::vertex_attr(graph, "name")
  list(
    kind = "an igraph graph", sources = ends[, 1], targets = ends[, 2], weights = weights,
    labels = if (is.null(names)) seq_len(igraph::vcount(graph)) else names,
    directed = if (is.null(directed)) igraph::is_directed(graph) else directed
  )
}

column_at <- function(frame, column) {
  at <- if (is.character(column)) which(names(frame) == column) else column
  if (length(at) != 1 || !at %in% seq_along(frame)) {
    fail("there must be one column '", column, "', but the columns are ", toString(names(frame)))
  }
  at
}

# An end is the column that the caller names, or one that is called so, or the first one left.
choose_ends <- function(frame, options) {
  words <- tolower(names(frame))
  ends <- vapply(names(end_columns), function(end) {
    if (is.null(options[[end]])) NA_real_ else column_at(frame, options[[end]])
  }, 0)
  for (end in names(which(is.na(ends)))) {
    ends[end] <- setdiff(match(end_columns[[end]], words), c(ends, NA))[1]
  }
  unnamed <- sum(is.na(ends))
  ends[is.na(ends)] <- setdiff(seq_along(frame), ends)[seq_len(unnamed)]
  if (anyNA(ends)) fail("a data frame of edges needs two columns for their ends")
  weight <- options[["weight"]]
  is_weight <- words %in% weight_columns | names(frame) %in% weight | seq_along(frame) %in% weight
  if (unnamed > 0 && !all(is_weight[-ends])) {
    caution(
      "edges are taken to run from the column '", names(frame)[ends[1]], "' to '",
      names(frame)[ends[2]], "'; pass source and target to say which"
    )
  }
  ends
}

choose_weights <- function(frame, ends, options) {
  if (wants_no_weights(options)) return(NULL)
  weight_map <- options[["weight_map"]]
  others <- setdiff(seq_along(frame), ends)
  usual <- others[stats::na.omit(match(weight_columns, tolower(names(frame)[others])))]
  sole <- if (length(others) == 1 && !is.null(weight_map)) others
  at <- if (is.null(options[["weight"]])) c(usual, sole)[1] else options[["weight"]]
  if (!is.na(at)) {
    at <- column_at(frame, at)
    return(as_weights(frame[[at]], names(frame)[at], weight_map))
  }
  if (!is.null(weight_map)) fail("weight_map needs weight, to name the column of words")
  caution_of_unused("column", frame[others])
  NULL
}

# The order is that of a file's nodes, unless both ends are factors, whose levels then give it.
number_ends <- function(sources, targets) {
  if (is.numeric(sources) && is.numeric(targets)) {
    labels <- sort(unique(c(sources, targets)))
  } else {
    levels <- if (is.factor(sources) && is.factor(targets)) c(levels(sources), levels(targets))
    spell <- if (is.numeric(sources) || is.numeric(targets)) in_digits else names_of
    sources <- spell(sources)
    targets <- spell(targets)
    labels <- unique(c(levels, rbind(sources, targets)))
  }
  list(labels = labels, sources = match(sources, labels), targets = match(targets, labels))
}

from_frame <- function(frame, options) {
  refuse_others(options, c("source", "target", "weight", "weight_map"), "a data frame")
  if (nrow(frame) == ncol(frame) && setequal(rownames(frame), names(frame))) {
    fail("this data frame looks like an adjacency matrix; pass it through as.matrix()")
  }
  frame <- as.data.frame(frame)
  ends <- choose_ends(frame, options)
  missing <- is.na(frame[[ends[1]]]) | is.na(frame[[ends[2]]])
  if (any(missing)) fail("the edge in row ", which.max(missing), " lacks an end")
  c(number_ends(frame[[ends[1]]], frame[[ends[2]]]), list(
    kind = "a data frame", weights = choose_weights(frame, ends, options),
    directed = isTRUE(direction_of(options))
  ))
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
