# Reruns of the program that drew a sample, and of a plan.

# Gives what `read` makes of each rerun, its name in a message, and its number.
collect_reruns <- function(register, reruns, read) {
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
  lapply(seq_len(count), function(j) {
    watch$tick()
    if (is.list(reruns)) {
      read(reruns[[j]], paste0("reruns[[", j, "]]"), j)
    } else {
      read(reruns(), "reruns()", j)
    }
  })
}

# From the ids of each rerun.
rerun_table <- function(ids) {
  table <- sample_table(list(samples = ids))
  list(replicate = table$sample, id = c(table$id, numeric()))
}

adopt_plan <- function(register, names, plan, sample, reruns, id, time_limit,
                       keep) {
  check_plan(plan)
  names <- if (is.null(names)) names(plan$pik) else
    as_survey_names(names, "name")
  check_length(names, "name", length(plan$pik), "design of the plan")
  if (is.null(keep)) keep <- rep(NA, length(names))
  check_length(keep, "keep", length(names), "design of the plan")
  flags <- lapply(names(plan$pik), plan_flags, plan, sample)
  id <- plan_ids(plan, id)
  members <- plan_reruns(register, plan, reruns, attr(sample, "seed", TRUE))
  designs <- spread_only(plan)$designs
  for (d in seq_along(designs)) {
    design <- designs[[d]]
    inside <- plan$pik[[d]] > 0
    survey <- list(id = id[inside], pik = plan$pik[[d]][inside],
                   strata = design$strata[inside], order = design$order[inside],
                   intervals = design$intervals, kind = sample_kind(d, plan),
                   clustered = design$clustered)
    options <- list(
      sample = list(id = id[flags[[d]]]),
      reruns = rerun_table(lapply(members, function(own) id[own[[d]]])),
      keep = as_survey_names(if (!is.na(keep[d])) keep[d], "keep")
    )
    register <- add_survey(register, "adopt", names[d], survey, time_limit,
                           options)
  }
  register
}

# One design's sample in a whole draw, as a flag for each unit of the plan.
plan_flags <- function(name, plan, sample) {
  part <- read_sample(sample, name)
  pik <- part$pik[match_ids(plan$problem$id, part$id)]
  if (any(abs(replace(pik, is.na(pik), 0) - plan$pik[[name]]) > 1e-5)) {
    fail("`sample` was not drawn from this plan: the probabilities of design ",
         quoted(name), " differ; give the plan that drew it")
  }
  as_old_sample(part$id[part$chosen], plan, "sample")
}

plan_ids <- function(plan, id) {
  problem <- plan$problem
  by_row <- problem$by_row && !has_list_alone(problem)
  if (is.null(id)) {
    if (by_row) {
      warn("the plan's designs have no `id`, so the register knows their ",
           "units as 1, 2 and so on; give `id`, the id of each row")
    }
    return(problem$id)
  }
  if (!by_row) fail("the plan's designs have ids already; leave `id` out")
  id <- as_ids(id)
  check_length(id, "id", length(problem$id), "row of the plan's frame")
  id
}

# Gives, for each rerun, the rows of each design's sample.
plan_reruns <- function(register, plan, old_reruns, seed) {
  redesign <- plan_kind(plan) == "redesign"
  if (redesign && is.null(old_reruns)) {
    fail("a redesign cannot rerun its old sample; give `reruns` of the ",
         "program that drew that, or adopt the old sample alone")
  }
  if (!redesign && !is.null(old_reruns)) {
    fail("the package reruns this plan itself; leave `reruns` out")
  }
  seeds <- rerun_seeds(register, seed)
  units <- length(plan$problem$id)
  designs <- seq_along(plan$pik)
  with_solution(plan, function(handle) {
    if (redesign) {
      return(collect_reruns(register, old_reruns, function(rerun, label, j) {
        old <- as_old_sample(rerun, plan, label)
        new <- .Call(C_draw_given, handle, as.raw(old), seeds + j)
        list(which(old), which(as.logical(new)))
      }))
    }
    collect_reruns(register, function() NULL, function(rerun, label, j) {
      flags <- .Call(C_draw, handle, seeds + j,
                     as.double(units) * length(designs))
      dim(flags) <- c(units, length(designs))
      lapply(designs, function(d) which(as.logical(flags[, d])))
    })
  })
}

# The reruns take the seeds after this one. Two plans that were drawn with one
# seed depend on each other, so their reruns share seeds too, and no others do.
rerun_seeds <- function(register, seed) {
  prime <- 2^36 - 5
  if (is.null(seed)) {
    # The header differs for each number of surveys.
    fold <- function(sum, byte) (sum * 257 + byte) %% prime
    seed <- Reduce(fold, as.integer(register$parts[[1]]), 1)
  }
  2^52 + (as_seed(seed) %% prime) * 2^16
}
