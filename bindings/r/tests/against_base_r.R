# The package against the same analysis in base R, and its ways in and out.
library(kt)

# A comparison with a column that is missing is empty, which R's own stopifnot lets pass.
stopifnot <- function(...) base::stopifnot(lengths(list(...)) > 0, ...)
refusal <- function(call) tryCatch(is.null(call), kt_error = conditionMessage)
caution <- function(call) tryCatch(is.null(call), kt_warning = conditionMessage)

set.seed(1)
genes <- c("NA", "TRUE", "007", "\u00e9", paste0("g", 5:40))
weights <- matrix(runif(1600) * (runif(1600) < 0.15), 40, dimnames = list(genes, genes))
weights[40, ] <- weights[, 40] <- 0 # a node without edges
result <- kt_run(weights, clusters = 5, tol = 0, max_iter = 8)

by_hand <- matrix(1 / sqrt(40), 40, 9)
for (step in 2:9) {
  product <- weights %*% by_hand[, step - 1]
  by_hand[, step] <- product / sqrt(sum(product^2))
}
tree <- hclust(as.dist(1 - cor(t(by_hand))))
own <- as.hclust(result)
stopifnot(
  result$info$directed, identical(result$nodes$node, genes),
  identical(rownames(result$trajectories), genes),
  max(abs(result$trajectories - by_hand)) < 1e-14,
  max(abs(own$height - tree$height)) < 1e-12, cutree(own, 2:9) == cutree(tree, 2:9),
  order.dendrogram(as.dendrogram(own)) == own$order,
  sum(table(cutree(own, 7), kt_cut(result, 7)$nodes$cluster) > 0) == 7,
  identical(kt_trajectories(result, c("g9", "NA")), result$trajectories[c("g9", "NA"), ]),
  max(abs(tcrossprod(kt_features(result)) - cor(t(by_hand)))) < 1e-12
)
nearest <- kt_neighbors(result, top = 1)
stopifnot(max(abs(nearest$r - apply(cor(t(by_hand)) - 2 * diag(40), 1, max))) < 1e-12)

# Every kind of graph gives the same bits.
same <- function(graph, ...) {
  other <- kt_run(graph, ..., clusters = 5, tol = 0, max_iter = 8)
  identical(other$nodes, result$nodes) && identical(other$trajectories, result$trajectories)
}
at <- which(weights != 0, arr.ind = TRUE)
frame <- data.frame(
  weight = weights[at], from = factor(genes[at[, 1]], genes), to = factor(genes[at[, 2]], genes)
)
stopifnot(same(frame, directed = TRUE), same(as.data.frame(weights)), same(weights[, 40:1]))
if (requireNamespace("Matrix")) {
  for (sparse in c(TRUE, FALSE)) stopifnot(same(Matrix::Matrix(weights, sparse = sparse)))
  both <- weights + t(weights)
  stored_once <- kt_run(Matrix::Matrix(both, sparse = TRUE))
  stopifnot(!stored_once$info$directed, identical(stored_once$nodes, kt_run(both)$nodes))
  pattern <- Matrix::sparseMatrix(at[, 1], at[, 2], dims = c(40, 40), dimnames = dimnames(weights))
  stopifnot(identical(kt_run(pattern)$nodes, kt_run(weights, weight = NA)$nodes))
}
if (requireNamespace("igraph")) {
  stopifnot(same(igraph::graph_from_adjacency_matrix(weights, weighted = TRUE)))
  parallel <- igraph::make_graph(c(1, 2, 2, 1, 2, 3, 3, 1, 3, 4), n = 5, directed = FALSE)
  summed <- igraph::as_adjacency_matrix(parallel, sparse = FALSE)
  stopifnot(identical(kt_run(parallel)$nodes, kt_run(summed)$nodes))
  stopifnot(identical(kt_run(parallel, directed = TRUE)$trajectories, kt_run(summed)$trajectories))
}

# Numbers stay numbers, and 100000 is not called 1e+05.
numbered <- data.frame(from = c(100000, 3, 3, 5), to = c(3, 5, 7, 7))
large <- kt_run(numbered, perturb = 100000, init = c("5" = 2))
stopifnot(
  identical(large$nodes$node, c(3, 5, 7, 100000)), "100000" %in% rownames(large$trajectories),
  all.equal(unname(large$trajectories[, 1]), c(1, 2, 1, 5) / sqrt(31))
)

mixed <- transform(numbered, from = factor(from), to = c(3, 5, 100000, 7))
stopifnot(
  identical(kt_run(mixed)$nodes$node, c("100000", "3", "5", "7")),
  identical(kt_run(numbered, init = setNames(5, 100000))$trajectories[[4, 1]], 5 / sqrt(28)),
  all.equal(
    unname(kt_run(numbered, init = as.matrix(c("7" = 2, "5" = 3, "3" = 4)))$trajectories[, 1]),
    c(4, 3, 2, 1) / sqrt(30)
  )
)

# Ends and weights are not guessed in silence.
regulated <- kt_run(data.frame(target = c("b", "c"), tf = "a"), directed = TRUE)
valued <- igraph::set_edge_attr(igraph::make_ring(4), "value", value = 1:4)
stopifnot(
  regulated$nodes$node == c("a", "b", "c"), regulated$trajectories[, 2] == c(1, 0, 0),
  kt_run(data.frame(gene = c("b", "c"), tf = "a"), directed = TRUE)$nodes$final == c(1, 0, 0),
  setequal(kt_run(data.frame(X = 1:4, a = genes[5:8], b = genes[6:9]))$nodes$node, genes[5:9]),
  grepl("seems to hold a matrix", refusal(kt_run(data.frame(id = genes, weights)))),
  grepl("weight = \"value\"", caution(kt_run(valued))),
  grepl("name of a column or attribute", refusal(kt_run(numbered, weight = 1:4)))
)

# Two sets of nodes, as a matrix and as a list of edges.
visits <- matrix(c(2, 1, 0, 1, 1, 0), 2, dimnames = list(c("bee", "fly"), c("x", "y", "z")))
whole <- rbind(cbind(matrix(0, 2, 2), visits), cbind(t(visits), matrix(0, 3, 3)))
colnames(whole) <- rownames(whole)
framed <- kt_run(data.frame(visits), format = "table", bipartite = TRUE)
rated <- data.frame(user = c(1, 1, 2, 3), movie = c(1, 2, 2, 2))
apart <- data.frame(from = paste0("L", rated$user), to = paste0("R", rated$movie))
stopifnot(
  identical(kt_run(visits, bipartite = TRUE)$nodes, kt_run(whole)$nodes),
  identical(framed$nodes, kt_run(whole)$nodes),
  kt_run(unname(visits), bipartite = TRUE)$nodes$node == c("L1", "L2", "R1", "R2", "R3"),
  identical(kt_run(rated, bipartite = TRUE)$nodes, kt_run(apart)$nodes),
  grepl("bipartite = TRUE", caution(kt_run(rated)))
)

stopifnot(
  grepl("could be a matrix", caution(kt_run(as.data.frame.matrix(table(mtcars[c(11, 10)]))))),
  grepl("one value for each edge", refusal(kt_run(aggregate(movie ~ user, rated, c)))),
  grepl("named like nodes", caution(kt_run(read.csv(text = "7,8\n8,9\n9,5\n9,7")))),
  kt_run(cbind(numbered, w = c("1", "2", "1", "3")))$info$weighted,
  kt_run(cbind(numbered, how = "up, strong"), weight_map = c("up, strong" = 2))$info$weighted,
  identical(kt_run(unname(numbered))$nodes, kt_run(numbered)$nodes),
  kt_run(transform(numbered, from = I(from)))$nodes$node == c("3", "5", "7", "100000")
)

shortened <- igraph::graph_from_data_frame(data.frame(from = c("1e+05", "3"), to = "5"), FALSE)
stopifnot(
  kt_run(shortened, knockout = 100000)$trajectories["1e+05", 2] == 0,
  grepl("not a factor", refusal(kt_run(numbered, init = factor(1:4))))
)

folder <- tempfile(fileext = ".kt")
kt_save(result, folder)
opened <- kt_open(folder)
stopifnot(identical(opened$nodes, result$nodes), identical(opened$clusters, result$clusters))
stopifnot(grepl("force = TRUE", refusal(kt_save(result, folder))))
copy <- unserialize(serialize(kt_run(weights), NULL))
stopifnot(nrow(copy$nodes) == 40, grepl("kt_save", refusal(kt_cut(copy, 2))))

signed <- data.frame(from = c("tf", "tf", "a"), to = c("a", "b", "c"), how = c("up", "down", "up"))
screen <- kt_screen(
  signed,
  directed = TRUE, weight_map = c(up = 1, down = -1), nodes = "tf", sets = list(ab = c("a", "b")),
  effects = TRUE
)
stopifnot(
  screen$ranking$node == c("tf", "ab"), screen$ranking$influence == c(1.25, 0.5),
  screen$effects$node == c("a", "b", "c", "c"), screen$effects$effect == c(0.5, -0.5, 0.25, 0.5)
)
change <- kt_diff(result, kt_run(weights, knockout = "007", tol = 0, max_iter = 8))
stopifnot(identical(change$node, genes), "007" %in% attr(change, "lost_edges_out"))

stopifnot(
  refusal(kt_run(weights, max_iters = 3)) == "there is no option 'max_iters'",
  refusal(kt_run(weights, clusters = 2.5)) == "clusters must be a whole number from 1, or \"auto\"",
  refusal(kt_run(weights, 3)) == "each option needs its name, as in clusters = 8",
  refusal(kt_run(weights, refine = NA)) == "refine cannot be NA",
  refusal(kt_run(weights, factor = 2)) == "factor has no effect without perturb",
  refusal(kt_run(weights, header = TRUE)) == "header does not apply to a matrix",
  grepl("square", refusal(kt_run(weights[, 1:2]))),
  grepl("same names", refusal(kt_run(`colnames<-`(weights, make.names(genes))))),
  grepl("from 'TRUE' to 'NA' has the weight NA", refusal(kt_run(replace(weights, 2, NA)))),
  grepl("row 2 lacks an end", refusal(kt_run(data.frame(a = c(1, NA), b = 2:3)))),
  grepl("g50", refusal(kt_run(weights, perturb = "g50"))),
  grepl("weight = \"w\"", caution(kt_run(cbind(numbered, w = 1:4 / 2, kind = "x")))),
  grepl("direction = \"both\"", caution(kt_run(data.frame(a = 1, b = 2:9), directed = TRUE)))
)

notes <- function(call) tryCatch(is.null(call), message = conditionMessage)
stopifnot(grepl("distinct", notes(kt_run(numbered))))
stopifnot(isFALSE(notes(kt_run(numbered, quiet = TRUE))))

pdf(NULL)
plot(own)
roles <- kt_run(weights, preset = "roles", stability = 2, null = 2, clusters = 12)
for (shown in list(result, roles)) {
  for (kind in c("trajectories", "heatmap", "dendrogram", "delta")) plot(shown, kind)
  stopifnot(any(grepl("40 nodes", capture.output(print(shown), summary(shown)))))
}
unclustered <- kt_run(weights, no_cluster = TRUE)
plot(unclustered)
stopifnot(
  is.null(unclustered$clusters), any(grepl("none yet", capture.output(summary(unclustered)))),
  grepl("kt_cut()", refusal(as.hclust(unclustered)), fixed = TRUE)
)
