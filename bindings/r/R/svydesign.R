# From a drawn sample to a design of the survey package.

#' Turn a drawn sample into a survey design
#'
#' Gives one design's sample as a [survey::svydesign()], with its weights, its
#' strata and Brewer's approximation to the variance.
#'
#' @section Standard errors:
#' Estimates of totals are unbiased. The standard error of a total is that of
#' [estimate_change()] and [as_svrepdesign()] where a design is only stratified,
#' with equal probabilities in each stratum, and for Poisson sampling. With
#' unequal ones it is within a few per cent, because the survey package takes a
#' stratum's plain mean where they weight it by `1 - pik`.
#'
#' * Certainty units form a stratum of their own, which adds no variance. While
#'   this package is loaded, [survey::degf()] leaves them out too.
#' * Strata with only one other sampled unit are collapsed in pairs, with a
#'   warning. Pairs are neighbours by sampling interval under [design_pps()],
#'   and else in the order of the strata, which in a register is by name. A
#'   single such stratum joins its nearest neighbour, and if it has none its
#'   unit is measured against 0. This tends to overstate the variance.
#' * The Poisson estimator also holds after [survey::calibrate()].
#' * Under an `order`, neighbouring sampled units are paired within each
#'   stratum, and the last three go together if their number is odd.
#'
#' A stratified design cannot hold what follows. Such a sample gets the design
#' of [as_svrepdesign()] instead, whose 500 replicates add a noise of 3%.
#'
#' | The sample | With `weights`, or after a merge or a file |
#' |---|---|
#' | Is a subsample or a further stage | Refused |
#' | Is from a listed design | Refused |
#' | Has stratum sizes that vary | Taken for a Poisson sample |
#' | Has an `order`, and keeps or avoids another | The order is ignored |
#'
#' A merge or a file drops the plan or register, and with it any `order`. The
#' last two rows overstate the variance, and there is a warning. So there is for
#' a sample that keeps one with another order or other strata, and for
#' probabilities so high and unequal that the two means differ much.
#'
#' With nonresponse, use [as_svrepdesign()].
#'
#' @section Several rows for each unit:
#' Repeat a unit's id for each of its rows, such as the households of a village.
#' Without `weights`, the rows are all that the unit has. With them, the rows
#' are taken for a random sample from the unit, and the standard errors include
#' that second stage, in certainty units too.
#'
#' @section Replicate weights:
#' [as_svrepdesign()] suits every design. These are the types of
#' [survey::as.svrepdesign()]:
#'
#' * `"subbootstrap"` works for any probabilities. It overstates the variance,
#'   as it ignores sampling fractions and resamples certainty units.
#' * `"JKn"`, `"bootstrap"` and `"mrbbootstrap"` need equal probabilities
#'   within each stratum. Otherwise the first two fail, and the last can
#'   understate the variance.
#' * `"BRR"` and `"Fay"` need an even number of units in each stratum, the
#'   certainty units' too. They ignore sampling fractions.
#'
#' Only `"mrbbootstrap"` resamples within units. None works for a Poisson
#' sample, or for one with a single random unit.
#'
#' @section Draws that were saved or merged:
#' `sample` may have been sorted, merged with other columns, or written to a
#' file and read back. Keep all its rows. A draw that lacks some is refused,
#' though after a file or a merge the loss of a certainty unit, or of a whole
#' stratum, can go unseen.
#'
#' @param sample A data frame from [draw_samples()], [get_samples()] or
#'   [draw_from_numbers()].
#' @param design The name of a design, or its position from 1. It can be left
#'   out if there is only one. In the samples of a register, a number is taken
#'   for a name first.
#' @param data A data frame with the survey's variables, with one or more rows
#'   for each sampled unit. Other rows are left out. With `NULL`, the variables
#'   are the columns of `sample`.
#' @param id The unit of each row of `data`: a column by name, as in `firm` or
#'   `"firm"`, several as in `c(town, firm)`, or the values, as numbers, text or
#'   a data frame. Where the designs had no `id`, a unit is its row in their
#'   frame. It can then be left out if `data` is that frame, with a size measure
#'   which shows that no row has moved.
#' @param weights A positive number for each row of `data`, or the name of such
#'   a column: its weight within its unit, which the unit's own weight
#'   multiplies. Rows of unsampled units may have `NA`. `NULL` is 1 for all.
#' @return A survey design, for [survey::svytotal()] and its kin.
#' @examples
#' states <- as.data.frame(state.x77)
#' plan <- coordinate(people = design_pps(states$Population, 4, state.region),
#'                    land = design_pps(states$Area, 2, state.division))
#' drawn <- draw_samples(plan, seed = 1)
#'
#' if (requireNamespace("survey", quietly = TRUE)) {
#'   design <- as_svydesign(drawn, "people", data = states)
#'   survey::svytotal(~ I(Population * Illiteracy / 100), design)
#' }
#' @export
as_svydesign <- function(sample, design = NULL, data = NULL, id = NULL,
                         weights = NULL) {
  need_survey()
  part <- read_sample(sample, design)
  if (sum(part$chosen) < 2) {
    fail("design ", quoted(part$design), " has ",
         count_of(sum(part$chosen), "unit"),
         " in this sample, and the survey package needs two")
  }
  is_own <- is.null(data)
  data <- as.data.frame(if (is_own) sample else data)
  frame <- environment()
  env <- parent.frame()
  by_row <- function(name) {
    row_values(read_argument(name, data, frame, env), name, data, frame)
  }
  units <- if (is_own) part$id else by_row("id")
  if (is.null(units)) units <- frame_rows(data, part)
  rows <- sampled_rows(data, units, by_row("weights"), part,
                       "add one, with NA for what was not seen")
  unseen <- unseen_feature(part, sample)
  result <- if (is.null(unseen)) {
    warn_if_shaped(part, sample)
    survey_design(part, rows, sample)
  } else if (is.null(rows$weights) && !is.null(own_source(sample))) {
    by_replicates(part, rows, sample)
  } else {
    survey_design(overstated(part, unseen, !is.null(rows$weights)), rows,
                  sample)
  }
  result$call <- sys.call()
  result
}

by_replicates <- function(part, rows, sample) {
  read <- read_samples(sample, NULL, list(design = part$design))
  weighed <- weigh_samples(read, list(NULL), 500)
  side <- weighed$sides[[1]]
  units <- match_ids(part$id[part$chosen], side$id[side$chosen])
  replicate_design(weighed$table, side$weighted[units[rows$unit]], rows$data)
}

need_survey <- function() {
  if (!requireNamespace("survey", quietly = TRUE)) {
    fail("this needs the survey package: install.packages(\"survey\")")
  }
}
