# Where the survey package's own methods do not suit our designs.

# nolint start: object_name_linter, object_length_linter.

#' @exportS3Method survey::degf
degf.samplecoord_svydesign <- function(design, ...) {
  random <- is.finite(design$prob) &
    design$fpc$popsize[, 1] > design$fpc$sampsize[, 1] * (1 + 1e-10)
  count <- function(x) length(unique(x[random, 1]))
  strata <- if (isTRUE(design$against_zero)) 1L else count(design$strata)
  max(0L, count(design$cluster) - strata)
}

#' @exportS3Method survey::as.svrepdesign
as.svrepdesign.samplecoord_svydesign <- function(design, ...) {
  if (isTRUE(design$against_zero)) {
    fail("these replicate weights do not suit a Poisson sample, or one with a ",
         "single random unit; use as_svrepdesign()")
  }
  NextMethod()
}

# subset() keeps its dropped rows, with the weight 0. survey would trip on their
# missing values, and then divide by that weight.
#' @exportS3Method survey::calibrate
calibrate.samplecoord_svydesign <- function(design, ...) {
  classes <- class(design)
  class(design) <- setdiff(classes, "samplecoord_svydesign")
  dropped <- !is.finite(design$prob)
  if (any(dropped) && !all(dropped)) {
    rows <- replace(seq_along(dropped), dropped, which(!dropped)[1])
    design$variables[] <- design$variables[rows, , drop = FALSE]
  }
  design <- survey::calibrate(design, ...)
  last <- length(design$postStrata)
  mend <- function(w) if (is.list(w)) lapply(w, mend) else w + (w == 0)
  design$postStrata[[last]]$w <- mend(design$postStrata[[last]]$w)
  design$call <- sys.call(-1)
  structure(design, class = classes)
}

# survey counts them anew after most steps, by the rank of the weights. That
# takes the units of the last stage for those of the first.
#' @exportS3Method survey::degf
degf.samplecoord_svrepdesign <- function(design, ...) {
  min(NextMethod(), design$most_degf)
}

# survey's own default fails on weights that are not compressed.
#' @exportS3Method survey::calibrate
calibrate.samplecoord_svrepdesign <- function(design, ..., compress = FALSE) {
  design <- NextMethod(compress = compress)
  design$call <- sys.call(-1)
  design
}

#' @exportS3Method survey::as.svrepdesign
as.svrepdesign.samplecoord_svrepdesign <- function(design, ...) design

# A unit that is measured against 0 is a stratum of its own, which this option
# would take for a domain that has only one unit left.
without_lonely_domains <- function(design, estimate) {
  if (isTRUE(design$against_zero)) {
    before <- options(survey.adjust.domain.lonely = FALSE)
    on.exit(options(before))
  }
  estimate
}

#' @export
`[.samplecoord_svydesign` <- function(x, ...) {
  without_lonely_domains(x, NextMethod())
}

#' @exportS3Method survey::svytotal
svytotal.samplecoord_svydesign <- function(x, design, ...) {
  without_lonely_domains(design, NextMethod())
}

#' @exportS3Method survey::svymean
svymean.samplecoord_svydesign <- svytotal.samplecoord_svydesign

#' @exportS3Method survey::svyglm
svyglm.samplecoord_svydesign <- function(formula, design, ...) {
  without_lonely_domains(design, NextMethod())
}

#' @exportS3Method survey::svycoxph
svycoxph.samplecoord_svydesign <- svyglm.samplecoord_svydesign

#' @exportS3Method survey::svyolr
svyolr.samplecoord_svydesign <- svyglm.samplecoord_svydesign

#' @exportS3Method survey::svyratio
svyratio.samplecoord_svydesign <- function(numerator, denominator, design,
                                           ...) {
  without_lonely_domains(design, NextMethod())
}

# nolint end
