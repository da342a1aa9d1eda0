/* What every call of the core shares: its errors and warnings, and the way to interrupt it. */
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

/* For a register or a table to fill, so that R can arrange to free it first. It has no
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

/* Whether two R values are one object, and not merely equal. */
SEXP same_object(SEXP x, SEXP y) { return Rf_ScalarLogical(x == y); }
