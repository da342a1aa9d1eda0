# The core's layer of tables, which has the rules for ids, strata, sample sizes,
# sort orders and reports.

# Runs a verb, and gives the `wanted` tables as data frames, without any column
# that is `unread`. Each of `options` is NULL, a vector, or a list of columns.
run_job <- function(verb, options, wanted = NULL, live = NULL, terms = list(),
                    unread = NULL) {
  cells <- function(x) if (is.character(x)) x else as.double(x)
  options <- lapply(without_null(options), function(x) {
    if (is.list(x)) lapply(without_null(x), cells) else cells(x)
  })
  job <- .Call(C_job_pointer)
  on.exit(.Call(C_job_free, job))
  watching(terms = terms, function(poll) {
    with_doubts(.Call(C_job_run, job, verb, options, live, poll))
    sapply(wanted, simplify = FALSE, function(name) {
      list2DF(without_null(.Call(C_job_table, job, name, unread)))
    })
  })
}

without_null <- function(x) {
  Filter(Negate(is.null), x)
}

# One report, on the named `surveys` of a register or on all. It may be live.
read_report <- function(live, report, surveys = NULL, group = NULL) {
  if (is.list(live)) {
    return(with_register(live, \(own) read_report(own, report, surveys, group)))
  }
  table <- run_job("report", list(name = surveys, group = group,
                                  report = report), report, live)[[1]]
  # In the report "units", these may be the names of surveys.
  whole <- report != "units" & names(table) %in% c(
    "n", "units", "strata", "births", "deaths", "shared", "priority", "times",
    "drawn", "wave", "stage", "groups"
  )
  table[whole] <- lapply(table[whole], as.integer)
  if ("id" %in% names(table)) table$id <- as_given_ids(table$id, live, surveys)
  table
}
