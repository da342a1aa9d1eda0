# Designs: plain lists that the core has checked.

# The newest format. Raise it when an older release would misread a saved design
# or plan, and go on reading the old. Format 1.1 is format 1 with a sort order.
format_version <- 1.1

# The oldest format that holds these designs, so that most objects open in any
# release.
format_for <- function(designs) {
  ordered <- vapply(designs, function(design) !is.null(design$order), NA)
  if (any(ordered)) 1.1 else 1L
}

schemes <- c("simple_random", "systematic", "sampford", "max_entropy",
             "poisson", "pareto", "sequential_poisson")

#' @rdname design_pps
#' @export
inclusion_probabilities <- function(size, n, strata = NULL, take_all = FALSE,
                                    rate = NULL, data = NULL) {
  given <- design_arguments()
  stats::setNames(frame_design(given)$pik, own_names(given$size))
}

#' Describe a survey on a frame
#'
#' A frame design has inclusion probabilities and strata. Any sample with the
#' right size in each stratum is acceptable. `design_pik()` takes the
#' probabilities as given. `design_pps()` makes them proportional to a size
#' measure, and `inclusion_probabilities()` gives those probabilities alone.
#'
#' A unit whose probability would exceed 1 gets 1, and the others in its stratum
#' share what is left.
#'
#' Where the probabilities of a stratum do not add to a whole number, its sample
#' size is that sum rounded up or down. If moving each by about 1e-6 or less
#' makes the sum whole, as after a file with six decimals, the plan makes that
#' move and reports it.
#'
#' @section A data frame and its columns:
#' Put the frame first, or give it as `data`, and name its columns bare or as
#' strings: `frame |> design_pps(staff, n = 20, strata = region, id = firm)`.
#' Several columns are `c(region, class)`. Expressions such as `sqrt(staff)` and
#' your own variables work too, and a column comes before a variable of its
#' name. The design keeps the frame, so that `parent`, `former`, `numbers` and
#' `sample` can name its columns later.
#'
#' Without a frame, give each column as a vector, and several as a list or a
#' data frame.
#'
#' @section Sample sizes:
#' `n`, or `rate` in its place, may be any of these:
#'
#' * One number, for every stratum.
#' * A vector, list or `table` that is named by stratum. Labelled strata can be
#'   named by their values or by their labels.
#' * A data frame with a column of strata and a column of sizes. If that leaves
#'   a doubt, name the column of sizes `n`. A column of rates is named `rate`.
#'   For crossed strata it has each of their columns, under its name.
#' * A column, with the same number throughout each stratum.
#' * A number for each stratum, without names. These follow the levels of a
#'   factor, and else the sorted strata. There is a warning if they could as
#'   well follow the order in which the frame has its strata. Where your locale
#'   sorts text otherwise than by its character codes, names are required.
#'
#' A stratum with no units needs no `n`, and may have 0. An `n` that is not
#' whole is an expected size, and gives a warning.
#'
#' @section Sort order:
#' With `order`, a sample is spread along the sorted units of each stratum, as a
#' systematic sample is. Numbers and dates sort by value, factors by their
#' levels, and text by its character codes, so that the locale has no say. Text
#' that all spells numbers sorts by their values, unless it has leading zeros.
#' Ties keep the order of the frame. Give `-x` to sort by falling `x`.
#'
#' Serpentine sorting reverses each column whenever a column before it changes,
#' so that neighbours stay alike across that change. Each stratum starts with
#' all columns rising.
#'
#' @section Clusters:
#' Rows with one value of `cluster` are drawn as one unit, whose size is their
#' sum. Without `size`, the clusters of a stratum are equally likely. The
#' design's units are then the clusters: `n` counts them, a draw has a row for
#' each, and estimates take the cluster of each row of data as their `id`. For a
#' draw with the frame's own rows, see `members` in [draw_samples()].
#'
#' @section Names and spelling:
#' Columns go by position. Names on them that contradict `id`, each other, or
#' the names in another design without `id` are refused.
#'
#' Strata that differ only as files make them differ, such as `"east"` and
#' `"east "`, count as different strata and give a warning.
#'
#' @param size A finite number from 0 up for each unit. A size of 0 leaves the
#'   unit out. Equal sizes give equal probabilities, and so does giving no
#'   `size` to `design_pps()`.
#' @param n The sample size in each stratum: a number from 0 to the count of its
#'   units of positive size. See the section on sample sizes.
#' @param rate In place of `n`, the share of each stratum's units of positive
#'   size to draw, which is rounded up to a whole number of them. Give
#'   fractions from 0 to 1, or percentages that are all above 1.
#' @param pik A number from 0 to 1 for each unit: its inclusion probability.
#' @param strata Each unit's stratum, as text, numbers, a factor or a labelled
#'   vector from \pkg{haven}, with no `NA` or blank. A list or data frame of
#'   several is crossed. `NULL` is one stratum.
#' @param id Each unit's own number or text, with no `NA`, blank or duplicate,
#'   by which [coordinate()] matches frames. Several columns make one id, their
#'   values joined by `|`. With `NULL`, a unit goes by its row. A register needs
#'   ids.
#' @param scheme One string, for how each stratum is drawn, independently of the
#'   others: `"simple_random"`, `"systematic"` (along `order`, or else the
#'   rows of this frame), `"sampford"`, `"max_entropy"` or `"poisson"`.
#'   `"pareto"` and `"sequential_poisson"` are for permanent random numbers
#'   only, and their probabilities are approximate. `NULL` means unknown. It
#'   matters only to the old design of a redesign, to [adopt_survey()], to
#'   [list_samples()] and to [draw_from_numbers()], and those check it against
#'   the probabilities. [draw_samples()] and [draw_survey()] do not draw by it.
#' @param take_all `TRUE` or `FALSE`. With `TRUE`, a stratum that has fewer
#'   units of positive size than its `n` is taken whole, and is no error.
#' @param order What to sort the units by: a vector with a value for each unit,
#'   or a list or data frame of several, the first of which counts most. They
#'   may be of any type that sorts, with no `NA` or blank. `NULL` is no order.
#' @param serpentine `TRUE` or `FALSE`: whether to sort several columns of
#'   `order` back and forth.
#' @param cluster Each row's cluster, such as a person's household, or `NULL`.
#'   Like `id`, it may have several columns.
#' @param total In place of `n`, the sample size of all strata together, which
#'   is shared out as [allocate_sample()] says.
#' @param neyman A number for each unit, by which to allocate `total` under
#'   Neyman's rule.
#' @param min The fewest units that `total` gives a stratum, beside its certain
#'   ones. `NULL` is 1, and 2 lets each stratum show its own variance.
#' @param certain_above One number. A unit with a larger `size`, or without one
#'   a larger `neyman`, is certain.
#' @param data The frame: a data frame with a row for each unit, or `NULL`. It
#'   may also come first, without its name.
#' @return `inclusion_probabilities()` gives a number for each unit. The others
#'   give a list of class `samplecoord_design`, whose `pik` has those numbers.
#' @seealso [coordinate()], [design_listed()]
#' @aliases print.samplecoord_design
#' @order 1
#' @examples
#' states <- data.frame(state.x77, name = state.name, division = state.division)
#' states |> design_pps(Population, n = 2, strata = division, id = name)
#'
#' # Spread from the poorest state to the richest.
#' states |> design_pps(Population, 2, division, order = Income)
#'
#' inclusion_probabilities(c(10, 20, 100), n = 2)
#'
#' region <- c("north", "north", "north", "south", "south")
#' design_pps(c(12, 30, 18, 7, 21), n = c(south = 1, north = 2), region)
#'
#' design_pik(c(0.5, 0.5, 0.4), id = c("Aarau", "Baden", "Chur"))
#' @export
design_pps <- function(size, n, strata = NULL, id = NULL, scheme = NULL,
                       take_all = FALSE, order = NULL, serpentine = FALSE,
                       rate = NULL, cluster = NULL, total = NULL, neyman = NULL,
                       min = NULL, certain_above = NULL, data = NULL) {
  given <- design_arguments()
  frame_design(given)
}

#' @rdname design_pps
#' @export
design_pik <- function(pik, strata = NULL, id = NULL, scheme = NULL,
                       order = NULL, serpentine = FALSE, cluster = NULL,
                       data = NULL) {
  given <- design_arguments()
  if (!"pik" %in% names(given)) fail("give each unit's probability as `pik`")
  frame_design(given)
}

new_design <- function(id, pik, strata = NULL, scheme = NULL, samples = NULL,
                       prob = NULL, order = NULL) {
  if (!is.null(scheme)) check_choice(scheme, "scheme", schemes)
  design <- structure(
    list(format = NA, id = id, pik = pik, strata = strata, scheme = scheme,
         samples = samples, prob = prob),
    class = "samplecoord_design"
  )
  design$order <- order
  design$format <- format_for(list(design))
  design
}

is_listed <- function(design) {
  !is.null(design$samples)
}

check_design <- function(design, name) {
  if (!inherits(design, "samplecoord_design")) {
    fail("`", name, "` is not a design; make one with design_pps(), ",
         "design_pik() or design_listed()")
  }
  check_format(design, "design")
}

check_format <- function(x, what) {
  if (!is.numeric(x$format) || length(x$format) != 1 || is.na(x$format)) {
    fail("this ", what, " is damaged: it has no format version")
  }
  if (x$format > format_version) {
    fail("this ", what, " has format ", x$format, ", and this samplecoord ",
         "reads up to format ", format_version, "; update the package")
  }
}
