/* A raw vector that holds a live register, and makes its saved bytes when R first reads them. */
#include "glue.h"

#include <R_ext/Altrep.h>

static R_altrep_class_t on_demand;

static R_xlen_t length_of_bytes(SEXP x) {
    size_t size;
    if (R_altrep_data2(x) != R_NilValue) return XLENGTH(R_altrep_data2(x));
    check(coord_register_size(register_of(R_altrep_data1(x)), &size));
    return (R_xlen_t)size;
}

static const void *bytes_if_made(SEXP x) {
    return R_altrep_data2(x) == R_NilValue ? NULL : RAW(R_altrep_data2(x));
}

static void *bytes_of(SEXP x, Rboolean writable) {
    (void)writable;
    if (R_altrep_data2(x) == R_NilValue) {
        SEXP bytes = PROTECT(Rf_allocVector(RAWSXP, length_of_bytes(x)));
        check(coord_register_save(register_of(R_altrep_data1(x)), RAW(bytes), length_of(bytes)));
        R_set_altrep_data2(x, bytes);
        UNPROTECT(1);
    }
    return RAW(R_altrep_data2(x));
}

/* It has no method for saving, so R saves plain bytes, which need neither this package nor the file. */
void define_on_demand(DllInfo *dll) {
    on_demand = R_make_altraw_class("on_demand", "samplecoord", dll);
    R_set_altrep_Length_method(on_demand, length_of_bytes);
    R_set_altvec_Dataptr_method(on_demand, bytes_of);
    R_set_altvec_Dataptr_or_null_method(on_demand, bytes_if_made);
}

SEXP bytes_on_demand(SEXP r) {
    SEXP x = R_new_altrep(on_demand, r, R_NilValue);
    MARK_NOT_MUTABLE(x);
    return x;
}

SEXP held_register(SEXP x) {
    return ALTREP(x) && R_altrep_inherits(x, on_demand) ? R_altrep_data1(x) : R_NilValue;
}
