/* A host that traps floating-point exceptions, as SAS may, meets none, and gets its own state back. */
#define _GNU_SOURCE
#include <fenv.h>
#include <math.h>
#include <stdio.h>

#include <coord.h>

/* Draws 3 of 7 and estimates a mean, and is then refused for a missing size. */
static int work(double *mean) {
    static const double size[7] = {1, 2, 3, 4, 5, 6, 7}, gaps[7] = {1, NAN, 3, 4, 5, 6, INFINITY};
    const char *texts[][2] = {{"name", "a"}, {"size", "x"}, {"value", "x"}, {"statistic", "mean"}};
    coord_table *frame = NULL, *found = NULL;
    coord_job *job = NULL;
    int failed = coord_table_new(&frame) || coord_table_add_numbers(frame, "x", size, 7) ||
                 coord_table_add_numbers(frame, "gaps", gaps, 7) || coord_job_new(&job);
    for (int i = 0; i < 4; i++) failed = failed || coord_job_set_text(job, texts[i][0], texts[i][1]);
    failed = failed || coord_job_set_table(job, "frame", frame) || coord_job_set_table(job, "data", frame) ||
             coord_job_set_number(job, "n", 3) || coord_job_set_number(job, "seed", 1) ||
             coord_job_run(job, "estimate", NULL) || coord_job_get_table(job, "estimates", &found) ||
             coord_table_get_numbers(found, 1, mean, 1) || coord_job_set_text(job, "size", "gaps") ||
             coord_job_run(job, "draw", NULL) != COORD_INVALID_ARGUMENT ||
             coord_job_set_number(job, "rotate", NAN) != COORD_INVALID_ARGUMENT;
    if (failed) fprintf(stderr, "%s\n", coord_last_error());
    coord_table_free(frame), coord_table_free(found), coord_job_free(job);
    return failed;
}

int main(void) {
    const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW;
    double usual, trapped;
    feclearexcept(FE_ALL_EXCEPT);
    if (work(&usual) || fetestexcept(FE_ALL_EXCEPT)) return 1;
    /* Some processors have no traps. */
    int has_traps = feenableexcept(traps) != -1;
    if (work(&trapped) || (has_traps && fegetexcept() != traps)) return 1;
    return usual != trapped;
}
