/* A C program that uses a register as a customer's would.
 *
 * It checks what it gets, and prints every kind of draw with a checksum of the saved register, which
 * covers all the histories. One release must print the same on every platform. The next release may
 * draw otherwise, so the output is not pinned. */
#include "support.h"

enum { UNITS = 240, STRATA = 4, HISTORIES = 96 };
static const int32_t keep = COORD_GOAL_MAXIMIZE, avoid = COORD_GOAL_MINIMIZE;
static uint8_t sample[UNITS];

/* The ids move on by ten with each year, so units are born and die. */
static coord_handle *survey(size_t year, size_t spread, double n) {
    int64_t ids[UNITS];
    coord_handle *h;
    for (size_t k = 0; k < UNITS; k++)
        ids[k] = (int64_t)(k + 10 * year);
    OK(coord_new(UNITS, 1, &h));
    OK(coord_set_ids(h, ids, UNITS));
    set_design(h, 0, UNITS, spread, STRATA, n);
    return h;
}

static uint8_t *save(const coord_register *r, size_t *length) {
    OK(coord_register_size(r, length));
    uint8_t *bytes = malloc(*length);
    OK(coord_register_save(r, bytes, *length));
    return bytes;
}

/* The FNV-1a hash of the saved surveys. Part 0 has the log, and with it the time. */
static uint64_t hash_of_surveys(const coord_register *r) {
    size_t length, start;
    uint8_t *bytes = save(r, &length);
    OK(coord_register_save_part(r, 0, NULL, 0, &start));
    uint64_t hash = fnv1a(bytes + start, length - start);
    free(bytes);
    return hash;
}

/* Prints the last sample, with that hash in place of a seed. */
static void print_state(const char *name, const coord_register *r) {
    print(name, hash_of_surveys(r), sample, UNITS);
}

/* Draws a survey of about n units in each stratum, and releases its handle. */
static void draw(coord_register *r, const char *name, coord_handle *h, double n) {
    double size = 0;
    OK(coord_register_draw(r, name, h, sample, UNITS));
    for (size_t stratum = 0; stratum < STRATA; stratum++) {
        double own = 0;
        for (size_t k = stratum; k < UNITS; k += STRATA)
            own += sample[k];
        EXPECT(fabs(own - n) < 1);
        size += own;
    }
    EXPECT(fabs(size - STRATA * n) < 1);
    print_state(name, r);
    coord_free(h);
}

static coord_handle *related(coord_handle *h, const char *earlier, int32_t goal) {
    OK(coord_set_relation(h, earlier, goal, 0, 1));
    return h;
}

static double overlap(const coord_register *r, const char *first, const char *second) {
    double value;
    OK(coord_register_get_figure(r, first, second, COORD_FIGURE_EXPECTED_OVERLAP, &value));
    return value;
}

static void waves(coord_register *r) {
    draw(r, "first", survey(0, 1, 12), 12);
    draw(r, "keep", related(survey(0, 1, 12), "first", keep), 12);
    draw(r, "avoid", related(survey(1, 9, 8), "first", avoid), 8);
    EXPECT(fabs(overlap(r, "first", "keep") - 48) < 1e-9 && overlap(r, "first", "avoid") < 0.01);

    const char *const names[] = {"keep", "rotation 1", "rotation 2", "rotation 3"}, *other = "avoid";
    for (size_t wave = 1; wave < 4; wave++) {
        coord_handle *h = survey(wave - 1, 1, 12);
        OK(coord_register_relate(r, h, &names[wave - 1], 1, &other, 1, 0.25));
        draw(r, names[wave], h, 12);
    }
    EXPECT(fabs(overlap(r, "keep", "rotation 1") - 36) < 1e-9);

    coord_handle *h = related(survey(2, 9, 7.3), "avoid", keep);
    OK(coord_set_rotation(h, "avoid", 1. / 3));
    OK(coord_set_relation(h, "first", avoid, -1, 2.5));
    OK(coord_set_relation(h, "rotation 3", avoid, -1, 0.7));
    draw(r, "fractional strata", h, 7.3);

    h = related(survey(3, 9, 10), "fractional strata", keep);
    set_order(h, 0, UNITS);
    draw(r, "sort order", h, 10);
}

/* The even ids are the numbers that the register knows, and the odd ones are new. */
static void text_ids(coord_register *r) {
    static char texts[UNITS][16];
    const char *ids[UNITS], *const names[] = {"north", "east", "south", "Z\303\274rich"};
    const int64_t labels[] = {0, 1, 2, 3};
    uint8_t stored[UNITS];
    for (int k = 0; k < UNITS; k++) {
        sprintf(texts[k], k % 2 ? "\303\205land %d" : "%d", k);
        ids[k] = texts[k];
    }
    coord_handle *h = related(survey(0, 9, 9), "first", keep);
    OK(coord_set_text_ids(h, ids, UNITS));
    OK(coord_set_stratum_names(h, labels, names, STRATA));
    OK(coord_set_note(h, "a note"));
    draw(r, "text ids", h, 9);
    OK(coord_register_get_text_sample(r, "text ids", ids, stored, UNITS));
    EXPECT(memcmp(stored, sample, UNITS) == 0);
}

/* Prints an adoption, and a wave that keeps it. Takes over the register and the handle. */
static void follow(coord_register *r, const char *name, coord_handle *h) {
    print_state(name, r);
    draw(r, "  kept", related(survey(1, 9, 6), name, keep), 6);
    coord_free(h);
    coord_register_free(r);
}

static coord_register *new_register(size_t histories) {
    coord_register *r;
    OK(coord_register_new(0xfedcba9876543210u, histories, &r));
    return r;
}

/* Every tenth unit of each stratum, which each scheme can draw. */
static void adopt_by_scheme(const char *name, int32_t scheme, size_t spread) {
    coord_register *r = new_register(HISTORIES);
    coord_handle *h = survey(0, spread, 6);
    for (size_t k = 0; k < UNITS; k++)
        sample[k] = k / STRATA % 10 == 3;
    REFUSED(coord_register_adopt(r, name, h, sample, UNITS), COORD_INVALID_ARGUMENT, "reruns");
    OK(coord_set_scheme(h, 0, scheme));
    OK(coord_register_adopt(r, name, h, sample, UNITS));
    follow(r, name, h);
}

static void adopt_by_numbers(const char *name, int32_t scheme, size_t spread, int32_t direction) {
    double numbers[UNITS], counted[UNITS];
    for (int k = 0; k < UNITS; k++) {
        numbers[k] = (k * k * 31 + k * 97) % 1009 / 1009. + 1e-4;
        counted[k] = direction * (numbers[k] - 0.25);
        counted[k] -= floor(counted[k]);
    }
    coord_register *r = new_register(HISTORIES);
    coord_handle *h = survey(0, spread, 6);
    OK(coord_set_scheme(h, 0, scheme));
    OK(coord_draw_from_numbers(h, 0, counted, sample, UNITS));
    OK(coord_register_adopt_numbers(r, name, h, numbers, 0.25, direction, sample, UNITS));
    follow(r, name, h);
}

/* The office's program is Method II. Its samples serve as reruns, or as a listed design. */
static void adopt_by_list(const char *name, int are_reruns) {
    enum { COUNT = HISTORIES - 1 };
    static uint32_t members[COUNT * UNITS];
    size_t offsets[COUNT + 1] = {0};
    double p[COUNT];
    coord_register *r = new_register(HISTORIES);
    coord_handle *h = survey(0, 9, 6);
    OK(coord_solve_method2(h));
    for (size_t i = 0; i < COUNT; i++) {
        OK(coord_draw(h, i, sample, UNITS));
        offsets[i + 1] = offsets[i];
        for (uint32_t k = 0; k < UNITS; k++)
            if (sample[k])
                members[offsets[i + 1]++] = k;
        p[i] = 1. / COUNT;
    }
    if (are_reruns) {
        OK(coord_draw(h, COUNT, sample, UNITS));
        OK(coord_set_samples(h, 0, COUNT, offsets, members, NULL));
        OK(coord_register_adopt_reruns(r, name, h, sample, UNITS));
    } else {
        int64_t ids[UNITS];
        for (int k = 0; k < UNITS; k++)
            ids[k] = k;
        coord_free(h);
        OK(coord_new(UNITS, 1, &h));
        OK(coord_set_ids(h, ids, UNITS));
        OK(coord_set_samples(h, 0, COUNT, offsets, members, p));
        OK(coord_register_adopt(r, name, h, sample, UNITS));
    }
    follow(r, name, h);
}

/* A loaded register goes on as the saved one would, also after a draw that was stopped or withdrawn. */
static void storage(coord_register *r) {
    size_t length;
    uint8_t *bytes = save(r, &length), wanted[UNITS];
    coord_register *loaded = NULL;
    int calls = 0;
    REFUSED(coord_register_load(bytes, length - 1, &loaded), COORD_INVALID_ARGUMENT, "cut short");
    bytes[length - 1] ^= 1;
    REFUSED(coord_register_load(bytes, length, &loaded), COORD_INVALID_ARGUMENT, "checksum");
    EXPECT(loaded == NULL && strstr(coord_last_error_tagged(), "<survey "));
    bytes[length - 1] ^= 1;
    OK(coord_register_load(bytes, length, &loaded));

    coord_handle *h = related(survey(4, 9, 10), "sort order", keep);
    OK(coord_register_draw(r, "next", h, wanted, UNITS));
    REFUSED(coord_register_check_replaces(loaded, r), COORD_INVALID_ARGUMENT, "next");
    OK(coord_register_withdraw(r, "next"));
    OK(coord_set_progress(h, stop, &calls));
    REFUSED(coord_register_draw(r, "next", h, sample, UNITS), COORD_INTERRUPTED, "stopped");
    EXPECT(hash_of_surveys(r) == hash_of_surveys(loaded));

    OK(coord_set_progress(h, NULL, NULL));
    OK(coord_register_shed(loaded, "first"));
    draw(loaded, "next", h, 10);
    EXPECT(memcmp(sample, wanted, UNITS) == 0);
    OK(coord_register_check_replaces(loaded, r));
    coord_register_free(loaded);
    free(bytes);
}

int main(void) {
    coord_register *r = new_register(0);
    waves(r);
    text_ids(r);
    storage(r);
    coord_register_free(r);
    coord_register_free(NULL);

    adopt_by_scheme("simple random", COORD_SCHEME_SIMPLE_RANDOM, 1);
    adopt_by_scheme("systematic", COORD_SCHEME_SYSTEMATIC, 1);
    adopt_by_scheme("Sampford", COORD_SCHEME_SAMPFORD, 9);
    adopt_by_scheme("maximum entropy", COORD_SCHEME_MAX_ENTROPY, 9);
    adopt_by_scheme("Poisson", COORD_SCHEME_POISSON, 9);
    adopt_by_numbers("numbers, Poisson", COORD_SCHEME_POISSON, 9, 1);
    adopt_by_numbers("numbers, simple random", COORD_SCHEME_SIMPLE_RANDOM, 1, -1);
    adopt_by_numbers("numbers, Pareto", COORD_SCHEME_PARETO, 9, 1);
    adopt_by_numbers("numbers, sequential", COORD_SCHEME_SEQUENTIAL_POISSON, 9, -1);
    adopt_by_list("listed design", 0);
    adopt_by_list("reruns", 1);
    return 0;
}
