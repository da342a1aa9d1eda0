# The change between two samples.

#' Estimate the change between two samples
#'
#' Estimates the change in a total, a mean or a ratio from one sample to
#' another. Its standard error allows for the units that the samples share, and
#' `se_independent` shows what sharing them has gained.
#'
#' @section Standard errors:
#' Totals are those of Horvitz and Thompson. The part of each value that the two
#' frames predict, from their strata, sort orders, births and deaths, has its
#' error measured over the register's histories, or over other draws from the
#' plan. The rest uses each unit's chance of being in both samples. The variance
#' is never negative. A stratum with one random unit is collapsed with a similar
#' one, with a warning. A listed plan uses its exact joint probabilities.
#' Within another survey, the variance covers every stage and phase.
#'
#' The variance tends to be too large for samples that avoid each other, and for
#' a panel that rotates along an `order`. Intervals can be too short when a few
#' large units carry a skewed variable.
#'
#' A plan is drawn from 64 to 512 times, so give all domains in one call.
#'
#' @section Samples that were saved, merged or cut down:
#' `samples` carries its plan or register as an attribute, which [merge()],
#' [subset()], [transform()] and text files drop. Then give it as `plan`. Rows
#' may be in any order, and those of units in neither sample may be left out.
#' Keep the row of every sampled unit, and use `domain` for a part of the
#' population.
#'
#' @section Matching values to units:
#' Values go by position, and the rows of `samples` need not be in the order of
#' your data. Give `id` to match them by unit. Names on the values that
#' contradict the ids are refused. A column given as `frame$y` gets a warning if
#' `frame` has the ids in another order.
#'
#' @param samples A data frame from [draw_samples()] or [get_samples()].
#' @param from,to The names of two of its samples, or their positions from 1.
#'   A number is taken for a name first.
#' @param before,after A number, or `TRUE` or `FALSE`, for each row of
#'   `samples`: what was observed in `from`, and in `to`. Values outside that
#'   sample are not read, and may be `NA`. Give 0 for a sampled unit that has
#'   closed. With nonresponse, give `nonresponse` to [as_svrepdesign()]: imputed
#'   values would make the standard errors too small.
#' @param statistic One string: `"total"`, `"mean"` or `"ratio"`. It is
#'   `"ratio"` if there is a `denominator`.
#' @param denominator For a ratio of two totals, a list of the denominator's
#'   values before and after, or one vector for both.
#' @param relative `TRUE` for the change as a share of the level before.
#' @param domain A label for each row, to get an estimate for each label. With
#'   `TRUE` and `FALSE`, there is one estimate, for the rows that are `TRUE`.
#'   Where units move between domains, give a list of the labels before and
#'   after.
#' @param level One number between 0 and 1: the confidence of the interval.
#' @param plan The plan or register that `samples` came from, if `samples` no
#'   longer carries it.
#' @param id Numbers or text: the unit of each value of `before`, `after`,
#'   `denominator` and `domain`, which then need not follow the rows of
#'   `samples`. It must have each unit of the two samples once, and may have
#'   others. A cluster may come once for each member, and a mean is then per
#'   member. Where ids or members have changed, give a list of the ids before
#'   and after: a unit goes by the id that it had in each survey.
#' @param group For surveys with `groups`, the numbers of those to use, or a
#'   list with such numbers or `NULL` for each sample. A survey may be named
#'   twice, with groups that are apart.
#' @return A data frame with one row, or one for each domain:
#'   \item{domain}{The label, if there are labels.}
#'   \item{change, se}{The change, and its standard error.}
#'   \item{lower, upper}{The interval from Student's t.}
#'   \item{before, after}{The two levels.}
#'   \item{se_independent}{The standard error that the change would have had
#'   from independent samples.}
#'   \item{se_before, se_after}{The standard errors of the levels.}
#'   \item{df}{The interval's degrees of freedom, by Satterthwaite's rule.}
#'
#'   A domain that has no estimate, such as a mean without sampled units, gets
#'   `NA` and a warning.
#' @seealso [as_svrepdesign()] for any other statistic, and for calibration and
#'   nonresponse. [as_svydesign()] for the estimates of one sample.
#' @examples
#' states <- as.data.frame(state.x77)
#' earlier <- states$Population * states$Income / 1000
#' later <- earlier * (1 + states$`HS Grad` / 1000)
#'
#' design <- design_pps(states$Population, n = 4, strata = state.region)
#' drawn <- draw_samples(coordinate(old = design, new = design), seed = 1)
#' before <- ifelse(drawn$old, earlier, NA)
#' after <- ifelse(drawn$new, later, NA)
#'
#' estimate_change(drawn, "old", "new", before, after)
#' estimate_change(drawn, "old", "new", before, after, relative = TRUE,
#'                 denominator = states$Population, domain = state.region)
#' @export
estimate_change <- function(samples, from, to, before, after, statistic = NULL,
                            denominator = NULL, relative = FALSE, domain = NULL,
                            level = 0.95, plan = NULL, id = NULL,
                            group = NULL) {
  warn_if_no_column("denominator", "domain", "id")
  statistic <- as_statistic(statistic, denominator)
  check_flag(relative, "relative")
  if (!is.numeric(level) || !isTRUE(level > 0 & level < 1)) {
    fail("`level` must be one number between 0 and 1, such as 0.95")
  }
  pair <- read_pair(samples, from, to, plan, group)
  sides <- value_rows(pair, id)
  if (is.null(id)) warn_of_row_order(match.call(), parent.frame(), pair$row_id)
  domains <- as_domains(domain, sides)
  observed <- list(before = before, after = after)
  if (statistic == "mean") {
    denominator <- lapply(sides, function(side) rep(1, length(side$row_id)))
  }
  if (statistic != "total") {
    observed <- c(observed, for_both(denominator, "denominator"))
  }
  codes <- rep_len(domains$codes, length(observed))
  values <- Map(as_observed, observed, names(observed), sides, codes)

  found <- with_estimator(pair, function(estimator, places, population) {
    by_domain(domains$labels, function(code) {
      spread <- Map(function(x, own, side) {
        replace(numeric(length(population)), places[unique(side$unit)],
                rowsum(x * (own == code), side$unit))
      }, values, codes, sides)
      translating(terms = list(unit = population), with_doubts(
        .Call(C_estimator_change, estimator, spread[1:4], relative)
      ))
    })
  })
  change_table(found, domains$labels, level)
}

# In the order of the COORD_ESTIMATE_ constants.
change_results <- c("change", "se", "before", "se_before", "after", "se_after",
                    "se_independent", "df")

as_statistic <- function(statistic, denominator) {
  has_denominator <- !is.null(denominator)
  if (is.null(statistic)) statistic <- if (has_denominator) "ratio" else "total"
  choice_code(statistic, "statistic", c("total", "mean", "ratio"))
  if (has_denominator != (statistic == "ratio")) {
    fail("statistic = \"ratio\" and `denominator` go together; give both, or ",
         "neither")
  }
  statistic
}

# Gives a column of results for each domain. One that has no estimate does not
# cost the others theirs.
by_domain <- function(labels, estimate) {
  if (length(labels) < 2) {
    return(cbind(estimate(1L)))
  }
  found <- lapply(seq_along(labels), function(code) {
    tryCatch(estimate(code), samplecoord_error = identity)
  })
  failed <- !vapply(found, is.numeric, NA)
  if (all(failed)) stop(found[[1]])
  causes <- vapply(found[failed], conditionMessage, "")
  for (cause in unique(causes)) {
    warn("domain ", some_of(labels[failed][causes == cause]), " gets NA: ",
         cause)
  }
  found[failed] <- list(rep(NA_real_, length(change_results)))
  do.call(cbind, found)
}

change_table <- function(found, labels, level) {
  table <- lapply(seq_along(change_results), function(row) found[row, ])
  names(table) <- change_results
  margin <- stats::qt((1 + level) / 2, table$df) * table$se
  table$lower <- table$change - margin
  table$upper <- table$change + margin
  list2DF(c(if (!is.null(labels)) list(domain = labels), table[c(
    "change", "se", "lower", "upper", "before", "after", "se_independent",
    "se_before", "se_after", "df"
  )]))
}
