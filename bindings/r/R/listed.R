# Designs that list their samples.

#' Describe a survey by its possible samples
#'
#' A listed design names every sample that may occur. `design_listed()` takes
#' your own list. `list_samples()` makes the list of a standard design, with its
#' exact probabilities. It counts the samples first, and refuses more than a
#' million.
#'
#' @param samples A list with a vector of units for each sample, which may be
#'   empty. Units are all numbers or all text: rows, or ids.
#' @param prob A number from 0 to 1 for each sample: its probability. They add
#'   to 1.
#' @param pik A number from 0 to 1 for each unit: its inclusion probability,
#'   named by id or in the order of units 1, 2, and so on. A plan needs `prob`
#'   or `pik`. If it has both, they must agree.
#' @param design A frame design with a `scheme`; see [design_pps()].
#' @inheritParams coordinate
#' @return A list of class `samplecoord_design`, with the components `samples`
#'   and `prob`.
#' @seealso [coordinate()], [controlled_selection()]
#' @examples
#' design_listed(list(c("a", "b"), c("a", "c"), c("b", "c")), c(0.5, 0.3, 0.2))
#'
#' design_listed(combn(4, 2, simplify = FALSE), pik = c(0.2, 0.4, 0.6, 0.8))
#'
#' systematic <- list_samples(design_pps(1:4, n = 2, scheme = "systematic"))
#' systematic$samples
#' systematic$prob
#' @export
design_listed <- function(samples, prob = NULL, pik = NULL) {
  sample_names <- own_names(samples)
  samples <- as_samples(samples)
  if (!is.null(prob)) {
    check_names(prob, "prob", sample_names, "those of `samples`")
    prob <- as_numbers(prob, "prob", "give each sample a probability")
    check_length(prob, "prob", length(samples), "sample")
  }
  id <- ids_from_names(names_of(pik), unlist(samples))
  unit_names <- frame_names(list(pik = pik), id)
  if (!is.null(pik)) pik <- frame_design(list(pik = pik, id = id))$pik
  design <- new_design(id, pik, samples = samples, prob = prob)
  # The core checks the values now, so a mistake shows where it was made.
  run_alone(design, "design", NULL)
  design$unit_names <- unit_names
  design$sample_names <- sample_names
  design
}

as_samples <- function(samples) {
  if (!is.list(samples) || is.data.frame(samples) || length(samples) == 0) {
    fail("`samples` must be a list with the units of each sample, such as ",
         "list(c(1, 2), c(1, 3)) or combn(5, 2, simplify = FALSE)")
  }
  filled <- lengths(samples) > 0
  is_units <- function(x) is.atomic(x) && !is.logical(x) && !anyNA(x)
  wrong <- which(filled & !vapply(samples, is_units, NA))
  if (length(wrong) > 0) {
    fail("`samples` has something other than ids in sample ", some_of(wrong),
         "; give numbers or text, with no NA")
  }
  samples[filled] <- lapply(samples[filled], as_keys)
  samples[!filled] <- list(integer())
  text <- vapply(samples[filled], is.character, NA)
  if (any(text) && !all(text)) {
    fail("`samples` has text in sample ", some_of(which(filled)[text]),
         " and numbers in the others; use one kind of id")
  }
  unname(samples)
}

# Samples of numbers are positions in `pik`, unless its names are numbers too.
ids_from_names <- function(names, members) {
  if (is.null(names)) {
    return(NULL)
  }
  if (is.character(members)) {
    return(as_ids(names, "names(pik)"))
  }
  numbers <- suppressWarnings(as.numeric(names))
  if (!anyNA(numbers)) as_ids(numbers, "names(pik)")
}

#' @rdname design_listed
#' @export
list_samples <- function(design, time_limit = Inf) {
  check_design(design, "design")
  if (is_listed(design)) fail("`design` is a listed design already")
  listed <- run_alone(design, "list", "samples", options = list(
    time_limit = as_number(time_limit, "time_limit")
  ))$samples
  id <- if (is.null(design$id)) seq_along(design$pik) else design$id
  filled <- !is.na(listed$row)
  design$prob <- listed$prob[!duplicated(listed$sample)]
  design$samples <- split_members(id, list(
    sizes = tabulate(listed$sample[filled] + 1, length(design$prob)),
    members = listed$row[filled]
  ))
  # The list now holds all that the order meant.
  design$order <- design$recipe <- NULL
  design
}
