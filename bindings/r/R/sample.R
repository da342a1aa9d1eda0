# The data frame that holds a draw: building it, and reading it back. Its
# attributes are lost in a file or a merge, so its columns must be enough.

sample_prefixes <- c("", "pik_", "weight_", "stratum_", "order_", "interval_",
                     "kind_", "n_")

unfixed_kinds <- c("variable", "poisson", "listed", "within")

# `problem` has the `id` of each unit, `by_row`, and named `designs` that may
# have `strata`, `intervals`, `order` and `clustered`. For each design,
# `selected` has flags, `pik` probabilities, and `kinds` "fixed" or another.
new_sample <- function(problem, selected, pik, kinds) {
  designs <- problem$designs
  strata <- lapply(designs, `[[`, "strata")
  counts <- vapply(selected, sum, 0L)
  # An old sample may not have the sizes that its design promised.
  misfits <- lengths(Map(misfit_strata, selected, pik, strata)) > 0
  kinds[kinds == "fixed" & misfits] <- "variable"
  unless_fixed <- function(values) {
    Map(function(value, kind) {
      if (kind != "fixed") rep(value, length(problem$id))
    }, values, kinds)
  }
  weight <- function(selected, pik) {
    replace(numeric(length(pik)), selected, 1 / pik[selected])
  }
  named <- function(columns, prefix) {
    names(columns) <- paste0(prefix, names(designs))
    Filter(Negate(is.null), columns)
  }
  columns <- Map(named, prefix = sample_prefixes, list(
    selected, pik, Map(weight, selected, pik), strata,
    lapply(designs, `[[`, "order"), Map(interval_column, designs, pik, kinds),
    unless_fixed(kinds), unless_fixed(counts)
  ))
  sample <- list2DF(c(list(id = problem$id), do.call(c, unname(columns))))
  names(kinds) <- names(counts) <- names(designs)
  attr(sample, "drawn") <- list(
    kinds = kinds, by_row = problem$by_row, counts = counts,
    units = length(problem$id), columns = names(sample),
    intervals = lapply(designs, `[[`, "intervals")
  )
  attr(sample, "drawn")$clustered <- unlist(lapply(designs, `[[`, "clustered"))
  sample
}

# Intervals choose which strata to collapse, so most designs need none.
interval_column <- function(design, pik, kind) {
  if (length(design$intervals) < 3) {
    return(NULL)
  }
  random <- by_stratum(pik * (pik < 1), design$strata)
  if (kind != "fixed" || any(random > 0 & random < 1.5)) {
    design$intervals[as.integer(design$strata)]
  }
}

# The strata whose count is not what their probabilities add to, allowing for
# the digits that a spreadsheet drops.
misfit_strata <- function(chosen, pik, strata) {
  if (is.null(strata)) strata <- gl(1, length(pik), labels = "all")
  gap <- by_stratum(chosen - pik, strata)
  slack <- pmin(0.01, 1e-4 * tabulate(strata, nlevels(strata)))
  levels(strata)[abs(gap) > slack]
}

designs_in <- function(sample) {
  designs <- names(attr(sample, "drawn", exact = TRUE)$kinds)
  if (is.null(designs) && is.data.frame(sample)) {
    designs <- substring(grep("^pik_", names(sample), value = TRUE), 5)
    designs <- Filter(function(x) !is.null(find_column(sample, x)), designs)
  }
  designs
}

sample_designs <- function(sample, name = "sample") {
  designs <- designs_in(sample)
  if (length(designs) == 0 || !is.data.frame(sample)) {
    fail("`", name, "` must be the data frame that draw_samples() gave, with ",
         "its columns under their own names")
  }
  designs
}

# read.csv() turns the name 2024 into X2024, and "wave 1" into wave.1.
column_place <- function(sample, name) {
  places <- match(c(name, make.names(name), paste0("X", name)), names(sample))
  places[!is.na(places)][1]
}

find_column <- function(sample, name) {
  place <- column_place(sample, name)
  if (!is.na(place)) sample[[place]]
}

# Gives one design's part of a draw, once it is known to be complete: for each
# row its `id`, `chosen`, `pik`, `strata` and `order`, and the design's `kind`,
# `intervals` and `by_row`, which is NA if the draw no longer says.
read_sample <- function(sample, design, name = "sample") {
  designs <- sample_designs(sample, name)
  if (is.character(design) && length(design) == 1 && !design %in% designs) {
    design <- substring(make.names(paste0("pik_", design)), 5)
  }
  design <- pick_design(number_as_name(design, designs, sample), designs)
  drawn <- attr(sample, "drawn", exact = TRUE)
  needed <- function(column) {
    values <- find_column(sample, column)
    if (is.null(values)) fail("`", name, "` has lost its column ", column)
    values
  }
  column <- function(prefix) find_column(sample, paste0(prefix, design))
  # Where the draw still lists its columns, others are the user's own.
  own_column <- function(prefix) {
    wanted <- paste0(prefix, design)
    if (wanted %in% drawn$columns) needed(wanted) else
      if (is.null(drawn$columns)) column(prefix)
  }
  id <- as_ids(needed("id"), paste0(name, "$id"), repeats = TRUE)
  chosen <- as_flags(needed(design), paste0(name, "$", design), id)
  pik <- as_numbers(needed(paste0("pik_", design)),
                    paste0(name, "$pik_", design), not_drawn, id)
  strata <- read_strata(own_column("stratum_"), pik > 0,
                        paste0(name, "$stratum_", design), id)
  first <- match(seq_len(nlevels(strata)), as.integer(strata))
  kind <- intersect(as.character(column("kind_")[1]), unfixed_kinds)
  part <- list(
    design = design, id = id, chosen = chosen, pik = pik, strata = strata,
    order = own_column("order_"), by_row = c(drawn$by_row, NA)[1],
    kind = c(drawn$kinds[[design]], kind, "fixed")[1],
    clustered = design %in% names(which(c(drawn$clustered, FALSE))),
    intervals = if (is.null(drawn)) column("interval_")[first] else
      drawn$intervals[[design]]
  )
  check_whole(part, sample, drawn_count(sample, design), name)
  part
}

# The number of units that were drawn, or NULL if the draw no longer says.
drawn_count <- function(sample, design) {
  counts <- attr(sample, "drawn", exact = TRUE)$counts
  column <- \(prefix) find_column(sample, paste0(prefix, design))[1]
  if (design %in% names(counts)) {
    counts[[design]]
  } else if (any(column("kind_") %in% unfixed_kinds)) {
    column("n_")
  }
}

not_drawn <- "keep only the rows of the draw, as it was written"

# Other programs write flags as 1 and 0, or in small letters.
as_flags <- function(x, name, id) {
  text <- if (is.logical(x)) x else trimws(as_text(as_keys(x)))
  flags <- if (is.logical(x)) as.vector(x) else
    as.logical(ifelse(text %in% 0:1, text == "1", text))
  check_complete(is.na(flags), name,
                 paste("it must be TRUE or FALSE, so", not_drawn), id)
  flags
}

read_strata <- function(x, in_frame, name, id) {
  if (is.null(x)) {
    return(NULL)
  }
  keys <- as_keys(x)
  absent <- is_absent(x, keys)
  check_complete(absent & in_frame, name, paste(
    "if a stratum is called NA, read the file with na.strings = \"\""
  ), id)
  if (is.factor(x)) x else factor(keys, sort(unique(keys[!absent]),
                                             method = "radix"))
}

# `count` is the number of units that were drawn, if the draw still says so.
check_whole <- function(part, sample, count, name) {
  if (anyDuplicated(part$id)) {
    fail("`", name, "` has several rows for unit ",
         some_of(unique(part$id[duplicated(part$id)])), "; give the draw as ",
         "it was, and several rows for a unit as `data`, with their `id`")
  }
  found <- sum(part$chosen)
  doubt <- if (is.null(count)) {
    signs_of_loss(part, sample)
  } else if (found != count) {
    paste("it has", count_of(found, "sampled unit"), "of design",
          quoted(part$design), "where", count, "were drawn")
  }
  if (is.null(doubt)) {
    return(invisible())
  }
  # The first release let a draw be cut down to its sampled rows, and let its
  # flags be edited.
  drawn <- attr(sample, "drawn", exact = TRUE)
  saved <- is.null(count) && !is.null(drawn)
  if (saved && all(part$chosen)) {
    return(invisible())
  }
  (if (saved || identical(drawn$units, nrow(sample))) warn else fail)(
    "rows of `", name, "` were dropped or changed: ", doubt, "; keep the ",
    "whole draw, with merge(all.x = TRUE), or pass your own columns as `data`"
  )
}

signs_of_loss <- function(part, sample) {
  if (part$kind != "fixed") {
    return(NULL)
  }
  strata <- part$strata
  misfit <- misfit_strata(part$chosen, part$pik, strata)
  if (!is.null(strata)) {
    misfit <- c(misfit, levels(strata)[tabulate(strata, nlevels(strata)) == 0])
  }
  # read.csv() puts the row names that write.csv() wrote in a column X.
  written <- identical(names(sample)[1:2], c("X", "id"))
  rows <- if (written) sample$X else attr(sample, "row.names")
  if (length(misfit) > 0) {
    paste0("the probabilities of design ", quoted(part$design), " do not add ",
           "to its number of sampled units",
           if (!is.null(strata)) paste(" in stratum", some_of(misfit)))
  } else if (is.integer(rows) && any(rows > length(rows))) {
    paste("it has", count_of(length(rows), "row"), "of at least", max(rows))
  }
}
