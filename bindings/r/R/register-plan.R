# Adopting a whole plan, which the core reruns.

adopt_plan <- function(register, names, plan, given) {
  check_plan(plan)
  known <- c("sample", "reruns", "id", "keep", "time_limit")
  for (option in setdiff(names(Filter(length, given)), known)) {
    fail("`", option, "` is for one design, and a plan is adopted by its ",
         "reruns; leave it out, or adopt each design by its `reruns`")
  }
  names <- if (is.null(names)) names(plan$pik) else
    as_survey_names(names, "name")
  check_length(names, "name", length(plan$pik), "design of the plan")
  keep <- if (is.null(given$keep)) rep(NA, length(names)) else given$keep
  check_length(keep, "keep", length(names), "design of the plan")
  id <- plan_ids(plan, given$id)
  each <- lapply(seq_along(names), function(d) {
    design <- plan$problem$designs[[d]]
    survey <- list(id = id, pik = plan$pik[[d]], strata = design$strata,
                   kind = sample_kind(d, plan))
    list(drawn = plan_flags(names(plan$pik)[d], plan, given$sample),
         strata = if (!is.null(design$strata)) stratum_names(design),
         keep = as_survey_names(if (!is.na(keep[d])) keep[d], "keep"),
         note = write_note(survey),
         cluster = if (isTRUE(design$clustered)) "id")
  })
  if (!is.null(given$reruns)) {
    read <- function(rerun, label) id[as_old_sample(rerun, plan, label)]
    each[[1]]$reruns <- rerun_table(register, given$reruns, read)
  }
  if (plan_kind(plan) == "redesign") each[[1]]$sample <- each[[1]]$drawn

  plan$problem$id <- id
  names(plan$problem$designs) <- names(each) <- names
  seed <- attr(given$sample, "seed", exact = TRUE)
  options <- c(plan_options(plan, each, by_id = TRUE),
               read_options(given["time_limit"])$options,
               list(reruns_of_plan = TRUE, seed = seed))
  run_in_register(register, "adopt", options, list(unit = id, design = names))
}

stratum_names <- function(design) {
  code <- or_else(as.integer(design$strata), nlevels(design$strata) + 1L)
  stratum_labels(list(design))[[1]][code]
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
