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
#'   further stage counts only if it is a survey `within` the first. Surveys of
#'   several stages may be stacked, as when pupils are calibrated to their
#'   schools: give the register as `samples`.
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
#' @param id The unit of each row of `data`: a column by name, as in `firm` or
#'   `"firm"`, several as in `c(town, firm)`, or the values, as numbers, text or
#'   a data frame. Where it differs between the surveys, give a list with
#'   strings or values for each.
#' @param replicates One whole number from 2 to 100,000.
#' @param nonresponse `TRUE` if a sampled unit with no row in `data`, or with
#'   `NA` in any column, is a nonrespondent. Or the names of the columns in
#'   which `NA` means that, or a list of those for each survey. `FALSE` says
#'   that no `NA` does.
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
#'                            list(states, later), id = name)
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
  picks <- if (!is.null(surveys)) {
    stats::setNames(as.list(surveys), rep("surveys", length(surveys)))
  }
  read <- read_samples(samples, plan, picks, group)
  surveys <- names(read$sides)
  labels <- survey_labels(read$sides)
  frames <- Map(survey_data, for_each(data, "data", surveys), read$sides,
                list(samples), !is.null(data))
  ids <- survey_ids(frames, read$sides, environment(), parent.frame())
  nonresponse <- for_each(nonresponse, "nonresponse", surveys)
  each <- Map(response_options, frames, ids, nonresponse,
              for_each(responded, "responded", surveys))
  weighed <- weigh_samples(read, each, replicates)
  remedy <- "add one, or if it did not respond give `nonresponse = TRUE`"
  parts <- Map(sampled_rows, frames, ids, list(NULL), weighed$sides, remedy)
  if (!is.null(data)) Map(refuse_missing, parts, nonresponse, surveys)
  places <- Map(\(rows, side) side$weighted[rows$unit], parts, weighed$sides)
  variables <- stack_surveys(lapply(unname(parts), `[[`, "data"), labels)
  design <- replicate_design(weighed$table, unlist(places), variables)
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

survey_data <- function(data, side, samples, is_given) {
  if (!is_given && !is.null(side$places)) data <- samples
  if (!is.data.frame(data)) {
    fail("`data` must have a data frame for survey ", quoted(side$design))
  }
  if ("survey" %in% names(data)) {
    fail("the data of survey ", quoted(side$design), " have a column survey, ",
         "which is the name for the stacked surveys; rename it or drop it")
  }
  as.data.frame(data)
}

# The argument `id` of the call that has this `frame`, in each survey's data.
survey_ids <- function(frames, sides, frame, env) {
  ids <- lapply(seq_along(frames), function(k) {
    id <- read_argument("id", frames[[k]], frame, env)
    row_values(for_each(id, "id", names(sides))[[k]], "id", frames[[k]], frame)
  })
  # Pupil 5 would pass for school 5.
  stages <- vapply(sides, `[[`, 0L, "stage")
  if (any(stages != stages[1] & vapply(ids, identical, NA, ids[[1]]))) {
    fail("the surveys are of different stages, but have the same ids; give ",
         "`data` or `id` as a list, with an entry for each survey")
  }
  ids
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
