# Simulates standard errors for two waves: of a change, of the second total, and
# from replicate weights. It prints the table in docs/variance.md.
#
# usage: Rscript benches/change.R [DRAWS [POPULATION ...]]

library(samplecoord)
outside <- new.env()
sys.source("benches/outside.R", outside)
populations <- source("benches/waves.R")$value

arguments <- commandArgs(TRUE)
draws <- as.integer(c(arguments, 500)[1])
wanted <- if (length(arguments) > 1) arguments[-1] else names(populations)

# Each way of drawing takes a population, and gives a function from a seed to
# the samples "old" and "new".
together <- function(goal) {
  function(waves) {
    plan <- coordinate(old = waves$old, new = waves$new, goal = goal)
    function(seed) draw_samples(plan, seed)
  }
}

redesigned <- function(draw_old, scheme) {
  function(waves) {
    old <- design_pik(waves$old$pik, waves$old$strata, waves$old$id, scheme)
    plan <- coordinate(old = old, new = waves$new, method = "successive")
    in_field <- draw_old(old, draws)
    function(seed) draw_samples(plan, seed, in_field[[seed]])
  }
}

# Every draw has a new register.
registered <- function(...) {
  function(waves) {
    function(seed) {
      reg <- draw_survey(sample_register(seed, 256), "old", waves$old)
      get_samples(draw_survey(reg, "new", waves$new, ...))
    }
  }
}

ways <- list(
  most = list("Most overlap", together("max")),
  least = list("Least overlap", together("min")),
  systematic = list("Redesign after a systematic sample",
                    redesigned(outside$systematic, "systematic")),
  keyfitz = list("Redesign, Keyfitz's rule",
                 redesigned(outside$max_entropy, NULL)),
  keep = list("Register, keeping", registered(keep = "old")),
  rotate = list("Register, rotating a quarter",
                registered(keep = "old", rotate = 0.25)),
  avoid = list("Register, avoiding", registered(avoid = "old"))
)

# A median that is smooth in the weights: the mean of the middle fifth.
smooth_median <- function(x, weights) {
  rising <- order(x)
  reached <- c(0, cumsum(weights[rising])) / sum(weights)
  stats::weighted.mean(x[rising], diff(pmin(pmax(reached, 0.4), 0.6)))
}

# A fifth of the units never respond. The others, raised by their size, give the
# second total and the changes in a mean and a median, each with its variance.
by_replicates <- function(samples, waves) {
  id <- seq_along(waves$before)
  responded <- runif(length(id)) >= 0.2
  data <- lapply(waves[c("before", "after")], function(y) data.frame(id, y))
  answers <- lapply(waves$sizes, function(size) data.frame(id, responded, size))
  design <- as_svrepdesign(samples, c("old", "new"), unname(data),
                           replicates = 100, responded = unname(answers))
  rows <- design$variables
  responding <- split(seq_len(nrow(rows)), rows$survey)
  all <- cbind(weights(design, "sampling"), weights(design, "analysis"))
  spread <- function(x) unname(c(x[1], design$scale * sum((x[-1] - x[1])^2)))
  change <- function(statistic) {
    levels <- lapply(responding, function(own) {
      apply(all[own, ], 2, statistic, x = rows$y[own])
    })
    spread(levels$new - levels$old)
  }
  own <- responding$new
  c(mean = change(stats::weighted.mean), median = change(smooth_median),
    total = spread(colSums(all[own, ] * rows$y[own])))
}

by_survey_package <- function(samples, waves) {
  samples$y <- waves$after[samples$id]
  c(survey::SE(survey::svytotal(~y, as_svydesign(samples, "new"))))^2
}

one_draw <- function(samples, waves, replicated) {
  found <- estimate_change(samples, "old", "new", waves$before[samples$id],
                           waves$after[samples$id], id = "id")
  c(unlist(found), if (replicated) by_replicates(samples, waves),
    design = if (replicated) unname(by_survey_package(samples, waves)))
}

table_row <- function(way, waves) {
  draw <- suppressWarnings(ways[[way]][[2]](waves))
  replicated <- way %in% c("keep", "rotate")
  found <- as.data.frame(do.call(rbind, lapply(seq_len(draws), function(seed) {
    suppressWarnings(one_draw(draw(seed), waves, replicated))
  })))
  total <- sum(waves$after[waves$new$pik > 0])
  change <- total - sum(waves$before[waves$old$pik > 0])
  alone <- vapply(outside$max_entropy(waves$new, 5000), function(units) {
    sum(waves$after[units] / waves$new$pik[units])
  }, 0)
  ratio <- function(estimated, true) sprintf("%.2f", mean(estimated) / true)
  share <- function(holds) sprintf("%.0f%%", 100 * mean(holds))
  of_total <- mean((found$after - total)^2)
  cells <- c(
    waves$title, ways[[way]][[1]],
    ratio(found$se^2, mean((found$change - change)^2)),
    share(found$lower <= change & change <= found$upper),
    ratio(found$se_after^2, of_total),
    share(abs(found$after - total) <= 2 * found$se_after),
    ratio(of_total, var(alone)),
    if (!replicated) rep("", 4) else c(
      ratio(found$design, of_total),
      ratio(found$total2, mean((found$total1 - total)^2)),
      ratio(found$mean2, var(found$mean1)),
      ratio(found$median2, var(found$median1))
    )
  )
  cat("|", paste(cells, collapse = " | "), "|\n")
}

cat("| Population | Draw | Change | Covers | Total | Covers | Precision |",
    "Design | Answers | Mean | Median |\n")
cat("|---|---|", strrep("--:|", 9), "\n", sep = "")
for (waves in populations[wanted]) {
  set.seed(1)
  for (way in waves$ways) table_row(way, waves)
}
