# The rows of the user's data that belong to the sampled units.

# The value of the argument `name` in the call that has this `frame`. It may use
# the columns of `data`, and one bare name gives that column's name. Variables
# come first, since a draw's columns have common names such as id and new.
read_argument <- function(name, data, frame, env) {
  code <- code_of(name, frame)
  home <- written_in(code, env)
  is_variable <- \(x) exists(x, home) && !is.function(get(x, home))
  titles <- setdiff(names(data), Filter(is_variable, variables_in(code)))
  if (is.name(code) && as.character(code) %in% titles) {
    return(as.character(code))
  }
  x <- masked(name, name, if (length(titles) > 0) as.list(data)[titles], frame,
              env)
  if (is.null(x) && !name %in% c("before", "after")) {
    warn_of_null(name, code, env)
  }
  several <- is.list(x) && is.call(code) && identical(code[[1]], quote(c))
  if (several) list2DF(x) else x
}

# Text that names columns of `data` stands for them.
titled <- function(x, data) {
  is_title <- is.character(x) && length(x) > 0 && all(x %in% names(data)) &&
    !anyDuplicated(x)
  if (is_title) list2DF(as.list(data)[x]) else x
}

# An argument's value for each row of `data`, from what read_argument() gave.
row_values <- function(x, name, data, frame) {
  title <- code_of(name, frame)
  column <- if (is.name(title)) data[[as.character(title)]]
  x <- titled(x, data)
  if (is.character(x) && length(x) == 1) no_column(x, name, data)
  if (is.atomic(x) && !is.null(column) && length(x) == length(column) &&
        !identical(as_text(as_keys(x)), as_text(as_keys(column)))) {
    fail("`", name, "` is ", title, ", which is both a variable and a column ",
         "of `data`; quote it for the column, or rename the variable")
  }
  x
}

# Gives the rows as `data`, with their `weights`, and for each its `unit`: its
# position among the sampled units.
sampled_rows <- function(data, id, weights, part, remedy) {
  id <- as_ids(id, repeats = TRUE)
  check_length(id, "id", nrow(data), "row of `data`")
  wanted <- part$id[part$chosen]
  unit <- match_ids(id, wanted)
  missing <- wanted[!seq_along(wanted) %in% unit]
  if (length(missing) > 0) {
    remedy <- c(lookalike_hint(missing, unique(id[is.na(unit)])), remedy)
    fail("`data` has no row for sampled unit ", some_of(missing), " of ",
         quoted(part$design), "; ", remedy[1])
  }
  warn_of_members(id, part)
  strays <- unique(id[is.na(match_ids(id, part$id))])
  hint <- if (length(strays) > 0) lookalike_hint(strays, wanted)
  if (!is.null(hint)) {
    warn("some rows of `data` are left out because of how their `id` is ",
         "written; ", hint)
  }
  rows <- order(unit, na.last = NA)
  data <- data[rows, , drop = FALSE]
  warn_if_copied(data, unit[rows], part)
  list(data = data, unit = unit[rows],
       weights = if (!is.null(weights)) weights_within(weights, rows, id))
}

# The members' own ids could pass for those of their clusters. Within another
# survey the units are only a part of the frame, and tell nothing.
warn_of_members <- function(id, part) {
  if (part$clustered && part$kind != "within" && !anyDuplicated(id) &&
        mean(is.na(match_ids(id, part$id))) > 1 / 3) {
    warn("sample ", quoted(part$design), " is of clusters, but many values ",
         "of `id` are none and none repeats; give each row's cluster as `id`")
  }
}

weights_within <- function(weights, rows, id) {
  weights <- as_column(weights, "weights")
  check_length(weights, "weights", length(id), "row of `data`")
  if (is.numeric(weights)) weights[-rows] <- 1
  weights <- as_numbers(weights, "weights",
                        "give each row its weight within its unit", id)
  wrong <- which(!is.finite(weights) | weights <= 0)
  if (length(wrong) > 0) {
    fail("`weights` is not a positive number in ", name_rows(wrong, id),
         "; correct it, or drop those rows")
  }
  weights[rows]
}

# Where most units have one row, an exact copy of it is probably an accident.
warn_if_copied <- function(data, unit, part) {
  repeated <- duplicated(unit)
  units <- unique(unit[repeated])
  if (length(units) > 0 && length(units) < sum(part$chosen) / 2 &&
        all(duplicated(cbind(unit, data))[repeated])) {
    warn("the data have the same row more than once for unit ",
         some_of(part$id[part$chosen][units]), ", and each copy counts; drop ",
         "them with unique() if they are a slip")
  }
}

# Where the designs have no ids, a unit is a row of their frame. A frame may
# have been sorted or merged since, so its size measure must show that it is in
# order: within each stratum, unequal probabilities are proportional to it.
frame_rows <- function(data, part) {
  rows <- seq_len(nrow(data))
  if (isFALSE(part$by_row) || !setequal(part$id, rows)) {
    fail("give `id`, the unit of each row of `data`")
  }
  places <- match_ids(rows, part$id)
  pik <- part$pik[places]
  random <- which(pik > 0 & pik < 1)
  strata <- if (is.null(part$strata)) 0 * random else
    part$strata[places[random]]
  first <- random[match(strata, strata)]
  ratio <- pik[random] / pik[first]
  is_size <- function(x) {
    is.numeric(x) && isTRUE(all(abs(x[random] / x[first] / ratio - 1) < 1e-6))
  }
  if (all(abs(ratio - 1) < 1e-6) || !any(vapply(data, is_size, NA))) {
    fail("nothing shows that the rows of `data` are in the order of the ",
         "design's frame; give `id`, the row of that frame for each row of ",
         "`data`, which is seq_len(nrow(data)) if none has moved")
  }
  rows
}
