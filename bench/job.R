# The whole job in R, as the paper runs it. Like peers.py, it prints its time and an answer:
# the last eigenvalue, and the sum of the tree's heights in units of 1 - r.
suppressMessages(library(Matrix))
began <- proc.time()[["elapsed"]]
adjacency <- as(readMM(commandArgs(trailingOnly = TRUE)[1]), "CsparseMatrix") * 1
krylov <- matrix(1 / sqrt(nrow(adjacency)), nrow(adjacency), 1)
product <- as.vector(adjacency %*% krylov)
previous <- Inf
for (step in 1:100) {
  v <- product / sqrt(sum(product^2))
  krylov <- cbind(krylov, v)
  product <- as.vector(adjacency %*% v)
  eigenvalue <- sum(v * product)
  if (abs(previous - eigenvalue) < 1e-8 * abs(eigenvalue)) break
  previous <- eigenvalue
}
z <- krylov - rowMeans(krylov)
tree <- hclust(dist(z / sqrt(rowSums(z^2))), "complete")
cat(sprintf('{"seconds": %g, "answer": [%.15g, %.15g]}\n',
            proc.time()[["elapsed"]] - began, eigenvalue, sum(tree$height^2) / 2))
