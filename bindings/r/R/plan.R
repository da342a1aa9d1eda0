# Plans: the designs on one population, and what solving them gave.

method_names <- c(
  method2 = "Method II", method1 = "Method I",
  ipf = "iterative proportional fitting",
  transport = "the transportation method", successive = "successive selection",
  nearest = "the nearest method"
)

#' Plan samples with the most or the least overlap
#'
#' Finds a way to draw the samples of several designs together. Their expected
#' overlap is the best that the method allows, and every unit keeps its
#' inclusion probability in each design.
#'
#' @section Methods:
#' | `method` | Designs | Keeps, besides the inclusion probabilities |
#' |---|---|---|
#' | `"method2"` | all frame, or both listed | the stratum sizes, or the lists |
#' | `"nearest"` | both listed | as much as Method II's overlap allows |
#' | `"successive"` | any, then frame; or both listed | the whole first design |
#' | `"method1"` | both listed | a design with no hopeless sample |
#' | `"transport"` | both listed | both designs, on few pairs of samples |
#' | `"ipf"` | both listed | both designs, with the greatest entropy |
#'
#' On frame designs `"method2"` always reaches the bound. With two, the overlap
#' of every single draw is the bound rounded up or down. A listed design needs
#' `prob` to be kept.
#'
#' For listed designs, `"method2"` leaves most samples with no probability,
#' which spoils the variance estimators. Their default, `"nearest"`, has
#' the same overlap, and keeps both designs if that overlap allows. Otherwise it
#' takes the plan of least Kullback-Leibler divergence from their product. A
#' list without `prob` counts its samples as equally likely, and samples of
#' probability 0 get as little as the overlap allows.
#'
#' @section A sample that is already in the field:
#' Use `"successive"` with the old design first, and pass the old sample to
#' [draw_samples()] as `given`. If the new design is a frame design this is a
#' redesign, and each new stratum gets the first rule that is exact for it:
#'
#' * `optimal`: The old design is listed or has a `scheme`, and the old sample
#'   has few enough outcomes in the stratum. The size is fixed, and the overlap
#'   is the best that allows.
#' * `random_numbers`: The old scheme is `"simple_random"`, and the new
#'   probabilities in the stratum are equal. The size is fixed. The expected
#'   overlap is a simulated estimate.
#' * `keyfitz`: Anything else. The bound is reached, but the size varies, and
#'   there is a warning.
#'
#' The old design must cover its whole frame, with the probabilities of the
#' units that were not sampled too.
#'
#' @section Matching frames:
#' Frames without `id` are matched by row. Frames with `id` may differ in rows
#' and in order. A unit that a frame lacks has probability 0 there, and printing
#' the plan counts such units. Ids of any number type match each other, and text
#' such as `"17"`. Ids that differ only as files and spreadsheets make them
#' differ, such as `"091"` and `"91"`, do not match, and give a warning.
#'
#' A draw depends on the order of the units, and on which of them share a
#' stratum. It does not depend on the labels, or on the locale. The units are
#' those of the first frame in its own order, then those that each later frame
#' adds in its own order, then any that occur only in the samples of designs
#' without `pik`, sorted by number or character code. To repeat a draw from C,
#' use that order, and put the units that a stratified frame lacks in one more
#' stratum.
#'
#' @param ... Designs, or one list of them, each under the name that its sample
#'   is to have. Without names they are `design1`, `design2` and so on. There
#'   are two, except that `"method2"` takes any number of frame designs to
#'   minimise, or just one. A name that would give a sample two columns of one
#'   name, as `id` would, gets the ending `_1`.
#' @param goal One string: `"max"` to share as many units as possible, or
#'   `"min"` to share as few.
#' @param method One string, from the methods below. `NULL` is `"nearest"` for
#'   listed designs, and `"method2"` for frame designs or the other `objective`.
#' @param objective One string, for what `"method2"` optimises on listed
#'   designs: `"overlap"`, or `"nonpreferred"` for the least probability of a
#'   pair of samples that loses overlap against the bound. Other methods ignore
#'   it.
#' @param time_limit One positive number: the seconds after which to stop with
#'   an error. `Inf` is no limit.
#' @return A list of class `samplecoord_plan`, to print, summarise, plot and
#'   draw from.
#' @seealso [draw_samples()], [summary.samplecoord_plan()], [hopeless_samples()]
#' @examples
#' states <- data.frame(state.x77, region = state.region,
#'                      division = state.division)
#' people <- states |> design_pps(Population, n = 3, strata = region)
#' land <- states |> design_pps(Area, n = 2, strata = division)
#'
#' coordinate(people = people, land = land)
#' coordinate(people = people, land = land, goal = "min")
#'
#' # A redesign: the first sample was drawn by Sampford's method.
#' old <- states |> design_pps(Population, 3, region, scheme = "sampford")
#' coordinate(old = old, new = land, method = "successive")
#' @export
coordinate <- function(..., goal = "max", method = NULL, objective = "overlap",
                       time_limit = Inf) {
  designs <- name_designs(list(...))
  check_choice(goal, "goal", c("max", "min"))
  check_choice(objective, "objective", c("overlap", "nonpreferred"))
  if (is.null(method)) {
    listed <- all(vapply(designs, is_listed, NA))
    method <- if (listed && objective == "overlap") "nearest" else "method2"
  }
  check_choice(method, "method", names(method_names))
  solved(new_plan(align(designs), goal, method, objective), time_limit)
}

name_designs <- function(designs) {
  if (length(designs) == 1 && identical(class(designs[[1]]), "list")) {
    designs <- designs[[1]]
  }
  if (length(designs) == 0) {
    fail("there are no designs; give them as in coordinate(old = , new = )")
  }
  given <- if (is.null(names(designs))) "" else names(designs)
  names(designs) <- ifelse(rep_len(nzchar(given), length(designs)), given,
                           paste0("design", seq_along(designs)))
  Map(check_design, designs, names(designs))
  designs
}

new_plan <- function(problem, goal, method, objective) {
  structure(
    list(format = format_for(problem$designs), problem = problem, goal = goal,
         method = method, objective = objective),
    class = "samplecoord_plan"
  )
}

# "listed", "frame" or "redesign". The core refuses any other mixture.
plan_kind <- function(plan) {
  designs <- plan$problem$designs
  if (is_listed(designs[[length(designs)]])) {
    "listed"
  } else if (plan$method == "successive") {
    "redesign"
  } else {
    "frame"
  }
}

# The plan, with what solving it gave.
solved <- function(plan, time_limit) {
  kind <- plan_kind(plan)
  wanted <- c("figures", "units", "designs",
              if (kind == "listed") c("plan", "listed"))
  found <- run_plan(plan, "solve", wanted, options = list(
    time_limit = as_number(time_limit, "time_limit")
  ))
  names <- names(plan$problem$designs)
  plan$figures <- as.list(found$figures)
  plan$overlap <- found$units$overlap
  plan$pik <- stats::setNames(as.list(found$units[paste0("pik_", names)]),
                              names)
  plan$varying <- found$designs$variable_size_strata
  if (kind == "redesign") plan$rules <- as.integer(found$units$rule)
  if (kind == "listed") {
    plan$pairs <- list(first = as.integer(found$plan$first),
                       second = as.integer(found$plan$second),
                       prob = found$plan$prob)
    plan$sample_prob <- by_design(found$listed, "prob", plan)
    plan$unmet_pairs <- stats::setNames(found$designs$unmet_pairs, names)
    plan$changes <- as_changes(found$designs)
  }
  plan
}

# A column of one of the core's tables, split by its `survey`.
by_design <- function(table, column, plan) {
  split(table[[column]], factor(table$survey, names(plan$problem$designs)))
}

as_changes <- function(designs) {
  list(moved_probability = stats::setNames(designs$moved, designs$survey),
       parted_pairs = stats::setNames(designs$parted_pairs, designs$survey))
}

# A plan that an earlier release saved may lack these two.
design_changes <- function(plan) {
  if (!is.null(plan$changes)) plan$changes else
    as_changes(run_plan(plan, "solve", "designs")$designs)
}

varying_strata <- function(plan) {
  if (!is.null(plan$varying)) plan$varying else
    run_plan(plan, "solve", "designs")$designs$variable_size_strata
}

check_plan <- function(plan) {
  if (!inherits(plan, "samplecoord_plan")) {
    fail("`plan` is not a plan; make one with coordinate()")
  }
  check_format(plan, "plan")
}

# The name of the design that `design` picks, by name or by position.
pick_design <- function(design, names) {
  if (is.null(design) && length(names) == 1) design <- 1
  if (is.numeric(design)) design <- names[match(design, seq_along(names))]
  check_choice(design, "design", names)
}
