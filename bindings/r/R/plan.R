# Plans: the designs on one population, and what solving them gave.

method_names <- c(
  method2 = "Method II", method1 = "Method I",
  ipf = "iterative proportional fitting",
  transport = "the transportation method", successive = "successive selection"
)

# In the order of the COORD_FIGURE_ constants.
figures <- c("expected_overlap", "bound", "independent_overlap",
             "nonpreferred_probability", "inclusion_error",
             "variable_size_strata", "overlap_standard_error")

coordinate <- function(..., goal = "max", method = "method2",
                       objective = "overlap", time_limit = Inf) {
  designs <- name_designs(list(...))
  choice_code(method, "method", names(method_names))
  problem <- align(designs)
  warn_if_disjoint(designs, problem)
  plan <- new_plan(problem, goal, method, objective)
  solve <- function(handle) {
    .Call(C_solve, handle, method)
    record_solution(plan, handle)
  }
  with_handle(problem, solve, goal, objective, time_limit)
}

controlled_selection <- function(design, nonpreferred, keep = "inclusion",
                                 time_limit = Inf) {
  check_design(design, "design")
  if (!is_listed(design)) {
    fail("`design` must be a listed design; see list_samples()")
  }
  if (!is.logical(nonpreferred) || anyNA(nonpreferred)) {
    fail("`nonpreferred` must be TRUE or FALSE for each listed sample")
  }
  kept <- choice_code(keep, "keep", c("inclusion", "joint"))
  plan <- new_plan(align(list(selected = design)), "max", "controlled",
                   "overlap")
  plan$nonpreferred <- as.vector(nonpreferred)
  plan$keep <- keep
  with_handle(plan$problem, time_limit = time_limit, function(handle) {
    .Call(C_set_nonpreferred, handle, as.raw(nonpreferred))
    .Call(C_solve_controlled, handle, kept)
    record_solution(plan, handle)
  })
}

name_designs <- function(designs) {
  if (length(designs) == 0) {
    fail("there are no designs; give them as in coordinate(old = , new = )")
  }
  given <- if (is.null(names(designs))) "" else names(designs)
  names(designs) <- ifelse(rep_len(nzchar(given), length(designs)), given,
                           paste0("design", seq_along(designs)))
  prefixes <- c("", "pik_", "weight_", "stratum_")
  columns <- c("id", outer(prefixes, names(designs), paste0))
  if (anyDuplicated(columns)) {
    fail("a sample would have two columns named ",
         quoted(columns[anyDuplicated(columns)]), "; rename a design")
  }
  for (name in names(designs)) check_design(designs[[name]], name)
  designs
}

# Ids written in two ways would otherwise pass for deaths and births.
warn_if_disjoint <- function(designs, problem) {
  rows <- vapply(designs, function(design) length(design$id), 0L)
  if (length(rows) > 1 && all(rows > 0) && sum(rows) == length(problem$id)) {
    warn("the designs have no id in common, so their samples cannot overlap; ",
         "check that the ids are written alike")
  }
}

new_plan <- function(problem, goal, method, objective) {
  structure(
    list(format = format_version, problem = problem, goal = goal,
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

# Calls `job` with each design and its position in the core.
for_designs <- function(plan, job) {
  designs <- plan$problem$designs
  Map(job, designs, seq_along(designs) - 1L)
}

record_solution <- function(plan, handle) {
  kind <- plan_kind(plan)
  units <- length(plan$problem$id)
  plan$figures <- sapply(figures, simplify = FALSE, function(name) {
    if (kind == "redesign" && name == "nonpreferred_probability") {
      return(NA_real_)
    }
    .Call(C_get_figure, handle, match(name, figures) - 1L)
  })
  plan$overlap <- .Call(C_get_unit_overlap, handle, units)
  plan$pik <- for_designs(plan, function(design, position) {
    .Call(C_get_inclusion, handle, position, units)
  })
  if (kind == "redesign") plan$rules <- .Call(C_get_rules, handle, units)
  if (kind == "listed") {
    plan$pairs <- .Call(C_get_plan, handle)
    plan$sample_prob <- for_designs(plan, function(design, position) {
      .Call(C_get_sample_probabilities, handle, position,
            length(design$samples$sizes))
    })
    plan$unmet_pairs <- unlist(for_designs(plan, function(design, position) {
      .Call(C_get_unmet_pairs, handle, position)
    }))
  }
  plan
}

check_plan <- function(plan) {
  if (!inherits(plan, "samplecoord_plan")) {
    fail("`plan` is not a plan; make one with coordinate()")
  }
  check_format(plan, "plan")
}

# Runs `job` on a solved handle. A listed plan is loaded and never solved again,
# because another release may find another optimum.
with_solution <- function(plan, job) {
  with_handle(plan$problem, goal = plan$goal, function(handle) {
    if (plan_kind(plan) == "listed") {
      pairs <- plan$pairs
      .Call(C_load_plan, handle, pairs$first, pairs$second, pairs$prob)
    } else {
      .Call(C_solve, handle, plan$method)
    }
    job(handle)
  })
}

# The name of the design that `design` picks, by name or by position.
pick_design <- function(design, names) {
  if (is.null(design) && length(names) == 1) design <- 1
  if (is.numeric(design)) design <- names[match(design, seq_along(names))]
  names[choice_code(design, "design", names) + 1L]
}
