# Strata, and the sample size of each.

# Gives `unit`, a factor of the strata that hold units, and for `n`: the `keys`
# and `labels` of all strata, unused levels too, and each unit's `code`.
as_strata <- function(strata, units, id) {
  strata <- as_column(strata, "strata")
  check_length(strata, "strata", units)
  values <- as_keys(strata)
  check_complete(is_absent(strata, values), "strata",
                 "give those units a stratum, or drop them from the frame", id)
  keys <- if (is.factor(strata)) {
    unique(as_utf8(levels(strata)))
  } else {
    sort(unique(values), method = "radix")
  }
  code <- match(values, keys)
  labels <- stratum_labels(keys, attr(strata, "labels", exact = TRUE))
  used <- tabulate(code, length(keys)) > 0
  list(
    unit = structure(cumsum(used)[code], levels = labels[used],
                     class = "factor"),
    code = code, keys = keys, labels = labels, used = used,
    sorted = !is.factor(strata)
  )
}

# haven keeps the labels of values in an attribute. Values alone tell strata
# apart, so two with one label stay two.
stratum_labels <- function(keys, value_labels) {
  labels <- as_text(keys)
  if (!is.null(names(value_labels))) {
    place <- match(keys, as_keys(value_labels))
    labelled <- !is.na(place)
    labels[labelled] <- as_utf8(names(value_labels))[place[labelled]]
  }
  make.unique(labels)
}

# Gives `n` with the `code` of each stratum, or with none if it is for all. The
# core refuses a size for no stratum, and a stratum with no size.
match_sizes <- function(n, strata) {
  given <- names_of(n)
  n <- as_sample_sizes(n)
  if (is.null(given) && length(n) == 1) {
    return(list(n = n, labels = strata$labels))
  }
  if (is.null(strata)) {
    fail("without `strata`, `n` must be one number with no name; give ",
         "`strata`, or remove the name with unname()")
  }
  labels <- strata$labels
  if (is.null(given)) {
    code <- sizes_by_position(length(n), strata)
  } else {
    given <- as_utf8(given)
    code <- sizes_by_name(given, strata)
    unknown <- is.na(code)
    code[unknown] <- length(labels) + seq_len(sum(unknown))
    labels <- c(labels, given[unknown])
  }
  # table() counts 0 for an unused level.
  idle <- n == 0 & code %in% which(!strata$used)
  list(n = n[!idle], code = code[!idle], labels = labels)
}

as_sample_sizes <- function(n) {
  n <- as_numbers(n, "n", "give a sample size, or 0")
  # 0.1 * 30 is meant to be 3.
  noisy <- is.finite(n) & abs(n - round(n)) < 1e-12 * abs(n)
  n[noisy] <- round(n[noisy])
  n
}

sizes_by_name <- function(given, strata) {
  if (anyNA(given) || !all(nzchar(given))) {
    fail("only some values of `n` have names; name each by its stratum")
  }
  by_label <- match(given, strata$labels)
  if (is.numeric(strata$keys)) {
    given <- as_text(suppressWarnings(as.numeric(given)))
  }
  by_value <- match(given, as_text(strata$keys))
  if (sum(is.na(by_label)) < sum(is.na(by_value))) by_label else by_value
}

sizes_by_position <- function(count, strata) {
  # table() and split() sort text by the locale, so the order would be a guess.
  if (strata$sorted && is.unsorted(strata$keys)) {
    fail("the order of the strata ", some_of(strata$keys), " depends on the ",
         "locale; name each value of `n` by its stratum")
  }
  if (count == length(strata$keys)) {
    return(seq_len(count))
  }
  if (count != sum(strata$used)) {
    fail("`n` has ", count_of(count, "value"), " for ",
         count_of(sum(strata$used), "stratum", "strata"),
         "; give one for all, or one for each")
  }
  which(strata$used)
}

warn_if_fractional <- function(sizes) {
  fractional <- which(sizes$n != round(sizes$n))
  if (length(fractional) == 0) {
    return(invisible())
  }
  where <- sizes$labels[sizes$code[fractional]]
  warn("`n` is not a whole number (", some_of(sizes$n[fractional]), ")",
       if (length(where) > 0) paste(" in stratum", some_of(where)),
       ", so it is an expected size and the sample size will vary; ",
       "round it for a fixed size")
}
