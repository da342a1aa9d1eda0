# Questions to a plan that are too costly to answer in every summary.

#' The samples that keep a plan from the bound
#'
#' A listed sample is hopeless if it loses overlap against the bound whichever
#' sample of the other design it is drawn with. A plan that gives it any
#' probability misses the bound. This depends on the designs and the goal, and
#' not on the method.
#'
#' @param plan A plan from [coordinate()], for two listed designs.
#' @return For each design, the positions of the hopeless samples in its list.
#' @examples
#' old <- design_listed(list(1, 2, c(1, 2), NULL), c(0.3, 0.3, 0.2, 0.2))
#' new <- design_listed(list(1, 2), c(0.5, 0.5))
#' plan <- coordinate(old = old, new = new, method = "transport")
#' old$samples[hopeless_samples(plan)$old]
#' @export
hopeless_samples <- function(plan) {
  check_plan(plan)
  hopeless <- run_plan(plan, "solve", "hopeless")$hopeless
  lapply(by_design(hopeless, "sample", plan), \(k) as.integer(k) + 1L)
}

#' Joint inclusion probabilities under a listed plan
#'
#' The exact probability that a design's sample holds both of two units. Where
#' none is 0, they give an unbiased variance estimator.
#'
#' @param plan A plan from [coordinate()] or [controlled_selection()], for
#'   listed designs.
#' @param design The name of a design, or its position from 1. It can be left
#'   out if there is only one.
#' @return A symmetric matrix, named by id, with the inclusion probabilities on
#'   its diagonal.
#' @examples
#' plan <- coordinate(
#'   old = list_samples(design_pps(c(3, 4, 5, 8), 2, scheme = "sampford")),
#'   new = list_samples(design_pps(c(6, 4, 5, 3), 2, scheme = "sampford")),
#'   method = "transport"
#' )
#' joint <- joint_probabilities(plan, "new")
#' joint
#'
#' if (requireNamespace("survey", quietly = TRUE)) {
#'   drawn <- draw_samples(plan, seed = 1)
#'   drawn$y <- c(61, 38, 55, 29)
#'   design <- survey::svydesign(
#'     ~1, fpc = ~pik_new, data = drawn[drawn$new, ], variance = "YG",
#'     pps = survey::ppsmat(joint[drawn$new, drawn$new])
#'   )
#'   survey::svytotal(~y, design)
#' }
#' @export
joint_probabilities <- function(plan, design = NULL) {
  check_plan(plan)
  if (plan_kind(plan) != "listed") {
    fail("joint probabilities are known only for a plan of listed designs; ",
         "see list_samples()")
  }
  name <- pick_design(design, names(plan$pik))
  id <- as_text(plan$problem$id)
  matrix(run_plan(plan, "solve", "joint")$joint[[name]], length(id),
         dimnames = list(id, id))
}

#' @rdname draw_samples
#' @export
conditional_probabilities <- function(plan, given) {
  check_plan(plan)
  first <- as_old_sample(given, plan)
  found <- run_plan(plan, "solve", "conditional", given_first(plan, first))
  warn_of_origin(given, first, plan, seed = NULL)
  stats::setNames(found$conditional$prob, as_text(plan$problem$id))
}
