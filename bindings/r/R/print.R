# Designs and plans in plain words.

#' @export
print.samplecoord_design <- function(x, ...) {
  check_design(x, "x")
  cat("A ", describe_design(x, x$pik, length(x$samples)), "\n", sep = "")
  invisible(x)
}

#' @rdname summary.samplecoord_plan
#' @export
print.samplecoord_plan <- function(x, ...) {
  check_plan(x)
  writeLines(describe_plan(x))
  invisible(x)
}

#' @export
print.summary.samplecoord_plan <- function(x, ...) {
  writeLines(x$text)
  if (!is.null(x$samples)) {
    for (name in names(x$samples)) {
      table <- x$samples[[name]]
      print_table(table, paste0("Probabilities of the samples of ", name))
    }
  } else if (length(x$strata) > 1) {
    for (name in names(x$strata)) {
      print_table(x$strata[[name]], paste("Overlap in the strata of", name))
    }
  }
  invisible(x)
}

print_table <- function(table, title, most = 12) {
  shown <- utils::head(table, most)
  numbers <- vapply(shown, is.double, NA)
  shown[numbers] <- lapply(shown[numbers], round, 4)
  listed <- is.list(shown$units)
  if (listed) shown$units <- vapply(shown$units, braced, "")
  cat("\n", title, ":\n", sep = "")
  print(shown, row.names = listed)
  if (nrow(table) > most) cat("... and", nrow(table) - most, "more\n")
}

braced <- function(units) {
  paste0("{", some_of(units, as_text, most = 6), "}")
}

as_figure <- function(x) {
  format(signif(zapsmall(c(x, 1), 10)[1], max(4, log10(abs(x) + 1) + 1)),
         big.mark = ",", scientific = FALSE, digits = 15)
}

describe_design <- function(design, pik, samples) {
  paste0(
    if (samples > 0) {
      paste("listed design of", count_of(samples, "sample"))
    } else {
      "frame design"
    },
    if (!is.null(pik)) {
      paste0(": n = ", as_figure(sum(pik)), " from ",
             count_of(sum(pik > 0), if (isTRUE(design$clustered)) "cluster" else
                        "unit"))
    },
    if (!is.null(design$strata)) {
      paste(" in", count_of(nlevels(design$strata), "stratum", "strata"))
    },
    if (!is.null(design$order)) ", sorted",
    if (!is.null(design$scheme)) paste(", scheme", design$scheme)
  )
}

describe_plan <- function(plan) {
  designs <- mapply(function(design, pik) {
    describe_design(design, pik, length(design$samples$sizes))
  }, plan$problem$designs, plan$pik)
  notes <- c(overlap_notes(plan), size_notes(plan), design_notes(plan))
  c(
    headline(plan),
    paste0("  ", format(names(designs)), "  ", designs),
    strwrap(match_counts(plan$problem), 78, indent = 2, exdent = 2),
    describe_gain(plan),
    if (length(notes) > 0) {
      c("", "Beware:", strwrap(paste("-", notes), 78, indent = 2, exdent = 4))
    }
  )
}

# Whether each unit is in the design's frame or, without one, in its samples.
holds_units <- function(design, units) {
  if (is.null(design$pik)) {
    return(seq_len(units) %in% (design$samples$members + 1L))
  }
  # A saved plan may be without this record.
  if (is.null(design$outside)) {
    return(design$pik > 0)
  }
  replace(rep(TRUE, units), design$outside, FALSE)
}

# How the frames matched, in words. NULL where they were matched by row.
match_counts <- function(problem) {
  designs <- problem$designs
  if (problem$by_row || length(designs) < 2 || has_list_alone(problem)) {
    return(NULL)
  }
  held <- lapply(designs, holds_units, length(problem$id))
  holders <- Reduce(`+`, held)
  shared <- count_of(sum(holders == length(held)), "unit")
  alone <- vapply(held, function(x) as_figure(sum(x & holders == 1)), "")
  paste0(shared, " in ", if (length(held) == 2) "both" else "all", " frames, ",
         some_of(paste(alone, "only in", names(designs)), identity))
}

headline <- function(plan) {
  if (plan$method == "controlled") {
    kept <- if (plan$keep == "joint") "joint inclusion" else "inclusion"
    return(paste("Controlled selection, keeping the", kept, "probabilities"))
  }
  if (length(plan$pik) == 1) {
    return("A plan for one sample")
  }
  aim <- if (plan$goal == "max") "the most overlap" else "the least overlap"
  if (plan_kind(plan) == "redesign") {
    paste("A redesign for", aim, "with the old sample")
  } else {
    paste0("A plan for ", aim, ", by ", method_names[[plan$method]])
  }
}

describe_gain <- function(plan) {
  got <- plan$figures
  if (plan$method == "controlled") {
    prob <- plan$problem$designs[[1]]$prob
    return(c("", paste0(
      "Probability of a non-preferred sample: ",
      as_figure(got$nonpreferred_probability),
      if (!is.null(prob)) {
        paste0(" (it was ", as_figure(sum(prob[plan$nonpreferred])), ")")
      }
    )))
  }
  if (length(plan$pik) == 1) {
    return(NULL)
  }
  values <- c(got$expected_overlap, got$bound, got$independent_overlap)
  meanings <- c(
    if (length(plan$pik) == 2) "units in both samples" else
      "shared units, summed over the pairs of samples",
    "the best that the inclusion probabilities allow",
    "if the samples were drawn independently"
  )
  c("", paste0(
    format(c("Expected overlap", "Bound", "Independence")), "  ",
    format(vapply(values, as_figure, ""), justify = "right"), "  ", meanings
  ))
}
