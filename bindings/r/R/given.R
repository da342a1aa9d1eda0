# The old sample, in the forms that `given` takes.

# Gives the `id` of each sampled unit, from flags, ids or a whole draw.
# From flags it also gives the `flags` of all units.
read_old_sample <- function(given, plan, name) {
  problem <- plan$problem
  if (is_id_table(given, problem$id_names)) {
    if (!is.null(names(given))) given <- given[problem$id_names]
    return(list(id = as_id_keys(given, name)))
  }
  if (is_whole_draw(given)) {
    part <- old_part(given, plan, name)
    return(list(id = part$id[part$chosen]))
  }
  values <- as_column(given, name)
  check_complete(is.na(values), name, "say of each unit if it was sampled")
  units <- length(problem$id)
  # The old design's frame leads the population, so its rows keep their places.
  rows <- setdiff(c(problem$designs[[1]]$rows, units), 0)
  if (!is.logical(values) && !is_indicator(values, rows, problem$id)) {
    return(list(id = as_id_keys(values, name)))
  }
  if (!length(values) %in% rows) {
    check_length(values, name, rows[1], "row of the old frame")
  }
  known <- if (is.null(problem$unit_names)) problem$id else problem$unit_names
  check_names(given, name, known[seq_along(values)], "the old frame")
  flags <- c(as.vector(values == 1), logical(units - length(values)))
  list(id = problem$id[flags], flags = flags)
}

# Gives a flag for each unit.
as_old_sample <- function(given, plan, name = "given") {
  old <- read_old_sample(given, plan, name)
  if (!is.null(old$flags)) {
    return(old$flags)
  }
  known <- plan$problem$unit_names
  if (!is.character(old$id) || !any(old$id %in% known)) known <- plan$problem$id
  options <- c(name = "old", frame_options(list(id = known)),
               list(sample = old["id"]))
  terms <- list(option = c(sample = paste0("`", name, "`")))
  run_job("match", options, "sample", terms = terms)$sample$old == 1
}

# A 0 or 1 for each row, as the sampling package gives, that cannot be ids.
is_indicator <- function(given, rows, id) {
  is.numeric(given) && length(given) %in% rows && all(given %in% 0:1) &&
    (anyDuplicated(given) > 0 || !all(given %in% id))
}

# Whether it has just the columns of an id of several.
is_id_table <- function(given, id_names) {
  is.list(given) && length(id_names) > 1 && length(given) == length(id_names) &&
    (is.null(names(given)) || setequal(names(given), id_names))
}

is_whole_draw <- function(given) {
  is.data.frame(given) && ncol(given) > 1
}

# The sample of an earlier draw that has the old design's probabilities. Names
# would mislead, since one wave's "new" is the next one's "old".
old_part <- function(draw, plan, name = "given") {
  if (length(designs_in(draw)) == 0) {
    fail("`", name, "` is a data frame, but not a draw with its columns under ",
         "their own names; give only the ids of the sampled units, as in ",
         "rows$id")
  }
  parts <- lapply(designs_in(draw), read_sample, sample = draw, name = name)
  fits <- Filter(function(part) {
    pik <- plan$pik[[1]][match_ids(part$id, plan$problem$id)]
    all(abs(replace(pik, is.na(pik), 0) - part$pik) < 1e-5)
  }, parts)
  if (length(unique(lapply(fits, `[[`, "chosen"))) != 1) {
    fail(if (length(fits) == 0) "no" else "more than one", " sample in `", name,
         "` has the probabilities of design ", quoted(names(plan$pik)[1]),
         "; give the ids of the old sample, as in ", name, "$id[", name, "$",
         parts[[length(parts)]]$design, "]")
  }
  fits[[length(fits)]]
}
