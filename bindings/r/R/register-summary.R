# A register in plain words.

#' What a register holds, and how well it coordinates
#'
#' `print()` lists the surveys, the seed and the release of the library that
#' added each. `summary()` adds their overlaps, births and deaths, the burden,
#' and who was drawn against a relation. `plot()` shows the overlap between the
#' samples, the burden beside its fair level, and how long a panel's units have
#' served.
#'
#' @param object,x A register from [sample_register()] or [read_register()].
#' @param surveys The names of the surveys to describe. `NULL` is all of them.
#'   The time of a summary grows with the square of their number.
#' @param ... Not used.
#' @return `print()` and `plot()` give the register, invisibly. `summary()`
#'   gives a list of data frames:
#'   \item{surveys}{For each `survey`: its size `n`, its frame's `units` and
#'   `strata`, its `origin` and `scheme`, whether it is `shed`, and the
#'   `release` that added it. Its frame's `births` and `deaths` count `since`
#'   the wave that it goes on from. Then come
#'   the survey that it lies `within`, its `stage`, `cluster`, `pattern` and
#'   `groups`, its `panel`, the survey that it `replaces`, whether it is
#'   `void`, and the `closed` units that were drawn.}
#'   \item{relations}{Each relation of a `survey` to an `earlier` one; see
#'   [draw_survey()].}
#'   \item{overlaps}{For each pair on one level: the `goal`, the units that the
#'   real samples have `shared`, the `expected` overlap, and that of
#'   `independent` samples. The `bound` is the least that the probabilities
#'   allow where the goal is to avoid, and otherwise the most. A rotation falls
#'   short of it by design. A rotating panel's earlier waves have the goal
#'   `"rest"` and no bound: only the units that have left are avoided.}
#'   \item{burden}{The number of `units` that were drawn so many `times`, and
#'   the `fair` number: that expected if each unit were drawn the sum of its
#'   probabilities, rounded up or down. A panel exceeds it by design.}
#'   \item{units}{Each unit's `id`, the times that it was `drawn`, and the sum
#'   of its probabilities as `expected`. With further stages, also its `stage`.}
#'   \item{exceptions}{Each `id` that a `survey` drew against its relation to an
#'   `earlier` one. The `breach` is `"not avoided"`, or `"overstayed"` for a
#'   unit that was due to rotate out. The `cause` is `"probability"` if the
#'   unit's probabilities are too high for it to be spared every time,
#'   `"relation"` if another relation wanted it, and `"size"` if the sample's
#'   size or precision needed it, or there are too few histories.}
#'   \item{log}{A row for each draw, adoption, withdrawal and shedding: its
#'   `time`, `user`, `verb`, `survey`, `release` and `options`, and a digest of
#'   the `frame`.}
#' @aliases print.summary.samplecoord_register
#' @order 1
#' @examples
#' people <- design_pps(state.x77[, "Population"], 4, state.region,
#'                      id = state.name)
#' reg <- draw_survey(sample_register(seed = 1), 2021, people)
#' for (year in 2022:2025) {
#'   reg <- draw_survey(reg, year, people, keep = year - 1, rotate = 0.25)
#' }
#' summary(reg)
#' head(summary(reg)$exceptions)
#' plot(reg)
#' @export
summary.samplecoord_register <- function(object, surveys = NULL, ...) {
  with_register(object, function(live) {
    log <- read_report(live, "log", as_survey_names(surveys, "surveys"))
    surveys <- known_surveys(live, surveys)
    report <- function(name) read_report(live, name, surveys)
    table <- report("surveys")
    table[c("shed", "void")] <- lapply(table[c("shed", "void")], as.logical)
    relations <- report("relations")
    # For one survey, the report has its pairs with all the others.
    overlaps <- report("overlaps")
    if (length(surveys) == 1) overlaps <- rows_of(overlaps, 0)
    overlaps$bound[overlaps$goal %in% "rest"] <- NA
    exceptions <- report("exceptions")
    exceptions$breach <- sub("_", " ", exceptions$breach)
    structure(class = "summary.samplecoord_register", list(
      surveys = table[c("survey", "n", "units", "strata", "origin", "scheme",
                        "shed", "since", "births", "deaths", "release",
                        "within", "stage", "cluster", "pattern", "groups",
                        "panel", "replaces", "void", "closed")],
      relations = relations[names(relations) != "aim"], overlaps = overlaps,
      burden = report("fairness"), units = report("burden"),
      exceptions = exceptions, log = log,
      text = describe_register(live, table, relations)
    ))
  })
}

# The chosen surveys, in the register's order.
known_surveys <- function(live, surveys) {
  chosen <- read_report(live, "names", as_survey_names(surveys, "surveys"))
  intersect(read_report(live, "names")$survey, chosen$survey)
}

rows_of <- function(table, rows) {
  list2DF(lapply(table, `[`, rows))
}

#' @rdname summary.samplecoord_register
#' @export
print.samplecoord_register <- function(x, ...) {
  writeLines(describe_register(x, read_report(x, "surveys"),
                               read_report(x, "relations")))
  invisible(x)
}

#' @export
print.summary.samplecoord_register <- function(x, ...) {
  writeLines(x$text)
  show <- function(table, title) {
    numbers <- vapply(table, is.double, NA)
    table[numbers] <- lapply(table[numbers], round, 2)
    if (nrow(table) > 0) print_table(table, title, most = 15)
  }
  latest_first <- function(table) {
    age <- function(names) -match(names, x$surveys$survey)
    rows_of(table, order(age(table$survey), age(table[[2]])))
  }
  overlaps <- latest_first(x$overlaps[c(2, 1, 3:7)])
  # A long table is cut, so each survey's two main relations come first.
  place <- sequence(rle(x$relations$survey)$lengths)
  main <- paste(overlaps$survey, overlaps$earlier) %in%
    paste(x$relations$survey, x$relations$earlier)[place <= 2]
  overlaps <- rows_of(overlaps, order(!main, is.na(overlaps$goal)))
  overlaps$goal[is.na(overlaps$goal)] <- ""
  resting <- overlaps$goal == "rest"
  overlaps$bound <- replace(format(round(overlaps$bound, 2)), resting, "")
  show(overlaps, "Overlaps")
  if (any(resting)) {
    writeLines("  rest: an earlier wave; its units are avoided once they leave")
  }
  changes <- x$surveys[c("survey", "since", "births", "deaths")]
  show(latest_first(changes[!is.na(changes$since), ]), "Births and deaths")
  if (nrow(x$units) > 0) show(x$burden, "Burden, in units by times drawn")
  show(latest_first(exception_counts(x$exceptions)), "Drawn against a relation")
  causes <- intersect(names(cause_meanings), x$exceptions$cause)
  writeLines(sprintf("  %s: %s", causes, cause_meanings[causes]))
  invisible(x)
}

cause_meanings <- c(
  probability = "the unit is too likely to be spared every time",
  relation = "another relation, which counted for as much or more, wanted it",
  size = "the sample's size or precision needed it, or histories are too few"
)

exception_counts <- function(exceptions) {
  kinds <- exceptions[c("survey", "earlier", "breach", "cause")]
  key <- do.call(paste, lapply(kinds, function(x) match(x, x)))
  ids <- unname(split(exceptions$id, match(key, key)))
  table <- rows_of(kinds, !duplicated(key))
  table$count <- lengths(ids)
  table$ids <- vapply(ids, some_of, "", show = as_text, most = 2)
  table
}

describe_register <- function(live, table, relations) {
  whole <- read_report(live, "register")
  # The units of different stages may share ids, so they have no one count.
  extent <- if (any(table$stage > 1)) count_of(max(table$stage), "stage") else
    count_of(whole$units, "unit")
  heading <- paste0("A register of ", count_of(nrow(table), "survey"), " on ",
                    extent, ", with ",
                    count_of(whole$histories, "history", "histories"))
  if (nrow(table) == 0) {
    return(c(heading, audit_note(whole$seed, table)))
  }
  if (nrow(table) < whole$surveys) {
    heading <- paste(nrow(table), "of a register's",
                     count_of(whole$surveys, "survey"))
  }
  how <- vapply(seq_len(nrow(table)), function(k) {
    own <- rows_of(relations, relations$survey == table$survey[k])
    after <- if (table$origin[k] != "drawn" && !is.na(table$previous[k])) {
      paste(", after", table$previous[k])
    }
    paste0(describe_origin(table$origin[k], table$scheme[k], own), after,
           describe_details(table[k, ]), if (table$shed[k]) " (shed)")
  }, "")
  c(heading, paste0("  ", format(table$survey), "  n = ",
                    format(table$n, big.mark = ","), " of ",
                    format(table$units, big.mark = ","), "  ", how),
    turnover_note(table[nrow(table), ]), register_size_notes(table),
    audit_note(whole$seed, table))
}

describe_details <- function(survey) {
  details <- c("; stage " = if (survey$stage > 1) survey$stage,
               "; within " = survey$within, "; pattern " = survey$pattern,
               "; of " = if (!is.na(survey$cluster)) "clusters",
               "; groups: " = if (survey$groups > 0) survey$groups,
               "; panel " = survey$panel, "; replaces " = survey$replaces,
               "; closed: " = if (survey$closed > 0) survey$closed,
               "; " = if (survey$void) "void")
  paste(paste0(names(details), details)[!is.na(details)], collapse = "")
}

# A draw prints as its register, so the last survey is the one just drawn.
turnover_note <- function(last) {
  if (isTRUE(last$births + last$deaths > 0)) {
    strwrap(paste0("Since ", last$since, ", the frame of ", last$survey,
                   " has ", count_of(last$births, "birth"), " and ",
                   count_of(last$deaths, "death"), "."))
  }
}

# What an auditor needs to draw the same samples again.
audit_note <- function(seed, table) {
  releases <- vapply(unique(table$release), function(release) {
    own <- table$release == release
    paste0(" Release ", release, " added ",
           if (all(own)) "every survey" else some_of(table$survey[own]), ".")
  }, "")
  strwrap(paste0("The seed is ", seed, ".",
                 paste(releases, collapse = "")))
}

# Poisson sizes vary by design, and a list or a program has its own sizes.
register_size_notes <- function(table) {
  rounded <- table$origin == "drawn" | !table$scheme %in% c(NA, "poisson")
  surveys <- table$survey[rounded]
  counts <- table$variable_size_strata[rounded]
  unlist(lapply(setdiff(counts, 0), function(count) {
    strwrap(paste0(
      "The sample size varies in ", count_of(count, "stratum", "strata"),
      " of ", some_of(surveys[counts == count]), ", by one unit, because the ",
      "probabilities there do not add to a whole number."
    ))
  }))
}

describe_origin <- function(origin, scheme, relations) {
  if (origin != "drawn") {
    return(switch(origin,
      scheme = paste("adopted as", if (is.na(scheme)) "listed" else scheme),
      numbers = paste("adopted by its numbers, as", scheme),
      reruns = "adopted by reruns"
    ))
  }
  aimed <- function(aim) relations$earlier[relations$aim == aim]
  aims <- list(
    rotating = sprintf("%.3g%% of %s", 100 * relations$rotate,
                       relations$earlier)[relations$aim == "rotate"],
    keeping = aimed("keep"), avoiding = aimed("avoid"),
    "resting those who left" = aimed("rest")
  )
  aims <- vapply(aims[lengths(aims) > 0], function(names) {
    some_of(names, identity, most = if (length(names) > 2) 1 else 2)
  }, "")
  if (length(aims) == 0) "drawn" else
    paste(names(aims), aims, collapse = "; ")
}
