\name{kt_run}
\alias{kt_run}
\alias{kt}
\alias{kt-package}
\title{Find the structural roles in a network}
\description{
  Finds the trajectory, oscillation score and cluster of every node, as the command \command{kt-run}
  does, and to the same bits. It can be interrupted.
}
\usage{
kt_run(graph, ..., preset = NULL, clusters = NULL, output = NULL)
}
\arguments{
  \item{graph}{an \pkg{igraph} graph, a \code{Matrix} or matrix, a data frame of edges, or the
    path of a file.}
  \item{\dots}{any long option of \command{kt-run --help}, with \code{_} for \code{-}, such as
    \code{direction = "both"}, \code{max_iter = 20}, \code{stability = 20} or \code{threads = 4}.
    \code{perturb} and \code{knockout} take nodes. \code{init} takes a path, named weights, or a
    weight for each node. \code{progress} is \code{TRUE}, \code{FALSE}, or a function of a stage and
    its fraction. \code{quiet = TRUE} hides the notes.}
  \item{preset}{\code{"paper"}, the default; \code{"roles"}, for steadier clusters; or
    \code{"features"}, for a classifier.}
  \item{clusters}{how many to make, or \code{"auto"}. The default is 10.}
  \item{output}{a folder for the result, which then goes by the disk and needs less memory. Without
    it no file is written.}
}
\details{
  Nodes keep their names and their order, with or without edges. Those that have no names are
  numbered from 1.

  Entry \code{[i, j]} of a matrix is the weight of the edge from i to j, and a symmetric matrix is
  undirected. An \pkg{igraph} graph keeps its direction and its attribute \code{weight}, and its
  parallel edges add up.

  A data frame is undirected unless \code{directed = TRUE}. Its ends and weights are chosen as those of a
  file are, by the columns' names and contents, with a warning where there is doubt. The options
  \code{source}, \code{target} and \code{weight} choose others. If both ends are factors, their levels
  are the nodes.

  With \code{bipartite = TRUE}, the two ends, or a matrix's rows and columns, are different nodes. A
  data frame that holds such a matrix also needs \code{format = "table"}.

  \code{weight = NA} ignores the weights, and \code{weight_map = c(up = 1, down = -1)} gives weights to
  words.

  Errors have the class \code{kt_error}, and warnings \code{kt_warning}.
}
\value{
  A \link{kt_result}.
}
\references{
  H. R. Frost (2024), Network analysis using Krylov subspace trajectories, arXiv:2403.01269.
}
\seealso{\code{\link{kt_cut}}, \code{\link{kt_screen}}, \code{vignette("paper", "kt")}}
\examples{
edges <- data.frame(from = c("hub", "hub", "hub", "a", "c"), to = c("a", "b", "c", "b", "d"))
result <- kt_run(edges, clusters = 2)
result$nodes
}
