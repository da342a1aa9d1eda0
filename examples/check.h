#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>

#include <coord.h>

/* Stops with the library's message if a call failed. */
static inline void check(coord_status status) {
    if (status != COORD_OK) {
        fprintf(stderr, "libcoord: %s\n", coord_last_error());
        exit(EXIT_FAILURE);
    }
}

static inline double figure(const coord_handle *h, int32_t which) {
    double value;
    check(coord_get_figure(h, which, &value));
    return value;
}

#endif
