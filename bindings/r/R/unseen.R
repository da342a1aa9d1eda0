# What the core's estimator allows for, and a survey design cannot hold.

warn_of_unseen <- function(part, sample) {
  cause <- switch(
    part$kind,
    variable = paste("stratum sizes vary in this design, which makes the",
                     "standard errors of totals too small"),
    listed = paste("a listed plan can be far from the designs that these",
                   "standard errors assume, and ?joint_probabilities gives",
                   "exact ones"),
    fixed = if (!is.null(part$order)) {
      paste("these standard errors pair neighbours in the sort order, which",
            "can make them too small or too large")
    } else if (is_shaped(part, sample)) {
      paste("this sample keeps one with another order or other strata, which",
            "can make these standard errors far too large")
    } else if (centres_differ(part)) {
      paste("some probabilities are close to 1 and others are not, which can",
            "make these standard errors too large")
    }
  )
  if (!is.null(cause)) {
    warn(cause, "; the replicate weights of as_svrepdesign() allow for that")
  }
}

# Whether most of the sample is also in one that is sorted, or whose strata cut
# across its own. In a register only the wave before has a say.
is_shaped <- function(part, sample) {
  others <- setdiff(sample_designs(sample), part$design)
  register <- attr(sample, "register", exact = TRUE)
  if (!is.null(register)) {
    told <- read_report(register, "names")
    own <- match(part$design, told$column)
    waves <- stats::na.omit(match(told$previous[own], told$survey))
    others <- told$column[waves]
    if (!all(others %in% sample_designs(sample))) {
      sample <- get_samples(register, told$survey[c(waves, own)])
      part <- read_sample(sample, part$design)
    }
  }
  random <- part$chosen & part$pik < 1
  any(vapply(others, function(other) {
    column <- function(prefix) find_column(sample, paste0(prefix, other))
    kept <- which(random & column("") %in% c(TRUE, 1, "true"))
    own <- if (is.null(part$strata)) 0 * kept else as.integer(part$strata[kept])
    length(kept) > sum(random) / 2 &&
      (!is.null(column("order_")) || cuts_across(column("stratum_")[kept], own))
  }, NA))
}

# Whether a quarter of the units lie outside the largest part of their stratum.
cuts_across <- function(other, own) {
  if (is.null(other)) {
    return(FALSE)
  }
  cell <- dense_ranks(own, match(other, other))
  sum(tapply(tabulate(cell)[cell], own, max)) < 0.75 * length(own)
}

# The survey package takes a stratum's plain mean, and the core weights it by
# 1 - pik. They are compared on values that rise with the probabilities.
centres_differ <- function(part) {
  random <- part$chosen & part$pik < 1
  pik <- part$pik[random]
  strata <- if (is.null(part$strata)) 0 * pik else part$strata[random]
  total <- function(x) stats::ave(x, strata, FUN = sum)
  w <- 1 - pik
  gap <- stats::ave(pik, strata) - total(w * pik) / total(w)
  spread <- sum(w * (pik - total(w * pik) / total(w))^2)
  sum(w * gap^2) > 0.5 * spread + 1e-12
}
