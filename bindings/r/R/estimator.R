# The core's estimates and weights, for some samples of a plan or a register.

# Runs a verb on the samples that read_samples() gave, and gives its `table`.
# `each` has more options for each of them, and `words` R's name for any option.
run_on_samples <- function(read, verb, table, each, options, words = NULL) {
  source <- read$source
  # To the core, a unit with several rows of data is a cluster.
  repeats <- any(vapply(each, \(more) anyDuplicated(more$data$id) > 0, NA))
  if (inherits(source, "samplecoord_plan")) {
    asked <- lapply(source$pik, \(pik) list(cluster = if (repeats) "id"))
    asked[names(read$sides)] <- Map(function(side, more) {
      c(asked[[side$design]], list(drawn = side$chosen, group = side$group),
        if (!is.null(side$group)) read$split, more)
    }, read$sides, each)
    return(run_plan(source, verb, table, asked, options, words)[[1]])
  }
  asked <- Map(function(side, more) {
    c(list(name = side$survey, group = side$group,
           cluster = if (repeats || side$clustered) "id"), more)
  }, unname(read$sides), each)
  with_register(source, function(live) {
    run_job(verb, c(options, do.call(c, asked)), table, live,
            list(design = names(read$sides), option = words))[[1]]
  })
}

# Gives the core's `table` of weights. Each of the `sides` has its respondents
# as `chosen`, and for each of those its row of the table in `weighted`.
weigh_samples <- function(read, each, replicates) {
  table <- run_on_samples(read, "weigh", "weights", each,
                          list(replicates = min(replicates, 1e15)))
  sides <- lapply(read$sides, function(side) {
    rows <- table$survey == side$survey
    if (!is.null(side$group) && !is.null(table$group)) {
      rows <- rows & table$group %in% side$group
    }
    units <- if (is.null(table$row)) match_ids(table$id[rows], side$id) else
      table$row[rows] + 1
    side$chosen <- replace(logical(length(side$id)), units, TRUE)
    replace(side, "weighted", list(which(rows)[order(units)]))
  })
  list(table = table, sides = sides)
}
