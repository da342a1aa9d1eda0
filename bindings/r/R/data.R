# The rows of the user's data that belong to the sampled units.

# Gives the rows as `data`, with their `weights`, and for each its `unit`: its
# position among the sampled units.
sampled_rows <- function(data, id, weights, part, sample,
                         remedy = "add one, with NA for what was not seen") {
  if (is.null(id)) {
    check_frame_rows(data, part, sample)
    id <- seq_len(nrow(data))
  } else {
    id <- as_ids(id, repeats = TRUE)
    check_length(id, "id", nrow(data), "row of `data`")
  }
  wanted <- part$id[part$chosen]
  unit <- match_ids(id, wanted)
  missing <- wanted[!seq_along(wanted) %in% unit]
  if (length(missing) > 0) {
    remedy <- c(lookalike_hint(missing, unique(id[is.na(unit)])), remedy)
    fail("`data` has no row for sampled unit ", some_of(missing), "; ",
         remedy[1])
  }
  warn_of_members(id, part, part$id)
  strays <- unique(id[is.na(match_ids(id, part$id))])
  hint <- if (length(strays) > 0) lookalike_hint(strays, wanted)
  if (!is.null(hint)) {
    warn("some rows of `data` are left out because of how their `id` is ",
         "written; ", hint)
  }
  rows <- order(unit, na.last = NA)
  result <- list(data = data[rows, , drop = FALSE], unit = unit[rows],
                 weights = weights_within(weights, rows, id))
  warn_if_copied(result, wanted)
  result
}

# The members' own ids could pass for those of their clusters. Within another
# survey the `population` is only a part of the frame, and tells nothing.
warn_of_members <- function(id, design, population) {
  if (design$clustered && design$kind != "within" && !anyDuplicated(id) &&
        mean(is.na(match_ids(id, population))) > 1 / 3) {
    warn("sample ", quoted(design$design), " is of clusters, but many values ",
         "of `id` are none and none repeats; give each row's cluster as `id`")
  }
}

weights_within <- function(weights, rows, id) {
  if (is.null(weights)) {
    return(NULL)
  }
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
warn_if_copied <- function(rows, id) {
  repeated <- duplicated(rows$unit)
  units <- unique(rows$unit[repeated])
  if (length(units) > 0 && length(units) < length(id) / 2 &&
        all(duplicated(cbind(rows$unit, rows$data))[repeated])) {
    warn("`data` has the same row more than once for unit ", some_of(id[units]),
         ", and each copy counts; drop them with unique() if they are a slip")
  }
}

check_frame_rows <- function(data, part, sample) {
  if (isFALSE(part$by_row) || !setequal(part$id, seq_len(nrow(data)))) {
    fail("give `id`, the id of each row of `data`; it can be left out only ",
         "where the designs had none and `data` is their whole frame")
  }
  sign <- sign_of_moves(data, part, sample)
  if (length(sign) > 0) {
    (if (length(sign) > 1) fail else warn)(
      "the rows of `data` seem not to be in the order of the design's frame: ",
      paste(sign, collapse = ", and "), "; give `id`, the row of that frame ",
      "for each row of `data`"
    )
  }
}
