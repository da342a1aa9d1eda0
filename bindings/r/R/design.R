# Designs: plain lists that the core has checked.

# Raise it when a saved design or plan changes shape, and go on reading the old.
format_version <- 1L

schemes <- c("simple_random", "systematic", "sampford", "max_entropy",
             "poisson")

inclusion_probabilities <- function(size, n, strata = NULL) {
  proportional_to_size(size, n, strata, id = NULL)$pik
}

proportional_to_size <- function(size, n, strata, id) {
  size <- as_numbers(
    size, "size", "fill it in, or give 0 to leave a unit out", id
  )
  if (!is.null(strata)) strata <- as_strata(strata, length(size), id)
  sizes <- match_sizes(n, strata)
  pik <- translating(
    .Call(C_inclusion_probabilities, size, strata$code, sizes$code, sizes$n),
    list(unit = id, stratum = sizes$labels)
  )
  warn_if_fractional(sizes)
  list(size = size, pik = pik, strata = strata$unit)
}

design_pps <- function(size, n, strata = NULL, id = NULL, scheme = NULL) {
  if (!is.null(id)) id <- as_ids(id)
  frame <- proportional_to_size(size, n, strata, id)
  design <- new_design(id, frame$pik, frame$strata, scheme)
  if (!is.null(strata)) {
    # The size that one sampled unit stands for, by which as_svydesign() tells
    # which strata are alike.
    random <- frame$pik < 1
    design$intervals <- by_stratum(frame$size * random, frame$strata) /
      pmax(1, by_stratum(frame$pik * random, frame$strata))
  }
  design
}

design_pik <- function(pik, strata = NULL, id = NULL, scheme = NULL) {
  if (!is.null(id)) id <- as_ids(id)
  pik <- as_pik(pik, id)
  if (!is.null(strata)) strata <- as_strata(strata, length(pik), id)$unit
  new_design(id, pik, strata, scheme)
}

as_pik <- function(pik, id) {
  pik <- as_numbers(pik, "pik", "fill it in, or give 0 to leave a unit out", id)
  if (length(pik) == 0) fail("`pik` is empty; give at least one unit")
  pik
}

design_listed <- function(samples, prob = NULL, pik = NULL) {
  samples <- as_samples(samples)
  if (!is.null(prob)) {
    prob <- as_numbers(prob, "prob", "give each sample a probability")
    check_length(prob, "prob", length(samples), "sample")
  }
  id <- ids_from_names(names_of(pik), unlist(samples))
  if (!is.null(pik)) pik <- as_pik(pik, id)
  new_design(id, pik, samples = samples, prob = prob)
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

list_samples <- function(design, time_limit = Inf) {
  check_design(design, "design")
  if (is_listed(design)) fail("`design` is a listed design already")
  problem <- align(list(design))
  listed <- with_handle(problem, time_limit = time_limit, function(handle) {
    .Call(C_list_samples, handle)
  })
  design$samples <- split_members(problem$id, listed)
  design$prob <- listed$prob
  design
}

new_design <- function(id, pik, strata = NULL, scheme = NULL, samples = NULL,
                       prob = NULL) {
  if (!is.null(scheme)) choice_code(scheme, "scheme", schemes)
  design <- structure(
    list(format = format_version, id = id, pik = pik, strata = strata,
         scheme = scheme, samples = samples, prob = prob),
    class = "samplecoord_design"
  )
  # The core's setters check the values, so a mistake shows where it was made.
  with_handle(align(list(design)), invisible)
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
