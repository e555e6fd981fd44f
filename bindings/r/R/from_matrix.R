# The edges of a Matrix or a matrix.

# Of the largest weight.
rounding <- 1e-9

in_order_of_rows <- function(matrix) {
  order <- match(rownames(matrix), colnames(matrix))
  is_shuffled <- !anyNA(order) && anyDuplicated(order) == 0 && is.unsorted(order)
  if (is_shuffled) matrix[, order] else matrix
}

labels_of_matrix <- function(matrix) {
  rows <- rownames(matrix)
  columns <- colnames(matrix)
  if (!is.null(rows) && !is.null(columns) && !identical(rows, columns)) {
    fail(
      "the matrix's rows and columns must have the same names, which read.csv changes unless ",
      "check.names = FALSE; pass bipartite = TRUE only if they are different nodes"
    )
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

# See entries.h. The library takes the columns for rows, so the ends change places.
entries_of <- function(columns, directed, options) {
  weights <- if (!is.null(columns$weights)) as.double(columns$weights)
  if (!is.null(weights) && wants_no_weights(options)) weights <- abs(sign(weights))
  entries <- call_kt("entries", list(
    .nodes = length(columns$starts) - 1, .row_starts = as.double(columns$starts),
    .targets = as.integer(columns$rows), .weights = weights, .directed = directed
  ))
  list(
    kind = "a matrix", sources = entries$targets, targets = entries$sources,
    weights = entries$weights, asymmetry = entries$asymmetry
  )
}

# The rows are the first nodes, and the columns follow.
from_biadjacency <- function(matrix, options) {
  columns <- columns_of_matrix(matrix, keeps_triangle = FALSE)
  columns$starts <- c(rep(0, nrow(matrix)), columns$starts)
  labels <- lapply(1:2, function(side) {
    names <- dimnames(matrix)[[side]]
    if (is.null(names)) seq_len(dim(matrix)[side]) else names
  })
  c(entries_of(columns, directed = TRUE, options), list(
    labels = unlist(labels), sides = rep(0:1, dim(matrix)), directed = isTRUE(direction_of(options))
  ))
}

from_matrix <- function(matrix, options) {
  refuse_others(options, c("bipartite", if (wants_no_weights(options)) "weight"), "a matrix")
  if (isTRUE(flag_of(options, "bipartite"))) return(from_biadjacency(matrix, options))
  if (nrow(matrix) != ncol(matrix)) {
    fail(
      "an adjacency matrix must be square; pass edges as a data frame",
      if (ncol(matrix) != 2) ", or bipartite = TRUE if its rows and columns are different nodes"
    )
  }
  matrix <- in_order_of_rows(matrix)
  directed <- direction_of(options)
  keeps_triangle <- methods::is(matrix, "symmetricMatrix") && !isTRUE(directed)
  if (keeps_triangle) directed <- FALSE
  edges <- entries_of(columns_of_matrix(matrix, keeps_triangle), directed, options)
  if (is.null(directed)) directed <- is_directed_by(edges$asymmetry)
  c(edges, list(labels = labels_of_matrix(matrix), directed = directed))
}
