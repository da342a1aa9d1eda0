# The core's estimator, set up for some samples of a plan or a register.

# Runs `job` on the estimator of the samples that read_samples() gave, and on
# the place of each of their units among the estimator's `population`.
with_estimator <- function(read, job) {
  estimator <- .Call(C_empty_pointer)
  on.exit(.Call(C_estimator_free, estimator))
  is_plan <- inherits(read$source, "samplecoord_plan")
  said <- NULL
  withCallingHandlers(
    (if (is_plan) from_plan else from_register)(estimator, read, job),
    # Each sample and each domain may raise the same doubt.
    samplecoord_warning = function(doubt) {
      if (conditionMessage(doubt) %in% said) invokeRestart("muffleWarning")
      said <<- c(said, conditionMessage(doubt))
    }
  )
}

from_register <- function(estimator, read, job) {
  with_register(read$source, function(live) {
    id <- as_given_ids(.Call(C_register_ids, live), live)
    asked <- named_sides(read, live)
    run_job(NULL, do.call(c, asked), live = live, terms = list(unit = id),
            estimator = estimator)
    translating(job(estimator, match_ids(read$id, id), id), list(unit = id))
  })
}

# The options that name each of the samples to a job.
named_sides <- function(read, live = NULL) {
  surveys <- names(read$sides)
  if (!is.null(live)) {
    told <- read_report(live, "names")
    surveys <- told$survey[match(surveys, told$column)]
  }
  Map(\(side, name) list(name = name, group = side$group), unname(read$sides),
      surveys)
}

# The core's table "weights", with the names of the samples in `survey`. `each`
# has more options for each of them.
weights_table <- function(read, each, replicates) {
  run <- function(verb, common, live = NULL, estimator = NULL) {
    asked <- named_sides(read, live)
    options <- c(common, list(replicates = min(replicates, 1e15)),
                 do.call(c, Map(c, asked, each)))
    table <- run_job(verb, options, "weights", live, estimator = estimator,
                     terms = list(design = names(read$sides)))$weights
    known <- vapply(asked, `[[`, "", "name")
    table$survey <- names(read$sides)[match(table$survey, known)]
    table
  }
  if (inherits(read$source, "samplecoord_register")) {
    return(with_register(read$source, function(live) {
      run("report", list(report = "weights"), live)
    }))
  }
  with_estimator(read, function(estimator, places, id) {
    run(NULL, list(frame = list(id = id), id = "id"), estimator = estimator)
  })
}

from_plan <- function(estimator, read, job) {
  source <- read$source
  id <- source$problem$id
  flags <- lapply(read$sides, function(side) {
    replace(raw(length(id)), read$units, as.raw(side$chosen))
  })
  with_solution(source, function(handle) {
    with_doubts(.Call(C_estimator_of_plan, estimator, handle,
                      match(names(read$sides), names(source$pik)) - 1L,
                      unlist(flags, use.names = FALSE)))
    job(estimator, read$units, id)
  })
}

# Each design's strata are followed by one for the units outside its frame, as
# in with_handle(). Where a design has no intervals, their order stands in.
set_intervals <- function(handle, designs) {
  given <- lapply(designs, function(design) {
    finite_intervals(design$intervals, nlevels(design$strata))
  })
  if (any(lengths(given) > 0)) {
    .Call(C_set_intervals, handle, unlist(Map(function(own, design) {
      c(if (length(own) > 0) own else seq_len(nlevels(design$strata)), 0)
    }, given, designs), use.names = FALSE))
  }
}
