# Controlled selection.

#' Avoid unwanted samples of one design
#'
#' Gives the samples that you mark the least probability that the inclusion
#' probabilities allow, by the linear programme of Rao and Nigam.
#'
#' @param design A listed design; see [design_listed()].
#' @param nonpreferred A logical vector with no `NA`: `TRUE` for each of
#'   `design$samples` that is to be avoided.
#' @param keep One string. `"inclusion"` keeps the inclusion probabilities.
#'   `"joint"` keeps the joint ones too, and so the variance of the
#'   Horvitz-Thompson estimator; the design then needs `prob`.
#' @inheritParams coordinate
#' @return A plan, as from [coordinate()], for one design named `selected`.
#' @examples
#' design <- list_samples(design_pps(rep(1, 6), 3, scheme = "simple_random"))
#' neighbours <- sapply(design$samples, function(units) all(diff(units) == 1))
#'
#' plan <- controlled_selection(design, neighbours, keep = "joint")
#' plan
#' draw_samples(plan, seed = 1)
#' @export
controlled_selection <- function(design, nonpreferred, keep = "inclusion",
                                 time_limit = Inf) {
  check_design(design, "design")
  if (!is_listed(design)) {
    fail("`design` must be a listed design; see list_samples()")
  }
  if (!is.logical(nonpreferred) || anyNA(nonpreferred)) {
    fail("`nonpreferred` must be TRUE or FALSE for each listed sample")
  }
  check_names(nonpreferred, "nonpreferred", design$sample_names,
              "those of the samples")
  check_length(nonpreferred, "nonpreferred", length(design$samples), "sample")
  plan <- new_plan(align(list(selected = design)), "max", "controlled",
                   "overlap")
  plan$nonpreferred <- as.vector(nonpreferred)
  plan$keep <- check_choice(keep, "keep", c("inclusion", "joint"))
  solved(plan, time_limit)
}
