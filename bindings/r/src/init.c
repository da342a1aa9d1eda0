/* Registers the routines. R knows each as C_name. */
#include "glue.h"

#include <R_ext/Visibility.h>

/* The cast through void (*)(void) tells the compiler that the change of type is meant. */
#define ROUTINE(name, arguments) {#name, (DL_FUNC)(void (*)(void))name, arguments},

static const R_CallMethodDef routines[] = {ROUTINES(ROUTINE){NULL, NULL, 0}};

attribute_visible void R_init_samplecoord(DllInfo *dll) {
    R_registerRoutines(dll, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(dll, FALSE);
    R_forceSymbols(dll, TRUE);
    define_on_demand(dll);
}
