/* Reads MU284 (Särndal, Swensson and Wretman 1992); README.md beside this file has the credit. */
#ifndef MU284_H
#define MU284_H

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { UNITS = 284 };

struct frame {
    double p75[UNITS], p85[UNITS]; /* thousands of inhabitants in 1975 and 1985 */
    int64_t label[UNITS], region[UNITS], cluster[UNITS];
};

static inline void read_mu284(struct frame *f) {
    const char *path = "examples/mu284.csv";
    const char *row = "%" SCNd64 ",%lf,%lf,%*f,%*f,%*f,%*f,%*f,%*f,%" SCNd64 ",%" SCNd64;
    FILE *file = fopen(path, "r");
    int ok = file && fscanf(file, "%*s") == 0;
    for (int k = 0; ok && k < UNITS; k++)
        ok = fscanf(file, row, &f->label[k], &f->p85[k], &f->p75[k], &f->region[k],
                    &f->cluster[k]) == 5;
    if (!ok) {
        fprintf(stderr, "cannot read %s; run this from the top of the repository\n", path);
        exit(EXIT_FAILURE);
    }
    fclose(file);
}

/* Prints a sample's labels, with a star on those that the other sample holds too. */
static inline void print_sample(const char *name, const struct frame *f, const uint8_t *sample,
                                const uint8_t *other) {
    printf("  %s:", name);
    for (int k = 0, shown = 0; k < UNITS; k++)
        if (sample[k])
            printf("%s %" PRId64 "%s", ++shown % 18 ? "" : "\n      ", f->label[k],
                   other[k] ? "*" : "");
    printf("\n");
}

static inline int overlap(const uint8_t *a, const uint8_t *b) {
    int shared = 0;
    for (int k = 0; k < UNITS; k++)
        shared += a[k] & b[k];
    return shared;
}

#endif
