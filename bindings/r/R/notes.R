# What a printed plan says to beware of.

overlap_notes <- function(plan) {
  got <- plan$figures
  gap <- abs(got$bound - got$expected_overlap)
  c(
    if (got$overlap_standard_error > 0) {
      paste0("The expected overlap is a simulated estimate, with standard ",
             "error ", format(got$overlap_standard_error, digits = 2), ".")
    },
    # A smaller miss shows in the figures, and is nothing to beware of.
    if (gap > max(0.005, 1e-3 * got$bound) + 3 * got$overlap_standard_error) {
      paste0("The expected overlap misses the bound by ", as_figure(gap), ".")
    },
    if (got$inclusion_error > 1e-12) {
      paste("Probabilities were moved by up to",
            format(got$inclusion_error, digits = 2), "so that they add up.")
    }
  )
}

size_notes <- function(plan) {
  varying <- plan$figures$variable_size_strata
  keyfitz <- sum(stratum_rules(plan, length(plan$pik)) == "keyfitz")
  in_strata <- function(n) {
    paste("The sample size varies in", count_of(n, "stratum", "strata"))
  }
  c(
    if (keyfitz > 0) {
      paste0(
        in_strata(keyfitz), " under Keyfitz's rule, because ",
        if (is.null(plan$problem$designs[[1]]$scheme) &&
              !is_listed(plan$problem$designs[[1]])) {
          "the old design has no `scheme`. Declare it, if you know it."
        } else {
          "the old sample has too many possible outcomes there."
        }
      )
    },
    if (varying > keyfitz) {
      paste0(in_strata(varying - keyfitz), ", by one unit, because the ",
             "probabilities there do not add to a whole number.")
    }
  )
}

design_notes <- function(plan) {
  if (plan_kind(plan) == "listed") plan$changes <- design_changes(plan)
  notes <- unlist(lapply(seq_along(plan$pik), function(d) {
    name <- names(plan$pik)[d]
    if (plan_kind(plan) == "listed") {
      return(listed_notes(plan, d, name))
    }
    in_field <- plan_kind(plan) == "redesign" && d == 1
    if (!in_field && !is.null(plan$problem$designs[[d]]$scheme)) {
      paste0("The plan keeps the inclusion probabilities and strata of ", name,
             ", but does not draw by its scheme.")
    }
  }))
  c(notes, if (plan$method == "method2" && any(plan$changes$parted_pairs > 0)) {
    paste("Method II keeps apart units that could meet before. Use",
          "method = \"nearest\", which has the best overlap too, and keeps",
          "apart only those that it must.")
  })
}

has_new_probabilities <- function(plan, d) {
  before <- plan$problem$designs[[d]]$prob
  !is.null(before) &&
    any(abs(before - plan$sample_prob[[d]]) >
          plan$figures$inclusion_error + 1e-8)
}

listed_notes <- function(plan, d, name) {
  unmet <- plan$unmet_pairs[[d]]
  moved <- plan$changes$moved_probability[[d]]
  c(
    if (isTRUE(moved > 0) && plan$method != "controlled") {
      paste0("The samples of ", name, " have new probabilities: ",
             format(moved, digits = 2), " of the total has moved. Its ",
             "inclusion probabilities are kept.")
    },
    if (unmet > 0) {
      paste0("In ", name, ", ", count_of(unmet, "pair"), " of units can ",
             "never be sampled together, so no unbiased variance estimator ",
             "exists.")
    }
  )
}
