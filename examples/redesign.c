/* Keeps as many sampled municipalities as possible, after a census has brought new strata. */
#include "check.h"
#include "mu284.h"

/* The labels of the sample in the field: one from each cluster, drawn in proportion to P75. */
static const int in_the_field[] = {
    4, 10, 11, 20, 22, 29, 37, 41, 47, 52, 61, 69, 73, 80, 84, 91, 96, 104, 107, 114, 120, 123,
    129, 137, 142, 146, 151, 156, 161, 170, 174, 178, 186, 192, 196, 204, 205, 211, 218, 221,
    229, 235, 238, 244, 255, 258, 263, 270, 271, 283};

int main(void) {
    struct frame f;
    read_mu284(&f);
    uint8_t old_sample[UNITS] = {0}, new_sample[UNITS];
    for (size_t i = 0; i < sizeof in_the_field / sizeof *in_the_field; i++)
        old_sample[in_the_field[i] - 1] = 1;

    int64_t new_strata[UNITS];
    for (int k = 0; k < UNITS; k++)
        new_strata[k] = (f.label[k] - 1) / 8;
    double old_pi[UNITS], new_pi[UNITS], one = 1, two = 2;
    check(coord_inclusion_probabilities(f.p75, f.cluster, UNITS, NULL, &one, 1, old_pi));
    check(coord_inclusion_probabilities(f.p85, new_strata, UNITS, NULL, &two, 1, new_pi));

    coord_handle *h;
    check(coord_new(UNITS, 2, &h));
    check(coord_set_inclusion(h, 0, old_pi, UNITS));
    check(coord_set_strata(h, 0, f.cluster, UNITS));
    /* With one unit per stratum, every scheme of fixed size is the same design. */
    check(coord_set_scheme(h, 0, COORD_SCHEME_SAMPFORD));
    check(coord_set_inclusion(h, 1, new_pi, UNITS));
    check(coord_set_strata(h, 1, new_strata, UNITS));
    check(coord_solve_successive(h));
    check(coord_draw_given(h, old_sample, 1, new_sample, UNITS));

    printf("A redesign of MU284: from P75 with one per CL, to P85 with two per eight labels\n");
    printf("  expected overlap %.4f, bound %.4f, under independence %.2f\n",
           figure(h, COORD_FIGURE_EXPECTED_OVERLAP), figure(h, COORD_FIGURE_BOUND),
           figure(h, COORD_FIGURE_INDEPENDENT_OVERLAP));
    printf("  kept %d of the 50 old units (*); %.0f strata vary in size\n",
           overlap(old_sample, new_sample), figure(h, COORD_FIGURE_VARIABLE_SIZE_STRATA));
    print_sample("new", &f, new_sample, old_sample);
    coord_free(h);
    return 0;
}
