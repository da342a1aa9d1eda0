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
#' @param former For each row of the design, the id that it had before, or `NA`.
#'   It inherits that unit's past. Never choose it by who was sampled.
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
  check_register(register)
  check_design(design, "design")
  if (!is.null(relations) && !is.data.frame(relations)) {
    fail("`relations` must be a data frame with the columns survey and goal")
  }
  warn_if_no_column("parent", "former")
  more <- more_options(within, parent, former, pattern, groups, reserves, group)
  add_survey(register, "draw", name, design, time_limit, c(more$options, list(
    keep = as_survey_names(keep, "keep"),
    avoid = as_survey_names(avoid, "avoid"),
    rotate = if (!is.null(rotate)) as_number(rotate, "rotate"),
    relations = if (!is.null(relations)) lapply(relations, as_cells),
    threads = as_number(threads, "threads")
  )), more$frame)
}

# The `options` and the columns of the `frame` that draws and adoptions share.
more_options <- function(within, parent, former, pattern, groups, reserves,
                         group) {
  columns <- Filter(Negate(is.null), list(parent = parent, former = former))
  list(frame = Map(as_id_keys, columns, names(columns)), options = list(
    within = if (!is.null(within)) as_survey_name(within, "within"),
    pattern = if (!is.null(pattern)) paste(pattern, collapse = "-"),
    groups = if (!is.null(groups)) as_number(groups, "groups"),
    reserves = if (!is.null(reserves)) as_number(reserves, "reserves"),
    group = if (!is.null(group)) as_numbers(group, "group", "give groups")
  ))
}

# Runs a verb on a design, with more `options` and more columns of its `frame`.
add_survey <- function(register, verb, name, design, time_limit, options,
                       frame = NULL) {
  own <- recipe_of(design, !is.null(options$within))
  frame <- c(frame, own$frame)
  # Sizes by parent come as sizes by stratum, so the core needs one column.
  for (column in if (!is.null(frame$parent)) names(frame$strata)) {
    if (identical(frame$strata[[column]], frame$parent)) {
      frame$parent <- NULL
      options$parent <- column
    }
  }
  options <- c(
    name = as_survey_name(name), if (length(frame) > 0) frame_options(frame),
    own$options, options, time_limit = as_number(time_limit, "time_limit"),
    list(scheme = design$scheme, note = write_note(design),
         samples = if (is_listed(design)) sample_table(design))
  )
  with_register(register, function(live) {
    run_job(verb, options, live = live, terms = own$terms)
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
    list(id = design$id, prob = design$pik, size = sizes_of(design),
         strata = if (!is.null(design$strata)) as.character(design$strata),
         order = keys_of(design))
  }, options = if (isTRUE(design$clustered)) list(cluster = "id"))
}

# A plan's designs and those of earlier releases have only their intervals.
sizes_of <- function(design) {
  if (!is.null(design[["size"]]) || length(design$intervals) == 0) {
    return(design[["size"]])
  }
  random <- by_stratum(design$pik * (design$pik < 1), design$strata)
  scale <- design$intervals / replace(pmin(1, random), random == 0, 1)
  if (all(is.finite(scale))) design$pik * pmax(scale, 1e-300)[design$strata]
}

# In place of keys, those have the places that are `tied` with the one before.
keys_of <- function(design) {
  if (is.null(design$order) || !is.null(design$key)) {
    return(if (!is.null(design$order)) design$key)
  }
  cumsum(!seq_len(max(design$order)) %in% design$tied)[design$order]
}
