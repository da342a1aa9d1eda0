# Draws from a plan, and from permanent random numbers.

#' Draw from a plan
#'
#' `draw_samples()` draws a sample for each design of a plan, or the second
#' sample given the first. `conditional_probabilities()` gives each unit's
#' chance in that conditional draw.
#'
#' Weight by the inclusion probabilities, never by the conditional ones. The
#' conditional ones are simulated under the rule `random_numbers`, and exact
#' otherwise.
#'
#' A plan whose last design is a frame design is solved again for each draw.
#'
#' @section From one wave to the next:
#' A sample from a frame plan keeps its probabilities and stratum sizes, but
#' follows none of the schemes. So declare no `scheme` when it becomes the old
#' sample of a redesign: the new probabilities would be wrong. A draw for a
#' design that declares one warns of this. Use a new seed for each wave, too.
#' One seed throughout biases later waves on a small frame.
#'
#' Both mistakes give a warning where the origin of `given` is known: when it is
#' a whole draw, or one of the last 50 samples drawn in this R session. A sample
#' of only a few units is known by its own column of the draw, not by its ids.
#'
#' @param plan A plan from [coordinate()] or [controlled_selection()].
#' @param seed One whole number from 0 to 2^53, which leaves R's random numbers
#'   untouched. With `NULL`, one is taken from them, so that the draw follows
#'   [set.seed()].
#' @param given The first design's sample as it was drawn, with its dead and
#'   non-responding units. Give its ids (its rows, where the designs have no
#'   `id`), or `TRUE` and `FALSE` or 1 and 0 for the rows of the first design's
#'   frame, or the whole data frame of an earlier draw. The plan must keep the
#'   first design, as those of `"successive"`, `"transport"` and `"ipf"` do. A
#'   redesign needs it.
#' @param groups,reserves One whole number: how many groups to split each new
#'   sample into, as in [draw_survey()]. The column `group_NAME` has them.
#' @param members For a draw of clusters, one of its designs. The result then
#'   has the rows of that design's frame, with their cluster as `id` and any id
#'   of their own as `member`. Estimates need the draw without it.
#' @return `draw_samples()` gives a data frame with a row for each unit of the
#'   population, and the seed and the plan in its attributes `"seed"` and
#'   `"plan"`. It has the column `id` and, for a design named `new`:
#'   \item{new}{Whether the unit is in the sample.}
#'   \item{pik_new}{Its inclusion probability.}
#'   \item{weight_new}{`1 / pik_new` in the sample, and 0 outside it.}
#'   \item{stratum_new}{Its stratum, as a factor, if the design has strata. It
#'   is `NA` outside the design's frame.}
#'
#'   Some designs add columns, so that [as_svydesign()] can work from a file:
#'   \item{order_new}{The unit's place in the sort order, if there is one.}
#'   \item{interval_new}{The sampling interval of its stratum, if strata may
#'   have to be collapsed.}
#'   \item{kind_new, n_new}{`"poisson"`, `"variable"` or `"listed"`, and the
#'   number of units drawn, unless it is a frame design of fixed sizes.}
#'
#'   `conditional_probabilities()` gives a number for each unit, named by id.
#' @seealso [as_svydesign()], [estimate_change()]
#' @examples
#' old <- design_pps(c(a = 5, b = 9, c = 4, d = 2), n = 2, id = letters[1:4],
#'                   scheme = "systematic")
#' # Unit a has died, and e is born.
#' new <- design_pps(c(7, 6, 3, 4), n = 2, id = letters[2:5])
#'
#' draw_samples(coordinate(old = old, new = new), seed = 1)
#'
#' redesign <- coordinate(old = old, new = new, method = "successive")
#' conditional_probabilities(redesign, given = c("b", "d"))
#' drawn <- draw_samples(redesign, given = c("b", "d"))
#' drawn
#' attr(drawn, "seed")
#' @export
draw_samples <- function(plan, seed = NULL, given = NULL, groups = NULL,
                         reserves = NULL, members = NULL) {
  check_plan(plan)
  warn_if_no_column("given")
  seed <- as_seed(seed)
  names <- names(plan$pik)
  first <- if (!is.null(given)) as_old_sample(given, plan)
  drawn <- if (is.null(given)) seq_along(names) else 2L
  each <- if (is.null(given)) list() else given_first(plan, first)
  split <- read_options(list(groups = groups, reserves = reserves))$options
  each[names[drawn]] <- list(split)
  found <- run_plan(plan, "draw", "sample", each, list(seed = seed))$sample
  if (!is.null(given)) warn_of_origin(given, first, plan, seed)

  kinds <- vapply(seq_along(names), sample_kind, "", plan)
  selected <- lapply(unname(found[names]), as.logical)
  sample <- new_sample(spread_only(plan), selected, plan$pik, kinds)
  for (name in setdiff(names(found), names(sample))) {
    sample[[name]] <- as.integer(found[[name]])
  }
  if (length(split) > 0) attr(sample, "drawn")$split <- split
  attr(sample, "seed") <- seed
  attr(sample, "plan") <- plan
  by_member(record_origin(sample, plan, drawn), members)
}

# The options that give the first design its sample.
given_first <- function(plan, flags) {
  stats::setNames(list(list(sample = flags)), names(plan$pik)[1])
}

# A draw of clusters, with a row for each row of the design's frame. `id` stays
# the cluster's, so that no estimate takes the members for independent units.
by_member <- function(sample, design) {
  if (is.null(design)) {
    return(sample)
  }
  check_design(design, "members")
  frame <- design$recipe$frame
  if (is.null(frame$cluster)) fail("`members` must be a design with `cluster`")
  rows <- match_ids(frame$cluster, sample$id)
  if (all(is.na(rows))) fail("the draw has no cluster of `members`")
  table <- rows_of(sample, rows)
  table$id <- frame$cluster
  # A cluster that the draw lacks had no chance, and is in no sample.
  counted <- !grepl("^(stratum|order|interval|kind|n)_", names(table))
  table[counted] <- lapply(table[counted], function(x) {
    replace(x, is.na(x), vector(typeof(x), 1))
  })
  table$member <- frame$id
  structure(table, seed = attr(sample, "seed"))
}

#' Draw from permanent random numbers
#'
#' Draws one design's sample from the random numbers that a register keeps.
#' Poisson sampling takes each unit whose number is below its probability.
#' Simple random sampling takes the smallest numbers in each stratum. Certainty
#' units are always taken.
#'
#' With number `u` and probability `p`, sequential Poisson sampling takes the
#' smallest `u / p` in each stratum, and Pareto sampling the smallest
#' `u * (1 - p) / (p * (1 - u))`. Both have a fixed size, but their inclusion
#' probabilities are only close to the design's.
#'
#' @param design A frame design whose `scheme` is `"poisson"`,
#'   `"simple_random"`, `"pareto"` or `"sequential_poisson"`.
#' @param numbers A number from 0 to 1 for each row of its frame, or the column
#'   that has them. The same numbers make two samples overlap, and `1 - numbers`
#'   keeps them apart.
#' @return A data frame as from [draw_samples()], for a design named `selected`,
#'   with no seed.
#' @examples
#' numbers <- c(0.81, 0.12, 0.47, 0.33, 0.95)
#' design <- design_pps(rep(1, 5), n = 2, scheme = "simple_random")
#' draw_from_numbers(design, numbers)
#' @export
draw_from_numbers <- function(design, numbers) {
  check_design(design, "design")
  numbers <- survey_arguments(design, but = "design")$numbers
  check_names(numbers, "numbers", c(design$id, design$unit_names))
  problem <- align(list(selected = design))
  check_length(as_column(numbers, "numbers"), "numbers", length(problem$id))
  numbers <- as_numbers(numbers, "numbers",
                        "give each new unit a number from runif()", design$id)
  found <- run_alone(design, "draw", "sample", list(numbers = numbers))$sample
  # The numbers alone decide this draw.
  problem$designs$selected$order <- NULL
  kind <- if (design$scheme == "poisson") "poisson" else "fixed"
  new_sample(problem, list(as.logical(found$design)), list(design$pik), kind)
}

as_seed <- function(seed) {
  if (is.null(seed)) {
    # Few enough digits to print in full, and so to copy.
    return(sample.int(.Machine$integer.max, 1))
  }
  valid <- is.numeric(seed) && length(seed) == 1 &&
    isTRUE(seed >= 0 & seed <= 2^53 & seed == trunc(seed))
  if (!valid) fail("`seed` must be one whole number from 0 to 2^53, or NULL")
  if (is.object(seed)) as.double(seed) else as.vector(seed)
}

# What as_svydesign() needs to know of how design `d` was drawn.
sample_kind <- function(d, plan) {
  design <- plan$problem$designs[[d]]
  in_field <- plan_kind(plan) == "redesign" && d == 1
  if (in_field && identical(design$scheme, "poisson")) {
    return("poisson")
  }
  if (is_listed(design)) {
    return("listed")
  }
  # The plan's figure covers all of its designs but a redesign's old one.
  may_vary <- in_field || plan$figures$variable_size_strata > 0
  if (may_vary && varying_strata(plan)[d] > 0) "variable" else "fixed"
}

# The plan's problem, without the orders that its samples are not spread along.
spread_only <- function(plan) {
  problem <- plan$problem
  scheme <- problem$designs[[1]]$scheme
  if (plan_kind(plan) == "redesign" && !all(scheme == "systematic")) {
    problem$designs[[1]]$order <- NULL
  }
  problem
}
