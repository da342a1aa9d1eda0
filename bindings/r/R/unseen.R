# What the core's estimator allows for, and a survey design cannot hold.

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

warn_if_shaped <- function(part, sample) {
  if (part$kind == "fixed" && is.null(part$order) && is_shaped(part, sample)) {
    warn("this sample keeps one with another order or other strata, which can ",
         "make these standard errors far too large; the replicate weights of ",
         "as_svrepdesign() allow for that")
  }
}

# Whether most of the sample is also in one that is sorted, or whose strata cut
# across its own. In a register only the survey that it kept first has a say.
is_shaped <- function(part, sample) {
  others <- setdiff(sample_designs(sample), part$design)
  register <- attr(sample, "register", exact = TRUE)
  if (!is.null(register)) {
    told <- read_report(register, "names")
    own <- match(part$design, told$column)
    aims <- read_report(register, "relations", told$survey[own])
    kept <- c(told$previous[own], aims$earlier[aims$goal == "keep"][1])
    waves <- which(told$survey %in% kept)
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
  largest <- \(x) max(tabulate(match(x, x)))
  !is.null(other) && sum(tapply(other, own, largest)) < 0.75 * length(own)
}
