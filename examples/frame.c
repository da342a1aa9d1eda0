/* Coordinates two samples of Swedish municipalities, with different sizes and strata. */
#include "check.h"
#include "mu284.h"

int main(void) {
    struct frame f;
    read_mu284(&f);

    double old_pi[UNITS], new_pi[UNITS], six = 6, one = 1;
    check(coord_inclusion_probabilities(f.p75, f.region, UNITS, NULL, &six, 1, old_pi));
    check(coord_inclusion_probabilities(f.p85, f.cluster, UNITS, NULL, &one, 1, new_pi));

    coord_handle *h;
    check(coord_new(UNITS, 2, &h));
    check(coord_set_inclusion(h, 0, old_pi, UNITS));
    check(coord_set_strata(h, 0, f.region, UNITS));
    check(coord_set_inclusion(h, 1, new_pi, UNITS));
    check(coord_set_strata(h, 1, f.cluster, UNITS));

    printf("MU284: P75 with six per REG, against P85 with one per CL (* is in both)\n");
    for (int32_t goal = COORD_GOAL_MAXIMIZE; goal <= COORD_GOAL_MINIMIZE; goal++) {
        uint8_t selected[2 * UNITS], *first = selected, *second = selected + UNITS;
        check(coord_set_goal(h, goal));
        check(coord_solve_method2(h));
        check(coord_draw(h, 1, selected, sizeof selected));

        printf("%s: bound %.2f, under independence %.2f, drawn %d\n",
               goal == COORD_GOAL_MAXIMIZE ? "Most overlap" : "Least overlap",
               figure(h, COORD_FIGURE_BOUND), figure(h, COORD_FIGURE_INDEPENDENT_OVERLAP),
               overlap(first, second));
        print_sample("P75", &f, first, second);
        print_sample("P85", &f, second, first);
    }
    coord_free(h);
    return 0;
}
