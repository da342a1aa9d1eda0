/* A handle's life, its errors and warnings, and the solvers that may be interrupted. */
#include <string.h>

#include "glue.h"

/* Whether the last poll asked to stop. Otherwise it was the time limit that interrupted a call. */
static int cancelled;

void check(coord_status status) {
    int was_cancelled = cancelled;
    cancelled = 0;
    if (status == COORD_OK) return;
    SEXP message = PROTECT(Rf_ScalarString(Rf_mkCharCE(coord_last_error_tagged(), CE_UTF8)));
    SEXP stopped = PROTECT(Rf_ScalarLogical(status == COORD_INTERRUPTED && was_cancelled));
    SEXP call = PROTECT(Rf_lang3(Rf_install("signal_failure"), message, stopped));
    SEXP package = PROTECT(Rf_mkString("samplecoord"));
    Rf_eval(call, R_FindNamespace(package));
    UNPROTECT(4);
}

coord_handle *handle_of(SEXP pointer) { return R_ExternalPtrAddr(pointer); }

/* For a register or an estimator to fill, so that R can arrange to free it first. It has no
 * finalizer, which R would call even after unloading this library. */
SEXP empty_pointer(void) { return R_MakeExternalPtr(NULL, R_NilValue, R_NilValue); }

SEXP last_warning(void) {
    return Rf_ScalarString(Rf_mkCharCE(coord_last_warning_tagged(), CE_UTF8));
}

struct report {
    SEXP poll;
    double seconds;
    int stop;
};

static SEXP poll_with(SEXP argument, void *data) {
    struct report *report = data;
    SEXP call = PROTECT(Rf_lang2(report->poll, argument));
    report->stop = Rf_asLogical(Rf_eval(call, R_BaseEnv));
    UNPROTECT(1);
    return R_NilValue;
}

static SEXP poll_seconds(void *data) {
    poll_with(PROTECT(Rf_ScalarReal(((struct report *)data)->seconds)), data);
    UNPROTECT(1);
    return R_NilValue;
}

/* R may raise its time limit in any R code, even before a tryCatch() there has taken hold. */
static void call_poll(void *data) { R_withCallingErrorHandler(poll_seconds, data, poll_with, data); }

/* Rust is on the stack, so no jump may leave here: R_ToplevelExec ends any. */
int32_t poll_progress(void *poll, double seconds) {
    struct report report = {poll, seconds, 0};
    return cancelled = !R_ToplevelExec(call_poll, &report) || report.stop;
}

SEXP check_interrupt(void) {
    R_CheckUserInterrupt();
    return R_NilValue;
}

/* `poll` is an R function of the seconds spent, which returns TRUE to stop. It is also given
 * any error that it raises. The caller frees the handle on exit, for it has no finalizer either. */
SEXP new_handle(SEXP units, SEXP designs, SEXP poll) {
    SEXP pointer = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, poll));
    coord_handle *h;
    check(coord_new(size_from(units), size_from(designs), &h));
    R_SetExternalPtrAddr(pointer, h);
    check(coord_set_progress(h, poll_progress, poll));
    UNPROTECT(1);
    return pointer;
}

SEXP free_handle(SEXP h) {
    coord_free(handle_of(h));
    R_ClearExternalPtr(h);
    return R_NilValue;
}

SEXP set_options(SEXP h, SEXP goal, SEXP objective, SEXP time_limit) {
    check(coord_set_goal(handle_of(h), Rf_asInteger(goal)));
    check(coord_set_objective(handle_of(h), Rf_asInteger(objective)));
    check(coord_set_time_limit(handle_of(h), Rf_asReal(time_limit)));
    return R_NilValue;
}

SEXP solve(SEXP h, SEXP method) {
    static const struct {
        const char *name;
        coord_status (*solve)(coord_handle *);
    } solvers[] = {
        {"method2", coord_solve_method2},       {"method1", coord_solve_method1},
        {"ipf", coord_solve_ipf},               {"transport", coord_solve_transport},
        {"successive", coord_solve_successive}, {"nearest", coord_solve_nearest},
    };
    const char *name = CHAR(Rf_asChar(method));
    for (size_t i = 0; i < sizeof solvers / sizeof *solvers; i++) {
        if (strcmp(name, solvers[i].name) == 0) {
            check(solvers[i].solve(handle_of(h)));
            return R_NilValue;
        }
    }
    Rf_error("there is no method '%s'", name);
}

SEXP solve_controlled(SEXP h, SEXP keep) {
    check(coord_solve_controlled(handle_of(h), Rf_asInteger(keep)));
    return R_NilValue;
}
