# What the user says for each survey and of its nonresponse.

# One value for all the surveys, or a list in their order or under their names.
for_each <- function(x, name, surveys) {
  if (!is.list(x) || is.data.frame(x)) {
    return(rep(list(x), length(surveys)))
  }
  known <- names(x) %in% surveys
  if (any(known) && all(known, !duplicated(surveys))) {
    return(unname(x[surveys]))
  }
  if (length(x) != length(surveys) || any(known & names(x) != surveys)) {
    fail("a list as `", name, "` must have an entry for each of ",
         some_of(surveys), ", in that order or under those names")
  }
  x
}

response_options <- function(data, id, nonresponse, responded) {
  options <- list(responded = responded_table(responded, id))
  if (is.null(nonresponse) || isFALSE(nonresponse)) {
    return(options)
  }
  if (!isTRUE(nonresponse) && !(is.character(nonresponse) &&
                                  all(nonresponse %in% names(data)))) {
    fail("`nonresponse` must be TRUE, FALSE, or names of columns of `data`")
  }
  seen <- if (isTRUE(nonresponse)) observed_columns(data) else nonresponse
  id <- as_ids(id, repeats = TRUE)
  check_length(id, "id", nrow(data), "row of `data`")
  answer <- ifelse(stats::complete.cases(cbind(data[seen], id)), 0, NA)
  c(options, list(data = list(id = id, answer = answer), value = "answer",
                  nonresponse = TRUE))
}

# A data frame has its ids in the columns that `id` came from, or else in id.
responded_table <- function(responded, id) {
  if (is.null(responded)) {
    return(NULL)
  }
  titles <- if (is.data.frame(id)) names(id) else "id"
  if (is.logical(responded)) {
    fail("`responded` has TRUE and FALSE with no ids; give the respondents' ",
         "ids, or a data frame with the columns ", toString(titles),
         " and responded")
  }
  if (!is.data.frame(responded)) {
    return(list(id = as_ids(responded, "responded", repeats = TRUE)))
  }
  if (!all(titles %in% names(responded))) {
    fail("`responded` must have its ids in the column ", toString(titles))
  }
  known <- intersect(c("responded", "class", "size"), names(responded))
  c(list(id = as_ids(as.list(responded)[titles], "responded", TRUE)),
    lapply(responded[known], \(x) if (is.logical(x)) x else as_cells(x)))
}

# A column with nothing but NA is one that this survey did not ask.
observed_columns <- function(data) {
  names(Filter(function(x) is.atomic(x) && !all(is.na(x)), data))
}

refuse_missing <- function(rows, nonresponse, survey) {
  lacking <- names(Filter(anyNA, rows$data[observed_columns(rows$data)]))
  if (is.null(nonresponse) && length(lacking) > 0) {
    fail("in survey ", quoted(survey), ", sampled units have NA in column ",
         some_of(lacking), "; if they did not respond, give `nonresponse = ",
         "TRUE` or the names of the columns that show it, and otherwise ",
         "`nonresponse = FALSE`")
  }
}
