# A result's figures, in the colours of its report. Each draws a bounded sample of a large result.

cluster_colors <- c(
  "#332288", "#cc6677", "#44aa99", "#ddcc77", "#88ccee", "#882255", "#117733", "#aa4499",
  "#999933", "#000000", "#bbbbbb"
)

# Of a cluster, or rows of the heat map.
most_sampled <- 500
most_branches <- 30
panels_a_row <- 5

color_of <- function(clusters) cluster_colors[pmin(clusters, length(cluster_colors))]

evenly <- function(positions) {
  count <- min(length(positions), most_sampled)
  positions[floor((seq_len(count) - 0.5) * length(positions) / count) + 1]
}

# From 0.
columns_of <- function(part) part$first_column + seq_len(part$columns) - 1

label_steps <- function(result) {
  parts <- result$info$parts
  if (length(parts) == 1) {
    graphics::axis(1)
    graphics::title(xlab = "step")
  } else {
    middles <- vapply(parts, function(part) mean(columns_of(part)), 0)
    graphics::axis(1, middles, vapply(parts, `[[`, "", "label"), las = 2, cex.axis = 0.75)
  }
}

draw_band <- function(result, quantiles, color) {
  for (part in result$info$parts) {
    x <- columns_of(part)
    outline <- c(quantiles[1, x + 1], rev(quantiles[3, x + 1]))
    graphics::polygon(c(x, rev(x)), outline, col = grDevices::adjustcolor(color, 0.2), border = NA)
    graphics::lines(x, quantiles[2, x + 1], col = color, lwd = 2)
  }
}

plot_trajectories <- function(result, ...) {
  clustered <- result$info$clusters > 0
  clusters <- if (clustered) result$nodes$cluster else rep(1L, result$info$nodes)
  shown <- seq_len(min(max(clusters), length(cluster_colors) - 1))
  samples <- lapply(shown, function(cluster) evenly(which(clusters == cluster)))
  rows <- rows_at(result, "features", unlist(samples))
  bands <- lapply(split(seq_len(nrow(rows)), rep(shown, lengths(samples))), function(sample) {
    apply(rows[sample, , drop = FALSE], 2, stats::quantile, c(0.1, 0.5, 0.9))
  })
  down <- ceiling(length(shown) / panels_a_row)
  before <- graphics::par(
    mfrow = c(down, ceiling(length(shown) / down)), mar = c(5.5, 2.5, 2, 0.5), oma = c(0, 1.5, 0, 0)
  )
  on.exit(graphics::par(before))
  for (cluster in shown) {
    name <- if (clustered) paste("Cluster", cluster) else "All nodes"
    graphics::plot(
      c(0, ncol(rows) - 1), range(bands),
      type = "n", xaxt = "n", ann = FALSE, bty = "l", ...
    )
    graphics::title(sprintf("%s (%s)", name, counted(sum(clusters == cluster))), cex.main = 0.9)
    label_steps(result)
    draw_band(result, bands[[cluster]], color_of(cluster))
  }
  graphics::mtext("as compared: median, middle 80%", 2, outer = TRUE, cex = 0.8)
}

plot_heatmap <- function(result, ...) {
  shown <- rev(evenly(ask(result, "tree")$order + 1L))
  rows <- rows_at(result, "features", shown)
  is_centred <- result$info$options$metric == "correlation"
  limits <- if (is_centred) c(-1, 1) * max(abs(rows)) else range(rows)
  strip <- ncol(rows) / 25
  before <- graphics::par(mar = c(6, 4, 2, 1))
  on.exit(graphics::par(before))
  # As rectangles, rows that are thinner than a pixel would leave white lines.
  graphics::image(
    seq(-0.5, ncol(rows) - 0.5), seq(0, nrow(rows)), t(rows),
    zlim = limits, xlim = c(-0.5 - 1.5 * strip, ncol(rows) - 0.5), axes = FALSE, xlab = "",
    col = grDevices::hcl.colors(41, if (is_centred) "Blue-Red 3" else "viridis"),
    ylab = "nodes in the tree's order, with their clusters", useRaster = TRUE, ...
  )
  graphics::mtext(sprintf(
    "%s of %s nodes; %s %.2g to %.2g", counted(nrow(rows)), counted(result$info$nodes),
    if (is_centred) "blue to red is" else "dark to light is", limits[1], limits[2]
  ), cex = 0.8)
  colors <- matrix(color_of(result$nodes$cluster[rev(shown)]))
  graphics::rasterImage(
    colors, -0.5 - 1.5 * strip, 0, -0.5 - strip / 2, nrow(rows),
    interpolate = FALSE
  )
  label_steps(result)
}

# The last merges, as a tree of their own whose leaves are the branches below them.
plot_dendrogram <- function(result, ...) {
  tree <- as.hclust(result)
  count <- min(most_branches - 1, nrow(tree$merge))
  skipped <- nrow(tree$merge) - count
  top <- tree$merge[skipped + seq_len(count), , drop = FALSE]
  branches <- top[top <= skipped]
  sizes <- ask(result, "tree")$linkage[, 4]
  names <- tree$labels[pmax(-branches, 1)]
  names[branches > 0] <- paste(trimws(counted(sizes[branches[branches > 0]])), "nodes")
  tree$merge <- ifelse(top > skipped, top - skipped, -match(top, branches))
  tree$height <- tree$height[skipped + seq_len(count)]
  tree$labels <- names
  tree$order <- seq_along(branches)
  before <- graphics::par(mar = c(7, 4, 2, 1))
  on.exit(graphics::par(before))
  graphics::plot(stats::as.dendrogram(tree), ylab = sprintf("height (%s)", tree$dist.method), ...)
}

plot_delta <- function(result, ...) {
  delta <- result$nodes$delta
  shown <- delta[delta > max(delta) * 1e-12] # the rest is 0, or rounding error
  if (length(shown) == 0) fail("delta is 0 in every node")
  zeros <- length(delta) - length(shown)
  left_out <- paste("delta is 0, or next to it, in", counted(zeros), "nodes")
  graphics::hist(
    log10(shown), 48,
    col = "#4a6278", border = "white", main = NULL, xlab = expression(log[10] ~ delta),
    ylab = "nodes", sub = if (zeros > 0) left_out, ...
  )
}

plot.kt_result <- function(x, kind = c("trajectories", "heatmap", "dendrogram", "delta"), ...) {
  draw <- switch(match.arg(kind),
    trajectories = plot_trajectories,
    heatmap = plot_heatmap,
    dendrogram = plot_dendrogram,
    delta = plot_delta
  )
  draw(x, ...)
  invisible(x)
}
