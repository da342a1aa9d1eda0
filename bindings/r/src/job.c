/* Runs a job of the core: R's lists go in as options and tables, and tables come back as lists. */
#include <string.h>

#include "glue.h"

/* An empty pointer for job_run to fill. Its tag holds the table that is being written or read. */
SEXP job_pointer(void) {
    SEXP table = PROTECT(empty_pointer());
    SEXP job = R_MakeExternalPtr(NULL, table, R_NilValue);
    UNPROTECT(1);
    return job;
}

static coord_table *hold(SEXP j, coord_table *table) {
    coord_table_free(R_ExternalPtrAddr(R_ExternalPtrTag(j)));
    R_SetExternalPtrAddr(R_ExternalPtrTag(j), table);
    return table;
}

SEXP job_free(SEXP j) {
    hold(j, NULL);
    coord_job_free(R_ExternalPtrAddr(j));
    R_ClearExternalPtr(j);
    return R_NilValue;
}

static const char *name_at(SEXP list, R_xlen_t i) {
    return CHAR(STRING_ELT(Rf_getAttrib(list, R_NamesSymbol), i));
}

/* Text that R has put in UTF-8, with "" for NA. R frees the array when .Call ends. */
static const char **strings_from(SEXP x) {
    const SEXP *given = STRING_PTR_RO(x);
    size_t count = length_of(x);
    const char **texts = (const char **)R_alloc(count + 1, sizeof *texts);
    for (size_t k = 0; k < count; k++) texts[k] = given[k] == NA_STRING ? "" : CHAR(given[k]);
    return texts;
}

SEXP find_lookalikes(SEXP labels) {
    size_t count = length_of(labels);
    size_t *first = (size_t *)R_alloc(count + 1, sizeof *first);
    check(coord_find_lookalikes(strings_from(labels), count, first));
    SEXP positions = Rf_allocVector(INTSXP, (R_xlen_t)count);
    for (size_t i = 0; i < count; i++) INTEGER(positions)[i] = (int)first[i];
    return positions;
}

static coord_table *table_from(SEXP j, SEXP columns) {
    coord_table *table;
    check(coord_table_new(&table));
    hold(j, table);
    for (R_xlen_t i = 0; i < Rf_xlength(columns); i++) {
        SEXP x = VECTOR_ELT(columns, i);
        const char *name = name_at(columns, i);
        check(Rf_isString(x) ? coord_table_add_texts(table, name, strings_from(x), length_of(x))
                             : coord_table_add_numbers(table, name, REAL(x), length_of(x)));
    }
    return table;
}

static void set_option(SEXP j, const char *option, SEXP x) {
    coord_job *job = R_ExternalPtrAddr(j);
    if (TYPEOF(x) == VECSXP) {
        check(coord_job_set_table(job, option, table_from(j, x)));
        return;
    }
    for (R_xlen_t i = 0; i < Rf_xlength(x); i++)
        check(Rf_isString(x) ? coord_job_set_text(job, option, CHAR(STRING_ELT(x, i)))
                             : coord_job_set_number(job, option, REAL(x)[i]));
}

/* `r` is a live register, or NULL. */
SEXP job_run(SEXP j, SEXP verb, SEXP options, SEXP r, SEXP poll) {
    coord_job *job;
    check(coord_job_new(&job));
    R_SetExternalPtrAddr(j, job);
    check(coord_job_set_progress(job, poll_progress, poll));
    for (R_xlen_t i = 0; i < Rf_xlength(options); i++)
        set_option(j, name_at(options, i), VECTOR_ELT(options, i));
    check(coord_job_run(job, text_from(verb), Rf_isNull(r) ? NULL : register_of(r)));
    return R_NilValue;
}

static void read_numbers(const coord_table *table, size_t column, SEXP x) {
    double *values = REAL(x);
    check(coord_table_get_numbers(table, column, values, length_of(x)));
    for (size_t k = 0, rows = length_of(x); k < rows; k++)
        if (ISNAN(values[k])) values[k] = NA_REAL;
}

static void read_texts(const coord_table *table, size_t column, SEXP x) {
    const char **texts = (const char **)R_alloc(length_of(x) + 1, sizeof *texts);
    check(coord_table_get_texts(table, column, texts, length_of(x)));
    for (R_xlen_t k = 0; k < Rf_xlength(x); k++)
        SET_STRING_ELT(x, k, *texts[k] ? Rf_mkCharCE(texts[k], CE_UTF8) : NA_STRING);
}

/* A column that is named in `unread` stays NULL. */
SEXP job_table(SEXP j, SEXP name, SEXP unread) {
    coord_table *table;
    size_t rows, count;
    check(coord_job_get_table(R_ExternalPtrAddr(j), text_from(name), &table));
    check(coord_table_get_size(hold(j, table), &rows, &count));
    SEXP columns = PROTECT(Rf_allocVector(VECSXP, (R_xlen_t)count));
    SEXP names = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)count));
    for (size_t i = 0; i < count; i++) {
        const char *title;
        int32_t is_text;
        check(coord_table_get_column(table, i, &title, &is_text));
        SET_STRING_ELT(names, (R_xlen_t)i, Rf_mkCharCE(title, CE_UTF8));
        if (!Rf_isNull(unread) && strcmp(title, text_from(unread)) == 0) continue;
        SEXP x = Rf_allocVector(is_text ? STRSXP : REALSXP, (R_xlen_t)rows);
        (is_text ? read_texts : read_numbers)(table, i, SET_VECTOR_ELT(columns, (R_xlen_t)i, x));
    }
    Rf_setAttrib(columns, R_NamesSymbol, names);
    UNPROTECT(2);
    return columns;
}
