# Designs on one population, as a plan keeps them.

# Gives the `id` of each unit, and the `designs` with one entry for each.
align <- function(designs) {
  frames <- Filter(function(design) !is.null(design$pik), designs)
  by_row <- all(vapply(frames, function(design) is.null(design$id), NA))
  # Lists then hold rows, and frames with the very same ids need no matching.
  own <- lapply(if (by_row) frames else designs, `[[`, "id")
  alike <- length(own) > 0 && all(vapply(own, identical, NA, own[[1]]))
  names <- if (is.null(names(designs))) "design" else as_utf8(names(designs))
  options <- Map(function(design, name) {
    pik <- if (alike && is.null(design$pik)) frames[[1]]$pik else design$pik
    c(name = name, if (is.null(pik)) list(samples = sample_table(design)) else
      frame_options(list(prob = pik, id = if (!alike) design$id)))
  }, designs, names)
  # R is slow to make a million strings, so it reuses those of the frames.
  kinds <- unique(vapply(designs, function(design) mode(design$id), ""))
  reused <- alike || length(kinds) == 1 && length(frames) == length(designs)
  rows <- run_job("match", do.call(c, unname(options)), "rows",
                  terms = list(design = names(designs)),
                  unread = if (reused) "id")$rows
  id <- if (!reused) {
    of_own_type(rows$id, designs)
  } else if (by_row) {
    seq_len(nrow(rows))
  } else {
    ids_of_rows(designs, rows)
  }
  rows <- rows[names(rows) != "id"]
  if (!is.null(names(designs))) names(designs) <- names(rows)
  problem <- list(id = id, by_row = by_row,
                  designs = Map(on_units, designs, rows, list(id)))
  problem$unit_names <- shared_names(frames)
  problem$id_names <- designs[[1]]$id_names
  problem
}

sample_table <- function(design) {
  member_table(c(unlist(design$samples), numeric()), lengths(design$samples),
               prob = design$prob)
}

ids_of_rows <- function(designs, rows) {
  id <- designs[[1]]$id
  for (d in seq_along(designs)[-1]) {
    added <- which(!is.na(rows[[d]]) & seq_len(nrow(rows)) > length(id))
    id <- c(id, designs[[d]]$id[rows[[d]][added] + 1])
  }
  id
}

of_own_type <- function(id, designs) {
  own <- unlist(use.names = FALSE, lapply(designs, function(design) {
    if (is.null(design$pik)) design$samples else design$id
  }))
  if (is.numeric(own)) own[match_ids(id, own)] else id
}

has_list_alone <- function(problem) {
  any(vapply(problem$designs, function(design) is.null(design$pik), NA))
}

# The names on the rows of frames without ids, which must not contradict each
# other.
shared_names <- function(frames) {
  given <- Filter(Negate(is.null), lapply(frames, `[[`, "unit_names"))
  for (d in seq_along(given)[-1]) {
    row <- which(given[[d]] != given[[1]])[1]
    if (is.na(row)) next
    (if (any(given[[d]] %in% given[[1]])) fail else warn)(
      "the designs have no `id`, so they are matched by row, but row ", row,
      " is named ", quoted(given[[1]][row]), " in design ",
      quoted(names(given)[1]), " and ", quoted(given[[d]][row]), " in design ",
      quoted(names(given)[d]), "; give the names as `id`, or drop them with ",
      "unname()"
    )
  }
  if (length(given) > 0) given[[1]]
}

on_units <- function(design, rows, id) {
  rows <- if (is.null(design$pik)) seq_along(id) else as.integer(rows) + 1L
  pik <- design$pik[rows]
  if (!is.null(pik)) pik[is.na(rows)] <- 0
  list(
    rows = length(design$pik),
    outside = which(is.na(rows)),
    pik = pik,
    strata = design$strata[rows],
    order = design$order[rows],
    intervals = design$intervals,
    scheme = design$scheme,
    samples = if (is_listed(design)) join_members(design$samples, id),
    prob = design$prob,
    clustered = design$clustered
  )
}

# A list of samples as the core takes it: their `sizes`, and all their `members`
# as positions from 0.
join_members <- function(samples, id) {
  units <- unlist(samples)
  members <- match_ids(units, id)
  if (anyNA(members)) {
    fail("the samples hold unit ", some_of(unique(units[is.na(members)])),
         ", which no inclusion probability is for; give `pik` a value for ",
         "each unit, by position or by id")
  }
  list(sizes = lengths(samples), members = members - 1L)
}

split_members <- function(id, samples) {
  owners <- seq_along(samples$sizes)
  owner <- structure(rep(owners, samples$sizes),
                     levels = as.character(owners), class = "factor")
  unname(split(id[samples$members + 1L], owner))
}
