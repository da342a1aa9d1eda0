# A register's samples, as the data frame that a draw gives.

#' The samples of a register
#'
#' Gives the samples as [draw_samples()] does, so that [as_svydesign()] works on
#' them.
#'
#' There is a row for each unit with a positive probability in any of `surveys`.
#' The rows go by rising id, whatever the order of the frames, so match them to
#' your data by `id`. Ids come back as numbers or as text, as the designs had
#' them.
#'
#' @param register A register from [sample_register()] or [read_register()].
#' @param surveys The names of some of its surveys. `NULL` is all of them.
#'   They must be of one stage, so that their units are of one kind.
#' @inheritParams draw_samples
#' @return A data frame with the column `id` and, for each survey, the columns
#'   that [draw_samples()] describes. A sample that was adopted as systematic
#'   has its order among them. A wave of a panel also has `wave_NAME`, each
#'   unit's time in it: 0 outside the sample, 1 for an entrant, and one more for
#'   each rotation that it has stayed through. With groups there is
#'   `group_NAME`. Within another survey, `pik_NAME` and `weight_NAME` are for
#'   the whole design, and `pik1_NAME` onwards for each level from the top.
#'   The attribute `"register"` holds the register, and [saveRDS()] saves that
#'   too. If a survey's name would give two columns one name, as `id` would,
#'   they have `NAME_1` in its place.
#' @examples
#' states <- data.frame(state.x77, name = state.name)
#' people <- design_pps(states$Population, 3, state.region, id = states$name)
#' reg <- draw_survey(sample_register(seed = 1), "2024", people)
#'
#' samples <- get_samples(reg)
#' samples$id[samples[["2024"]]]
#'
#' if (requireNamespace("survey", quietly = TRUE)) {
#'   design <- as_svydesign(samples, "2024", states, id = states$name)
#'   survey::svytotal(~ I(Population * Illiteracy / 100), design)
#' }
#' @export
get_samples <- function(register, surveys = NULL, members = NULL) {
  with_register(register, function(live) {
    none <- !is.null(surveys) && length(surveys) == 0
    surveys <- as_survey_names(surveys, "surveys")
    told <- read_report(live, "surveys", surveys)
    if (none || nrow(told) == 0) {
      fail("there is no survey to get; name one, or add one to the register ",
           "with draw_survey() or adopt_survey()")
    }
    units <- read_report(live, "units", surveys)
    strata <- read_report(live, "strata", surveys)
    designs <- lapply(split(told, factor(told$column, told$column)),
                      stored_design, units, strata)
    part <- function(name) lapply(designs, `[[`, name)
    sample <- new_sample(list(id = units$id, by_row = FALSE, designs = designs),
                         part("selected"), part("pik"), unlist(part("kind")))
    for (name in setdiff(names(units), names(sample))) {
      sample[[name]] <- units[[name]]
      if (!startsWith(name, "pik")) storage.mode(sample[[name]]) <- "integer"
    }
    attr(sample, "drawn")$origins <- part("origin")
    attr(sample, "register") <- register
    by_member(sample, members)
  })
}

# What new_sample() needs of one survey, from its row of the reports.
stored_design <- function(survey, units, strata) {
  column <- function(prefix) units[[paste0(prefix, survey$column)]]
  note <- read_note(survey$note)
  kinds <- c(if (!is.na(survey$within)) "within",
             intersect(c(survey$scheme, note[["kind"]]), unfixed_kinds),
             if (survey$variable_size_strata > 0) "variable", "fixed")
  design <- list(selected = column("") == 1, pik = column("pik_"),
                 kind = kinds[1], clustered = !is.na(survey$cluster))
  if (survey$origin == "drawn") design$origin <- list(by_design = FALSE)
  if (!is.null(column("order_"))) design$order <- as.integer(column("order_"))
  if (survey$strata > 0) {
    strata <- strata[strata$survey == survey$survey, ]
    places <- noted_by_stratum(note, "levels", strata$stratum)
    if (is.null(places)) places <- suppressWarnings(as.numeric(strata$stratum))
    strata <- strata[order(places, strata$stratum, method = "radix"), ]
    design$strata <- structure(match(column("stratum_"), strata$stratum),
                               levels = make.unique(strata$stratum),
                               class = "factor")
    if (!anyNA(strata$interval)) design$intervals <- strata$interval
  }
  design
}

# In a register a number is a name first. In a plan it is a position first, as
# it is in a draw that no longer says where it came from.
number_as_name <- function(design, designs, sample) {
  name <- if (is.numeric(design) && length(design) == 1) as_text(design)
  if (!isTRUE(name %in% designs)) {
    return(design)
  }
  if (!is.null(attr(sample, "register", exact = TRUE)) ||
        !design %in% seq_along(designs)) {
    return(name)
  }
  if (is.null(attr(sample, "drawn", exact = TRUE)) && designs[design] != name) {
    warn("`design` = ", name, " is taken for a position, which is design ",
         quoted(designs[design]), "; write ", quoted(name),
         " for the design of that name")
  }
  design
}
