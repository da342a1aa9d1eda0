# Sample sizes from a total.

#' Allocate a total sample size to strata
#'
#' Shares `total` out in whole numbers: in proportion to `size`, or without it
#' to the units, or by Neyman's rule. Certain units count towards the total, and
#' no stratum gets more than it has. [design_pps()] can do the same by itself.
#'
#' @inheritParams design_pps
#' @param register,within,parent,group For a survey within another, its register
#'   and the arguments that [draw_survey()] would get. The total then goes to
#'   the rows under the sample above. A subsample needs `id`.
#' @return A data frame with the strata, their sample size `n`, their `units`
#'   and those that are `certain`. Edit it, and give it to [design_pps()] as `n`
#'   with the same `certain_above`.
#' @examples
#' states <- data.frame(region = state.region, area = state.area)
#' states |> allocate_sample(20, strata = region, neyman = area, min = 2)
#' @export
allocate_sample <- function(total, strata, size, neyman = NULL, min = NULL,
                            certain_above = NULL, cluster = NULL, id = NULL,
                            register = NULL, within = NULL, parent = NULL,
                            group = NULL, data = NULL) {
  given <- design_arguments()
  if (is.null(given$total)) fail("give the sample size to share out as `total`")
  recipe <- read_frame(given[names(given) != "register"])$recipe
  run <- function(live) run_recipe("allocate", recipe, "sizes", live)$sizes
  table <- if (is.null(given$register)) run(NULL) else
    with_register(given$register, run)
  stats::setNames(table, sub("^(strata|parent)[$]", "", names(table)))
}
