# Pictures of a register.

#' @rdname summary.samplecoord_register
#' @param which Some of `"overlap"`, `"burden"` and `"rotation"`, which share
#'   one page. `NULL` is all that apply.
#' @param panel The name of the last wave of the panel whose rotation to show.
#'   `NULL` is the last survey that keeps another.
#' @export
plot.samplecoord_register <- function(x, which = NULL, surveys = NULL,
                                      panel = NULL, ...) {
  pictures <- with_register(x, function(live) {
    surveys <- known_surveys(live, surveys)
    if (length(surveys) == 0) fail("there is no survey to plot; draw one first")
    if (length(panel) > 1) fail("`panel` must name one survey, its last wave")
    if (!is.null(panel)) panel <- known_surveys(live, panel)
    served <- panel_service(live, surveys, panel)
    burden <- read_report(live, "fairness", surveys)
    pairs <- if (length(surveys) > 1) read_report(live, "overlaps", surveys)
    told <- read_report(live, "surveys", surveys)
    list(
      overlap = if (NROW(pairs) > 0) function() plot_shared(pairs, told),
      burden = function() plot_burden(burden),
      rotation = if (length(served) > 0) function() plot_rotation(served)
    )
  })
  possible <- names(Filter(Negate(is.null), pictures))
  which <- if (length(which) == 0) possible else unique(which)
  for (name in which) check_choice(name, "which", names(pictures))
  if (!all(which %in% possible)) {
    fail("the overlap needs two surveys on one level, and the rotation one ",
         "that keeps another; here `which` can be ", some_of(possible))
  }
  if (length(which) > 1) {
    old <- graphics::par(c("mfrow", "cex"))
    on.exit(graphics::par(old))
    graphics::layout(cbind(1, c(2, length(which))), widths = c(6, 5))
    graphics::par(cex = 0.75)
  }
  for (picture in pictures[which]) picture()
  invisible(x)
}

# For those of one panel's waves that are `shown`, each sampled unit's time in
# the panel.
panel_service <- function(live, shown, last) {
  told <- read_report(live, "names")
  surveys <- told$survey
  previous <- match(told$previous, surveys)
  wave <- if (is.null(last)) {
    rev(which(!is.na(previous) & surveys %in% shown))[1]
  } else {
    match(last, surveys)
  }
  waves <- integer()
  while (!is.na(wave)) {
    waves <- c(wave, waves)
    wave <- previous[wave]
  }
  sapply(intersect(surveys[waves], shown), simplify = FALSE, function(name) {
    read_report(live, "samples", name)$wave
  })
}

blues <- function(count) {
  grDevices::colorRampPalette(c("#D6E6F5", "#08306B"))(count)
}

# A legend in one row, between the title and the plot.
legend_above <- function(labels, fill) {
  corners <- graphics::par("usr")
  graphics::legend(mean(corners[1:2]), corners[4], labels, fill = fill,
                   xjust = 0.5, yjust = 0, horiz = TRUE, bty = "n", xpd = NA,
                   cex = 0.8, x.intersp = 0.4, border = plain_colour,
                   text.width = 1.2 * graphics::strwidth(labels, cex = 0.8))
}

# Surveys on different levels have no pair, and so no cell.
plot_shared <- function(pairs, told) {
  surveys <- told$survey
  count <- length(surveys)
  column <- match(pairs$earlier, surveys)
  row <- match(pairs$survey, surveys)
  share <- pairs$shared / pmax(1, pmin(told$n[column], told$n[row]))
  shade <- findInterval(share, 0:4 / 4, left.open = TRUE) + 1
  colours <- c("white", blues(4))

  labels <- shortened(surveys, 14)
  old <- open_plot(labels[-count], c(0, 1), "Units in both samples",
                   "Shaded by their share of the smaller sample", "",
                   left = label_lines(labels) - 1.5)
  on.exit(graphics::par(old))
  graphics::par(usr = c(0.5, count - 0.5, -count - 0.5, -1.5))
  graphics::axis(2, -(2:count), labels[-1], cex.axis = 0.8, las = 1,
                 tick = FALSE, line = -0.5, gap.axis = 0.1)
  graphics::rect(column - 0.5, -row - 0.5, column + 0.5, -row + 0.5,
                 col = colours[shade],
                 border = if (count > 60) NA else "grey85")
  figures <- format(pairs$shared, big.mark = ",", trim = TRUE)
  if (count <= 16 && max(graphics::strwidth(figures, cex = 0.9)) < 0.9) {
    graphics::text(column, -row, figures, cex = 0.9,
                   col = ifelse(shade > 3, "white", "black"))
  }
  legend_above(c("0", "to 25%", "50%", "75%", "100%"), colours)
}

count_axis <- function() {
  at <- graphics::axTicks(2)
  at <- at[at == round(at)]
  graphics::axis(2, at, format(at, big.mark = ",", scientific = FALSE),
                 las = 1, cex.axis = 0.8)
}

# The lines of margin for counts up to `top`.
count_lines <- function(top) {
  label_lines(format(ceiling(top), big.mark = ",", scientific = FALSE)) + 0.3
}

# Most units of a large frame are never drawn, and their bar would flatten the
# others.
plot_burden <- function(burden) {
  never <- format(burden$units[1], big.mark = ",")
  burden <- burden[-1, ]
  top <- max(1, burden$units, burden$fair)
  old <- open_plot(as.character(burden$times), c(0, top), "Burden",
                   paste0("Times drawn (", never, " never)"), "Units",
                   left = count_lines(top))
  on.exit(graphics::par(old))
  count_axis()
  at <- burden$times
  graphics::rect(at - 0.4, 0, at, burden$units, col = plan_colour, border = NA)
  graphics::rect(at, 0, at + 0.4, burden$fair, col = "grey70", border = NA)
  legend_above(c("Drawn", "Fair level"), c(plan_colour, "grey70"))
}

plot_rotation <- function(served) {
  longest <- max(1, unlist(served))
  classes <- min(6, longest)
  top <- max(1, lengths(served))
  old <- open_plot(shortened(names(served), 14), c(0, top), "Rotation",
                   "Shaded by waves served in a row", "Units",
                   left = count_lines(top))
  on.exit(graphics::par(old))
  count_axis()
  colours <- blues(classes)
  for (wave in seq_along(served)) {
    edges <- cumsum(c(0, tabulate(pmin(served[[wave]], classes), classes)))
    graphics::rect(wave - 0.4, edges[-(classes + 1)], wave + 0.4, edges[-1],
                   col = colours, border = NA)
  }
  more <- ifelse(seq_len(classes) == classes & longest > classes, "+", "")
  legend_above(paste0(seq_len(classes), more), colours)
}
