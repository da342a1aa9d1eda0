# Making a register, and taking surveys out of it.

#' A register of surveys
#'
#' A register coordinates surveys that are drawn one after another, on frames
#' that change. Each new sample can keep some earlier ones and avoid others,
#' with exact inclusion probabilities and fixed sizes. Fill it with
#' [adopt_survey()] and [draw_survey()], and read it with [get_samples()].
#' `vignette("register")` runs a rotating panel for four years.
#'
#' The register holds many equally likely histories of all its surveys, one of
#' which is real. The probabilities are exact for any number of histories. More
#' of them give a better overlap where probabilities are small, and take more
#' time and room. Use one register for each kind of unit, and its stages.
#'
#' @section A register is a value:
#' Each function returns a new register and leaves the old one alone. The two
#' share their earlier surveys, so a trial takes little room. A register
#' survives [saveRDS()] and goes to parallel workers. The package keeps the last
#' two that it used in memory, ready for the next call.
#'
#' Try designs and relations with `dry_run = TRUE` in [draw_survey()]. Never
#' choose between draws by the units that they drew: that biases the sample.
#'
#' @section Taking surveys out:
#' `withdraw_survey()` takes back the last survey, so that only the log shows
#' it. `void_surveys()` cancels surveys of any age, which then count in no
#' burden. To correct one, see `replaces` in [draw_survey()].
#'
#' `shed_surveys()` frees the room that the other histories of old
#' surveys take. Their designs and samples stay, but no later survey can keep or
#' avoid them, and their expected overlaps and standard errors are lost. It
#' refuses what a panel's turn, its pattern or a further stage still needs. One
#' wave of each turn shows who has served, and stays whole until the panel has
#' been round its frame.
#'
#' @param seed One whole number from 0 to 2^53, which serves for all the
#'   register's surveys. With `NULL`, one is taken from R's random numbers.
#' @param histories One whole number from 1 to 65,536.
#' @param register A register.
#' @param name The name of the register's last survey.
#' @param surveys The names of some of its surveys.
#' @param before A date, in place of `surveys`: all that were added before that
#'   day, apart from those that are still needed.
#' @param force `TRUE` or `FALSE`: whether to shed them whatever needs them.
#' @return A list of class `samplecoord_register`. Its components may change, so
#'   read it through the package's functions.
#' @seealso [write_register()]
#' @examples
#' people <- design_pps(state.x77[, "Population"], 3, state.region,
#'                      id = state.name)
#' reg <- sample_register(seed = 1)
#' reg <- draw_survey(reg, "2024", people)
#' reg <- draw_survey(reg, "2025", people, keep = "2024", rotate = 1 / 3)
#' reg
#' withdraw_survey(reg, "2025")
#' @export
sample_register <- function(seed = NULL, histories = 1024) {
  histories <- as_number(histories, "histories")
  # The core takes 0 for its default, and its remedy for too many says so.
  if (!histories %in% 1:65536) {
    fail("`histories` must be one whole number from 1 to 65,536")
  }
  seed <- as_seed(seed)
  with_pointer(function(live) {
    .Call(C_register_new, live, seed, histories)
    as_register(live)
  })
}

#' @rdname sample_register
#' @export
withdraw_survey <- function(register, name) {
  with_register(register, function(live) {
    .Call(C_register_withdraw, live, as_survey_name(name))
    as_register(live, register$parts)
  })
}

#' @rdname sample_register
#' @export
void_surveys <- function(register, surveys) {
  names <- as_survey_names(surveys, "surveys")
  run_in_register(register, "void", list(name = names), list())
}

#' @rdname sample_register
#' @export
shed_surveys <- function(register, surveys = NULL, force = FALSE,
                         before = NULL) {
  check_flag(force, "force")
  if (length(before) > 1) fail("`before` must be one date")
  if (inherits(before, c("Date", "POSIXt"))) before <- format(before, "%F")
  with_register(register, function(live) {
    options <- list(force = force, before = before,
                    name = as_survey_names(surveys, "surveys"))
    asked <- run_job("shed", options, "shed", live)$shed$survey
    shed <- match(asked, read_report(live, "names")$survey)
    as_register(live, replace(register$parts, shed + 1L, list(NULL)))
  })
}
