# Arguments that name the columns of a data frame.

is_missing <- function(name, frame) {
  eval(call("missing", as.name(name)), frame)
}

code_of <- function(name, frame) {
  do.call(substitute, list(as.name(name), frame))
}

one_or_list <- function(x, data) {
  is_one <- is.list(x) && length(x) == 1 && isTRUE(names(x) %in% names(data))
  if (is_one) x[[1]] else x
}

# The value of the argument `name` of the call `frame`, which was made from
# `env`. The columns of `data`, if there is any, come before variables. Columns
# that are named, bare or by strings, give a list. Messages call it `label`.
data_columns <- function(name, label, data, frame, env) {
  code <- code_of(name, frame)
  if (is.name(code) && as.character(code) %in% names(data)) {
    return(as.list(data)[as.character(code)])
  }
  value <- masked(name, label, data, frame, env)
  if (is.null(data) || uses_columns(code, data) || !are_titles(value, data)) {
    return(value)
  }
  for (title in setdiff(value, names(data))) no_column(title, label, data)
  as.list(data)[value]
}

# The argument's value, with strings left as they are.
masked <- function(name, label, data, frame, env) {
  if (is.null(data)) {
    return(get(name, frame))
  }
  code <- code_of(name, frame)
  value <- withCallingHandlers(
    if (!uses_columns(code, data)) get(name, frame) else
      eval(as_list_call(code), data, written_in(code, env)),
    error = \(error) blame_variable(error, code, label, data)
  )
  # A misspelt column may be a function, as `class` is.
  if (is.function(value)) no_column(deparse1(code), label, data)
  value
}

# Code that was passed on through `...` means an earlier caller's variables.
written_in <- function(code, env) {
  if (!exists("...", env)) {
    return(env)
  }
  owner <- env
  while (!exists("...", owner, inherits = FALSE)) owner <- parent.env(owner)
  passed <- substitute(list(...), owner)[-1]
  if (!any(vapply(as.list(passed), identical, NA, code))) {
    return(env)
  }
  written_in(code, do.call(parent.frame, list(), envir = owner))
}

uses_columns <- function(code, data) {
  any(variables_in(code) %in% names(data))
}

# all.vars() would take the x of frame$x for a variable.
variables_in <- function(code) {
  if (!is.call(code)) {
    return(if (is.name(code)) as.character(code))
  }
  parts <- if (identical(code[[1]], quote(`$`))) code[2] else code[-1]
  setdiff(unlist(lapply(as.list(parts), variables_in)), "")
}

# c(a, b) and list(a, b) become list(a = a, b = b). With names, as in
# c(north = max(a), south = 2), a call means what it does anywhere.
as_list_call <- function(code) {
  if (!is.call(code) || !deparse1(code[[1]]) %in% c("c", "list") ||
        !is.null(names(code))) {
    return(code)
  }
  parts <- as.list(code)[-1]
  names(parts) <- vapply(parts, deparse1, "")
  as.call(c(quote(list), parts))
}

# Whether text names columns, and is not itself a value for each row.
are_titles <- function(x, data) {
  is.character(x) && length(x) > 0 &&
    (all(x %in% names(data)) || length(x) < min(nrow(data), 10))
}

blame_variable <- function(error, code, label, data) {
  variables <- variables_in(code)
  lost <- gettextf("object '%s' not found", variables, domain = "R")
  for (title in variables[lost == conditionMessage(error)]) {
    no_column(title, label, data)
  }
}

no_column <- function(title, label, data) {
  distances <- utils::adist(title, names(data), ignore.case = TRUE)
  fail("`", label, "` names ", quoted(title), ", which is no column of the ",
       "data frame; the nearest is ", quoted(names(data)[which.min(distances)]))
}
