/* The calls with which a DATA step draws from sizes or probabilities. */
#ifndef SELECT_H
#define SELECT_H

#include "expect.h"

enum { MOST_ROWS = 284, MOST_DESIGNS = 3 };

struct design {
    double *values; /* sizes, or probabilities if n is 0 */
    double n;
    double *strata;
};

struct request {
    int rows, designs;
    struct design design[MOST_DESIGNS];
    const char *goal, *scheme;
    double *given;
    double seed;
};

struct result {
    double flags[MOST_DESIGNS * MOST_ROWS], pik[MOST_DESIGNS][MOST_ROWS];
    double expected, bound, independent, varying;
};

/* A value of a character variable. It lasts until the next call. */
static char *padded(const char *word) {
    static char variable[65];
    snprintf(variable, sizeof variable, "%-64s", word);
    return variable;
}

/* A DATA step brings its own probabilities. Here the C API makes them from sizes. */
static void probabilities(struct design design, int rows, double *pi) {
    FROM_C_API(inclusion_probabilities);
    int64_t labels[MOST_ROWS];
    memcpy(pi, design.values, rows * sizeof *pi);
    if (design.n == 0)
        return;
    for (int row = 0; row < rows; row++)
        labels[row] = (int64_t)design.strata[row];
    OK(c_inclusion_probabilities(design.values, labels, rows, NULL, &design.n, 1, pi));
}

/* As a wrapper does, it skips the call after a failure. */
#define CALL(call) rc = rc ? rc : (call)

static int select_samples(struct request r, struct result *out) {
    int rc = 0, rows = r.rows;
    double key = 0;
    CALL(coord_sas_new(rows, r.designs, &key));
    CALL(coord_sas_set_goal(key, padded(r.goal ? r.goal : "max")));
    for (int d = 0; d < r.designs; d++) {
        struct design design = r.design[d];
        probabilities(design, rows, out->pik[d]);
        CALL(coord_sas_set_inclusion(key, d + 1, out->pik[d], rows));
        CALL(coord_sas_set_strata(key, d + 1, design.strata, rows));
    }
    CALL(coord_sas_set_scheme(key, 1, padded(r.scheme ? r.scheme : "unknown")));
    if (r.given) {
        CALL(coord_sas_solve(key, "successive"));
        CALL(coord_sas_draw_given(key, r.given, rows, r.seed, out->flags, rows));
    } else {
        CALL(coord_sas_solve(key, "method2"));
        CALL(coord_sas_draw(key, r.seed, out->flags, r.designs * rows));
    }
    for (int d = 0; d < r.designs; d++)
        CALL(coord_sas_get_inclusion(key, d + 1, out->pik[d], rows));
    CALL(coord_sas_get_figure(key, "expected_overlap", &out->expected));
    CALL(coord_sas_get_figure(key, "bound", &out->bound));
    CALL(coord_sas_get_figure(key, "independent_overlap", &out->independent));
    CALL(coord_sas_get_figure(key, "variable_size_strata", &out->varying));
    int freed = key > 0 ? coord_sas_free(key) : 0;
    return rc ? rc : freed;
}

#endif
