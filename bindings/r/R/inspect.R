# Questions to a plan that are too costly to answer in every summary.

hopeless_samples <- function(plan) {
  check_plan(plan)
  with_handle(plan$problem, goal = plan$goal, function(handle) {
    for_designs(plan, function(design, position) {
      samples <- design$samples
      flags <- .Call(C_get_hopeless, handle, position, length(samples$sizes))
      which(as.logical(flags))
    })
  })
}

joint_probabilities <- function(plan, design = NULL) {
  check_plan(plan)
  if (plan_kind(plan) != "listed") {
    fail("joint probabilities are known only for a plan of listed designs; ",
         "see list_samples()")
  }
  position <- match(pick_design(design, names(plan$pik)), names(plan$pik)) - 1L
  id <- as_text(plan$problem$id)
  joint <- with_solution(plan, function(handle) {
    .Call(C_get_joint_inclusion, handle, position, length(id))
  })
  matrix(joint, length(id), dimnames = list(id, id))
}

conditional_probabilities <- function(plan, given) {
  check_plan(plan)
  first <- as_old_sample(given, plan$problem)
  conditional <- with_solution(plan, function(handle) {
    .Call(C_get_conditional, handle, as.raw(first))
  })
  names(conditional) <- as_text(plan$problem$id)
  conditional
}
