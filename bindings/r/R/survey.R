# The survey package's object for a sample's units and rows.

survey_design <- function(part, rows, sample) {
  pik <- part$pik[part$chosen]
  strata <- if (part$kind == "poisson") seq_along(pik) else
    variance_strata(part, !is.null(attr(sample, "register", exact = TRUE)))
  # survey wants units numbered as they come, and cannot take a census in which
  # every fraction is exactly 1.
  stages <- data.frame(id = rows$unit)
  level <- pmin(levelled(pik, strata), if (all(pik == 1)) 1 - 1e-12 else 1)
  fractions <- cbind(level[rows$unit])
  probs <- cbind(pik[rows$unit])
  if (!is.null(rows$weights)) {
    stages$row <- seq_along(rows$unit)
    fractions <- cbind(fractions, fractions_within(rows, part$id[part$chosen]))
    probs <- cbind(probs, 1 / rows$weights)
  }
  design <- survey::svydesign(
    stages, probs = as.data.frame(probs), strata = strata[rows$unit],
    fpc = fractions, pps = "brewer", data = rows$data, check.strata = FALSE
  )
  # The bootstrap takes the whole part of a stratum's population.
  size <- design$fpc$popsize
  whole <- abs(size / round(size) - 1) < 1e-13
  design$fpc$popsize[whole] <- round(size[whole])
  alone <- pik < 1 & !strata %in% strata[duplicated(strata)]
  if (any(alone)) design <- against_zero(design, alone[rows$unit])
  class(design) <- c("samplecoord_svydesign", class(design))
  design
}

# The stratum within which each sampled unit is compared with others. Strata go
# in the order of their names in a register, and of their levels in a plan.
variance_strata <- function(part, by_name) {
  strata <- part$strata[part$chosen]
  labels <- if (!by_name) levels(strata)
  columns <- without_null(list(
    drawn = part$chosen[part$chosen], prob = part$pik[part$chosen],
    strata = if (!is.null(strata)) {
      if (by_name) as_keys(strata) else as.integer(strata)
    },
    interval = if (!is.null(strata)) intervals_of(part)[part$chosen],
    order = part$order[part$chosen]
  ))
  options <- c(list(name = "design", frame = columns),
               stats::setNames(as.list(names(columns)), names(columns)))
  code <- run_job("collapse", options, "variance_strata",
                  terms = list(stratum = labels))[[1]]$variance_stratum
  # Each is named after the stratum of its first unit.
  named <- if (is.null(strata)) "all" else as.character(strata)
  named <- ifelse(code == 0, "(certain)", named)
  make.unique(named[!duplicated(code)])[match(code, unique(code))]
}

# Equal probabilities may differ in their last digit once they add up exactly,
# and survey's bootstrap wants one fraction in a stratum.
levelled <- function(pik, strata) {
  first <- pik[match(strata, strata)]
  ifelse(abs(pik / first - 1) < 1e-9, first, pik)
}

# The sampling fraction within each row's unit.
fractions_within <- function(rows, id) {
  count <- tabulate(rows$unit)
  fraction <- pmin(1, count / as.vector(rowsum(rows$weights, rows$unit)))
  lonely <- count == 1 & fraction < 1
  if (any(lonely)) {
    warn("unit ", some_of(id[lonely]), " has one row that stands for several, ",
         "so the standard errors leave out the variance within it")
  }
  replace(fraction, lonely, 1)[rows$unit]
}

# Gives a unit that is alone in its stratum a partner whose values are all 0, as
# survey does for the units outside a domain. Its variance is then
# (1 - pik) (y / pik)^2, which is Poisson sampling's. survey's own Poisson
# design ignores calibration before version 4.4.
against_zero <- function(design, rows) {
  design$fpc$sampsize[rows, 1] <- 2L
  design$fpc$popsize[rows, 1] <- 2 * design$fpc$popsize[rows, 1]
  design$against_zero <- TRUE
  design
}
