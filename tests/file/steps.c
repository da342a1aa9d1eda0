/* Kills a writer, or fails its call, at each call that it makes to Linux. The library finds the
 * functions below before those of the C library. */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support.h"

#define PATH "firms.coord"
#define LOCK PATH ".lock"
#define DRAFT LOCK ".new"
#define FIRST_DRAFT LOCK ".first"

/* A fault is an errno, or this. */
enum { KILL = -1 };
/* How a writer ends. */
enum { UNHARMED = 10, WRITTEN, REFUSED };

static int steps_left = -1, fault, has_struck, has_nameless_files = 1;
/* A share that refuses each first sync as macOS does, or loses its target in so many renames. */
static int refuses_full_sync, renames_lost;
/* A letter for each sync, and for each step that gives the file its name. */
static char order[8];
/* An append syncs its parts and then their length. A new file is synced, named, and its folder synced. */
static const char *right_order;

static int strikes(void) {
    if (steps_left < 0 || steps_left-- > 0) return 0;
    if (fault == KILL) raise(SIGKILL);
    errno = fault;
    return has_struck = 1;
}

static void note(const char *letter) {
    if (strlen(order) + 1 < sizeof order) strcat(order, letter);
}

#define STEP(...) (strikes() ? -1 : syscall(__VA_ARGS__))

int open64(const char *path, int flags, ...) {
    int is_nameless = (flags & O_TMPFILE) == O_TMPFILE;
    va_list more;
    va_start(more, flags);
    int mode = flags & O_CREAT || is_nameless ? va_arg(more, int) : 0;
    va_end(more);
    if (is_nameless && !has_nameless_files) return errno = EOPNOTSUPP, -1;
    return STEP(SYS_openat, AT_FDCWD, path, flags, mode);
}
ssize_t read(int file, void *bytes, size_t size) { return STEP(SYS_read, file, bytes, size); }
ssize_t pread64(int file, void *bytes, size_t size, off64_t at) {
    return STEP(SYS_pread64, file, bytes, size, at);
}
int ftruncate64(int file, off64_t size) { return STEP(SYS_ftruncate, file, size); }
ssize_t write(int file, const void *bytes, size_t size) { return STEP(SYS_write, file, bytes, size); }
int flock(int file, int how) { return STEP(SYS_flock, file, how); }
int fchmod(int file, mode_t mode) { return STEP(SYS_fchmod, file, mode); }
int fsync(int file) {
    if (refuses_full_sync && refuses_full_sync++ % 2) return errno = ENOTSUP, -1;
    return note("s"), STEP(SYS_fsync, file);
}
int unlink(const char *path) { return STEP(SYS_unlinkat, AT_FDCWD, path, 0); }
int linkat(int here, const char *from, int there, const char *to, int flags) {
    if (strcmp(to, PATH) == 0) note("r");
    return STEP(SYS_linkat, here, from, there, to, flags);
}
static int is_open(const char *path) {
    struct stat named, own;
    for (int file = 3; file < 64 && stat(path, &named) == 0; file++)
        if (fstat(file, &own) == 0 && own.st_ino == named.st_ino && own.st_dev == named.st_dev) return 1;
    return 0;
}
int rename(const char *from, const char *to) {
    EXPECT(!is_open(to));
    if (renames_lost > 0) return renames_lost--, unlink(to), errno = ENOENT, -1;
    /* This is how SAS, and R packages without our lock, would take it. */
    EXPECT(mkdir(LOCK, 0777) != 0 && errno == EEXIST);
    return note("r"), STEP(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to, 0);
}

static int files_here(void) {
    int count = 0;
    DIR *folder = opendir(".");
    while (readdir(folder)) count++;
    closedir(folder);
    return count - 2;
}

static int write_in_child(const coord_register *r, int step) {
    int status;
    if (fork() == 0) {
        steps_left = step, *order = 0;
        coord_status outcome = coord_register_write(r, PATH, NULL, NULL);
        steps_left = -1;
        EXPECT(outcome == COORD_OK || (outcome == COORD_FILE && has_said(strerror(fault))));
        EXPECT(!has_said("someone else") && !has_said("overwrite"));
        EXPECT(has_struck || strcmp(order, right_order) == 0);
        _exit(!has_struck ? UNHARMED : outcome == COORD_OK || has_said("was written") ? WRITTEN : REFUSED);
    }
    wait(&status);
    return WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL ? KILL : WEXITSTATUS(status);
}

static void leave_half_a_write(void) {
    FILE *file = fopen(PATH, "ab");
    EXPECT(file && fputs("the start of a survey", file) >= 0 && fclose(file) == 0);
}

/* Gives the number of steps. Without `old` the file is new. */
static int try_each_step(const coord_register *old, const coord_register *next) {
    for (int step = 0;; step++) {
        struct stat found;
        remove(PATH);
        if (old) EXPECT(coord_register_write(old, PATH, NULL, NULL) == 0 && chmod(PATH, 0640) == 0);
        if (old) leave_half_a_write();
        int end = write_in_child(next, step);
        size_t surveys = stat(PATH, &found) == 0 ? surveys_in(PATH) : 0, before = old != NULL;
        EXPECT(!old || (found.st_mode & 0777) == 0640);
        if (end == KILL) EXPECT(surveys == before || surveys == 2);
        else if (end == REFUSED) EXPECT(surveys == before && files_here() == (int)before);
        else EXPECT((end == WRITTEN || end == UNHARMED) && surveys == 2);
        if (stat(DRAFT, &found) == 0) {
            EXPECT(!old || (found.st_mode & 0777 & ~0640) == 0);
            EXPECT(!has_nameless_files || surveys_in(DRAFT) == 2);
        }
        if (stat(FIRST_DRAFT, &found) == 0 && found.st_size > 0 && (found.st_mode & 077) != 0)
            EXPECT(surveys_in(FIRST_DRAFT) == 2);
        OK(coord_register_write(next, PATH, NULL, NULL));
        EXPECT(surveys_in(PATH) == 2 && files_here() == 1);
        if (end == UNHARMED) return step;
    }
}

/* Linux's SMB client removes a target that anyone has open, and then fails. */
static void write_to_a_share(const coord_register *old) {
    coord_register *opened;
    for (int lost = 0; lost < 3; lost++) {
        remove(PATH);
        OK(coord_register_write(old, PATH, NULL, NULL));
        OK(coord_register_open(PATH, NULL, NULL, &opened));
        add_survey(opened, "b", 1000);
        OK(coord_register_shed(opened, "a"));
        renames_lost = lost, refuses_full_sync = 1, *order = 0;
        coord_status outcome = coord_register_write(opened, PATH, NULL, NULL);
        refuses_full_sync = 0;
        coord_register_free(opened);
        if (lost < 2) EXPECT(outcome == COORD_OK && strcmp(order, "srs") == 0 && surveys_in(PATH) == 2);
        else EXPECT(outcome == COORD_FILE && has_said("only copy"));
    }
    EXPECT(coord_register_overwrite(old, PATH, NULL, NULL) == COORD_FILE && has_said("only copy"));
    EXPECT(surveys_in(DRAFT) == 2 && files_here() == 1 && remove(DRAFT) == 0);
}

/* The system takes a part of a write, and then no more. */
static void fill_the_disk(const coord_register *old, const coord_register *next, int room) {
    remove(PATH);
    OK(coord_register_write(old, PATH, NULL, NULL));
    signal(SIGXFSZ, SIG_IGN);
    struct stat before, after;
    struct rlimit limit;
    EXPECT(stat(PATH, &before) == 0 && getrlimit(RLIMIT_FSIZE, &limit) == 0);
    EXPECT(setrlimit(RLIMIT_FSIZE, &(struct rlimit){before.st_size + room, limit.rlim_max}) == 0);
    EXPECT(coord_register_write(next, PATH, NULL, NULL) == COORD_FILE && has_said("make room"));
    EXPECT(setrlimit(RLIMIT_FSIZE, &limit) == 0);
    EXPECT(stat(PATH, &after) == 0 && after.st_size == before.st_size);
    EXPECT(surveys_in(PATH) == 1 && files_here() == 1);
}

int main(void) {
    char folder[] = "/tmp/coord-XXXXXX";
    const int faults[] = {KILL, ENOSPC, EIO};
    coord_register *old = with_surveys(1), *next, *shed;
    int trials = 0;
    OK(coord_register_copy(old, &next));
    add_survey(next, "b", 1000);
    OK(coord_register_copy(next, &shed));
    OK(coord_register_shed(shed, "a"));
    EXPECT(mkdtemp(folder) && chdir(folder) == 0);
    /* A write that appends, one that must replace the file, and one that makes it. */
    for (int i = 0; i < 18; i++) {
        fault = faults[i % 3], has_nameless_files = i / 3 % 2, right_order = i < 6 ? "ss" : "srs";
        int steps = try_each_step(i < 12 ? old : NULL, i / 6 == 1 ? shed : next);
        EXPECT(steps >= 12);
        trials += steps;
    }
    printf("%d kills and failures left the file whole, and the next writer free\n", trials);
    fflush(stdout);
    write_to_a_share(old);
    fill_the_disk(old, next, 1000);
    fill_the_disk(old, shed, -1000);
    return remove(PATH) || remove(folder);
}
