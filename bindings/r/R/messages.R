# Errors and warnings, in the user's own terms.

fail <- function(...) {
  stop(errorCondition(paste0(...), class = "samplecoord_error"))
}

warn <- function(...) {
  warning(warningCondition(paste0(...), class = "samplecoord_warning"))
}

# as.character() would write the id 100000 as 1e+05.
as_text <- function(x) {
  if (!is.double(x)) {
    return(as.character(x))
  }
  whole <- is.finite(x) & x == trunc(x) & abs(x) < 2^63
  # Adding zero drops the sign of -0.
  sprintf(c("%.15g", "%.0f")[whole + 1], x + 0)
}

quoted <- function(x) {
  if (is.numeric(x)) as_text(x) else sprintf("\"%s\"", as.character(x))
}

count_of <- function(n, one, many = paste0(one, "s")) {
  paste(format(n, big.mark = ",", scientific = FALSE),
        if (n == 1) one else many)
}

some_of <- function(x, show = quoted, most = 10) {
  shown <- paste(show(utils::head(x, most)), collapse = ", ")
  hidden <- length(x) - most
  if (hidden > 0) paste(shown, "and", hidden, "more") else shown
}

name_rows <- function(rows, id = NULL) {
  paste0(
    if (length(rows) == 1) "row " else paste(length(rows), "rows: "),
    some_of(rows),
    if (!is.null(id)) paste0(" (id ", some_of(id[rows], most = 5), ")")
  )
}

# What stands in R for the references that are not simply an argument's name.
r_equivalents <- c(
  "option samples" = "design_listed(samples, prob)",
  "option take_all" = "`take_all = TRUE`",
  "option force" = "`force = TRUE`",
  "option as_text" = "rank()",
  "verb list" = "list_samples()",
  "verb weigh" = "as_svrepdesign()",
  "verb adopt" = "adopt_survey()",
  "verb draw" = "draw_survey()",
  "method controlled" = "controlled_selection()",
  coord_register_overwrite = "`overwrite = TRUE`"
)

# The argument that stands for an option of the core.
r_name <- function(option) {
  switch(option, prob = "pik", sizes = "n", option)
}

# `terms` has the user's name for each unit, design and stratum, where there is
# one, and for any `option` that the call spells otherwise. The core counts from
# 0, and R numbers the strata from 1.
translate <- function(message, terms) {
  if (is.null(terms$design)) {
    message <- sub("^<design 0>: its ", "the design's ", message)
    message <- sub("^<design 0>: ", "", message)
  }
  # A plan's strata went to the core as numbers, which it takes for their names.
  if (!is.null(terms$stratum)) {
    message <- gsub("stratum \"([0-9]+)\"", "<stratum \\1>", message)
  }
  tags <- gregexpr("<[^>]*>", message)
  found <- gsub("[<>]", "", regmatches(message, tags)[[1]])
  regmatches(message, tags) <- list(vapply(found, translate_tag, "", terms))
  message
}

translate_tag <- function(tag, terms) {
  kind <- sub(" .*", "", tag)
  rest <- substring(tag, nchar(kind) + 2)
  if (kind == "option" && rest %in% names(terms$option)) {
    return(terms$option[[rest]])
  }
  if (tag %in% names(r_equivalents)) {
    return(r_equivalents[[tag]])
  }
  if (grepl("^[0-9]+$", rest) && kind != "column") {
    place <- as.numeric(rest) + (kind != "stratum")
    known <- terms[[kind]]
    return(paste(kind, quoted(if (place <= length(known)) known[place] else
                                place)))
  }
  switch(kind,
    option = paste0("`", r_name(rest), "`"),
    column = paste0("`", rest, "`"),
    method = paste0("method = \"", rest, "\""),
    tag
  )
}

# Called from C. `translating()` catches what it raises.
signal_failure <- function(message, cancelled) {
  stop(errorCondition(message, cancelled = cancelled,
                      class = "samplecoord_failure"))
}

# Wraps a call that sets the core's last warning, for `translating()` to raise.
with_doubts <- function(result) {
  force(result)
  for (doubt in strsplit(.Call(C_last_warning), "\n", fixed = TRUE)[[1]]) {
    condition <- structure(list(message = doubt),
                           class = c("samplecoord_doubt", "condition"))
    withRestarts(signalCondition(condition), samplecoord_raised = invisible)
  }
  result
}

translating <- function(code, terms, on_cancel = NULL) {
  said <- NULL
  withCallingHandlers(
    tryCatch(code, samplecoord_failure = function(failure) {
      if (failure$cancelled) on_cancel()
      fail(translate(conditionMessage(failure), terms))
    }),
    samplecoord_doubt = function(doubt) {
      # Two designs may raise a doubt that reads alike in R's terms.
      text <- translate(conditionMessage(doubt), terms)
      if (!text %in% said) warn(text)
      said <<- c(said, text)
      # An outer translating() must not raise it again.
      invokeRestart("samplecoord_raised")
    }
  )
}
