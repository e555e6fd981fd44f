# Times the R package, and prints JSON, as packages.py does. Usage: Rscript packages.R GRAPH...
library(kt)

read <- function(path) methods::as(Matrix::readMM(path), "CsparseMatrix")
matrices <- lapply(commandArgs(TRUE), read)
began <- proc.time()[["elapsed"]]
for (matrix in matrices) result <- suppressWarnings(kt_run(matrix, quiet = TRUE))
seconds <- (proc.time()[["elapsed"]] - began) / length(matrices)
answer <- c(result$info$eigenvalue, max(result$nodes$delta), result$clusters$diameter)
cat(sprintf('{"seconds": %g, "answer": [%s]}\n', seconds, toString(sprintf("%.17g", answer))))
