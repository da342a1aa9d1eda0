# From coordinated samples to a replicate design of the survey package.

#' Replicate weights for one or more samples
#'
#' Stacks the data of some surveys in one [survey::svrepdesign()], whose
#' replicates are coordinated across them. Any statistic then gets a standard
#' error that allows for the design and for the units that the surveys share: a
#' change, a median, a domain or an annual average, after any calibration.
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
#' * [survey::degf()] counts the units of the first stage, also after `subset()`
#'   or calibration.
#' * The weights move only a little, so smooth a quantile as
#'   `vignette("errors")` does. One that jumps from value to value gets an
#'   unsteady variance, which for a change is often several times too large.
#' * The variance is too large for levels and averages of samples that avoid
#'   each other, as distant waves of a rotating panel do, because their sampling
#'   fraction is then ignored. It is also too large for values that follow
#'   the `order` of a plan closely.
#'
#' @section Nonresponse:
#' With `nonresponse` or `responded`, the design has only the respondents. Their
#' weights are raised in each class and in every replicate, and the standard
#' errors include the chance in who responded. Calibration may follow. Dropping
#' nonrespondents with `subset()` would leave much of that variance out where
#' probabilities are high, so `NA` in `data` is refused until you say what it
#' means.
#'
#' The classes are the strata, joined where fewer than two units responded, and
#' the certainty units are one more. A unit with several rows responds as a
#' whole.
#'
#' @inheritSection estimate_change Samples that were saved, merged or cut down
#' @inheritParams estimate_change
#' @param surveys The names of up to 100 of its samples, or their positions
#'   from 1. `NULL` is all of them.
#' @param data A list with a data frame for each of `surveys`, in their order or
#'   under their names, or one data frame for all. Each has one or more rows for
#'   every sampled unit that responded. Other rows are left out. With `NULL`,
#'   the variables are the columns of `samples`.
#' @param id One string: the column of `data` that has each row's unit.
#' @param replicates One whole number from 2 to 100,000.
#' @param nonresponse `TRUE` if a sampled unit with no row in `data`, or with
#'   `NA` in any column, is a nonrespondent. Or the names of the columns in
#'   which `NA` means that, or a list of those for each survey. `FALSE` says
#'   that no `NA` does.
#' @param responded The ids of the respondents, or a data frame with `id` and
#'   `responded` for every sampled unit. That may have a `class` to raise the
#'   weights in, and a `size` to raise them by in place of the count of units.
#'   Give a list with one of those or `NULL` for each survey, or one for all.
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
                           replicates = 200, plan = NULL, group = NULL,
                           nonresponse = NULL, responded = NULL) {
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
  labels <- survey_labels(read$sides)
  frames <- by_survey(if (is.null(data)) samples else data, surveys)
  Map(check_data, frames, surveys, MoreArgs = list(id = id))
  nonresponse <- for_each(nonresponse, "nonresponse", surveys)
  each <- Map(response_options, frames, read$sides, nonresponse,
              for_each(responded, "responded", surveys),
              MoreArgs = list(id = id))
  table <- weights_table(read, each, replicates)
  parts <- unname(Map(survey_rows, frames, read$sides, surveys,
                      MoreArgs = list(id = id, read = read, table = table)))
  if (!is.null(data)) Map(refuse_missing, parts, nonresponse, surveys)
  rows <- function(field) lapply(parts, `[[`, field)
  design <- replicate_design(table, unlist(rows("place")),
                             stack_surveys(rows("data"), labels))
  design$call <- sys.call()
  design
}

survey_labels <- function(sides) {
  labels <- names(sides)
  groups <- vapply(sides, \(side) paste(side$group, collapse = ","), "")
  twice <- labels %in% labels[duplicated(labels)]
  labels[twice] <- paste0(labels, ":", groups)[twice]
  if (anyDuplicated(labels)) {
    fail("a survey is given twice; give each once, or each time with another ",
         "`group`")
  }
  labels
}

# `places` has the row of the core's `table` for each row of the `variables`.
replicate_design <- function(table, places, variables) {
  replicates <- unname(as.matrix(table[startsWith(names(table), "rep_")]))
  design <- survey::svrepdesign(
    variables, repweights = replicates[places, , drop = FALSE], type = "other",
    scale = table$scale[1], weights = table$weight[places],
    rscales = rep(1, ncol(replicates)), combined.weights = TRUE, mse = TRUE
  )
  design$most_degf <- table$df[1]
  class(design) <- c("samplecoord_svrepdesign", class(design))
  design$degf <- survey::degf(design)
  design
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

check_data <- function(data, survey, id) {
  if (!is.character(id) || length(id) != 1 || !id %in% names(data)) {
    fail("`id` must be the name of a column, in the data of survey ",
         quoted(survey), " too")
  }
  if ("survey" %in% names(data)) {
    fail("the data of survey ", quoted(survey), " have a column survey, which ",
         "is the name for the stacked surveys; rename it or drop it")
  }
}

# The rows of one survey's respondents, with each one's `place` in the `table`.
survey_rows <- function(data, side, survey, id, read, table) {
  own <- which(table$survey == survey)
  places <- rep(NA_integer_, length(read$population))
  places[read$units[side$chosen]] <-
    own[match_ids(read$id[side$chosen], table$id[own])]
  part <- list(id = read$population, chosen = !is.na(places), design = survey,
               kind = side$kind, clustered = side$clustered)
  remedy <- "add one, or if it did not respond give `nonresponse = TRUE`"
  rows <- tryCatch(
    sampled_rows(as.data.frame(data), data[[id]], NULL, part, remedy = remedy),
    samplecoord_error = function(e) {
      fail("in survey ", quoted(survey), ", ", conditionMessage(e))
    }
  )
  c(rows, list(place = places[part$chosen][rows$unit]))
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
