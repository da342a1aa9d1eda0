/* Calls the library as SAS would, and prints the draws so that platforms can be compared.
 *
 * usage: calls LIBRARY, from the top of the repository */
#include "../../examples/mu284.h"
#include "expect.h"
#include "jobs.h"
#include "select.h"

static struct frame mu284;
static double region[UNITS], cluster[UNITS], eights[UNITS];
static struct result result;

static double figure(double key, const char *name) {
    double value = 0;
    OK(coord_sas_get_figure(key, padded(name), &value));
    return value;
}

/* Makes the same request through the C API, with other labels for the same strata. */
static void expect_same_draw_in_c(struct request r, int32_t goal, int32_t scheme) {
    FROM_C_API(new);
    FROM_C_API(set_goal);
    FROM_C_API(set_scheme);
    FROM_C_API(inclusion_probabilities);
    FROM_C_API(set_inclusion);
    FROM_C_API(set_strata);
    FROM_C_API(solve_method2);
    FROM_C_API(solve_successive);
    FROM_C_API(draw);
    FROM_C_API(draw_given);
    FROM_C_API(free);
    coord_handle *h;
    uint8_t given[UNITS], flags[MOST_DESIGNS * UNITS];
    OK(c_new(UNITS, r.designs, &h) || c_set_goal(h, goal) || c_set_scheme(h, 0, scheme));
    for (int d = 0; d < r.designs; d++) {
        int64_t labels[UNITS];
        double pi[UNITS];
        for (int k = 0; k < UNITS; k++) {
            labels[k] = -1000 * (int64_t)r.design[d].strata[k];
            given[k] = r.given && r.given[k];
        }
        OK(c_inclusion_probabilities(r.design[d].values, labels, UNITS, NULL, &r.design[d].n, 1, pi));
        OK(c_set_inclusion(h, d, pi, UNITS) || c_set_strata(h, d, labels, UNITS));
    }
    int length = r.given ? UNITS : r.designs * UNITS;
    if (r.given)
        OK(c_solve_successive(h) || c_draw_given(h, given, r.seed, flags, length));
    else
        OK(c_solve_method2(h) || c_draw(h, r.seed, flags, length));
    c_free(h);
    for (int i = 0; i < length; i++)
        EXPECT(result.flags[i] == flags[i]);
}

static struct request two_samples(void) {
    return (struct request){
        .rows = UNITS, .designs = 2, .design = {{mu284.p75, 6, region}, {mu284.p85, 1, cluster}}};
}

static void frames(void) {
    const double seeds[] = {0, 1, 2026, 4294967296., 9007199254740992.};
    for (size_t i = 0; i < sizeof seeds / sizeof *seeds; i++) {
        struct request r = two_samples();
        r.seed = seeds[i];
        OK(select_samples(r, &result));
        EXPECT(close_to(result.bound, 35.51, .005) && close_to(result.independent, 13.03, .005));
        EXPECT(sum(result.flags, UNITS) == 48 && sum(result.flags + UNITS, UNITS) == 50);
        expect_same_draw_in_c(r, COORD_GOAL_MAXIMIZE, COORD_SCHEME_UNKNOWN);
        print_flags("two samples", result.flags, 2 * UNITS);

        double old[UNITS];
        memcpy(old, result.flags + UNITS, sizeof old);
        r.goal = "Min";
        r.designs = 3;
        r.design[2] = (struct design){mu284.p85, 2, eights};
        OK(select_samples(r, &result));
        expect_same_draw_in_c(r, COORD_GOAL_MINIMIZE, COORD_SCHEME_UNKNOWN);
        print_flags("three apart", result.flags, 3 * UNITS);

        r = (struct request){UNITS, 2, {{mu284.p75, 1, cluster}, {mu284.p85, 2, eights}},
                             "MAX", "sampford", old, seeds[i]};
        OK(select_samples(r, &result));
        EXPECT(close_to(result.expected, 45.0579, .00005) && result.varying == 0);
        expect_same_draw_in_c(r, COORD_GOAL_MAXIMIZE, COORD_SCHEME_SAMPFORD);
        print_flags("redesign", result.flags, UNITS);
    }
}

static void bad_frames(void) {
    double column[UNITS];
    struct request r = two_samples();
    memcpy(column, cluster, sizeof column);
    column[2] = missing();
    double halves[UNITS];
    for (int k = 0; k < UNITS; k++)
        halves[k] = .5;
    r.design[1] = (struct design){halves, 0, column};
    INVALID(select_samples(r, &result), "the stratum of row 3 is missing");
    column[2] = 7.5;
    INVALID(select_samples(r, &result), "the stratum of row 3 is 7.5");

    for (int k = 0; k < UNITS; k++)
        column[k] = k == UNITS - 1 ? missing() : 1;
    r.design[1] = (struct design){column, 0, cluster};
    INVALID(select_samples(r, &result), "design 2: the inclusion probability of row 284 is missing");
    r = two_samples();
    r.given = column;
    INVALID(select_samples(r, &result), "the flag of row 284 is missing");

    r = two_samples();
    r.goal = "<most>";
    INVALID(select_samples(r, &result), "the goal is \"‹most›\"; give one of max, min");
    r.goal = "max";
    r.seed = 1.5;
    INVALID(select_samples(r, &result), "the seed is 1.5");
    r.seed = -1;
    INVALID(select_samples(r, &result), "the seed is -1");
    r.seed = MAPPED;
    INVALID(select_samples(r, &result), "the seed is missing");
}

static void keys(void) {
    double first = 0, second = 0, third = 0;
    INVALID(coord_sas_new(MAPPED, 2, &first), "units is missing");
    FAILS(coord_sas_new(2000000000, 2, &first), COORD_TOO_LARGE, "the limit is");
    EXPECT(first == 0);
    OK(coord_sas_new(3, 2, &first) || coord_sas_new(3, 2, &second) || coord_sas_free(first));
    OK(coord_sas_new(3, 2, &third));
    EXPECT(third != first && third != second);
    INVALID(coord_sas_set_goal(first, "min"), "no problem has the key");
    INVALID(coord_sas_free(first), "no problem has the key");
    INVALID(coord_sas_solve(123456789, "method2"), "no problem has the key 123456789");
    INVALID(coord_sas_solve(MAPPED, "method2"), "the key is missing");
    INVALID(coord_sas_set_scheme(second, 0, "poisson"), "designs count from 1");
    INVALID(coord_sas_set_scheme(second, 3, "poisson"), "no design 3; the last is design 2");
    INVALID(coord_sas_set_time_limit(second, MAPPED), "the time limit is missing");
    OK(coord_sas_set_time_limit(second, 60));
    INVALID(coord_sas_set_strata(second, 1, (double[]){1, 1}, 2), "strata has 2 entries");
    INVALID(coord_sas_set_strata(second, 1, (double[]){1, 1}, -2), "cannot be negative");
    FAILS(coord_sas_plan_size(second, &first), COORD_NOT_SOLVED, "coord_solve with 'method2'");
    OK(coord_sas_free(second) || coord_sas_free(third));
}

static double sizes[] = {1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 0};
static double members[] = {1, 2, 3, 4, 5, 1, 4, 1, 5, 2, 4, 2, 5, 3, 4, 3, 5};
static double old_p[] = {.15, .018, .012, .24, .04, .3, .05, .036, .006, .024, .004, .12};
static double new_p[] = {.4, .15, .05, .3, .1};

static double paper(void) {
    double key = 0;
    OK(coord_sas_new(5, 2, &key));
    OK(coord_sas_set_samples(key, 1, sizes, 12, members, 17, old_p, 12));
    OK(coord_sas_set_samples(key, 2, sizes, 5, members, 17, new_p, 5));
    return key;
}

static void lists(void) {
    double key = paper(), a[60] = {0}, b[60], p[60], count = 0, total = 0;
    OK(coord_sas_get_hopeless(key, 1, a, 60));
    EXPECT(sum(a, 60) == 2 && a[8] == 1 && a[10] == 1);
    OK(coord_sas_samples_size(key, 1, &count, &total));
    OK(coord_sas_get_samples(key, 1, a, 60, b, 60, p, 60));
    EXPECT(count == 12 && total == 17 && !memcmp(a, sizes, sizeof sizes));
    EXPECT(!memcmp(b, members, sizeof members) && !memcmp(p, old_p, sizeof old_p));
    INVALID(coord_sas_set_samples(key, 1, sizes, 12, members, 16, old_p, 12), "it needs 17");
    b[5] = 0;
    INVALID(coord_sas_set_samples(key, 1, sizes, 12, b, 17, old_p, 12), "entry 6 is 0");

    OK(coord_sas_set_inclusion(key, 2, new_p, 5));
    OK(coord_sas_set_samples(key, 2, sizes, 5, members, 5, sizes, 0));
    OK(coord_sas_set_objective(key, padded("nonpreferred")) || coord_sas_solve(key, "method2"));
    EXPECT(close_to(figure(key, "nonpreferred_probability"), 0, 1e-9));
    INVALID(coord_sas_get_samples(key, 2, a, 60, b, 60, p, 60), "design 2 has no sample prob");
    OK(coord_sas_free(key));

    OK(coord_sas_new(4, 1, &key));
    OK(coord_sas_set_inclusion(key, 1, (double[]){.5, .5, .5, .5}, 4));
    OK(coord_sas_set_scheme(key, 1, "simple_random") || coord_sas_list_samples(key, 1));
    OK(coord_sas_set_nonpreferred(key, (double[]){1, 0, 0, 0, 0, 0}, 6));
    OK(coord_sas_solve(key, "controlled"));
    EXPECT(close_to(figure(key, "nonpreferred_probability"), 0, 1e-9));
    OK(coord_sas_solve(key, "controlled_joint"));
    EXPECT(close_to(figure(key, "nonpreferred_probability"), 1. / 6, 1e-9));
    OK(coord_sas_free(key));
}

static void plans(void) {
    const char *methods[] = {"method2", "method1", "successive", "ipf", "transport"};
    double key = paper(), again = paper(), a[60], b[60], p[60], pairs = 0;
    for (int m = 0; m < 5; m++) {
        OK(coord_sas_solve(key, padded(methods[m])));
        EXPECT(close_to(figure(key, "EXPECTED_OVERLAP"), m < 2 ? .9 : .88, 1e-9));
        OK(coord_sas_plan_size(key, &pairs) || coord_sas_get_plan(key, a, 60, b, 60, p, 60));
        OK(coord_sas_load_plan(again, pairs, a, 60, b, 60, p, 60));
        for (int seed = 1; seed <= 5; seed++) {
            double drawn[10], redrawn[10];
            OK(coord_sas_draw(key, seed, drawn, 10) || coord_sas_draw(again, seed, redrawn, 10));
            EXPECT(!memcmp(drawn, redrawn, sizeof drawn));
            print_flags(methods[m], drawn, 10);
        }
    }
    /* The plan of transport keeps both designs. */
    double of_first = 0;
    for (int i = 0; i < pairs; i++)
        of_first += a[i] == 1 ? p[i] : 0;
    EXPECT(close_to(of_first, .15, 1e-9));
    INVALID(coord_sas_load_plan(again, 61, a, 60, b, 60, p, 60), "it needs 61");
    INVALID(coord_sas_get_plan(key, a, 60, b, 60, p, 1), "probs has room for 1");
    OK(coord_sas_get_sample_probs(key, 2, p, 60));
    EXPECT(close_to(p[1], .15, 1e-9));
    OK(coord_sas_get_joint_inclusion(key, 1, p, 25) || coord_sas_get_unmet_pairs(key, 1, &pairs));
    EXPECT(close_to(p[3], .3, 1e-9) && pairs == 4);
    OK(coord_sas_get_unit_overlap(key, p, 5));
    EXPECT(close_to(sum(p, 5), .88, 1e-9));
    double moved = 0;
    OK(coord_sas_solve(key, "nearest") || coord_sas_get_design_change(key, 1, &moved, &pairs));
    EXPECT(close_to(figure(key, "expected_overlap"), .9, 1e-9));
    EXPECT(close_to(moved, .16, .005) && pairs == 2);
    OK(coord_sas_set_goal(key, "min"));
    FAILS(coord_sas_get_unit_overlap(key, p, 5), COORD_NOT_SOLVED, "no solution");
    OK(coord_sas_free(key) || coord_sas_free(again));
}

/* The self-check holds the draw of one seed, so that a site can see that SAS draws what C does. */
static void draw_in_the_self_check(void) {
    double old_size[12], new_size[12], half[12], zone[12];
    for (int unit = 1; unit <= 12; unit++) {
        old_size[unit - 1] = unit;
        new_size[unit - 1] = 13 - unit;
        half[unit - 1] = unit <= 6;
        zone[unit - 1] = unit % 3;
    }
    struct request r = {12, 2, {{old_size, 2, half}, {new_size, 1, zone}}, "max", NULL, NULL, 1};
    OK(select_samples(r, &result));
    char drawn[25] = "";
    for (int i = 0; i < 24; i++)
        drawn[i] = result.flags[i % 2 * 12 + i / 2] ? '1' : '0';

    static char program[20000];
    FILE *file = fopen("bindings/sas/selfcheck.sas", "r");
    EXPECT(file && fread(program, 1, sizeof program - 1, file) > 0 && fclose(file) == 0);
    if (!strstr(program, drawn)) {
        fprintf(stderr, "selfcheck.sas must expect the draw %s\n", drawn);
        exit(EXIT_FAILURE);
    }
}

/* The redesign of the self-check. */
static void three_units(void) {
    double old_pi[] = {.6, .75, .7}, new_pi[] = {.5, .8, .7}, given[] = {0, 1, 1};
    double alone[] = {1, 2, 3}, together[] = {4, 4, 4}, key = 0, out[3];
    struct request r = {3, 2, {{old_pi, 0, alone}, {new_pi, 0, together}}, "max", "poisson", given, 3};
    OK(select_samples(r, &result));
    EXPECT(close_to(result.expected, 1.735, 1e-9) && sum(result.flags, 3) == 2);

    OK(coord_sas_new(3, 2, &key) || coord_sas_set_scheme(key, 1, "poisson"));
    OK(coord_sas_set_inclusion(key, 1, old_pi, 3) || coord_sas_set_inclusion(key, 2, new_pi, 3));
    OK(coord_sas_draw_from_numbers(key, 1, (double[]){.5, .8, .6}, 3, out, 3));
    EXPECT(out[0] == 1 && out[1] == 0 && out[2] == 1);
    OK(coord_sas_solve(key, "successive") || coord_sas_get_rules(key, out, 3));
    EXPECT(out[0] == COORD_RULE_OPTIMAL);
    OK(coord_sas_get_conditional(key, given, 3, out, 3));
    EXPECT(close_to(sum(out, 3), 2, 1e-9));
    OK(coord_sas_free(key));
}

/* One of each two neighbours in the order is drawn. */
static void sort_order(void) {
    while (*coord_sas_next_warning())
        ;
    double key = 0, pi[] = {.5, .5, .5, .5, .5, .5}, keys[] = {6, 1, 5, 2, 4, 3}, flags[6];
    OK(coord_sas_new(6, 1, &key) || coord_sas_set_inclusion(key, 1, pi, 6));
    OK(coord_sas_set_order(key, 1, keys, 6) || coord_sas_solve(key, "method2"));
    for (int seed = 0; seed < 8; seed++) {
        OK(coord_sas_draw(key, seed, flags, 6));
        EXPECT(flags[1] + flags[3] == 1 && flags[5] + flags[4] == 1 && flags[2] + flags[0] == 1);
        print_flags("sorted", flags, 6);
    }
    EXPECT(!*coord_sas_next_warning());
    OK(coord_sas_set_scheme(key, 1, "poisson"));
    OK(coord_sas_draw_from_numbers(key, 1, (double[]){.1, .9, .2, .8, .3, .7}, 6, flags, 6));
    EXPECT(strstr(coord_sas_next_warning(), "use coord_solve with 'method2'") != NULL);
    OK(coord_sas_free(key));
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: calls LIBRARY\n");
        return EXIT_FAILURE;
    }
    load(argv[1]);
    printf("libcoord %s\n", coord_sas_version());
    read_mu284(&mu284);
    for (int k = 0; k < UNITS; k++) {
        region[k] = mu284.region[k];
        cluster[k] = mu284.cluster[k];
        eights[k] = (mu284.label[k] - 1) / 8;
    }
    frames();
    bad_frames();
    keys();
    lists();
    plans();
    draw_in_the_self_check();
    three_units();
    sort_order();
    jobs();
    return 0;
}
