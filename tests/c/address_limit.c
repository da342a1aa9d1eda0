/* Run under `ulimit -v`: a problem that does not fit is an error, and the process lives on. */
#include <stdio.h>
#include <stdlib.h>

#include <coord.h>

static coord_status coordinate(size_t units, const double *pi, uint8_t *selected) {
    coord_handle *h = NULL;
    coord_status status = coord_new(units, 2, &h);
    for (size_t design = 0; design < 2 && status == COORD_OK; design++)
        status = coord_set_inclusion(h, design, pi, units);
    if (status == COORD_OK)
        status = coord_solve_method2(h);
    if (status == COORD_OK)
        status = coord_draw(h, 1, selected, 2 * units);
    coord_free(h);
    return status;
}

int main(void) {
    const size_t most = 8000000;
    double *pi = malloc(most * sizeof *pi);
    uint8_t *selected = malloc(2 * most);
    int refused = 0, drawn = 0;
    if (!pi || !selected)
        return EXIT_FAILURE;
    for (size_t k = 0; k < most; k++)
        pi[k] = 0.5;
    /* Smaller and smaller problems run out later and later: in a setter, the solve or the draw. */
    for (size_t units = most; units > 0 && !drawn; units -= most / 16) {
        coord_status status = coordinate(units, pi, selected);
        if (status != COORD_OK && status != COORD_TOO_LARGE)
            return EXIT_FAILURE;
        refused += status == COORD_TOO_LARGE;
        drawn = status == COORD_OK;
    }
    printf("%d problems were refused (%s), and then %d drawn\n", refused, coord_last_error(), drawn);
    free(pi);
    free(selected);
    return refused && drawn ? EXIT_SUCCESS : EXIT_FAILURE;
}
