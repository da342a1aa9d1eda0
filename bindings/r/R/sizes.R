# The forms that `n` and `rate` take in R, as a number, a column or a table.

# Gives the core's `options`, any column for its `frame`, and the `terms` of its
# messages.
size_options <- function(given, strata, units, id) {
  if ("pik" %in% names(given)) {
    return(NULL)
  }
  name <- intersect(c("n", "rate", "total"), names(without_null(given)))
  if (length(name) != 1) {
    fail("give either `n` or `rate`, or else `total`; if it is a column, ",
         "check its name")
  }
  if (name == "total") {
    return(NULL)
  }
  n <- given[[name]]
  n <- if (is.null(names(n)) && identical(length(n), nrow(given$data))) {
    as_numbers(n, name, "give a sample size, or 0")
  } else {
    as_sizes(n, name, strata, units, id)
  }
  own <- stats::setNames(list(n), name)
  options <- if (is.list(n)) {
    list(sizes = n, rate = if (name == "rate") name)
  } else if (length(n) == 1) {
    own
  }
  list(options = options, frame = if (is.null(options)) own,
       terms = c(sizes = paste0("`", name, "`")))
}

as_sizes <- function(n, name, strata, units, id) {
  if (is_one_column(n)) {
    return(sizes_from_vector(n, name, strata, units, id))
  }
  if (is.matrix(n)) n <- as.data.frame(n)
  if (is.null(strata)) fail("`", name, "` is a table, so it needs `strata`")
  if (is_one_row(n, strata[[1]])) {
    return(sizes_from_vector(unlist(n), name, strata, units, id))
  }
  if (!is.data.frame(n)) fail("`", name, "` needs one number for each stratum")
  crossed <- paste0("strata$", names(n))
  names(n) <- make.unique(ifelse(crossed %in% names(strata), crossed, names(n)))
  lapply(n, as_cells)
}

# Whether each element of a list, or column of a table, is one stratum's size.
is_one_row <- function(n, stratum) {
  all(lengths(n) == 1) && all(vapply(n, is.numeric, NA)) &&
    (!is.data.frame(n) || any(names(n) %in% names_for(stratum)))
}

names_for <- function(stratum) {
  c(as_text(unique(stratum)), as_text(attr(stratum, "values")))
}

sizes_from_vector <- function(n, name, strata, units, id) {
  given <- names_of(n)
  values <- as_numbers(n, name, "give a sample size, or 0")
  if (is.null(given) && length(values) == 1) {
    return(values)
  }
  stratum <- if (length(strata) == 1) strata[[1]]
  if (is_by_row(values, given, stratum, units)) {
    check_names(n, name, id)
    return(values)
  }
  if (is.null(stratum)) {
    fail(if (is.null(strata)) "without `strata`" else "with crossed strata",
         ", `", name, "` must be one number with no name, or one for each row",
         if (!is.null(strata)) ", or a data frame by stratum")
  }
  if (is.null(given)) given <- names_by_position(values, name, stratum)
  if (any(given %in% c(NA, ""))) {
    fail("only some values of `", name, "` have names; name each by stratum")
  }
  stats::setNames(list(as_utf8(given), values), c(names(strata), name))
}

# Values that could be one for each stratum, or are named by stratum, are not.
is_by_row <- function(values, given, stratum, units) {
  used <- unique(stratum)
  length(values) == units && units > 1 &&
    !units %in% c(nlevels(stratum), length(used)) &&
    (is.null(stratum) || !all(as_text(used) %in% given))
}

names_by_position <- function(n, name, stratum) {
  keys <- if (is.factor(stratum)) levels(stratum) else
    sort(unique(stratum), method = "radix")
  # table() and split() sort text by the locale, so the order would be a guess.
  if (is.character(stratum) && is.unsorted(keys)) {
    fail("the order of the strata ", some_of(keys), " depends on the locale; ",
         "name each value of `", name, "` by its stratum")
  }
  used <- keys[keys %in% stratum]
  if (length(n) == length(keys) && length(used) < length(keys)) {
    return(keys)
  }
  if (length(n) != length(used)) {
    fail("`", name, "` has ", count_of(length(n), "value"), " for ",
         count_of(length(used), "stratum", "strata"),
         "; give one for all, one for each, or one for each row")
  }
  if (any(n[match(used, unique(stratum))] != n) && !has_chosen_order(stratum)) {
    warn("`", name, "` has no names, so it was taken in the sorted order of ",
         "the strata, not in the frame's: ",
         some_of(paste(as_text(n), "for", quoted(as_text(used))), identity),
         "; name each value by its stratum")
  }
  if (is.numeric(used)) as_text(used) else used
}

# Levels that factor() would not have given were put in order on purpose.
has_chosen_order <- function(stratum) {
  numbers <- suppressWarnings(as.numeric(levels(stratum)))
  is.null(attr(stratum, "values")) && is.unsorted(levels(stratum)) &&
    (anyNA(numbers) || is.unsorted(numbers))
}
