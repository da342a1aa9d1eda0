# The values that estimate_change() is given, as the core's table `data`.

# An argument, with the columns of `samples` in place of their names.
in_samples <- function(x, name, samples) {
  if (is.list(x) && !is.object(x)) {
    return(lapply(x, in_samples, name, samples))
  }
  x <- titled(x, samples)
  if (is.character(x) && length(x) == 1) {
    fail("`", name, "` names ", quoted(x), ", which is no column of `samples`")
  }
  x
}

# One vector for both samples, or two: before and after.
for_both <- function(x, name) {
  if (is_one_column(x) || name == "id" && is.data.frame(x)) {
    return(list(x, x))
  }
  if (length(x) != 2) {
    fail("`", name, "` must be one vector, or a list of two: before and after")
  }
  if (setequal(names(x), c("before", "after"))) x <- x[c("before", "after")]
  unname(as.list(x))
}

# `columns` has one sample's values, under the names of their arguments.
observed_table <- function(columns, id, side, samples, trusted) {
  by_row <- is.null(id)
  if (by_row && is.null(side$places)) {
    fail("give `id`, since `samples` has no rows for survey ",
         quoted(side$design))
  }
  id <- if (by_row) as_ids(samples[["id"]], "samples$id") else
    as_ids(id, repeats = TRUE)
  table <- Map(as_observed, columns, names(columns), list(id),
               if (by_row) "row of `samples`" else "unit of `id`")
  if (by_row) {
    unsure <- setdiff(names(columns), trusted)
    Map(check_follows_rows, columns[unsure], unsure, list(side), list(samples))
  } else {
    warn_of_members(id, side)
    unit <- match_ids(id, side$id[side$chosen])
    warn_if_copied(list2DF(table)[!is.na(unit), ], unit[!is.na(unit)], side)
  }
  c(list(id = id), table)
}

as_observed <- function(x, name, id, per) {
  check_names(x, name, id)
  x <- as_column(x, name)
  check_length(x, name, length(id), per)
  if (is.logical(x)) {
    as.vector(x)
  } else if (name == "domain") {
    as_cells(x)
  } else {
    as_numbers(x, name, NULL, id)
  }
}

# The arguments whose values may go by position as they are. Where designs have
# no ids, a unit is a row of their frame. With ids, `before` and `after` must
# show their order, and what was worked out beside them is taken to share it.
trusted_by_row <- function(read, frame) {
  if (!inherits(read$source, "samplecoord_plan") ||
        !identical(read$sides[[1]]$places, seq_along(read$sides[[1]]$id))) {
    return(NULL)
  }
  beside <- c("denominator", "domain")
  if (isTRUE(read$source$problem$by_row)) {
    return(c("before", "after", beside))
  }
  Filter(function(name) {
    code <- code_of(name, frame)
    !is.call(code) || !deparse1(code[[1]]) %in% c("$", "[[")
  }, beside)
}

# A column of the user's frame may be as long as `samples`, in another order.
check_follows_rows <- function(x, name, side, samples) {
  if (is.data.frame(x)) x <- x[[1]]
  absent <- is.na(x)
  unsampled <- !or_else(side$chosen[side$places], FALSE)
  outside <- or_else(side$pik[side$places], 0) == 0
  follows <- any(vapply(samples, identical, NA, x)) || all(x %in% x[1]) ||
    any(unsampled) && all(absent[unsampled]) ||
    any(outside) && all(absent == outside)
  if (!follows) {
    fail("nothing shows that `", name, "` is in the order of the rows of ",
         "`samples`; give `id`, the unit of each value, as in id = frame$id, ",
         "or id = \"id\" if the values do follow those rows")
  }
}

# A domain of TRUE and FALSE is the whole population, with 0 in the other rows.
# Under `nonresponse`, a missing value there still marks a nonrespondent.
within_domain <- function(table, is_mean, nonresponse) {
  if (is_mean) table$denominator <- rep(1, length(table$id))
  for (name in setdiff(names(table), c("id", "domain"))) {
    is_silent <- isTRUE(nonresponse) & is.na(table[[name]])
    table[[name]][which(!table$domain & !is_silent)] <- 0
  }
  table$domain <- ifelse(is.na(table$domain), NA, "TRUE")
  table
}
