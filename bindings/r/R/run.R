# The main job, and the other jobs on a graph. man/ says what each takes and gives.

start_of <- function(init, unlisted, labels) {
  if (!is.numeric(init)) fail("init must be a path or numbers, and not a ", class(init)[1])
  init <- drop(init) # a single column's row names become its names
  if (length(dim(init)) > 1) fail("init must have one column")
  if (is.null(names(init))) {
    if (length(init) != length(labels) || !is.null(unlisted)) {
      fail("init must be a path, named weights, or a weight for each node without unlisted")
    }
    return(as.double(init))
  }
  if (anyDuplicated(names(init)) > 0) fail("init lists a node twice")
  start <- rep(if (is.null(unlisted)) 1 else as.double(unlisted), length(labels))
  start[positions_of(names(init), labels, "init")] <- init
  start
}

kt_run <- function(graph, ..., preset = NULL, clusters = NULL, output = NULL) {
  options <- named_options(..., preset = preset, clusters = clusters)
  if (!is.null(output)) options$output <- absolute(output)
  check_early("run", options, c("perturb", "knockout", "init"))
  has_start <- !is.null(options[["init"]]) && !is_text(options[["init"]])

  if (is_text(graph) && !is.null(output) && !has_start) { # this needs the least memory
    loaded <- list(reading = options_for_file(only(options, reading_options)))
    input <- list(.path = as_path(graph))
  } else {
    loaded <- load_graph(graph, options)
    on.exit(free_graph(loaded))
    input <- list(.graph = loaded$handle)
  }
  for (name in c("perturb", "knockout")) {
    options[[name]] <- names_for(options[[name]], name, loaded$labels)
  }
  if (has_start) {
    input$.start <- start_of(options[["init"]], options[["unlisted"]], labels_of(loaded))
    options <- without(options, c("init", "unlisted"))
  }
  reply <- call_kt("run", c(input, loaded$reading, without(options, reading_options)))
  new_result(reply$result, loaded$labels, only(options, general_options), lazy = !is.null(output))
}

arrays_of_sets <- function(sets, labels, ignore_unknown) {
  if (length(sets) == 0 || is.null(names(sets))) fail("sets must be a path, or a named list")
  known <- names_of(labels)
  wanted <- lapply(sets, names_for, "sets", labels)
  positions <- match(unlist(wanted, use.names = FALSE), known)
  unknown <- unlist(wanted)[is.na(positions)]
  if (length(unknown) > 0) {
    if (!isTRUE(ignore_unknown)) fail("sets: there is no node '", unknown[1], "'")
    caution(length(unknown), " of the sets' members are not in the graph, and are left out")
  }
  set <- rep(seq_along(sets), lengths(wanted))[!is.na(positions)]
  list(
    .set_names = names(sets), .set_sizes = tabulate(set, length(sets)),
    .set_members = positions[!is.na(positions)] - 1L
  )
}

kt_screen <- function(graph, ..., effects = FALSE) {
  options <- named_options(..., effects = effects)
  check_early("screen", options, c("nodes", "sets"))
  loaded <- load_graph(graph, options)
  on.exit(free_graph(loaded))
  labels <- labels_of(loaded)
  options[["nodes"]] <- names_for(options[["nodes"]], "nodes", labels)
  if (is.list(options[["sets"]])) {
    sets <- arrays_of_sets(options[["sets"]], labels, options[["ignore_unknown"]])
    options <- c(without(options, c("sets", "ignore_unknown")), sets)
  }
  found <- call_kt("screen", c(list(.graph = loaded$handle), without(options, reading_options)))

  perturbed <- labels[found$nodes + 1L]
  has_sets <- length(found$sets) > 0
  if (has_sets) perturbed <- c(names_of(perturbed), found$sets)
  columns <- c(list(node = perturbed), found[c("influence", "degree", if (has_sets) "size")])
  ranking <- list2DF(lapply(columns, `[`, found$ranking + 1L))
  attr(ranking, "rank_correlation") <- found$rank_correlation
  if (!effects) return(ranking)
  list(ranking = ranking, effects = list2DF(list(
    perturbed = rep(perturbed, diff(found$starts)), node = labels[found$affected + 1L],
    effect = found$effects
  )))
}

kt_compare <- function(graph, ..., clusters = NULL) {
  options <- named_options(..., clusters = clusters)
  check_early("compare", options)
  loaded <- load_graph(graph, options)
  on.exit(free_graph(loaded))
  found <- call_kt("compare", c(list(.graph = loaded$handle), without(options, reading_options)))
  methods <- c("trajectory", "louvain", "lhn", "centrality")
  clusters <- found$labels
  clusters[clusters == 0] <- NA
  colnames(clusters) <- methods
  structure(
    data.frame(node = labels_of(loaded), clusters),
    modularity = stats::setNames(found$modularity, methods),
    adjusted_rand = matrix(found$adjusted_rand, length(methods), dimnames = list(methods, methods))
  )
}
