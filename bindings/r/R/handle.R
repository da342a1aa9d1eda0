# The core's handle lives for one call, so R objects stay plain data.

goals <- c("max", "min")
objectives <- c("overlap", "nonpreferred")

# Runs `job` on a handle that holds an aligned problem.
with_handle <- function(problem, job, goal = "max", objective = "overlap",
                        time_limit = Inf) {
  goal <- choice_code(goal, "goal", goals)
  objective <- choice_code(objective, "objective", objectives)
  if (!is.numeric(time_limit) || length(time_limit) != 1) {
    fail("`time_limit` must be one number of seconds, or Inf for none")
  }
  designs <- problem$designs
  # Each design's strata get labels of their own, so that a label in a message
  # tells which is meant. Units outside its frame form one more stratum.
  labels <- lapply(designs, function(design) {
    c(levels(design$strata), "(outside the frame)")
  })
  last <- cumsum(lengths(labels))
  terms <- list(unit = problem$id, design = names(designs),
                stratum = unlist(labels, use.names = FALSE))

  watching(terms = terms, function(poll) {
    handle <- .Call(C_new_handle, length(problem$id), length(designs), poll)
    on.exit(.Call(C_free_handle, handle))
    .Call(C_set_options, handle, goal, objective, time_limit)
    for (d in seq_along(designs)) {
      set_design(handle, d - 1L, designs[[d]], last[[d]])
    }
    set_intervals(handle, designs)
    job(handle)
  })
}

set_design <- function(handle, position, design, last_label) {
  labels <- NULL
  if (!is.null(design$strata)) {
    before <- last_label - nlevels(design$strata) - 1L
    labels <- as.integer(design$strata) + before
    labels[is.na(labels)] <- last_label
  }
  scheme <- if (!is.null(design$scheme)) match(design$scheme, schemes)
  .Call(C_set_frame, handle, position, design$pik, labels, scheme)
  if (!is.null(design$order)) {
    # Units outside the frame are never drawn, so any key will do for them.
    keys <- replace(design$order, is.na(design$order), 0)
    .Call(C_set_order, handle, position, as.double(keys))
  }
  if (is_listed(design)) {
    .Call(C_set_samples, handle, position, design$samples$sizes,
          design$samples$members, design$prob)
  }
}
