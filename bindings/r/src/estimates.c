/* The core's estimator, and the strata that a variance is estimated in. */
#include "glue.h"

static const double *numbers_or_null(SEXP x, size_t length) {
    check_length(x, length);
    return Rf_isNull(x) ? NULL : REAL(x);
}

SEXP collapse_strata(SEXP counts, SEXP intervals) {
    size_t count = length_of(counts);
    size_t *wide = (size_t *)R_alloc(count + 1, sizeof *wide);
    size_t *hosts = (size_t *)R_alloc(count + 1, sizeof *hosts);
    for (size_t i = 0; i < count; i++) wide[i] = (size_t)INTEGER(counts)[i];
    check(coord_collapse_strata(wide, numbers_or_null(intervals, count), hosts, count));
    SEXP positions = Rf_allocVector(INTSXP, (R_xlen_t)count);
    for (size_t i = 0; i < count; i++) INTEGER(positions)[i] = (int)hosts[i];
    return positions;
}
