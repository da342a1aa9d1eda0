# Adopting a sample that is already in the field.

#' Adopt a sample that is in the field
#'
#' Takes a sample that was drawn elsewhere into a register, so that later
#' surveys can keep or avoid it. The register must know how it was drawn.
#'
#' @section Ways to adopt:
#' | You know | Give |
#' |---|---|
#' | its scheme | `scheme` in the design, and `order` if it was systematic |
#' | its possible samples | a design from [design_listed()], with `prob` |
#' | its permanent random numbers | `numbers`, and `scheme` in the design |
#' | only the program that drew it | `reruns` |
#' | its plan from [coordinate()] | the plan as `design`, its draw as `sample` |
#'
#' The first two assert that the sample was drawn independently of all else in
#' the register. Samples that were coordinated with each other must come in by
#' their shared numbers, by reruns in the same order, or as one plan. For reruns
#' in the same order, give lists, or call [set.seed()] with one seed before each
#' adoption. Samples that were independent need independent reruns.
#'
#' With `numbers`, the scheme is `"simple_random"`, `"poisson"`, `"pareto"` or
#' `"sequential_poisson"`. It ran on `(direction * (numbers - start)) %% 1`, and
#' `sample` must be what that gives.
#'
#' @section A whole plan:
#' Each of a plan's designs becomes a survey, and the package reruns the plan
#' itself. A redesign cannot rerun its old sample, so give `reruns` of that.
#'
#' @inheritParams draw_survey
#' @param name One string or number: a name that the register lacks. For a plan,
#'   one for each design, or `NULL` for the names that they have.
#' @param design The design that the sample was drawn from, with `id` and the
#'   whole frame of that time. Or a plan from [coordinate()].
#' @param sample The sample as it was drawn, with its dead and non-responding
#'   units. Give its ids, or `TRUE` and `FALSE` or 1 and 0 for the rows of the
#'   frame, or the whole data frame of a draw. Clusters go by their own ids. An
#'   id of several columns is a data frame of just those.
#' @param numbers The permanent random number, from 0 to 1, of each row of the
#'   frame. Like `sample`, it may be a column of the design's data frame.
#' @param start One number from 0 to 1, where the selection began.
#' @param direction 1 if it went up from there, and -1 if it went down.
#' @param reruns Samples from the same program and frame with new seeds, each in
#'   a form that `sample` takes. Give a list of one fewer than the register's
#'   histories, or a function of no arguments that draws one.
#' @param id For a plan whose designs had no `id`, the id of each row. Without
#'   it, the row numbers serve, with a warning.
#' @param keep The name of the wave before this one, if it is part of a panel.
#'   That counts as a rotation, so that a later draw knows how long each unit
#'   has served. Adopt the waves in their order, by shared numbers or reruns.
#'   For a plan, a name or `NA` for each design.
#' @return A new register, with the survey or surveys added.
#' @seealso [sample_register()], [draw_survey()]
#' @examples
#' equal <- function(...) design_pps(rep(1, 50), 10, id = state.name, ...)
#' reg <- sample_register(seed = 1, histories = 128)
#'
#' in_field <- state.name[seq(3, 50, by = 5)]
#' reg <- adopt_survey(reg, "a", equal(scheme = "systematic"), in_field)
#'
#' numbers <- runif(50)
#' reg <- adopt_survey(reg, "b", equal(scheme = "simple_random"),
#'                     sample = rank(numbers) <= 10, numbers = numbers)
#'
#' program <- function() sample(state.name, 10)
#' reg <- adopt_survey(reg, "c", equal(), program(), reruns = program)
#'
#' plan <- coordinate(d = equal(), e = equal(), goal = "min")
#' adopt_survey(reg, design = plan, sample = draw_samples(plan, seed = 7))
#' @export
adopt_survey <- function(register, name = NULL, design, sample, numbers = NULL,
                         start = 0, direction = 1, reruns = NULL, id = NULL,
                         time_limit = Inf, keep = NULL, within = NULL,
                         parent = NULL, former = NULL, pattern = NULL,
                         groups = NULL, reserves = NULL, group = NULL) {
  check_is_register(register)
  if (is.list(name)) {
    fail("`name` comes before the design or plan; give one, or write ",
         "adopt_survey(register, design = plan, sample = draw)")
  }
  given <- survey_arguments(design, but = c("register", "name", "design"))
  if (!"sample" %in% names(given)) fail("give the sampled units as `sample`")
  if (inherits(design, "samplecoord_plan")) {
    return(adopt_plan(register, name, design, given))
  }
  check_design(design, "design")
  if (!is.null(given$id)) {
    fail("`id` is for a plan; give the design its own `id`")
  }
  adopt_design(register, as_survey_name(name), design, given)
}

adopt_design <- function(register, name, design, given) {
  # The parts of a plan by which a sample is read.
  plan <- list(problem = align(list(design)),
               pik = stats::setNames(list(design$pik), name))
  cluster <- design$recipe$frame$cluster
  read <- function(x, label) {
    if (!is.null(cluster) && !is_whole_draw(x)) {
      plan$problem <- list(id = cluster, id_names = design$id_names,
                           designs = list(list()))
    }
    id <- read_old_sample(x, plan, label)$id
    if (is.null(cluster)) id else unique(id)
  }
  tables <- list(sample = list(id = read(given$sample, "sample")))
  if (!is.null(given$reruns)) {
    tables$reruns <- rerun_table(register, given$reruns, read)
  } else if (is.null(given$numbers) && !is.null(design$scheme)) {
    warn_if_drawn_here(given$sample, tables$sample$id, plan)
  }
  if (!is.null(cluster)) {
    tables <- lapply(tables, \(table) c(table, list(cluster = table$id)))
  }
  check_names(given$numbers, "numbers", design$id)
  more <- read_options(given[!names(given) %in% c("sample", "reruns")])
  more$options <- c(more$options, tables)
  if (is_listed(design)) design$kind <- "listed"
  add_survey(register, "adopt", name, design, more)
}

# The ids that `read` finds in each rerun of the program that drew a sample.
rerun_table <- function(register, reruns, read) {
  if (!is.function(reruns) && (!is.list(reruns) || is.data.frame(reruns))) {
    fail("`reruns` must be a list of samples, as from replicate(simplify = ",
         "FALSE), or a function that draws one")
  }
  arguments <- if (is.function(reruns)) formals(reruns)
  arguments <- arguments[names(arguments) != "..."]
  if (any(vapply(arguments, deparse1, "") == "")) {
    fail("`reruns` is called with no arguments; let it draw from R's random ",
         "numbers, as in function() program(seed = sample.int(1e9, 1))")
  }
  watch <- new_watch()
  on.exit(watch$finish())
  count <- if (is.list(reruns)) length(reruns) else
    read_report(register, "register")$histories - 1
  ids <- lapply(seq_len(count), function(j) {
    watch$tick()
    if (is.list(reruns)) read(reruns[[j]], paste0("reruns[[", j, "]]")) else
      read(reruns(), "reruns()")
  })
  table <- sample_table(list(samples = ids))
  list(replicate = table$sample, id = table$id)
}

warn_if_drawn_here <- function(sample, id, plan) {
  flags <- !is.na(match_ids(plan$problem$id, id))
  if (isFALSE(origin_of(sample, flags, plan)$by_design)) {
    warn("`sample` is one that this package drew, so it does not follow the ",
         "`scheme`, and later samples will miss their inclusion ",
         "probabilities; give its plan as `design`, or go on with its register")
  }
}
