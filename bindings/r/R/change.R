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
#' Give `id`, the unit of each value. The rows of `samples` need not be in the
#' order of your data, so without it the values must show that they follow those
#' rows, or they are refused. These do:
#'
#' * A column of `samples`, which may be given by its name.
#' * Values that are `NA` in every row outside their sample, or in just the rows
#'   outside its frame.
#' * Any values, if the designs had no `id` and `samples` is in the order that
#'   it was drawn in. A unit is then a row of their frame.
#' * In that order too, a `denominator` or `domain` that is not taken straight
#'   from another data frame.
#'
#' Names on the values that contradict the ids are refused. A variable comes
#' before a column of the same name, and a string always names the column.
#'
#' @param samples A data frame from [draw_samples()] or [get_samples()], or a
#'   register.
#' @param from,to The names of two of its samples, or their positions from 1.
#'   A number is taken for a name first.
#' @param before,after A number, or `TRUE` or `FALSE`, for each value of `id` or
#'   else each row of `samples`: what was observed in `from`, and in `to`.
#'   Values outside that sample are not read, and may be `NA`. Give 0 for a
#'   sampled unit that has closed. Give `nonresponse` for one that did not
#'   answer: imputed values would make the standard errors too small.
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
#' @param id The unit of each value of `before`, `after`, `denominator` and
#'   `domain`: numbers or text, a data frame of several columns, or columns of
#'   `samples` by name, as in `firm`, `"firm"` or `c(town, firm)`. It must have
#'   each unit of the two samples, and may have others. A unit with several
#'   rows, such as a cluster, comes once for each: give them all, and a mean is
#'   then by row. Where ids or members have changed, give a list of the ids
#'   before and after: a unit goes by the id that it had in each survey.
#' @param group For surveys with `groups`, the numbers of those to use, or a
#'   list with such numbers or `NULL` for each sample. In a register, a survey
#'   may be named twice, with groups that are apart.
#' @param nonresponse `TRUE` if a sampled unit with no value, or with `NA` in
#'   one, is a nonrespondent. Give one for both samples, or a list of two.
#' @param responded The ids of the respondents, or a data frame with the ids and
#'   `responded` for every sampled unit. That may have a `class` to raise the
#'   weights in, and a `size` to raise them by in place of the count of units.
#'   Its ids are in the columns that `id` names, or else in `id`. Give a list
#'   with one of those or `NULL` for each survey, or one for all.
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
#' @seealso [as_svrepdesign()] for any other statistic, for calibration, and for
#'   how nonresponse is treated. [as_svydesign()] for the estimates of one
#'   sample.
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
#'
#' # One sampled state did not answer the second time.
#' after[which(drawn$new & drawn$pik_new < 1)[1]] <- NA
#' estimate_change(drawn, "old", "new", before, after, nonresponse = TRUE)
#' @export
estimate_change <- function(samples, from, to, before, after, statistic = NULL,
                            denominator = NULL, relative = FALSE, domain = NULL,
                            level = 0.95, plan = NULL, id = NULL, group = NULL,
                            nonresponse = NULL, responded = NULL) {
  check_flag(relative, "relative")
  if (length(statistic) > 1) fail("`statistic` must be one string")
  if (!is.numeric(level) || !isTRUE(level > 0 & level < 1)) {
    fail("`level` must be one number between 0 and 1, such as 0.95")
  }
  read <- read_samples(samples, plan, list(from = from, to = to), group)
  surveys <- names(read$sides)
  if (surveys[1] == surveys[2] && is.null(group)) {
    fail("`from` and `to` are both ", quoted(surveys[1]), "; name two samples")
  }
  if (!is.data.frame(samples)) samples <- data.frame()
  given <- sapply(c("before", "after", "denominator", "domain", "id"),
                  read_argument, samples, environment(), parent.frame(),
                  simplify = FALSE)
  given <- Map(in_samples, given, names(given), list(samples))
  id <- for_both(given$id, "id")
  beside <- without_null(given[c("denominator", "domain")])
  beside <- Map(for_both, beside, names(beside))
  trusted <- trusted_by_row(read, environment())
  tables <- lapply(1:2, function(k) {
    columns <- c(given[k], lapply(beside, `[[`, k))
    observed_table(columns, id[[k]], read$sides[[k]], samples, trusted)
  })
  nonresponse <- for_each(nonresponse, "nonresponse", surveys)
  is_flagged <- all(vapply(tables, \(table) is.logical(table$domain), NA))
  if (is_flagged) {
    check_any_within(tables, read$sides)
    is_mean <- identical(statistic, "mean") && is.null(beside$denominator)
    tables <- Map(within_domain, tables, is_mean, nonresponse)
    if (is_mean) statistic <- "ratio"
  }
  each <- Map(estimate_options, tables, id, nonresponse,
              for_each(responded, "responded", surveys))
  found <- run_on_samples(read, "estimate", "estimates", each, list(
    statistic = statistic, relative = relative, before = read$sides[[1]]$survey
  ), words = c(data = "the values"))
  change_table(found, if (!is_flagged) beside$domain, level)
}

check_any_within <- function(tables, sides) {
  within <- unlist(Map(function(table, side) {
    table$domain[match_ids(table$id, side$id) %in% which(side$chosen)]
  }, tables, sides))
  if (isFALSE(any(within))) {
    fail("`domain` holds no sampled unit; choose a wider one")
  }
}

estimate_options <- function(table, id, nonresponse, responded) {
  if (!is.null(nonresponse)) check_flag(nonresponse, "nonresponse")
  column <- \(name) intersect(name, names(table))
  list(data = table, value = column(c("before", "after")),
       denominator = column("denominator"), domain = column("domain"),
       nonresponse = nonresponse, responded = responded_table(responded, id))
}

# The labels of the `domains` get back their type, and a factor its order.
change_table <- function(found, domains, level) {
  margin <- stats::qt((1 + level) / 2, found$df) * found$se
  found$lower <- found$change - margin
  found$upper <- found$change + margin
  table <- found[c("change", "se", "lower", "upper", "before", "after",
                   "se_independent", "se_before", "se_after", "df")]
  if (is.null(domains)) {
    return(table)
  }
  domains <- lapply(domains, as_column, "domain")
  keys <- unlist(lapply(domains, \(x) unique(as_keys(x))))
  domain <- if (is.character(keys)) as_text(found$domain) else
    keys[match_ids(found$domain, keys)]
  known <- unlist(lapply(domains, levels))
  if (!is.null(known)) {
    domain <- factor(domain, intersect(c(known, domain), domain))
  }
  list2DF(lapply(cbind(domain, table), `[`, order(domain, method = "radix")))
}
