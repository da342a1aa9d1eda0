/* Writers that race, are stopped and are killed, beside a reader. It runs on Windows too.
 *
 * usage: races FILE. It runs itself as `races FILE JOB N`, with write, append or replace. */
#define _POSIX_C_SOURCE 200809L
#include <sys/stat.h>
#include <time.h>

#include "support.h"

#ifdef _WIN32
#include <windows.h>
#define DIE() TerminateProcess(GetCurrentProcess(), 9)
#define NAP(ms) Sleep(ms)
#define MAKE_FOLDER(name) CreateDirectoryA(name, NULL)
#define REMOVE_FOLDER(name) RemoveDirectoryA(name)
#define RUN ""
#else
#include <signal.h>
#define DIE() raise(SIGKILL)
#define NAP(ms) nanosleep(&(struct timespec){0, (ms) * 1000000L}, NULL)
#define MAKE_FOLDER(name) (mkdir(name, 0777) == 0)
#define REMOVE_FOLDER(name) (remove(name) == 0)
#define RUN "exec "
#endif

enum { WRITERS = 4, SURVEYS_EACH = 10 };

static const char *program, *path;
static char lock[1000], draft[1000];

static int exists(const char *name) {
    struct stat found;
    return stat(name, &found) == 0;
}

static FILE *start(const char *job, int number) {
    char command[2000];
    snprintf(command, sizeof command, RUN "%s %s %s %d", program, path, job, number);
    FILE *child = popen(command, "r");
    EXPECT(child != NULL);
    return child;
}

static void begin_with(int surveys) {
    coord_register *r = with_surveys(surveys);
    remove(path);
    OK(coord_register_write(r, path, NULL, NULL));
    coord_register_free(r);
}

/* Every other writer waits its turn. Of the rest, whoever comes second reads the file again. */
static void add_surveys(int writer) {
    for (int added = 0; added < SURVEYS_EACH;) {
        char name[40], earlier[40];
        coord_register *r;
        coord_turn *turn = NULL;
        snprintf(earlier, sizeof earlier, "%d.%d", writer, added - 1);
        snprintf(name, sizeof name, "%d.%d", writer, added);
        if (writer % 2) OK(coord_turn_wait(path, NULL, NULL, &turn));
        OK(coord_register_open(path, NULL, NULL, &r));
        add_survey(r, name, 20);
        /* That makes the write replace the file, beside those who append to it. */
        if (turn && added % 3 == 2) OK(coord_register_shed(r, earlier));
        coord_status status = turn ? coord_turn_write(turn, r, 0, NULL, NULL)
                                   : coord_register_write(r, path, NULL, NULL);
        EXPECT(status == COORD_OK || (!turn && status == COORD_INVALID_ARGUMENT && has_said("lacks")));
        added += status == COORD_OK;
        coord_turn_free(turn);
        coord_register_free(r);
    }
}

static void race(void) {
    FILE *writers[WRITERS];
    size_t seen = 0, reads = 0;
    begin_with(0);
    for (int i = 0; i < WRITERS; i++) writers[i] = start("write", i);
    for (time_t began = time(NULL); seen < WRITERS * SURVEYS_EACH; reads++) {
        size_t count = surveys_in(path);
        EXPECT(count >= seen && time(NULL) - began < 120);
        seen = count;
    }
    for (int i = 0; i < WRITERS; i++) EXPECT(pclose(writers[i]) == 0);
    EXPECT(!exists(lock) && !exists(draft));
    printf("%d writers lost none of %d surveys, beside %d reads\n", WRITERS, (int)seen, (int)reads);
}

/* The callback runs at most twenty times a second. After this wait, it misses no chance. */
static int32_t stop_in_turn(void *calls_left, double seconds) {
    (void)seconds;
    NAP(52);
    return (*(int *)calls_left)-- == 0;
}

static int32_t die_in_turn(void *calls_left, double seconds) {
    if (stop_in_turn(calls_left, seconds)) DIE();
    return 0;
}

/* The register that a job writes over the first survey. */
static coord_register *next_of(const char *job) {
    coord_register *next = with_surveys(2);
    if (strcmp(job, "replace") == 0) OK(coord_register_shed(next, "a"));
    return next;
}

static void stop_and_kill(const char *job) {
    coord_register *next = next_of(job), *read = NULL;
    int call = 0;
    for (;; call++) {
        int left = call;
        begin_with(1);
        coord_status status = coord_register_write(next, path, stop_in_turn, &left);
        if (status == COORD_OK) break;
        EXPECT(status == COORD_INTERRUPTED && !exists(lock) && !exists(draft));
        EXPECT(pclose(start(job, call)) != 0 && surveys_in(path) == 1);
        OK(coord_register_write(next, path, NULL, NULL));
        EXPECT(surveys_in(path) == 2 && !exists(lock) && !exists(draft));
    }
    EXPECT(call >= 2);
    EXPECT(coord_register_read(path, stop_in_turn, &(int){2}, &read) == COORD_INTERRUPTED && !read);
    printf("a writer that would %s was stopped, and killed, at %d points\n", job, call);

    EXPECT(MAKE_FOLDER(lock));
    EXPECT(coord_register_write(next, path, NULL, NULL) == COORD_FILE && has_said("someone else"));
    EXPECT(REMOVE_FOLDER(lock));
    coord_register_free(next);
}

static void bad_arguments(void) {
    coord_register *r = with_surveys(1), *loaded = NULL;
    EXPECT(coord_register_write(r, NULL, NULL, NULL) == COORD_INVALID_ARGUMENT);
    EXPECT(coord_register_write(r, "", NULL, NULL) == COORD_INVALID_ARGUMENT);
    EXPECT(coord_register_overwrite(NULL, path, NULL, NULL) == COORD_INVALID_ARGUMENT);
    EXPECT(coord_register_read(path, NULL, NULL, NULL) == COORD_INVALID_ARGUMENT);

    coord_turn *turn = NULL, *second = NULL;
    EXPECT(coord_turn_wait(NULL, NULL, NULL, &turn) == COORD_INVALID_ARGUMENT && !turn);
    EXPECT(coord_turn_write(NULL, r, 0, NULL, NULL) == COORD_INVALID_ARGUMENT);
    OK(coord_turn_wait(path, NULL, NULL, &turn));
    EXPECT(coord_turn_wait(path, stop_in_turn, &(int){1}, &second) == COORD_INTERRUPTED && !second);
    coord_turn_free(turn);
    EXPECT(!exists(lock));
    EXPECT(coord_register_check(NULL, NULL, NULL, &loaded) == COORD_INVALID_ARGUMENT);
    EXPECT(coord_register_salvage(path, NULL, NULL, NULL) == COORD_INVALID_ARGUMENT);

    size_t size;
    OK(coord_register_size(r, &size));
    uint8_t *bytes = malloc(size);
    OK(coord_register_save(r, bytes, size));
    const uint8_t *parts[] = {bytes, NULL, bytes + 5};
    size_t lengths[] = {5, 0, size - 5};
    EXPECT(coord_register_load_parts(parts, lengths, 2, NULL, NULL, &loaded) && has_said("short"));
    EXPECT(coord_register_load_parts(NULL, lengths, 3, NULL, NULL, &loaded) && has_said("NULL"));
    EXPECT(coord_register_load_parts(parts, lengths, SIZE_MAX, NULL, NULL, &loaded) && !loaded);
    EXPECT(coord_register_load_parts(parts, lengths, 3, stop_in_turn, &(int){1}, &loaded) ==
           COORD_INTERRUPTED);
    OK(coord_register_load_parts(parts, lengths, 3, NULL, NULL, &loaded));
    OK(coord_register_check_replaces(loaded, r));
    free(bytes);
    coord_register_free(loaded);
    coord_register_free(r);
}

int main(int count, char **arguments) {
    EXPECT(count == 2 || count == 4);
    program = arguments[0], path = arguments[1];
    snprintf(lock, sizeof lock, "%s.lock", path);
    snprintf(draft, sizeof draft, "%s.lock.new", path);
    if (count == 2) {
        race();
        stop_and_kill("append");
        stop_and_kill("replace");
        bad_arguments();
        return remove(path);
    }
    int number = atoi(arguments[3]);
    if (strcmp(arguments[2], "write") == 0) add_surveys(number);
    else coord_register_write(next_of(arguments[2]), path, die_in_turn, &number);
    return 0;
}
