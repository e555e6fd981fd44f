# The edges of a data frame, which lists them or is a matrix.

# The library looks no further.
head_rows <- 1000
head_cells <- 2^19

# Its number from 1, as text. A string that is no name is left to the library, whose message it may
# be from.
column_option <- function(frame, column) {
  if (is.null(column) || (is_text(column) && !column %in% names(frame))) return(column)
  at <- if (is.character(column)) which(names(frame) %in% column) else column
  if (length(at) != 1 || !at %in% seq_along(frame)) {
    fail(
      "there must be one column '", toString(column), "', but the columns are ",
      toString(names(frame))
    )
  }
  names_of(at)
}

head_of <- function(frame) {
  rows <- seq_len(min(nrow(frame), head_rows, head_cells %/% max(ncol(frame), 1) + 1))
  cells <- lapply(frame[rows, , drop = FALSE], function(column) names_of(column)[rows])
  cells <- as.character(unlist(cells, use.names = FALSE))
  list(
    .label = "a data frame", .titles = names(frame), .cells = replace(cells, is.na(cells), ""),
    .total_rows = nrow(frame), .has_row_labels = is.character(attr(frame, "row.names"))
  )
}

# The places of the `source`, the `target` and any `weight`. The library chooses them, as it does in
# a file.
choose_columns <- function(frame, options) {
  texts <- lapply(only(options, c("source", "target")), column_option, frame = frame)
  unweighted <- wants_no_weights(options)
  texts$weight <- if (unweighted) "none" else column_option(frame, options[["weight"]])
  weight_map <- options[["weight_map"]]
  if (!is.null(names(weight_map))) names(weight_map) <- chartr(",", " ", names(weight_map))
  if (is.null(texts[["weight"]])) texts$weight_map <- weight_map_text(weight_map)
  flags <- list(directed = direction_of(options), bipartite = flag_of(options, "bipartite"))
  lapply(call_kt("columns", c(head_of(frame), texts, flags)), `+`, 1)
}

# The order is that of a file's nodes, unless both ends are factors, whose levels then give it.
number_ends <- function(sources, targets) {
  are_numbers <- is.numeric(sources) && is.numeric(targets)
  if (are_numbers && !is.object(sources) && !is.object(targets)) {
    labels <- sort(unique(c(sources, targets)))
  } else {
    levels <- if (is.factor(sources) && is.factor(targets)) c(levels(sources), levels(targets))
    spell <- if (is.numeric(sources) || is.numeric(targets)) in_digits else names_of
    sources <- spell(sources)
    targets <- spell(targets)
    labels <- unique(c(levels, rbind(sources, targets)))
    # Such as integer64, which c() and match() would mangle.
    if (are_numbers) labels <- labels[order(as.double(labels), labels)]
  }
  ends <- lapply(list(sources = sources, targets = targets), function(end) match(end, labels) - 1L)
  c(list(labels = labels), ends)
}

# The same, with each node's side. A label at both ends is two nodes.
number_sides <- function(sources, targets) {
  left <- unique(sources)
  right <- unique(targets)
  by_edge <- rbind(match(sources, left), match(targets, right) + length(left))
  nodes <- unique(c(by_edge))
  list(
    labels = c(names_of(left), names_of(right))[nodes], sides = as.integer(nodes > length(left)),
    sources = match(by_edge[1, ], nodes) - 1L, targets = match(by_edge[2, ], nodes) - 1L
  )
}

from_edge_list <- function(frame, options) {
  taken <- c("source", "target", "weight", "weight_map", "bipartite")
  refuse_others(options, taken, "a data frame")
  at <- choose_columns(frame, options)
  for (column in unlist(at)) {
    if (is.atomic(frame[[column]]) && length(frame[[column]]) == nrow(frame)) next
    fail("the column '", names(frame)[column], "' must hold one value for each edge")
  }
  missing <- is.na(frame[[at$source]]) | is.na(frame[[at$target]])
  if (any(missing)) fail("the edge in row ", which.max(missing), " lacks an end")
  weights <- if (!is.null(at$weight)) {
    as_weights(frame[[at$weight]], names(frame)[at$weight], options[["weight_map"]])
  }
  number <- if (isTRUE(options[["bipartite"]])) number_sides else number_ends
  c(number(frame[[at$source]], frame[[at$target]]), list(
    kind = "a data frame", weights = weights, directed = isTRUE(direction_of(options))
  ))
}

from_frame <- function(frame, options) {
  frame <- as.data.frame(frame)
  if (is.null(names(frame))) names(frame) <- paste0("V", seq_along(frame))
  format <- options[["format"]]
  if (!is.null(format) && !identical(format, "table")) {
    fail("the only format for a data frame is \"table\", for a matrix")
  }
  has_same_labels <- nrow(frame) == ncol(frame) && setequal(rownames(frame), names(frame))
  is_adjacency <- has_same_labels && length(only(options, c("source", "target"))) == 0
  if (is.null(format) && !is_adjacency) return(from_edge_list(frame, options))
  from_matrix(as.matrix(frame), without(options, "format"))
}
