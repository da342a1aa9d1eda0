/* The routines behind .Call. Positions count from 0 here. */
#ifndef GLUE_H
#define GLUE_H

#define R_NO_REMAP
#include <R_ext/Rdynload.h>
#include <Rinternals.h>

#include "coord.h"

/* Raises an R error unless the call succeeded. By then Rust has returned, so R may jump. */
void check(coord_status status);
/* The core's callback. `poll` is an R function of the seconds spent, which returns TRUE to stop.
 * It is also given any error that it raises. */
int32_t poll_progress(void *poll, double seconds);
void define_on_demand(DllInfo *dll);

static inline size_t length_of(SEXP x) { return (size_t)Rf_xlength(x); }
static inline size_t size_from(SEXP x) { return (size_t)Rf_asReal(x); }
static inline coord_register *register_of(SEXP pointer) { return R_ExternalPtrAddr(pointer); }
static inline const char *text_from(SEXP x) { return CHAR(STRING_ELT(x, 0)); }

/* Each routine with its number of arguments, to which the compiler holds its definition. */
#define ROUTINES(X) \
    /* calls.c */ \
    X(empty_pointer, 0) \
    X(last_warning, 0) \
    X(check_interrupt, 0) \
    X(same_object, 2) \
    /* job.c */ \
    X(job_pointer, 0) \
    X(job_free, 1) \
    X(job_run, 5) \
    X(job_table, 3) \
    X(find_lookalikes, 1) \
    /* on_demand.c */ \
    X(bytes_on_demand, 1) \
    X(held_register, 1) \
    /* register.c */ \
    X(register_new, 3) \
    X(register_copy, 2) \
    X(register_load, 3) \
    X(register_read, 4) \
    X(register_free, 1) \
    X(register_save_part, 2) \
    X(register_lend_part, 3) \
    X(register_write, 4) \
    X(turn_wait, 3) \
    X(turn_write, 4) \
    X(turn_free, 1) \
    X(register_withdraw, 2)

#define TAKES_0 void
#define TAKES_1 SEXP
#define TAKES_2 SEXP, SEXP
#define TAKES_3 SEXP, SEXP, SEXP
#define TAKES_4 SEXP, SEXP, SEXP, SEXP
#define TAKES_5 SEXP, SEXP, SEXP, SEXP, SEXP
#define DECLARE(name, arguments) SEXP name(TAKES_##arguments);
ROUTINES(DECLARE)

#endif
