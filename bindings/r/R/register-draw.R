# Drawing a survey in a register.

#' Draw a survey in a register
#'
#' Draws a new sample that keeps some of the register's surveys and avoids
#' others, as far as its inclusion probabilities allow. Those are always exact.
#' Each stratum and the whole survey have their size, rounded up or down.
#'
#' Within a release, the same register and design give the same sample, whatever
#' the order of the frame's rows. A unit with probability 0 counts as outside
#' the frame.
#'
#' The frame and the design must not depend on who was sampled before. So do not
#' remove the deaths that only a survey found.
#'
#' @section Relations:
#' A relation names an earlier survey to keep or to avoid. A higher priority
#' wins outright, and within one priority the weights add. `keep`, `avoid` and
#' `rotate` make these relations:
#'
#' | Priority | Relation |
#' |---|---|
#' | 4 | Keep the first of `keep`, and rotate the share `rotate` of it. |
#' | 3 | Keep the rest of `keep`. |
#' | 2 | Avoid each of `avoid`. |
#' | 1 | Keep its waves since it last rotated. If it rotates now, avoid all. |
#' | 0 | If it does not rotate now, avoid its waves from before that. |
#'
#' The last two take back the units that dropped out of the panel, and rest
#' those that were rotated out. Each wave weighs half as much as the one after
#' it. They are added below `relations` too.
#'
#' Each row of `relations` adds a relation, or replaces the one to that survey.
#' It has these columns, of which the last three may be left out:
#'
#' * `survey`: The name of the earlier survey.
#' * `goal`: `"keep"` or `"avoid"`.
#' * `priority`: A whole number. The default is 1.
#' * `weight`: A positive number, such as the minutes that the survey takes to
#'   answer. The default is 1.
#' * `rotate`: The share of a kept survey to replace.
#'
#' @section Subsamples and further stages:
#' With `within`, rows outside that survey's sample are left out, and the
#' design's `n`, `rate`, `total` and `size` apply to the rest. With `parent`,
#' the strata lie within the parents, so `n = 5` gives 5 in each. For sizes that
#' differ by parent, give it among the `strata` too. A `pik` is the probability
#' given the parent. A design has no `NA`, so to stratify by what the survey
#' found, make it from the sampled rows.
#'
#' @param register A register from [sample_register()] or [read_register()].
#' @param name One string or number: a name that the register lacks.
#' @param design A frame design with `id` and no `scheme`, from [design_pps()]
#'   or [design_pik()]. With `order`, the sample is spread along it as far as
#'   the relations allow, and ties go by id.
#' @param keep,avoid The names of earlier surveys, with which to share as many
#'   units as possible, and as few.
#' @param rotate One number from 0 to 1: the share of the first of `keep` to
#'   replace. The longest-serving units go first, so an entrant serves
#'   `1 / rotate` rotations. A draw that only keeps the sample ages nobody.
#'   Under a `pattern`, `NULL` moves it on, and 0 only refreshes the sample.
#' @param relations A data frame of relations, for full control, or `NULL`.
#' @param time_limit One positive number: the seconds after which to stop with
#'   an error. `Inf` is no limit.
#' @param threads One whole number up to 1,024: how many strata to work on at
#'   once, or 0 for one on each processor. The sample is the same for any
#'   number.
#' @param within The name of the survey that this is a subsample of, or with
#'   `parent` a further stage of.
#' @param parent For each row of the design, the id of its unit in `within`.
#'   Give a vector, a list of several, or columns of the design's data frame.
#' @param former For each row of the design, the id that it had before, or `NA`,
#'   in the same forms. It inherits that unit's past. Never choose it by who was
#'   sampled.
#' @param pattern The waves in the sample, out and in again, such as `"2-2-2"`.
#'   It holds for the panel's later waves, until one gives another or `"none"`.
#' @param groups One whole number: how many groups to split the sample into.
#'   Each is a probability sample, such as a month's.
#' @param reserves The same for groups that are released in turn. Every certain
#'   unit is in the first, which each set of groups must then have.
#' @param group The numbers of the groups of `within` to lie under, or `NULL`
#'   for all.
#' @return A new register, with the survey added.
#' @seealso [get_samples()], [adopt_survey()], [summary.samplecoord_register()]
#' @examples
#' people <- design_pps(state.x77[, "Population"], 3, state.region,
#'                      id = state.name)
#' equal <- design_pps(rep(1, 50), 10, id = state.name)
#'
#' reg <- sample_register(seed = 1)
#' reg <- draw_survey(reg, "2024", people)
#' reg <- draw_survey(reg, "prices", equal, avoid = "2024")
#' reg <- draw_survey(reg, "2025", people, keep = "2024", rotate = 1 / 3,
#'                    avoid = "prices")
#'
#' # Spread the burden, by the minutes that each survey takes.
#' burden <- data.frame(survey = c("2024", "prices", "2025"), goal = "avoid",
#'                      weight = c(45, 10, 45))
#' draw_survey(reg, "energy", equal, relations = burden)
#' @export
draw_survey <- function(register, name, design, keep = NULL, avoid = NULL,
                        rotate = NULL, relations = NULL, time_limit = Inf,
                        threads = 1, within = NULL, parent = NULL,
                        former = NULL, pattern = NULL, groups = NULL,
                        reserves = NULL, group = NULL) {
  check_is_register(register)
  check_design(design, "design")
  given <- survey_arguments(design, but = c("register", "name", "design"))
  add_survey(register, "draw", name, design, read_options(given))
}

# Runs a verb on a design, with `more` options and columns of its frame.
add_survey <- function(register, verb, name, design, more) {
  own <- recipe_of(design, !is.null(more$options$within))
  frame <- c(more$frame, own$frame)
  options <- c(
    name = as_survey_name(name), if (length(frame) > 0) frame_options(frame),
    own$options, more$options,
    list(scheme = design$scheme, note = write_note(design),
         samples = if (is_listed(design)) sample_table(design))
  )
  run_in_register(register, verb, options, own$terms)
}

# Gives the register as the verb leaves it.
run_in_register <- function(register, verb, options, terms) {
  with_register(register, function(live) {
    run_job(verb, options, live = live, terms = terms)
    as_register(live, register$parts)
  })
}

# The design's probabilities are those of its whole frame, and of its clusters.
# So the core starts again from the rows, if it must leave any out or join any.
recipe_of <- function(design, is_within) {
  if (!is.null(design$recipe) && (is_within || isTRUE(design$clustered))) {
    return(design$recipe)
  }
  if (is_within) {
    fail("`within` needs a design with `id` from design_pps() or ",
         "design_pik(); if an earlier release saved it, make it again")
  }
  list(terms = list(unit = design$id), frame = if (!is.null(design$pik)) {
    list(id = design$id, prob = design$pik, size = design[["size"]],
         interval = if (is.null(design[["size"]])) intervals_of(design),
         strata = if (!is.null(design$strata)) as.character(design$strata),
         order = keys_of(design))
  }, options = if (isTRUE(design$clustered)) list(cluster = "id"))
}

# An earlier release saved no keys, but the places in the order that are `tied`
# with the one before.
keys_of <- function(design) {
  if (is.null(design$order) || !is.null(design$key)) {
    return(if (!is.null(design$order)) design$key)
  }
  cumsum(!seq_len(max(design$order)) %in% design$tied)[design$order]
}
