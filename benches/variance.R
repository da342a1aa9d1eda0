# Simulates estimates of totals from coordinated samples, beside independent
# maximum entropy samples. docs/variance.md has the results.
#
# usage: Rscript variance.R [DRAWS]

library(samplecoord)

draws <- as.integer(c(commandArgs(TRUE), 5000)[1])
set.seed(1)
data(MU284, swissmunicipalities, package = "sampling")

# One stratum's samples by the sampling package's probabilities of taking each
# unit, given how many are still to be taken. Gives a column for each draw.
stratum_max_entropy <- function(pik) {
  n <- round(sum(pik))
  if (n == 1) {
    return(matrix(sample.int(length(pik), draws, TRUE, pik), 1))
  }
  working <- sampling::UPMEpiktildefrompik(pik)
  chance <- cbind(0, sampling::UPMEqfromw(working / (1 - working), n))
  left <- rep(n, draws)
  units <- matrix(0L, n, draws)
  for (k in seq_along(pik)) {
    taken <- which(runif(draws) < chance[k, left + 1])
    units[cbind(left[taken], taken)] <- k
    left[taken] <- left[taken] - 1
  }
  units
}

# Each way of drawing gives a list with the units of each sample.
max_entropy <- function(design) {
  pik <- design$pik
  random <- which(pik > 0 & pik < 1)
  strata <- split(random, design$strata[random], drop = TRUE)
  units <- do.call(rbind, lapply(strata, function(own) {
    matrix(own[stratum_max_entropy(pik[own])], ncol = draws)
  }))
  lapply(seq_len(draws), function(i) sort(c(which(pik == 1), units[, i])))
}

coordinated <- function(design, partner, goal) {
  plan <- coordinate(partner = partner, own = design, goal = goal)
  lapply(seq_len(draws), function(seed) which(draw_samples(plan, seed)$own))
}

redesigned <- function(design, partner, scheme) {
  old <- design_pik(partner$pik, partner$strata, scheme = scheme)
  plan <- coordinate(old = old, own = design, method = "successive")
  Map(function(seed, given) {
    which(suppressWarnings(draw_samples(plan, seed, given))$own)
  }, seq_len(draws), max_entropy(partner))
}

# The total and its variance as as_svydesign() gives them, but much faster.
estimate <- function(units, design, y) {
  pik <- design$pik[units]
  expanded <- y[units] / pik
  random <- pik < 1
  group <- samplecoord:::variance_strata(design$strata[units], pik,
                                         design$intervals)[random]
  group <- match(group, unique(group))
  count <- tabulate(group)[group]
  centred <- expanded[random] - rowsum(expanded[random], group)[group] / count
  c(sum(expanded), sum((1 - pik[random]) * centred^2 * count / (count - 1)))
}

through_survey <- function(units, design, y) {
  sample <- draw_samples(coordinate(own = design), 1)
  sample$own <- sample$id %in% units
  total <- survey::svytotal(~y, as_svydesign(sample, data = data.frame(y)))
  unname(c(coef(total), vcov(total)))
}

estimates <- function(samples, design, y) {
  found <- suppressWarnings(vapply(samples, estimate, c(0, 0), design, y))
  slow <- suppressWarnings(
    vapply(head(samples, 10), through_survey, c(0, 0), design, y)
  )
  stopifnot(all.equal(found[, seq_len(ncol(slow))], slow))
  list(total = found[1, ], variance = found[2, ])
}

# The least p-value of exact binomial tests of the units, times their number.
frequency_test <- function(samples, pik) {
  counts <- tabulate(unlist(samples), length(pik))
  tail <- pmin(pbinom(counts, draws, pik),
               pbinom(counts - 1, draws, pik, lower.tail = FALSE))
  min(1, 2 * min(tail) * length(pik))
}

report <- function(title, design, y, ways) {
  cat("\n### ", title, "\n\n",
      "| Draw | Bias | z | Variance | Estimator | Coverage | p |\n",
      "|---|--:|--:|--:|--:|--:|--:|\n", sep = "")
  ways <- c(list("Maximum entropy" = max_entropy(design)), ways)
  found <- lapply(ways, estimates, design, y)
  for (way in names(ways)) {
    error <- found[[way]]$total - sum(y)
    variance <- found[[way]]$variance
    cat(sprintf(
      "| %s | %+.2f%% | %+.1f | %.2f | %.2f | %.1f%% | %.2f |\n", way,
      100 * mean(error) / sum(y), mean(error) / sd(error) * sqrt(draws),
      var(error) / var(found[[1]]$total), mean(variance) / var(error),
      100 * mean(error^2 <= qnorm(0.975)^2 * variance),
      frequency_test(ways[[way]], design$pik)
    ))
  }
}

both_goals <- function(design, partner) {
  list("Most overlap" = coordinated(design, partner, "max"),
       "Least overlap" = coordinated(design, partner, "min"))
}

regions <- with(MU284, design_pps(P75, 6, REG))
zones <- with(MU284, design_pps(P85, 2, (LABEL - 1) %/% 8))
clusters <- with(MU284, design_pps(P75, 1, CL))
report("MU284, six per region", regions, MU284$RMT85,
       both_goals(regions, zones))
pairs <- with(MU284, design_pps(P75, 2, REG))
report("MU284, two per region", pairs, MU284$RMT85, both_goals(pairs, zones))
report("MU284, two per zone", zones, MU284$RMT85, c(
  both_goals(zones, regions),
  list("Redesign, optimal rule" = redesigned(zones, clusters, "max_entropy"),
       "Redesign, Keyfitz's rule" = redesigned(zones, clusters, NULL))
))
report("MU284, one per cluster", clusters, MU284$RMT85,
       both_goals(clusters, zones))

swiss <- swissmunicipalities
regions <- design_pps(swiss$POPTOT, 20, swiss$REG)
cantons <- design_pps(swiss$H00PTOT, 2, swiss$CT)
report("Swiss municipalities, twenty per region", regions, swiss$Airbat,
       both_goals(regions, cantons))
report("Swiss municipalities, two per canton", cantons, swiss$Airbat,
       both_goals(cantons, regions))
