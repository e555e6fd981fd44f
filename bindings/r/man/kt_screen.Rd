\name{kt_screen}
\alias{kt_screen}
\alias{kt_compare}
\title{Perturb every node, or cluster in four ways}
\description{
  \code{kt_screen} ranks the nodes by how much a change in each changes the others, in a linear model
  of the wiring. \code{kt_compare} clusters a graph by trajectories, by Louvain, by the similarity of
  Leicht, Holme and Newman, and by eigenvector centrality.
}
\usage{
kt_screen(graph, ..., effects = FALSE)
kt_compare(graph, ..., clusters = NULL)
}
\arguments{
  \item{graph}{as for \code{\link{kt_run}}, with the same options for reading it.}
  \item{\dots}{for \code{kt_screen}: \code{nodes}, \code{upstream}, \code{damping}, \code{steps},
    \code{top}, \code{report}, and \code{sets}, which is a path or a named list of nodes. For
    \code{kt_compare}: \code{seed}, \code{tol}, \code{max_iter}, \code{alpha}, \code{lhn_limit} and
    \code{svg}. The commands' \command{--help} says what each means.}
  \item{effects}{whether to give each perturbation's \code{top} largest effects too.}
  \item{clusters}{for the methods that need a count. The default is Louvain's.}
}
\value{
  \code{kt_screen} gives a data frame of \code{node}, \code{influence} and \code{degree}, by falling
  influence, with the attribute \code{rank_correlation}. With \code{effects} it gives a list of that
  \code{ranking} and the \code{effects}: \code{perturbed}, \code{node} and \code{effect}, which is the
  response to a rise.

  \code{kt_compare} gives a data frame of each node's four clusters, with the attributes
  \code{modularity} and \code{adjusted_rand}. A method that does not apply has \code{NA}.
}
\examples{
genes <- data.frame(from = c("tf", "tf", "a"), to = c("a", "b", "c"), weight = c(1, -1, 1))
kt_screen(genes, directed = TRUE, effects = TRUE)
}
