/* A live register's life, its saved bytes and its file. `r` is one, and `name` a survey's. */
#include "glue.h"

SEXP register_new(SEXP r, SEXP seed, SEXP histories) {
    coord_register *made;
    check(coord_register_new((uint64_t)Rf_asReal(seed), size_from(histories), &made));
    R_SetExternalPtrAddr(r, made);
    return R_NilValue;
}

SEXP register_copy(SEXP r, SEXP original) {
    coord_register *made;
    check(coord_register_copy(register_of(original), &made));
    R_SetExternalPtrProtected(r, R_ExternalPtrProtected(original));
    R_SetExternalPtrAddr(r, made);
    return R_NilValue;
}

SEXP register_load(SEXP r, SEXP parts, SEXP poll) {
    size_t count = length_of(parts);
    const uint8_t **bytes = (const uint8_t **)R_alloc(count + 1, sizeof *bytes);
    size_t *lengths = (size_t *)R_alloc(count + 1, sizeof *lengths);
    for (size_t i = 0; i < count; i++) {
        bytes[i] = RAW(VECTOR_ELT(parts, (R_xlen_t)i));
        lengths[i] = length_of(VECTOR_ELT(parts, (R_xlen_t)i));
    }
    coord_register *made;
    check(coord_register_load_parts(bytes, lengths, count, poll_progress, poll, &made));
    R_SetExternalPtrAddr(r, made);
    return R_NilValue;
}

static const char *path_from(SEXP path) {
#ifdef _WIN32
    return Rf_translateCharUTF8(STRING_ELT(path, 0));
#else
    return Rf_translateChar(STRING_ELT(path, 0));
#endif
}

SEXP register_read(SEXP r, SEXP way, SEXP path, SEXP poll) {
    coord_status (*const ways[])(const char *, coord_progress, void *, coord_register **) = {
        coord_register_open, coord_register_read, coord_register_check, coord_register_salvage};
    coord_register *made;
    check(ways[size_from(way)](path_from(path), poll_progress, poll, &made));
    R_SetExternalPtrAddr(r, made);
    return R_NilValue;
}

SEXP register_free(SEXP r) {
    coord_register_free(register_of(r));
    R_ClearExternalPtr(r);
    R_SetExternalPtrProtected(r, R_NilValue);
    return R_NilValue;
}

SEXP register_save_part(SEXP r, SEXP part) {
    size_t length;
    check(coord_register_save_part(register_of(r), size_from(part), NULL, 0, &length));
    SEXP bytes = PROTECT(Rf_allocVector(RAWSXP, (R_xlen_t)length));
    check(coord_register_save_part(register_of(r), size_from(part), RAW(bytes), length, &length));
    UNPROTECT(1);
    return bytes;
}

/* The pointer protects a list of the parts that were lent. Its copies share that, so it is replaced
 * and never changed. */
SEXP register_lend_part(SEXP r, SEXP part, SEXP bytes) {
    SEXP old = R_ExternalPtrProtected(r);
    R_xlen_t index = (R_xlen_t)size_from(part), count = Rf_xlength(old);
    SEXP lent = PROTECT(Rf_allocVector(VECSXP, index < count ? count : index + 1));
    for (R_xlen_t i = 0; i < count; i++) {
        SET_VECTOR_ELT(lent, i, VECTOR_ELT(old, i));
    }
    MARK_NOT_MUTABLE(bytes);
    SET_VECTOR_ELT(lent, index, bytes);
    check(coord_register_lend_part(register_of(r), (size_t)index, RAW(bytes), length_of(bytes)));
    R_SetExternalPtrProtected(r, lent);
    UNPROTECT(1);
    return R_NilValue;
}

SEXP register_write(SEXP r, SEXP path, SEXP overwrite, SEXP poll) {
    check((Rf_asLogical(overwrite) ? coord_register_overwrite : coord_register_write)(
        register_of(r), path_from(path), poll_progress, poll));
    return R_NilValue;
}

SEXP turn_wait(SEXP turn, SEXP path, SEXP poll) {
    coord_turn *made;
    check(coord_turn_wait(path_from(path), poll_progress, poll, &made));
    R_SetExternalPtrAddr(turn, made);
    return R_NilValue;
}

SEXP turn_write(SEXP turn, SEXP r, SEXP overwrite, SEXP poll) {
    check(coord_turn_write(R_ExternalPtrAddr(turn), register_of(r), Rf_asLogical(overwrite),
                           poll_progress, poll));
    return R_NilValue;
}

SEXP turn_free(SEXP turn) {
    coord_turn_free(R_ExternalPtrAddr(turn));
    R_ClearExternalPtr(turn);
    return R_NilValue;
}

SEXP register_withdraw(SEXP r, SEXP name) {
    check(coord_register_withdraw(register_of(r), text_from(name)));
    return R_NilValue;
}
