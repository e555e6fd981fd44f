\name{kt_cut}
\alias{kt_cut}
\alias{kt_neighbors}
\alias{kt_diff}
\alias{kt_trajectories}
\alias{kt_features}
\title{Ask more of a result}
\description{
  \code{kt_cut} clusters the same trajectories again. \code{kt_neighbors} finds the most correlated
  ones, exactly. \code{kt_diff} says how each node's trajectory differs between two results.
  \code{kt_trajectories} and \code{kt_features} give those of some nodes: as they are, and as the
  clustering compares them, which is how a classifier should see them.
}
\usage{
kt_cut(result, clusters = NULL, ...)
kt_neighbors(result, top = if (is.null(min)) 10, min = NULL, nodes = NULL, ...)
kt_diff(base, other, ...)
kt_trajectories(result, nodes)
kt_features(result, nodes = NULL)
}
\arguments{
  \item{result, base, other}{results of \code{\link{kt_run}} or \code{\link{kt_open}}.}
  \item{clusters}{how many to make, or \code{"auto"}.}
  \item{top}{how many neighbours of each node.}
  \item{min}{the least correlation. With this alone, each pair is listed once.}
  \item{nodes}{the names of nodes; \code{NULL} is all.}
  \item{\dots}{\code{threads}, \code{memory} and \code{progress}. For \code{kt_cut}, also the options of
    \command{kt-cluster}, such as \code{height}, \code{linkage}, \code{metric} and \code{refine}.}
}
\value{
  \code{kt_cut} gives a new \link{kt_result}.

  \code{kt_neighbors} gives a data frame of \code{node}, \code{neighbor}, \code{r} and \code{distance}.

  \code{kt_diff} gives a data frame with a row for each node that both have: \code{distance} (1 - r),
  \code{max_change} (other less base), its \code{step}, \code{delta_change}, and each result's cluster.
  Its attributes are \code{adjusted_rand}, and the nodes \code{only_in_base}, \code{only_in_other},
  and those that \code{lost_edges_in} and \code{lost_edges_out}.

  The last two give a matrix with a row for each node.
}
\examples{
ring <- data.frame(from = c(1:8, 1, 1), to = c(2:8, 1, 3, 9))
result <- kt_run(ring, clusters = 3)
kt_cut(result, 2, linkage = "ward")$clusters
kt_neighbors(result, top = 2, nodes = 9)
kt_diff(result, kt_run(ring, clusters = 3, perturb = 9))
}
