# What R alone needs to know of a survey, in the note that the register stores
# with it. After the heading, each line has a key and its values:
#
#   ids        "integer", "double" or "character"
#   kind       as in new_sample(), where the register cannot tell it
#   levels     each stratum's place among the levels of the factor
#
# The last lists the strata by the character codes of their names. A reader
# skips the keys that it does not know. A survey from C or SAS has no such note.

note_heading <- "samplecoord for R, note 1"

write_note <- function(design) {
  id <- if (is.null(design$pik)) unlist(design$samples) else design$id
  strata <- design$strata
  used <- if (!is.null(strata)) {
    which(tabulate(as.integer(strata)[design$pik > 0], nlevels(strata)) > 0)
  }
  by_name <- if (!is.null(used)) order(levels(strata)[used], method = "radix")
  fields <- list(ids = typeof(id), kind = design$kind, levels = by_name)
  fields <- vapply(fields[lengths(fields) > 0], paste, "", collapse = " ")
  paste(c(note_heading, paste(names(fields), fields)), collapse = "\n")
}

read_note <- function(note) {
  lines <- strsplit(note, "\n", fixed = TRUE)[[1]]
  if (!identical(lines[1], note_heading)) {
    return(list())
  }
  words <- strsplit(lines[-1], " ", fixed = TRUE)
  structure(lapply(words, `[`, -1), names = vapply(words, `[`, "", 1))
}

# A number for each of the strata with these names, or NULL if the note lacks
# any.
noted_by_stratum <- function(note, key, names) {
  values <- suppressWarnings(as.numeric(note[[key]]))
  if (length(values) == length(names) && !anyNA(values)) {
    values[order(order(names, method = "radix"))]
  }
}

# A register's ids, of the type that the designs had on the stages of `surveys`,
# where they agree.
as_given_ids <- function(id, live, surveys = NULL) {
  told <- read_report(live, "names")
  stages <- told$stage[length(surveys) == 0 | told$survey %in% surveys]
  notes <- told$note[told$stage %in% stages]
  types <- vapply(notes, function(x) c(read_note(x)[["ids"]], "")[1], "")
  if (is.character(id) && !all(types %in% c("integer", "double"))) {
    return(id)
  }
  id <- as.numeric(id)
  if (all(types != "double") && all(abs(id) < 2^31)) id <- as.integer(id)
  if (all(types == "character")) as_text(id) else id
}
