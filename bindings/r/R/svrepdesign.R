# From coordinated samples to a replicate design of the survey package.

#' Replicate weights for one or more samples
#'
#' Stacks the data of some surveys in one [survey::svrepdesign()], whose
#' replicates are coordinated across them. Any statistic then gets a standard
#' error that allows for the design and for the units that the surveys share: a
#' change, a median, a domain or an annual average, after any calibration or
#' adjustment for nonresponse.
#'
#' Estimate by `survey`, and compare with [survey::svycontrast()] or
#' [survey::withReplicates()]. Calibrate each survey to its own totals, with a
#' formula such as `~ 0 + survey + survey:x`. The weights are all positive, and
#' the same input gives the same ones. `vignette("errors")` has a whole job.
#'
#' @section Standard errors:
#' For a total they are those of [estimate_change()], apart from the noise of
#' the replicates, which is about 5% for 200.
#'
#' * A unit's rows share its weights, so they must be all that the unit has. A
#'   further stage counts only if it is a survey `within` the first.
#' * Nonresponse counts as far as a unit was left to chance. Its share is too
#'   small where probabilities are high, and 0 for certainty units. There is a
#'   warning if such units have `NA` in `data`.
#' * The weights move only a little, so smooth a quantile as
#'   `vignette("errors")` does. One that jumps from value to value gets an
#'   unsteady variance, which for a change is often several times too large.
#' * The variance is too large for levels and averages of samples that avoid
#'   each other, as distant waves of a rotating panel do, because their sampling
#'   fraction is then ignored. It is also too large for values that follow
#'   the `order` of a plan closely.
#'
#' @inheritSection estimate_change Samples that were saved, merged or cut down
#' @inheritParams estimate_change
#' @param surveys The names of up to 100 of its samples, or their positions
#'   from 1. `NULL` is all of them.
#' @param data A list with a data frame for each of `surveys`, in their order or
#'   under their names, or one data frame for all. Each has one or more rows for
#'   every sampled unit, with `NA` for what was not observed. Other rows are
#'   left out. With `NULL`, the variables are the columns of `samples`.
#' @param id One string: the column of `data` that has each row's unit.
#' @param replicates One whole number from 2 to 100,000.
#' @return A replicate design with a row for each sampled row of each survey.
#'   Its variables are the factor `survey` and those of `data`, which are `NA`
#'   for a survey that lacks them. One that is named twice has levels such as
#'   `"2025:1,2"`, by its groups.
#' @seealso [estimate_change()], [as_svydesign()]
#' @examples
#' states <- data.frame(state.x77, name = state.name)
#' people <- design_pps(states$Population, 4, state.region, id = states$name)
#' reg <- draw_survey(sample_register(seed = 1), "old", people)
#' reg <- draw_survey(reg, "new", people, keep = "old", rotate = 0.25)
#' later <- transform(states, Income = Income * (1 + HS.Grad / 1000))
#'
#' if (requireNamespace("survey", quietly = TRUE)) {
#'   design <- as_svrepdesign(get_samples(reg), c("old", "new"),
#'                            list(states, later), id = "name")
#'   means <- survey::svyby(~Income, ~survey, design, survey::svymean,
#'                          covmat = TRUE)
#'   survey::svycontrast(means, c(-1, 1))
#' }
#' @export
as_svrepdesign <- function(samples, surveys = NULL, data = NULL, id = "id",
                           replicates = 200, plan = NULL, group = NULL) {
  need_survey()
  if (!is.numeric(replicates) || length(replicates) != 1 ||
        !isTRUE(replicates >= 2 && replicates %% 1 == 0)) {
    fail("`replicates` must be one whole number from 2, such as 200")
  }
  read <- read_samples(samples, plan, group, function(known) {
    if (is.null(surveys)) known else
      vapply(as.list(surveys), pick_sample, "", "surveys", known)
  })
  surveys <- names(read$sides)
  frames <- by_survey(if (is.null(data)) samples else data, surveys)
  parts <- unname(Map(survey_rows, frames, read$sides, surveys,
                      MoreArgs = list(id = id, read = read)))
  if (!is.null(data)) Map(warn_of_nonresponse, parts, surveys)
  groups <- vapply(read$sides, \(side) paste(side$group, collapse = ","), "")
  twice <- surveys %in% surveys[duplicated(surveys)]
  surveys[twice] <- paste0(surveys, ":", groups)[twice]
  rows <- function(field) lapply(parts, `[[`, field)
  design <- replicate_design(read, rows("unit"), replicates,
                             stack_surveys(rows("data"), surveys))
  design$call <- sys.call()
  design
}

# For each sample, `units` has the position in it of each row's unit.
replicate_design <- function(read, units, replicates, variables) {
  counts <- vapply(read$sides, function(side) sum(side$chosen), 0L)
  found <- with_estimator(read, function(estimator, places, population) {
    columns <- Map(function(side, unit, before) {
      before + rank(places[side$chosen])[unit]
    }, read$sides, units, cumsum(counts) - counts)
    all <- with_doubts(.Call(C_estimator_replicates, estimator,
                             min(replicates, 1e15), sum(counts)))
    list(weights = t(all[, unlist(columns), drop = FALSE]),
         scale = attr(all, "scale"))
  })
  pik <- Map(\(side, unit) side$pik[side$chosen][unit], read$sides, units)
  design <- survey::svrepdesign(
    variables, repweights = found$weights, type = "other", scale = found$scale,
    weights = 1 / unlist(pik, use.names = FALSE), rscales = rep(1, replicates),
    combined.weights = TRUE, mse = TRUE
  )
  for (name in names(Filter(\(side) side$kind == "within", read$sides))) {
    design$degf <- min(design$degf, top_degrees(read$source, name))
  }
  design
}

# The survey package would count the last stage's units, and not the first's.
top_degrees <- function(register, column) {
  told <- read_report(register, "surveys")
  row <- match(column, told$column)
  while (told$stage[row] > 1) row <- match(told$within[row], told$survey)
  max(1, told$n[row] - max(1, told$strata[row]))
}

by_survey <- function(data, surveys) {
  if (is.data.frame(data)) {
    return(rep(list(data), length(surveys)))
  }
  named <- is.list(data) && any(names(data) %in% surveys)
  if (named) data <- data[surveys]
  if (!is.list(data) || length(data) != length(surveys) ||
        !all(vapply(data, is.data.frame, NA))) {
    fail("`data` must be a list with a data frame for each of ",
         some_of(surveys), ", in that order or under those names")
  }
  data
}

# One survey's sampled rows, with each one's `unit` in the sample and its `pik`.
survey_rows <- function(data, side, survey, id, read) {
  if (!is.character(id) || length(id) != 1 || !id %in% names(data)) {
    fail("`id` must be the name of a column, in the data of survey ",
         quoted(survey), " too")
  }
  if ("survey" %in% names(data)) {
    fail("the data of survey ", quoted(survey), " have a column survey, which ",
         "is the name for the stacked surveys; rename it or drop it")
  }
  part <- list(id = read$population, chosen = replace(
    logical(length(read$population)), read$units, side$chosen
  ), design = survey, kind = side$kind, clustered = side$clustered)
  rows <- tryCatch(
    sampled_rows(as.data.frame(data), data[[id]], NULL, part),
    samplecoord_error = function(e) {
      fail("in survey ", quoted(survey), ", ", conditionMessage(e))
    }
  )
  c(rows, list(pik = side$pik[side$chosen][rows$unit]))
}

# The share `pik` of the variance from nonresponse is in no replicate.
warn_of_nonresponse <- function(rows, survey) {
  seen <- Filter(function(x) is.atomic(x) && !all(is.na(x)), rows$data)
  pik <- if (length(seen) > 0) rows$pik[!stats::complete.cases(seen)]
  if (any(pik == 1) || sum(pik) > 0.2 * length(pik)) {
    warn("in survey ", quoted(survey), ", units with high probabilities have ",
         "missing values; the replicates leave out that part of the variance ",
         "from nonresponse, so standard errors can be too small")
  }
}

stack_surveys <- function(frames, surveys) {
  for (lender in frames) {
    frames <- lapply(frames, function(frame) {
      lacking <- setdiff(names(lender), names(frame))
      frame[lacking] <- lender[rep(NA_integer_, nrow(frame)), lacking,
                               drop = FALSE]
      frame
    })
  }
  survey <- factor(rep(surveys, vapply(frames, nrow, 0L)), surveys)
  cbind(survey, do.call(rbind, c(frames, make.row.names = FALSE)))
}
