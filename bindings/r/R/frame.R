# A frame's columns, on their way through the core to a design.

# Gives the `recipe` of a design, which is the core's `frame` and `options` and
# the `terms` of its messages, with R's own `strata` and `unit_names`. `measure`
# has the option `size` or `prob`, and `sizes` those that go with a size.
read_frame <- function(measure, sizes, strata, id = NULL, order = NULL,
                       serpentine = FALSE, cluster = NULL) {
  check_flag(serpentine, "serpentine")
  name <- vapply(names(measure), r_name, "")
  strata <- named_columns(strata, "strata")
  check_not_coordinates(order)
  order <- named_columns(order, "order")
  if (!is.null(id)) id <- as_id_keys(id)
  columns <- c(stats::setNames(as.list(measure), name), strata, order,
               sizes["neyman"], list(cluster = cluster))
  unit_names <- frame_names(columns, id)
  measure <- lapply(measure, as_numbers, name, NULL, id)
  if (!is.null(cluster)) cluster <- as_id_keys(cluster, "cluster")
  units <- NROW(Find(Negate(is.null), c(measure, list(id, cluster), strata)))
  if (units == 0 && length(measure) == 0) fail("give `size`, or else `id`")
  strata <- if (!is.null(strata)) Map(as_category, strata, names(strata))
  wanted <- size_options(sizes, strata, units, c(id, unit_names))
  frame <- c(measure, wanted$frame, list(
    id = id, cluster = cluster,
    strata = stratum_cells(strata, wanted$options$sizes),
    order = if (!is.null(order)) Map(as_sort_key, order, names(order), units)
  ))
  list(strata = strata, unit_names = unit_names, recipe = list(
    frame = frame, options = c(wanted$options, serpentine = serpentine),
    terms = list(unit = if (is.null(id)) cluster else id, option = wanted$terms)
  ))
}

run_recipe <- function(verb, recipe, wanted) {
  run_job(verb, c(name = "design", frame_options(recipe$frame), recipe$options),
          wanted, terms = recipe$terms)
}

# A design with ids also keeps the `size` and the sort `key` that a register
# needs, and its recipe, by which the core can apply it to a part of the frame.
frame_design <- function(..., scheme = NULL) {
  own <- read_frame(...)
  frame <- own$recipe$frame
  found <- run_recipe("design", own$recipe, c("design", "strata"))
  if (!is.null(frame$cluster)) {
    first <- !duplicated(found$design$cluster)
    found$design <- rows_of(found$design, first)
    own$strata <- if (!is.null(own$strata)) lapply(own$strata, `[`, first)
    frame <- list(id = frame$cluster[first], clustered = TRUE)
    own$unit_names <- NULL
  }
  code <- as.integer(found$design$stratum) + 1L
  strata <- as_stratum_factor(own$strata, code, found$strata$stratum)
  places <- if (!is.null(found$design$order)) as.integer(found$design$order)
  design <- new_design(frame$id, found$design$pik, strata, scheme,
                       order = places)
  design$unit_names <- own$unit_names
  first <- match(seq_len(nlevels(strata)), as.integer(strata))
  design$intervals <- found$strata$interval[code[first]]
  design$clustered <- frame$clustered
  if (!is.null(frame$id)) {
    design$size <- frame$size
    design$key <- if (!is.null(places)) as.integer(found$design$key)
    design$recipe <- own$recipe
  }
  design
}
