/* A client of the installed library, in the C that C++ takes too. It prints the version. */
#include <coord.h>

#include <stdio.h>

int main(void) {
    const double first[] = {.5, .5, .5, .5}, second[] = {.25, .75, .25, .75};
    uint8_t selected[8];
    double overlap;
    coord_handle *h;
    if (coord_new(4, 2, &h) || coord_set_inclusion(h, 0, first, 4) ||
        coord_set_inclusion(h, 1, second, 4) || coord_solve_method2(h) ||
        coord_get_figure(h, COORD_FIGURE_EXPECTED_OVERLAP, &overlap) ||
        coord_draw(h, 1, selected, 8)) {
        fprintf(stderr, "%s\n", coord_last_error());
        return 1;
    }
    coord_free(h);
    puts(coord_version());
    return overlap == 1.5 && selected[0] + selected[1] + selected[2] + selected[3] == 2 ? 0 : 1;
}
