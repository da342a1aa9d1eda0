# A survey's arguments, as the options of the core. One that takes a number or
# a word needs nothing here: it is enough that a function has the argument.

# Gives the columns of the `frame`, and the other `options`.
read_options <- function(given) {
  given <- without_null(given)
  values <- Map(as_option, given, names(given))
  is_column <- names(values) %in% column_arguments
  list(frame = values[is_column], options = values[!is_column])
}

as_option <- function(x, name) {
  switch(name,
    id = , cluster = as_id_keys(x, name),
    parent = , former = id_columns(x, name),
    neyman = , numbers = as_numbers(x, name, NULL),
    take_all = , serpentine = check_flag(x, name),
    keep = , avoid = as_survey_names(x, name),
    within = as_survey_name(x, name),
    pattern = paste(x, collapse = "-"),
    group = as_numbers(x, name, "give groups"),
    relations = as_relations(x),
    if (is.character(x) && length(x) == 1) as_utf8(x) else as_number(x, name)
  )
}

as_relations <- function(x) {
  if (!is.data.frame(x)) {
    fail("`relations` must be a data frame with the columns survey and goal")
  }
  lapply(x, as_cells)
}

# The options that give a survey its frame. Each entry of `frame` is named after
# the option that it serves: a column, a list of columns, or NULL.
frame_options <- function(frame) {
  frame <- without_null(frame)
  columns <- Map(function(x, option) {
    if (is.list(x)) x else stats::setNames(list(x), r_name(option))
  }, frame, names(frame))
  # Sizes by parent come as sizes by stratum, so the core needs one column.
  for (k in seq_along(columns$parent)) {
    twin <- Filter(\(x) identical(x, columns$parent[[k]]), columns$strata)
    if (length(twin) > 0) names(columns$parent)[k] <- names(twin)[1]
  }
  table <- do.call(c, unname(columns))
  c(list(frame = table[!duplicated(names(table))]), lapply(columns, names))
}

# A number is a name too, such as a year, and never a position.
as_survey_names <- function(x, name) {
  if (length(x) == 0) {
    return(character())
  }
  if (!is.atomic(x) || is.logical(x) || anyNA(x)) {
    fail("`", name, "` must name surveys, as in \"2024\", with no NA")
  }
  as_text(as_keys(x))
}

as_survey_name <- function(x, name = "name") {
  x <- as_survey_names(x, name)
  if (length(x) != 1) fail("`", name, "` must be one name, such as \"2024\"")
  x
}

as_number <- function(x, name) {
  if (!is.numeric(x) || length(x) != 1 || is.na(x)) {
    fail("`", name, "` must be one number")
  }
  as.double(x)
}

check_choice <- function(x, name, choices) {
  if (!is.character(x) || length(x) != 1 || !x %in% choices) {
    fail("`", name, "` must be one of ", some_of(choices))
  }
  x
}

check_flag <- function(x, name) {
  if (!isTRUE(x) && !isFALSE(x)) fail("`", name, "` must be TRUE or FALSE")
  x
}
