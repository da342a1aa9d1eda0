# Ids, and the names that may stand for them.

# Plain numbers or text, from one column or from a list of several.
as_id_keys <- function(id, name = "id") {
  if (!is_one_column(id)) {
    return(join_ids(id_columns(id, name), name))
  }
  id <- as_column(id, name)
  keys <- as_cells(id)
  garbled <- if (is.character(keys)) which(!validEnc(as.character(id)))
  if (length(garbled) > 0) {
    fail("`", name, "` is not valid text in ", name_rows(garbled),
         "; declare its encoding, as in Encoding(x) <- \"latin1\"")
  }
  keys
}

id_columns <- function(id, name) {
  columns <- named_columns(id, name)
  Map(as_id_keys, columns, names(columns))
}

# Writes an id of several columns as the core does, so that it is the same id in
# every binding. A row that has none of its parts has no id.
join_ids <- function(parts, name) {
  if (length(parts) == 1) {
    return(parts[[1]])
  }
  Map(check_length, parts, names(parts), length(parts[[1]]))
  absent <- Reduce(`+`, lapply(parts, \(part) is_absent(part, part)))
  check_complete(absent > 0 & absent < length(parts), name,
                 "give every column of an id")
  texts <- lapply(parts, \(part) gsub("([\\\\|])", "\\\\\\1", as_text(part)))
  replace(do.call(paste, c(unname(texts), sep = "|")), absent > 0, NA)
}

# The ids of a draw or of observed data, which R joins to a plan itself.
as_ids <- function(id, name = "id", repeats = FALSE) {
  keys <- as_id_keys(id, name)
  check_complete(is_absent(keys, keys), name, "give every unit an id")
  if (!repeats && anyDuplicated(keys)) {
    repeated <- unique(keys[duplicated(keys)])
    fail("`", name, "` has duplicates (", some_of(repeated), ") in ",
         name_rows(which(keys %in% repeated)),
         "; give each unit one row and an id of its own")
  }
  keys
}

# For ids that must all be known. Numbers match text as they are written.
match_ids <- function(id, known) {
  if (is.character(id) == is.character(known)) {
    return(match(id, known))
  }
  match(as_text(id), as_text(known))
}

# For an error about ids that were not found: the likely cause, or nothing.
lookalike_hint <- function(missing, known) {
  labels <- c(as_text(known), as_text(missing))
  first <- translating(.Call(C_find_lookalikes, labels), list()) + 1L
  first <- first[length(known) + seq_along(missing)]
  # encodeString() shows the tabs and line ends that may be all the difference.
  shown <- function(x) {
    if (is.character(x)) encodeString(x, quote = "\"") else as_text(x)
  }
  if (any(first <= length(known))) {
    paste("write these alike:", some_of(
      which(first <= length(known)), most = 5,
      function(k) paste(shown(missing[k]), "and", shown(known[first[k]]))
    ))
  }
}

# Repeated names, as rate[region] has, do not name units.
own_names <- function(x) {
  given <- names_of(x)
  if (!is.null(given) && !anyNA(given) && !anyDuplicated(given)) as_utf8(given)
}

# Values go by position, so their names must not say otherwise. Following the
# names would be no safer: fitted() and others name their values by row.
check_names <- function(x, name, known, what = "the ids") {
  given <- own_names(x)
  if (is.null(given) || is.null(known)) {
    return(invisible())
  }
  places <- match_ids(given, known)
  moved <- which(places != seq_along(given))
  whole <- length(given) == length(known) && !anyNA(places)
  if (length(moved) == 0 ||
        !whole && identical(given, as.character(seq_along(given)))) {
    return(invisible())
  }
  (if (whole) fail else warn)(
    "the names of `", name, "` do not follow ", what, ": value ", moved[1],
    " is named ", quoted(given[moved[1]]), ", but goes by its position; put ",
    "the values in the same order, or drop the names with unname()"
  )
}

# Checks the names on a frame's columns against the ids and each other. Gives
# those that stand for ids, if there are none.
frame_names <- function(columns, id) {
  columns <- Filter(function(x) !is.null(own_names(x)), columns)
  if (length(columns) == 0) {
    return(NULL)
  }
  first <- own_names(columns[[1]])
  for (k in seq_along(columns)) {
    check_names(columns[[k]], names(columns)[k], id)
    check_names(columns[[k]], names(columns)[k], first,
                paste0("those of `", names(columns)[1], "`"))
  }
  if (is.null(id)) first
}
