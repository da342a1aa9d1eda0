# A plan's figures and tables.

# In the order of the COORD_RULE_ constants, which start at 1.
rules <- c("optimal", "random_numbers", "keyfitz")

summary.samplecoord_plan <- function(object, ...) {
  check_plan(object)
  listed <- plan_kind(object) == "listed"
  structure(
    c(
      object$figures,
      list(
        unmet_pairs = object$unmet_pairs,
        units = unit_table(object),
        strata = for_designs(object, function(design, position) {
          stratum_table(object, position + 1L)
        }),
        samples = if (listed) sample_tables(object),
        pairs = if (listed && length(object$pik) == 2) pair_table(object),
        text = describe_plan(object)
      )
    ),
    class = "summary.samplecoord_plan"
  )
}

unit_table <- function(plan) {
  pik <- plan$pik
  names(pik) <- paste0("pik_", names(pik))
  list2DF(c(
    list(id = plan$problem$id),
    pik,
    list(overlap = plan$overlap, independent = independent_overlap(plan$pik))
  ))
}

# Each unit's part of it, summed over the pairs of designs.
independent_overlap <- function(pik) {
  before <- Reduce(`+`, pik, accumulate = TRUE)
  Reduce(`+`, Map(`*`, before[-length(pik)], pik[-1]), 0 * pik[[1]])
}

# Units outside the design's frame are NA.
strata_of <- function(plan, d) {
  strata <- plan$problem$designs[[d]]$strata
  if (is.null(strata)) gl(1, length(plan$overlap), labels = "all") else strata
}

by_stratum <- function(x, strata) {
  vapply(split(x, strata), sum, 0, USE.NAMES = FALSE)
}

# NULL, except for the new design of a redesign.
stratum_rules <- function(plan, d) {
  if (plan_kind(plan) == "redesign" && d == 2) {
    strata <- strata_of(plan, d)
    rules[plan$rules[match(seq_len(nlevels(strata)), as.integer(strata))]]
  }
}

# For each stratum of a frame design, whether its sample size varies.
varies <- function(plan, d) {
  n <- by_stratum(plan$pik[[d]], strata_of(plan, d))
  rule <- stratum_rules(plan, d)
  abs(n - round(n)) > 1e-7 | (if (is.null(rule)) FALSE else rule == "keyfitz")
}

stratum_table <- function(plan, d) {
  strata <- strata_of(plan, d)
  table <- data.frame(
    stratum = levels(strata),
    n = by_stratum(plan$pik[[d]], strata),
    overlap = by_stratum(plan$overlap, strata),
    independent = by_stratum(independent_overlap(plan$pik), strata)
  )
  table$rule <- stratum_rules(plan, d)
  table
}

sample_tables <- function(plan) {
  for_designs(plan, function(design, position) {
    after <- plan$sample_prob[[position + 1L]]
    before <- if (is.null(design$prob)) NA_real_ * after else design$prob
    table <- list2DF(list(
      units = split_members(plan$problem$id, design$samples),
      before = before, after = after
    ))
    table$nonpreferred <- plan$nonpreferred
    table
  })
}

pair_table <- function(plan) {
  pairs <- plan$pairs
  data.frame(first = pairs$first + 1L, second = pairs$second + 1L,
             prob = pairs$prob)
}
