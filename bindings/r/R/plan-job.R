# A saved plan, as the options of a job.

# The designs share one frame, with a row for each unit of the plan. `each` has
# further options under the names of some designs. Among those, `drawn`,
# `sample`, `numbers` and `strata` have a value for each unit, and a table may
# name units by `id`.
plan_options <- function(plan, each = list(), by_id = FALSE) {
  problem <- plan$problem
  designs <- problem$designs
  if (is.null(names(designs))) names(designs) <- "design"
  labels <- cumsum(lengths(stratum_labels(designs)))
  surveys <- Map(function(design, name, last_label) {
    design$nonpreferred <- plan$nonpreferred
    survey_options(design, name, last_label, problem$id, each[[name]])
  }, designs, names(designs), labels)
  options <- do.call(c, unname(lapply(surveys, `[[`, "options")))
  frame <- do.call(c, unname(lapply(surveys, `[[`, "frame")))
  # The core is slow to check a million ids, and only tables need them.
  by_id <- by_id || any(vapply(options, is.list, NA))
  if (by_id) frame$id <- problem$id
  joint <- identical(plan$keep, "joint")
  c(list(frame = frame, id = if (by_id) "id", goal = plan$goal,
         method = if (joint) "controlled_joint" else plan$method,
         objective = plan$objective, plan = plan$pairs,
         solved = !is.null(plan$figures)),
    options)
}

# Strata go to the core as numbers, which keeps the order of their levels. Each
# design has numbers of its own, so that one in a message tells which is meant.
# The units outside its frame form one more stratum.
stratum_labels <- function(designs) {
  lapply(designs, \(design) c(levels(design$strata), "(outside the frame)"))
}

# Gives one design's columns of the shared `frame`, and its `options`.
survey_options <- function(design, name, last_label, id, more) {
  strata <- design$strata
  columns <- list(
    prob = design$pik,
    strata = if (!is.null(strata)) {
      or_else(as.integer(strata) + last_label - nlevels(strata) - 1, last_label)
    },
    interval = intervals_of(design),
    # Units outside the frame are never drawn, so any place will do for them.
    order = if (!is.null(design$order)) or_else(design$order, 0)
  )
  by_unit <- names(more) %in% c("drawn", "sample", "numbers", "strata")
  columns[names(more)[by_unit]] <- more[by_unit]
  columns <- without_null(columns)
  titles <- sprintf("%s %d", names(columns), last_label)
  samples <- if (is_listed(design)) {
    member_table(id[design$samples$members + 1L], design$samples$sizes,
                 prob = design$prob, nonpreferred = design$nonpreferred)
  }
  list(frame = stats::setNames(columns, titles), options = c(
    list(name = name, scheme = design$scheme, samples = samples),
    stats::setNames(as.list(titles), names(columns)), more[!by_unit]
  ))
}

# The sampling interval of each unit's stratum.
intervals_of <- function(design) {
  if (length(design$intervals) > 0) or_else(design$intervals[design$strata], 0)
}

or_else <- function(x, value) {
  replace(x, !is.finite(x), value)
}

# A row for each member of each sample, and one with no id for an empty sample.
# `...` are columns with a value for each sample.
member_table <- function(members, sizes, ...) {
  sample <- rep(seq_along(sizes), pmax(sizes, 1))
  place <- replace(cumsum(sizes[sample] > 0), sizes[sample] == 0, NA)
  c(list(sample = sample, id = members[place]), lapply(list(...), `[`, sample))
}

# Runs a verb on a plan, and gives the `wanted` tables. `options` are the job's,
# and `words` are what messages call any of them.
run_plan <- function(plan, verb, wanted, each = list(), options = list(),
                     words = NULL) {
  designs <- plan$problem$designs
  terms <- list(unit = plan$problem$id, design = names(designs),
                stratum = unlist(stratum_labels(designs), use.names = FALSE),
                option = c(sample = "`given`", words))
  # The verb "list" has one table, and takes no choice of them.
  if (verb != "list") options$tables <- wanted
  run_job(verb, c(plan_options(plan, each), options), wanted, terms = terms)
}

# The same for one design, with `more` options of its own.
run_alone <- function(design, verb, wanted, more = list(), options = list()) {
  run_plan(list(problem = align(list(design))), verb, wanted,
           list(design = more), options)
}
