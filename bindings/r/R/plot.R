# Pictures of a plan.

plan_colour <- "#1F5FA8"
plain_colour <- "grey55"

#' @rdname summary.samplecoord_plan
#' @param design The name, or the position from 1, of the frame design whose
#'   strata to show. `NULL` is the last that has strata.
#' @param main One string, in place of the usual title.
#' @export
plot.samplecoord_plan <- function(x, design = NULL, main = NULL, ...) {
  check_plan(x)
  if (x$method == "controlled") {
    plot_controlled(x, main)
  } else if (plan_kind(x) == "listed") {
    plot_pairs(x, main)
  } else if (length(x$pik) == 1) {
    fail("a plan for one frame design has no overlap to plot")
  } else {
    if (is.null(design)) design <- last_stratified(x)
    plot_strata(x, pick_design(design, names(x$pik)), main)
  }
  invisible(x)
}

last_stratified <- function(plan) {
  strata <- vapply(plan$problem$designs, function(d) nlevels(d$strata), 0L)
  if (any(strata > 0)) max(which(strata > 0)) else length(strata)
}

# The lines of margin that labels take when written across an axis.
label_lines <- function(labels) {
  inches <- max(graphics::strwidth(labels, "inches", cex = 0.8))
  inches / graphics::par("csi") + 1.3
}

shortened <- function(labels, most = 18) {
  long <- nchar(labels) > most
  replace(labels, long, paste0(substr(labels[long], 1, most - 3), "..."))
}

# Opens a plot with a place on the x axis for each label. Gives the old `par`.
open_plot <- function(labels, ylim, main, xlab, ylab, left = 3, right = 1) {
  bottom <- label_lines(labels)
  old <- graphics::par(mar = c(bottom + 1.5, left + 1.5, 4, right))
  graphics::plot.new()
  graphics::plot.window(c(0.5, length(labels) + 0.5), ylim, xaxs = "i")
  label_axis(1, labels)
  graphics::title(main = main, line = 2.3)
  graphics::title(xlab = xlab, line = bottom)
  graphics::title(ylab = ylab, line = left)
  old
}

label_axis <- function(side, labels) {
  at <- unique(round(seq(1, length(labels), length.out = 60)))
  graphics::axis(side, at, labels[at], cex.axis = 0.8, tick = FALSE,
                 las = if (max(nchar(labels)) > 3) 2 else 1, line = -0.5)
}

# Two values for each label, joined by a line.
plot_change <- function(labels, from, to, legend, main, xlab, ylab) {
  old <- open_plot(labels, range(0, from, to, na.rm = TRUE), main, xlab, ylab)
  on.exit(graphics::par(old))
  at <- seq_along(labels)
  size <- if (length(at) > 100) 0.4 else 1
  graphics::axis(2, las = 1, cex.axis = 0.8)
  graphics::box(col = plain_colour)
  graphics::segments(at, from, at, to, col = "grey85")
  graphics::points(at, from, col = plain_colour, cex = size)
  graphics::points(at, to, col = plan_colour, pch = 16, cex = size)
  corners <- graphics::par("usr")
  graphics::legend(mean(corners[1:2]), corners[4], legend, xjust = 0.5,
                   yjust = 0, pch = c(1, 16), horiz = TRUE, bty = "n",
                   col = c(plain_colour, plan_colour), xpd = NA,
                   text.width = 1.1 * max(graphics::strwidth(legend)))
}

plot_strata <- function(plan, name, main) {
  table <- stratum_table(plan, name)
  xlab <- paste("Stratum of", name)
  if (nrow(table) > 60) {
    table <- table[order(table$overlap), ]
    xlab <- paste0(xlab, ", by rising overlap")
  }
  totals <- plan$figures[c("independent_overlap", "expected_overlap")]
  plot_change(
    shortened(table$stratum), table$independent, table$overlap,
    paste0(c("Independent: ", "Coordinated: "), vapply(totals, as_figure, "")),
    if (is.null(main)) "Overlap by stratum" else main, xlab, "Expected overlap"
  )
}

plot_controlled <- function(plan, main) {
  table <- sample_tables(plan)[[1]]
  labels <- paste0(sample_labels(table), ifelse(table$nonpreferred, "*", ""))
  plot_change(labels, table$before, table$after, c("Before", "Controlled"),
              if (is.null(main)) "Controlled selection" else main,
              "Sample (* is non-preferred)", "Probability")
}

# Samples go by their units where those fit, and else by their positions.
sample_labels <- function(table) {
  positions <- as.character(seq_len(nrow(table)))
  if (nrow(table) > 60) {
    return(positions)
  }
  labels <- gsub(", ", ",", vapply(table$units, braced, ""), fixed = TRUE)
  if (all(nchar(labels) <= 18)) labels else positions
}

plot_pairs <- function(plan, main) {
  labels <- lapply(sample_tables(plan), sample_labels)
  pairs <- pair_table(plan)
  rows <- length(labels[[1]])
  columns <- length(labels[[2]])
  titles <- paste("Sample of", names(labels))
  if (is.null(main)) main <- "Probability of each pair of samples"
  old <- open_plot(labels[[2]], c(rows + 0.5, 0.5), main, titles[2], titles[1],
                   left = label_lines(labels[[1]]), right = 6)
  on.exit(graphics::par(old))
  graphics::par(usr = c(0.5, columns + 0.5, rows + 0.5, 0.5))
  label_axis(2, labels[[1]])

  # Rounding noise would put equal probabilities on two sides of a break.
  pairs$prob <- signif(pairs$prob, 6)
  breaks <- pretty(c(0, pairs$prob), 6)
  shades <- grDevices::colorRampPalette(c("#BBD6EE", "#08306B"))
  colours <- shades(length(breaks) - 1)
  pairs <- pairs[order(pairs$prob), ]
  shade <- findInterval(pairs$prob, signif(breaks, 6), left.open = TRUE,
                        all.inside = TRUE)
  # In a long list a cell would be too small to see.
  half <- pmax(0.5, c(columns, rows) / 200)
  graphics::rect(pairs$second - half[1], pairs$first - half[2],
                 pairs$second + half[1], pairs$first + half[2],
                 col = colours[shade], border = NA)
  if (columns <= 10 && rows <= 20) {
    graphics::text(pairs$second, pairs$first, signif(pairs$prob, 2), cex = 0.8,
                   col = ifelse(shade > length(colours) / 2, "white", "black"))
  }
  graphics::box(col = plain_colour)
  graphics::legend(columns + 0.5, 0.5, c(rev(format(breaks[-1])), "never"),
                   fill = c(rev(colours), "white"), title = "Up to",
                   bty = "n", xpd = NA, cex = 0.8)
}
