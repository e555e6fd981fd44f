\name{kt_result}
\alias{kt_result}
\alias{as.hclust.kt_result}
\alias{plot.kt_result}
\alias{print.kt_result}
\alias{summary.kt_result}
\alias{print.summary.kt_result}
\alias{kt_open}
\alias{kt_save}
\alias{kt_report}
\title{A result: its fields, pictures and files}
\description{
  What \code{\link{kt_run}} has found. Rows are always in the order of the graph's nodes.
}
\usage{
\method{as.hclust}{kt_result}(x, ...)
\method{plot}{kt_result}(x, kind = c("trajectories", "heatmap", "dendrogram", "delta"), ...)
\method{summary}{kt_result}(object, ...)

kt_save(result, path, force = FALSE)
kt_open(path, ...)
kt_report(result, path, baseline = NULL, nodes = NULL, ...)
}
\arguments{
  \item{x, object, result}{a result.}
  \item{kind}{what to draw. A large result is drawn from evenly spaced nodes.}
  \item{path}{a result's folder, which the commands and Python read and write too; or the web page of
    \code{kt_report}.}
  \item{force}{whether to replace a result that is there.}
  \item{baseline}{another result, from which the page shows the response.}
  \item{nodes}{nodes that the page's search must hold, even of a large graph.}
  \item{\dots}{for \code{plot}, graphical parameters. For \code{kt_open}, \code{threads} and
    \code{memory}. For \code{kt_report}, also \code{svg}, a folder for the figures.}
}
\section{Fields}{
  \describe{
    \item{\code{nodes}}{a data frame: \code{node}; \code{cluster}, from 1 for the largest;
      \code{delta}, how much its trajectory oscillates; and the other columns of nodes.tsv.}
    \item{\code{clusters}}{a data frame of each cluster's size, diameter, exemplar and means.}
    \item{\code{trajectories}}{a matrix of nodes by steps, with names. It is copied, or read from the
      folder, when it is first used.}
    \item{\code{info}}{the record of the run, as a list.}
  }
  A result is an environment, so a change to one of its fields shows in every copy of it. After
  \code{saveRDS}, or a return from \code{mclapply}, only the fields that had been fetched are left:
  the two tables and \code{info}, for a run in memory. \code{kt_save} keeps all of it.
}
\value{
  \code{as.hclust} gives the whole tree, for \code{\link[stats]{cutree}} and \code{plot}. Clusters that
  were refined, as under \code{preset = "roles"}, are not a cut of it. \code{kt_open} gives a result,
  and reads only its record at once.
}
\examples{
ring <- data.frame(from = c(1:8, 1, 1), to = c(2:8, 1, 3, 9))
result <- kt_run(ring, clusters = 3)
summary(result)
plot(result)
cutree(as.hclust(result), 2)

folder <- tempfile(fileext = ".kt")
kt_save(result, folder)
kt_open(folder)$clusters
unlink(folder, recursive = TRUE)
}
