# Sample sizes from a total.

#' Allocate a total sample size to strata
#'
#' Shares `total` out in whole numbers: in proportion to `size`, or without it
#' to the units, or by Neyman's rule. Certain units count towards the total, and
#' no stratum gets more than it has. [design_pps()] can do the same by itself.
#'
#' @inheritParams design_pps
#' @return A data frame with the strata, their sample size `n`, their `units`
#'   and those that are `certain`. Edit it, and give it to [design_pps()] as `n`
#'   with the same `certain_above`.
#' @examples
#' allocate_sample(20, state.region, neyman = state.area, min = 2)
#' @export
allocate_sample <- function(total, strata, size, neyman = NULL, min = NULL,
                            certain_above = NULL, cluster = NULL) {
  warn_if_no_column("strata", "neyman", "cluster")
  sizes <- c(mget(c("neyman", "min", "certain_above")),
             list(total = total, take_all = FALSE))
  own <- read_frame(if (!missing(size)) list(size = size), sizes, strata,
                    cluster = cluster)
  table <- run_recipe("allocate", own$recipe, "sizes")$sizes
  stats::setNames(table, sub("^strata[$]", "", names(table)))
}
