# What the user says of nonresponse, as options of the core.

# One value for all the surveys, or a list in their order or under their names.
for_each <- function(x, name, surveys) {
  if (!is.list(x) || is.data.frame(x)) {
    return(rep(list(x), length(surveys)))
  }
  if (length(x) > 0 && !is.null(names(x)) && all(names(x) %in% surveys)) {
    return(unname(x[surveys]))
  }
  if (length(x) != length(surveys) || any(names(x) %in% surveys)) {
    fail("a list as `", name, "` must have an entry for each of ",
         some_of(surveys), ", in that order or under those names")
  }
  x
}

response_options <- function(data, side, nonresponse, responded, id) {
  options <- list(cluster = "id")
  if (!is.null(responded)) {
    options$responded <- responded_table(responded, id, side$clustered)
  }
  if (is.null(nonresponse) || isFALSE(nonresponse)) {
    return(options)
  }
  if (!isTRUE(nonresponse) && !(is.character(nonresponse) &&
                                  all(nonresponse %in% names(data)))) {
    fail("`nonresponse` must be TRUE, FALSE, or names of columns of `data`")
  }
  seen <- if (isTRUE(nonresponse)) observed_columns(data) else nonresponse
  whole <- stats::complete.cases(data[c(id, seen)])
  c(options, list(
    data = list(id = as_ids(data[[id]], repeats = TRUE),
                answer = ifelse(whole, 0, NA)),
    value = "answer", nonresponse = 1
  ))
}

responded_table <- function(responded, id, clustered) {
  if (is.logical(responded)) {
    fail("`responded` has TRUE and FALSE with no ids; give the respondents' ",
         "ids, or a data frame with the columns ", id, " and responded")
  }
  if (!is.data.frame(responded)) {
    return(list(id = as_ids(responded, "responded", clustered)))
  }
  if (!id %in% names(responded)) {
    fail("`responded` has no column ", id, "; name its ids as in `data`")
  }
  known <- intersect(c("responded", "class", "size"), names(responded))
  c(list(id = as_ids(responded[[id]], paste0("responded$", id), clustered)),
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
