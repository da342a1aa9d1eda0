# Arguments that name the columns of a data frame.

# The value of the calling function's argument `name`, in which the columns of
# `data` come before variables. A string stands for the column that it names.
# Several columns, as c(a, b), list(a, b) or strings, give a named list. `data`
# may be NULL, and an argument that was left out gives NULL.
from_data <- function(name, data, frame = parent.frame(),
                      env = parent.frame(2)) {
  if (eval(call("missing", as.name(name)), frame)) {
    return(NULL)
  }
  if (is.null(data)) {
    return(get(name, frame))
  }
  code <- do.call(substitute, list(as.name(name), frame))
  uses_data <- any(all.vars(code) %in% names(data))
  value <- withCallingHandlers(
    # Only R knows where an argument came from that was passed on through `...`.
    if (uses_data) eval(as_list_call(code), data, env) else get(name, frame),
    error = \(error) blame_variable(error, code, name, data, env)
  )
  # A misspelt column may be a function, as `class` is.
  if (is.function(value)) no_column(deparse1(code), name, data)
  if (uses_data || !is_column_names(value, data)) {
    return(value)
  }
  for (title in setdiff(value, names(data))) no_column(title, name, data)
  if (length(value) == 1) data[[value]] else as.list(data)[value]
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

is_column_names <- function(x, data) {
  is.character(x) && length(x) > 0 &&
    (all(x %in% names(data)) || length(x) < min(nrow(data), 10))
}

blame_variable <- function(error, code, name, data, env) {
  for (variable in setdiff(all.vars(code), names(data))) {
    lost <- gettextf("object '%s' not found", variable, domain = "R")
    if (!exists(variable, env) && conditionMessage(error) == lost) {
      no_column(variable, name, data)
    }
  }
}

no_column <- function(title, name, data) {
  distances <- utils::adist(title, names(data), ignore.case = TRUE)
  fail("`", name, "` names ", quoted(title), ", which is no column of the ",
       "data frame; the nearest is ", quoted(names(data)[which.min(distances)]))
}
