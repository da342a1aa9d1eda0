# What was observed in two samples, from the rows of a data frame to the units
# of a pair.

# One vector for both samples, or a list of two, under their names in messages.
for_both <- function(x, name) {
  if (!is.list(x) || is.data.frame(x) && ncol(x) == 1) {
    return(stats::setNames(list(x, x), c(name, name)))
  }
  if (length(x) != 2) {
    fail("`", name, "` must be one vector, or a list of two: before and after")
  }
  if (setequal(names(x), c("before", "after"))) x <- x[c("before", "after")]
  stats::setNames(as.list(x), paste0(name, "[[", 1:2, "]]"))
}

# For each sample, the `rows` of the values that it reads, and their `unit` in
# the pair. The values follow `id`, or without it the rows of `samples`.
value_rows <- function(pair, id) {
  given <- for_both(id, "id")
  Map(function(id, name, side, sample) {
    row_id <- if (is.null(id)) pair$row_id else as_ids(id, name, side$clustered)
    unit <- match_ids(row_id, pair$id)
    lacking <- pair$id[side$chosen & !seq_along(pair$id) %in% unit]
    if (length(lacking) > 0) {
      fail("`", name, "` lacks sampled unit ", some_of(lacking), "; ",
           c(lookalike_hint(lacking, row_id),
             "give every unit of both samples, with NA outside a sample")[1])
    }
    warn_of_members(row_id, c(side, design = sample), pair$population)
    rows <- order(replace(unit, which(!side$chosen[unit]), NA), na.last = NA)
    list(sample = sample, row_id = row_id, rows = rows, unit = unit[rows],
         per = if (is.null(id)) "row of `samples`" else "unit of `id`")
  }, given, names(given), pair$sides, names(pair$sides))
}

# Values alone cannot show their order, but `frame$y` shows whose they are.
warn_of_row_order <- function(call, env, row_id) {
  given <- as.list(call)[c("before", "after", "denominator", "domain")]
  for (name in unique(unlist(lapply(given, frame_name)))) {
    column <- misplaced_ids(get0(name, env), row_id)
    if (!is.null(column)) {
      warn("`", name, "` has the units in another order than `samples`, and ",
           "values go by position; give id = ", name, "$", column)
    }
  }
}

frame_name <- function(x) {
  if (is.call(x) && is.name(x[[1]]) && as.character(x[[1]]) %in% c("$", "[[") &&
        is.name(x[[2]])) {
    as.character(x[[2]])
  }
}

# The name of a column that has these ids, unless one has them in this order.
misplaced_ids <- function(frame, id) {
  if (!is.data.frame(frame) || nrow(frame) != length(id)) {
    return(NULL)
  }
  plain <- function(x) is.atomic(x) && is.null(dim(x)) && !anyDuplicated(x)
  places <- lapply(Filter(plain, frame), \(x) match_ids(as_keys(x), id))
  places <- Filter(Negate(anyNA), places)
  if (length(places) > 0 && all(vapply(places, is.unsorted, NA))) {
    names(places)[1]
  }
}

as_row_values <- function(x, name, side) {
  check_names(x, name, side$row_id)
  x <- as_column(x, name)
  if (is.character(x) && length(x) == 1) {
    fail("`", name, "` is one string; give the column and not its name, as in ",
         "samples$", x)
  }
  check_length(x, name, length(side$row_id), side$per)
  x
}

units_in <- function(side, flags) {
  some_of(unique(side$row_id[side$rows[flags]]))
}

# `missing` has a flag for each of the side's rows.
check_observed <- function(missing, name, side, remedy) {
  if (any(missing)) {
    fail("`", name, "` is missing for unit ", units_in(side, missing),
         " of sample ", quoted(side$sample), "; ", remedy)
  }
}

# Gives the `labels` of the domains, or NULL for a single one without a label.
# For each sample, `codes` has each row's domain, or 0 where it does not count.
as_domains <- function(domain, sides) {
  if (is.null(domain)) {
    return(list(codes = lapply(sides, \(side) rep(1L, length(side$rows)))))
  }
  given <- for_both(domain, "domain")
  columns <- Map(function(x, name, side) {
    x <- as_row_values(x, name, side)[side$rows]
    check_observed(is_absent(x, as_keys(x)), name, side,
                   "give every sampled unit a domain")
    x
  }, given, names(given), sides)
  if (all(vapply(columns, is.logical, NA))) {
    codes <- lapply(columns, as.integer)
    if (!any(unlist(codes) == 1)) {
      fail("`domain` holds no sampled unit; choose a wider one")
    }
    return(list(codes = codes))
  }
  keys <- lapply(columns, as_keys)
  if (any(vapply(keys, is.character, NA))) keys <- lapply(keys, as_text)
  seen <- sort(unique(unlist(keys, use.names = FALSE)), method = "radix")
  known <- unlist(lapply(columns, levels), use.names = FALSE)
  labels <- if (is.null(known)) seen else intersect(c(known, seen), seen)
  list(labels = if (is.null(known)) labels else factor(labels, labels),
       codes = lapply(keys, match, labels, 0L))
}

# A number for each of the side's rows, which is 0 where it does not count.
as_observed <- function(x, name, side, codes) {
  x <- as_row_values(x, name, side)
  if (is.logical(x)) x <- as.double(x)
  if (is.character(x) || is.factor(x)) {
    refuse_text(as.character(x), name, side$row_id)
  }
  x <- x[side$rows]
  check_observed(codes > 0 & is.na(x), name, side, paste(
    "give 0 for a unit that has closed, and see that the values follow the",
    "rows of `samples`, or give their `id`; for nonresponse, use",
    "as_svrepdesign(nonresponse = TRUE), since imputed values hide some error"
  ))
  x[codes == 0] <- 0
  x <- as_numbers(x, name, "give a number")
  if (any(is.infinite(x))) {
    fail("`", name, "` is infinite for unit ", units_in(side, is.infinite(x)),
         "; correct it")
  }
  x
}
