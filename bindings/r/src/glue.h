/* The routines behind .Call. Positions count from 0 here, and flags are raw vectors. */
#ifndef GLUE_H
#define GLUE_H

#define R_NO_REMAP
#include <Rinternals.h>

#include "coord.h"

/* Raises an R error unless the call succeeded. By then Rust has returned, so R may jump. */
void check(coord_status status);
/* The core's callback. `poll` is as for new_handle. */
int32_t poll_progress(void *poll, double seconds);
coord_handle *handle_of(SEXP pointer);
/* Text that R has put in UTF-8, with "" for NA. It lasts until .Call ends. */
const char **strings_from(SEXP x);

static inline size_t length_of(SEXP x) { return (size_t)Rf_xlength(x); }
static inline size_t size_from(SEXP x) { return (size_t)Rf_asReal(x); }
static inline coord_register *register_of(SEXP pointer) { return R_ExternalPtrAddr(pointer); }
static inline const char *text_from(SEXP x) { return Rf_isNull(x) ? NULL : CHAR(STRING_ELT(x, 0)); }

/* For arrays that share one length argument in the C API. NULL passes. */
static inline void check_length(SEXP x, size_t length) {
    if (!Rf_isNull(x) && length_of(x) != length)
        Rf_error("this design or plan is damaged: its parts differ in length");
}

/* Each routine with its number of arguments, to which the compiler holds its definition. */
#define ROUTINES(X) \
    /* handle.c */ \
    X(new_handle, 3) \
    X(free_handle, 1) \
    X(empty_pointer, 0) \
    X(last_warning, 0) \
    X(check_interrupt, 0) \
    X(set_options, 4) \
    X(solve, 2) \
    X(solve_controlled, 2) \
    /* designs.c */ \
    X(find_lookalikes, 1) \
    X(set_frame, 5) \
    X(set_order, 3) \
    X(set_samples, 5) \
    X(set_nonpreferred, 2) \
    X(list_samples, 1) \
    X(get_hopeless, 3) \
    /* job.c */ \
    X(job_pointer, 0) \
    X(job_free, 1) \
    X(job_run, 5) \
    X(job_table, 3) \
    /* results.c */ \
    X(get_figure, 2) \
    X(get_inclusion, 3) \
    X(get_unit_overlap, 2) \
    X(get_rules, 2) \
    X(get_plan, 1) \
    X(load_plan, 4) \
    X(get_sample_probabilities, 3) \
    X(get_joint_inclusion, 3) \
    X(get_design_change, 2) \
    X(get_unmet_pairs, 2) \
    /* draws.c */ \
    X(draw, 3) \
    X(draw_given, 3) \
    X(get_conditional, 2) \
    X(draw_from_numbers, 2) \
    X(same_object, 2) \
    /* estimates.c */ \
    X(set_intervals, 2) \
    X(estimator_free, 1) \
    X(estimator_of_plan, 4) \
    X(estimator_of_register, 3) \
    X(estimator_change, 3) \
    X(estimator_weigh, 2) \
    X(collapse_strata, 2) \
    /* register.c */ \
    X(register_new, 3) \
    X(register_copy, 2) \
    X(register_load, 3) \
    X(register_read, 3) \
    X(register_free, 1) \
    X(register_save_part, 2) \
    X(register_lend_part, 3) \
    X(register_write, 4) \
    X(register_withdraw, 2) \
    X(register_ids, 1)

#define TAKES_0 void
#define TAKES_1 SEXP
#define TAKES_2 SEXP, SEXP
#define TAKES_3 SEXP, SEXP, SEXP
#define TAKES_4 SEXP, SEXP, SEXP, SEXP
#define TAKES_5 SEXP, SEXP, SEXP, SEXP, SEXP
#define DECLARE(name, arguments) SEXP name(TAKES_##arguments);
ROUTINES(DECLARE)

#endif
