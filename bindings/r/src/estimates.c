/* The core's estimator, and the strata that a variance is estimated in. */
#include "glue.h"

static const double *numbers_or_null(SEXP x, size_t length) {
    check_length(x, length);
    return Rf_isNull(x) ? NULL : REAL(x);
}

/* The strata have the labels 1, 2 and so on. */
SEXP set_intervals(SEXP h, SEXP intervals) {
    size_t count = length_of(intervals);
    int64_t *labels = (int64_t *)R_alloc(count + 1, sizeof *labels);
    for (size_t i = 0; i < count; i++) labels[i] = (int64_t)i + 1;
    check(coord_set_stratum_intervals(handle_of(h), labels, REAL(intervals), count));
    return R_NilValue;
}

SEXP estimator_free(SEXP e) {
    coord_estimator_free(R_ExternalPtrAddr(e));
    R_ClearExternalPtr(e);
    return R_NilValue;
}

SEXP estimator_of_plan(SEXP e, SEXP h, SEXP designs, SEXP selected) {
    size_t count = length_of(designs);
    size_t *wide = (size_t *)R_alloc(count + 1, sizeof *wide);
    for (size_t i = 0; i < count; i++) wide[i] = (size_t)INTEGER(designs)[i];
    coord_estimator *made;
    check(coord_new_estimator(handle_of(h), wide, count, RAW(selected), length_of(selected), &made));
    R_SetExternalPtrAddr(e, made);
    return R_NilValue;
}

SEXP estimator_of_register(SEXP e, SEXP j, SEXP r) {
    coord_estimator *made;
    check(coord_job_new_estimator(R_ExternalPtrAddr(j), register_of(r), &made));
    R_SetExternalPtrAddr(e, made);
    return R_NilValue;
}

/* `values` is a list of the values before and after, and then of their denominators or NULLs. */
SEXP estimator_change(SEXP e, SEXP values, SEXP relative) {
    size_t units = length_of(VECTOR_ELT(values, 0));
    const double *given[4];
    for (int i = 0; i < 4; i++) given[i] = numbers_or_null(VECTOR_ELT(values, i), units);
    int32_t measure = Rf_asLogical(relative) ? COORD_MEASURE_RELATIVE : COORD_MEASURE_DIFFERENCE;
    SEXP results = PROTECT(Rf_allocVector(REALSXP, COORD_ESTIMATE_COUNT));
    check(coord_estimator_estimate_change(R_ExternalPtrAddr(e), 0, 1, given[0], given[1], given[2],
                                          given[3], units, measure, REAL(results),
                                          length_of(results)));
    UNPROTECT(1);
    return results;
}

SEXP estimator_weigh(SEXP e, SEXP j) {
    check(coord_job_weigh(R_ExternalPtrAddr(j), R_ExternalPtrAddr(e)));
    return R_NilValue;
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
