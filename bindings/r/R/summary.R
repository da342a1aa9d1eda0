# A plan's figures and tables.

# In the order of their numbers in the core.
rules <- c("optimal", "random_numbers", "keyfitz")

#' What a plan gained, and what it cost
#'
#' `print()` gives the expected overlap beside the bound and independence, and
#' anything to beware of. `summary()` adds the tables. `plot()` shows a listed
#' plan as a heat map, a frame plan or redesign as overlap by stratum against
#' independence, and controlled selection as probabilities before and after.
#'
#' @param object,x A plan from [coordinate()] or [controlled_selection()].
#' @param ... Not used.
#' @return `print()` and `plot()` give the plan, invisibly. `summary()` gives a
#'   list. With more than two designs, an overlap is the sum over all pairs of
#'   them.
#'   \item{expected_overlap}{The expected number of shared units.}
#'   \item{bound}{The best that the inclusion probabilities allow.}
#'   \item{independent_overlap}{That of independent samples.}
#'   \item{overlap_standard_error}{0, unless the expected overlap is simulated.}
#'   \item{nonpreferred_probability}{The probability of a pair of samples that
#'   loses overlap against the bound or, in controlled selection, of a marked
#'   sample. It is `NA` for a redesign.}
#'   \item{inclusion_error}{The largest move made to a given probability so that
#'   they add up.}
#'   \item{variable_size_strata}{The number of strata whose sample size varies.
#'   A redesign counts only the new ones.}
#'   \item{units}{A data frame with each unit's `id`, its inclusion
#'   probabilities, and its part of the `overlap` and of the `independent`
#'   overlap. With two designs, that is its probability of being in both
#'   samples.}
#'   \item{strata}{For each design, a data frame with the `n`, `overlap` and
#'   `independent` overlap of each `stratum`. The new design of a redesign also
#'   has each stratum's `rule`; see [coordinate()].}
#'   These are `NULL` unless the designs are listed:
#'   \item{samples}{For each design, a data frame with the `units` of each
#'   sample, and its probability `before` and `after` coordination.}
#'   \item{pairs}{The plan itself, for two designs: positions in the `first` and
#'   `second` list, and the `prob` of drawing them together.}
#'   \item{unmet_pairs}{For each design, the number of pairs of units that are
#'   never sampled together. Unless it is 0, no unbiased variance estimator
#'   exists.}
#'   \item{parted_pairs}{For each design, how many of those pairs could be
#'   sampled together before coordination.}
#'   \item{moved_probability}{For each design, the probability that went from
#'   some samples to others: 0 if the design is kept, and `NA` if it has no
#'   `prob`.}
#' @aliases print.summary.samplecoord_plan
#' @order 1
#' @examples
#' states <- as.data.frame(state.x77)
#' plan <- coordinate(people = design_pps(states$Population, 3, state.region),
#'                    land = design_pps(states$Area, 2, state.division))
#' summary(plan)
#' summary(plan)$expected_overlap
#' plot(plan)
#'
#' listed <- coordinate(
#'   old = list_samples(design_pps(c(3, 4, 5, 8), 2, scheme = "sampford")),
#'   new = list_samples(design_pps(c(6, 4, 5, 3), 2, scheme = "sampford")),
#'   method = "ipf"
#' )
#' summary(listed)$pairs
#' plot(listed)
#' @export
summary.samplecoord_plan <- function(object, ...) {
  check_plan(object)
  listed <- plan_kind(object) == "listed"
  if (listed) object$changes <- design_changes(object)
  structure(
    c(
      object$figures,
      list(
        unmet_pairs = object$unmet_pairs,
        units = unit_table(object),
        strata = sapply(names(object$pik), stratum_table, plan = object,
                        simplify = FALSE),
        samples = if (listed) sample_tables(object),
        pairs = if (listed && length(object$pik) == 2) pair_table(object),
        text = describe_plan(object)
      ),
      object$changes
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

stratum_table <- function(plan, name) {
  d <- match(name, names(plan$pik))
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
  Map(function(design, after) {
    before <- if (is.null(design$prob)) NA_real_ * after else design$prob
    table <- list2DF(list(
      units = split_members(plan$problem$id, design$samples),
      before = before, after = after
    ))
    table$nonpreferred <- plan$nonpreferred
    table
  }, plan$problem$designs, plan$sample_prob)
}

pair_table <- function(plan) {
  pairs <- plan$pairs
  data.frame(first = pairs$first + 1L, second = pairs$second + 1L,
             prob = pairs$prob)
}
