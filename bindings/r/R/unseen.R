# What the core's estimator allows for, and a survey design cannot hold.

own_source <- function(sample) {
  Find(Negate(is.null), attributes(sample)[c("plan", "register")])
}

# What would make a stratified design's standard errors too small, or NULL.
unseen_feature <- function(part, sample) {
  if (part$kind %in% c("within", "listed", "variable")) {
    part$kind
  } else if (part$kind == "fixed" && !is.null(part$order) &&
               !is_spread(part, own_source(sample))) {
    "order"
  }
}

# An earlier sample outranks the order, so one that keeps it may not be spread.
is_spread <- function(part, source) {
  if (!inherits(source, "samplecoord_register")) {
    return(!is.null(source) && (plan_kind(source) == "frame" ||
                                  part$design == names(source$pik)[1]))
  }
  told <- read_report(source, "names")
  own <- told[told$column == part$design, ]
  own$origin != "reruns" &&
    nrow(read_report(source, "relations", own$survey)) == 0
}

# Where replicates cannot stand in, a design that errs upward, if there is one.
overstated <- function(part, unseen, has_weights) {
  remedy <- if (has_weights) {
    "adopt those rows as a further stage, with `within` and `parent`"
  } else {
    "use the sample as it was drawn, or as_svrepdesign(plan = )"
  }
  if (unseen %in% c("within", "listed")) {
    fail("the errors of a ", c(within = "survey within another",
                               listed = "listed design")[[unseen]],
         if (has_weights) " cannot cover `weights`" else
           " need the register or plan", "; ", remedy)
  }
  warn(if (unseen == "order") "the sort order is ignored" else
         "stratum sizes vary, so this is taken for a Poisson sample",
       ", which can make the standard errors far too large; ", remedy)
  if (unseen == "variable") part$kind <- "poisson"
  part$order <- NULL
  part
}

warn_of_unseen <- function(part, sample) {
  cause <- if (part$kind != "fixed" || !is.null(part$order)) {
    NULL
  } else if (is_shaped(part, sample)) {
    paste("this sample keeps one with another order or other strata, which",
          "can make these standard errors far too large")
  } else if (centres_differ(part)) {
    paste("some probabilities are close to 1 and others are not, which can",
          "make these standard errors too large")
  }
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
