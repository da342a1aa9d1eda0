# The arguments of a call, as a list of those that were given.

# Those of the calling function, which makes a design. A data frame that comes
# first, as from a pipe, is its `data`, and the others then move up one place.
design_arguments <- function() {
  frame <- parent.frame()
  env <- parent.frame(2)
  definition <- sys.function(sys.parent())
  call <- match.call(function(...) NULL, sys.call(sys.parent()), envir = env)
  titles <- c(names(call), character(length(call)))[seq_along(call)][-1]
  holders <- formals_for(titles, definition)
  names(holders) <- holders
  if (identical(titles[1], "") && !"data" %in% holders &&
        is_piped(holders, frame, env)) {
    names(holders) <- formals_for(replace(titles, 1, "data"), definition)
  }
  data <- if ("data" %in% names(holders)) get(holders[["data"]], frame)
  if (!is.null(data) && !is.data.frame(data)) {
    fail("`data` must be a data frame with a row for each unit")
  }
  if (inherits(data, "grouped_df")) {
    fail("the data frame has groups, which a design does not read; ungroup() ",
         "it, and give them as `strata`")
  }
  read_arguments(holders, data, frame, env)
}

# Those of the calling function, `but` some. Columns are the design's own.
survey_arguments <- function(design, but) {
  holders <- setdiff(names(formals(sys.function(sys.parent()))), but)
  data <- if (is.list(design)) design[["data"]]
  read_arguments(stats::setNames(holders, holders), data,
                 parent.frame(), parent.frame(2))
}

# The formal argument that R gives each of a call's arguments to.
formals_for <- function(titles, definition) {
  places <- stats::setNames(as.list(seq_along(titles)), titles)
  matched <- as.list(match.call(definition, as.call(c(quote(f), places))))[-1]
  as.character(names(sort(unlist(matched))))
}

# Whether the first argument is the frame. If it could also be what R took it
# for, another argument must name one of its columns.
is_piped <- function(holders, frame, env) {
  first <- if (!is_missing(holders[1], frame)) get(holders[1], frame)
  if (!is.data.frame(first)) {
    return(FALSE)
  }
  titles <- lapply(holders[-1], function(holder) {
    if (!is_missing(holder, frame)) titles_in(code_of(holder, frame))
  })
  named <- intersect(unlist(titles), names(first))
  if (all(vapply(named, is_variable, NA, env)) &&
        could_serve_as(first, holders[1])) {
    fail("the first argument is a data frame, which could be `data` or `",
         holders[1], "`; give it one of those names")
  }
  TRUE
}

# A data frame may be a column of numbers, a table of sizes or crossed strata.
could_serve_as <- function(table, name) {
  ncol(table) == 1 && is.numeric(table[[1]]) || name == "n" ||
    name == "strata" && anyDuplicated(table) > 0
}

titles_in <- function(code) {
  if (is.character(code)) code else variables_in(code)
}

is_variable <- function(title, env) {
  exists(title, env) && !is.function(get(title, env))
}

# `holders` has, under each argument's name, the formal one that holds it.
read_arguments <- function(holders, data, frame, env) {
  holders <- Filter(\(holder) !is_missing(holder, frame), holders)
  Map(function(label, holder) {
    if (label %in% c("sample", "certain_above")) {
      return(masked(holder, label, data, frame, env))
    }
    if (!takes_columns(label)) {
      return(get(holder, frame))
    }
    value <- data_columns(holder, label, data, frame, env)
    if (is.null(value) && !label %in% c("size", "pik", "n", "rate")) {
      warn_of_null(label, code_of(holder, frame), env)
    }
    if (label == "strata") value else one_or_list(value, data)
  }, names(holders), holders)
}

# frame$misspelt is NULL, which would pass for an argument that was left out.
warn_of_null <- function(name, code, env) {
  picks <- is.call(code) && deparse1(code[[1]]) %in% c("$", "[[") &&
    is.name(code[[2]])
  if (picks && is.data.frame(get0(as.character(code[[2]]), env))) {
    warn("`", name, "` is left out, because ", deparse1(code), " is NULL; ",
         "check the name of the column")
  }
}

# The same for some arguments of the calling function.
warn_if_no_column <- function(...) {
  frame <- parent.frame()
  for (name in names(Filter(is.null, mget(c(...), frame)))) {
    warn_of_null(name, code_of(name, frame), parent.frame(2))
  }
}
