/* The entry points behind the macros, called in the order in which those call them. */
#ifndef JOBS_H
#define JOBS_H

#include "select.h"

/* Runs a macro's job on a frame of six firms, if it wants one, and gives the job's key. */
#define JOB(name, bytes, saved, ...) job_of(name, bytes, saved, (const char *[]){__VA_ARGS__, NULL})

static double job_of(const char *name, double bytes, double *saved, const char **settings) {
    const char *towns[] = {"\xc3\x85re", "Lund", "\xc3\x85re", "Lund", "\xc3\x85re", "Lund"};
    double job = 0, wanted = 0;
    OK(coord_sas_new_job(padded(name), &job));
    while (*settings)
        OK(coord_sas_set_parameter(job, padded(*settings++)));
    while (*coord_sas_next_text(job, "input")) {
        OK(coord_sas_add_variable(job, padded("Firm"), 0, &wanted) || !wanted);
        for (int row = 0; row < 6; row++)
            OK(coord_sas_add_number(job, MAPPED + row, 0));
        OK(coord_sas_add_variable(job, "old", 0, &wanted));
        for (int row = 0; wanted && row < 6; row++)
            OK(coord_sas_add_number(job, row < 2, 0));
        OK(coord_sas_add_variable(job, "unused", 0, &wanted) || wanted);
        OK(coord_sas_add_variable(job, "town", 1, &wanted) || !wanted);
        INVALID(coord_sas_add_number(job, 1, 0), "both numbers and text");
        for (int row = 0; row < 6; row++)
            OK(coord_sas_add_cell(job, padded(towns[row])));
    }
    OK(coord_sas_run(job, bytes, saved));
    return job;
}

/* Prints a job's results, frees it, and gives the sum of its numbers. */
static double results(double job) {
    double variables = 0, texts = 0, numbers = 0, number = 0, is_missing = 0, total = 0;
    OK(coord_sas_queue_output(job, "out", &variables, &texts, &numbers));
    char *queues[] = {"note", "figure", "variable", "text"}, *text;
    for (int queue = 0; queue < 4; queue++)
        while (*(text = coord_sas_next_text(job, queues[queue])))
            printf("%s: %s\n", queues[queue], text);
    while (numbers-- > 0) {
        OK(coord_sas_next_number(job, &number, &is_missing));
        printf("%.17g%s", number, numbers > 0 ? " " : "\n");
        total += number;
    }
    OK(coord_sas_free(job));
    return total;
}

/* Prints a saved register, frees it, and gives a copy that went through hex, as through a file. The
 * C API must read it too. */
static double through_hex(double saved) {
    FROM_C_API(register_load);
    FROM_C_API(register_free);
    static uint8_t bytes[100000];
    size_t length = 0;
    double copy = 0, entries = 0;
    OK(coord_sas_list_size(saved, &entries) || coord_sas_new_list(&copy));
    for (int entry = 1; entry <= entries; entry++) {
        char *hex = coord_sas_get_bytes(saved, entry);
        printf("bytes: %s\n", hex);
        OK(coord_sas_add_bytes(copy, hex));
        for (; *hex && length < sizeof bytes; hex += 2)
            bytes[length++] = (uint8_t)strtol((char[]){hex[0], hex[1], 0}, NULL, 16);
    }
    EXPECT(!*coord_sas_get_bytes(saved, 0) && !*coord_sas_get_bytes(saved, entries + 1));
    coord_register *in_c;
    OK(c_register_load(bytes, length, &in_c));
    c_register_free(in_c);
    INVALID(coord_sas_add_bytes(copy, "ABC"), "two hexadecimal digits");
    OK(coord_sas_free(saved));
    return copy;
}

static void jobs(void) {
    double none = 0, empty = 0, adopted = 0, drawn = 0, job = 0;
    job = JOB("coord_select", 0, &none, "data=firms", "n=1", "strata=town", "seed=1");
    /* Two flags, six probabilities of a third, and two weights of 3. */
    EXPECT(close_to(results(job), 2 + 2 + 6, 1e-9) && none == 0);

    OK(coord_sas_free(JOB("coord_register_create", 0, &empty, "seed=1", "histories=6")));
    OK(coord_sas_free(JOB("coord_register_adopt", empty, &adopted, "data=firms", "name=old",
                          "id=firm", "n=1", "strata=town", "given=old", "scheme=sampford")));
    adopted = through_hex(adopted);
    job = JOB("coord_register_draw", adopted, &drawn, "data=firms", "name=a", "id=firm", "n=3",
              "control=town firm", "keep=old", "rotate=1/2");
    EXPECT(close_to(results(job), 3 + 3 + 6, 1e-9));
    drawn = through_hex(drawn);
    job = JOB("coord_register_report", drawn, &none, "report=burden");
    EXPECT(close_to(results(job), 6.0 * MAPPED + 15 + 5 + 5, 1e-3));

    OK(coord_sas_new_job("coord_register_shed", &job) || coord_sas_set_parameter(job, "name=b"));
    INVALID(coord_sas_run(job, drawn, &none), "no survey");
    INVALID(coord_sas_run(job, 0, &none), "needs a register");
    INVALID(coord_sas_add_cell(job, "a"), "no data set");
    INVALID(coord_sas_set_parameter(empty, "n=1"), "no job has the key");
    INVALID(coord_sas_add_bytes(job, "00"), "no list has the key");
    INVALID(coord_sas_solve(empty, "method2"), "no problem has the key");
    OK(coord_sas_free(job) || coord_sas_free(empty));
    OK(coord_sas_free(adopted) || coord_sas_free(drawn));
    EXPECT(!*coord_sas_link_target(padded("no such link")));
}

#endif
