# A survey's arguments, as the options of the core. The core says what each
# takes, so a new option needs only an argument of its name.

core <- new.env(parent = emptyenv())

# The kind of value that the option behind an argument takes, or else "".
takes <- function(name) {
  if (is.null(core$options)) {
    core$options <- run_job("options", list(), "options")$options
  }
  option <- if (name == "pik") "prob" else name
  c(core$options$takes[core$options$option == option], "")[1]
}

takes_columns <- function(name) {
  takes(name) %in% c("labels", "measure", "amount", "sort_keys")
}

# Gives the columns of the `frame`, and the other `options`.
read_options <- function(given) {
  given <- without_null(given)
  values <- Map(as_option, given, names(given))
  in_frame <- vapply(names(values), takes_columns, NA)
  list(frame = values[in_frame], options = values[!in_frame])
}

as_option <- function(x, name) {
  if (name == "pattern") x <- paste(x, collapse = "-")
  switch(takes(name),
    flag = check_flag(x, name),
    number = as_number(x, name),
    numbers = as_numbers(x, name, "give numbers"),
    text = as_survey_name(x, name),
    texts = as_survey_names(x, name),
    table = as_table(x, name),
    # R keeps the id of each unit as one vector.
    labels = if (name %in% c("id", "cluster")) as_id_keys(x, name) else
      id_columns(x, name),
    as_numbers(x, name, NULL)
  )
}

as_table <- function(x, name) {
  if (!is.data.frame(x)) fail("`", name, "` must be a data frame")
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
