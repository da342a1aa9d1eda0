# A frame's columns, on their way through the core to a design.

# From a call's arguments, gives the `recipe` of a design, which is the core's
# `frame` and `options` and the `terms` of its messages, with R's own `strata`
# and `unit_names`.
read_frame <- function(given) {
  measure <- given[intersect(c("size", "pik"), names(given))]
  strata <- named_columns(given$strata, "strata")
  check_not_coordinates(given$order)
  order <- named_columns(given$order, "order")
  apart <- c("size", "pik", "n", "rate", "strata", "order", "scheme", "data")
  own <- read_options(given[!names(given) %in% apart])
  id <- own$frame$id
  cluster <- own$frame$cluster
  named <- c(measure, strata, order,
             Filter(is_one_column, given[c("neyman", "cluster")]))
  unit_names <- frame_names(named, id)
  measure <- Map(as_numbers, measure, names(measure), list(NULL), list(id))
  names(measure) <- sub("pik", "prob", names(measure))
  columns <- without_null(c(measure, list(id, cluster), strata))
  if (length(columns) == 0) {
    if (is.null(given$data)) fail("give `size`, or else `id`")
    columns <- measure <- list(size = rep(1, nrow(given$data)))
  }
  units <- NROW(columns[[1]])
  if (!is.null(given$data) && units != nrow(given$data)) {
    fail("the data frame has ", count_of(nrow(given$data), "row"), ", and the ",
         "design ", count_of(units, "unit"), "; give a value for each row")
  }
  strata <- if (!is.null(strata)) Map(as_category, strata, names(strata))
  wanted <- size_options(given, strata, units, c(id, unit_names))
  frame <- c(measure, wanted$frame, own$frame, list(
    strata = stratum_cells(strata, wanted$options$sizes),
    order = if (!is.null(order)) Map(as_sort_key, order, names(order), units)
  ))
  list(strata = strata, unit_names = unit_names, recipe = list(
    frame = frame, options = c(wanted$options, own$options),
    terms = list(unit = if (is.null(id)) cluster else id, option = wanted$terms)
  ))
}

run_recipe <- function(verb, recipe, wanted, live = NULL) {
  run_job(verb, c(name = "design", frame_options(recipe$frame), recipe$options),
          wanted, live, recipe$terms)
}

# A design with ids also keeps the `size` and the sort `key` that a register
# needs, and its recipe, by which the core can apply it to a part of the frame.
# It keeps its `data`, so that later arguments can name more of the columns.
frame_design <- function(given) {
  own <- read_frame(given)
  frame <- own$recipe$frame
  found <- run_recipe("design", own$recipe, c("design", "strata"))
  if (!is.null(frame$cluster)) {
    first <- !duplicated(found$design$cluster)
    found$design <- rows_of(found$design, first)
    own$strata <- if (!is.null(own$strata)) lapply(own$strata, `[`, first)
    frame <- list(id = frame$cluster[first], clustered = TRUE)
    own$unit_names <- NULL
    given$id <- given$cluster
  }
  code <- as.integer(found$design$stratum) + 1L
  strata <- as_stratum_factor(own$strata, code, found$strata$stratum)
  places <- if (!is.null(found$design$order)) as.integer(found$design$order)
  design <- new_design(frame$id, found$design$pik, strata, given$scheme,
                       order = places)
  design$unit_names <- own$unit_names
  first <- match(seq_len(nlevels(strata)), as.integer(strata))
  design$intervals <- found$strata$interval[code[first]]
  design$clustered <- frame$clustered
  design$data <- given$data
  if (!is.null(frame$id)) {
    design$size <- frame$size
    design$key <- if (!is.null(places)) as.integer(found$design$key)
    design$recipe <- own$recipe
    design$id_names <- if (!is_one_column(given$id)) names(given$id)
  }
  design
}
