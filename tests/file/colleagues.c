/* People who share a register's file on Linux. Only root can act as each of them. */
#define _GNU_SOURCE
#include <grp.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "support.h"

#define PATH "firms.coord"
#define ACCESS_LIST "system.posix_acl_access"

/* Each person's own group has their number. */
enum { OWNER = 61001, COLLEAGUE, GUEST, TEAM };

/* The file has this register's first survey whole, or shed. A write that changes that replaces the file. */
static coord_register *r;
static int is_shed;

static int32_t die_with_the_lock(void *data, double seconds) {
    (void)data, (void)seconds;
    usleep(52000);
    return access(PATH ".lock", F_OK) == 0 && raise(SIGKILL);
}

/* Whether a write succeeds or, given `words`, fails with them. */
static int write_as(uid_t person, gid_t group, int sheds, coord_progress callback, const char *words) {
    int status;
    if (fork() == 0) {
        if (sheds) OK(coord_register_shed(r, "a"));
        EXPECT(setgroups(1, &group) == 0 && setgid(person) == 0 && setuid(person) == 0);
        umask(077);
        coord_status outcome = coord_register_write(r, PATH, callback, NULL);
        _exit(words ? outcome != COORD_FILE || !has_said(words) : outcome != COORD_OK);
    }
    wait(&status);
    if (status == 0 && !words) is_shed = sheds;
    return status == 0;
}

static int replaces(uid_t person, gid_t group, coord_progress callback, const char *words) {
    return write_as(person, group, !is_shed, callback, words);
}

static int appends(uid_t person, gid_t group, const char *name) {
    size_t before = surveys_in(PATH);
    add_survey(r, name, 10);
    return write_as(person, group, is_shed, NULL, NULL) && surveys_in(PATH) == before + 1;
}

static int has(gid_t group, mode_t mode) {
    struct stat found;
    return stat(PATH, &found) == 0 && found.st_gid == group && (found.st_mode & 0777) == mode;
}

static void by_group(void) {
    EXPECT(replaces(OWNER, TEAM, NULL, NULL) && has(OWNER, 0600));
    EXPECT(chown(PATH, OWNER, TEAM) == 0 && chmod(PATH, 0660) == 0);
    EXPECT(replaces(COLLEAGUE, TEAM, NULL, NULL) && has(TEAM, 0660));
    EXPECT(!replaces(COLLEAGUE, TEAM, die_with_the_lock, NULL) && access(PATH ".lock", F_OK) == 0);
    EXPECT(replaces(OWNER, TEAM, NULL, NULL) && has(TEAM, 0660) && access(PATH ".lock", F_OK) != 0);
    EXPECT(replaces(OWNER, OWNER, NULL, "locked out") && has(TEAM, 0660));
    EXPECT(appends(COLLEAGUE, TEAM, "b") && appends(OWNER, OWNER, "c") && has(TEAM, 0660));
    EXPECT(replaces(GUEST, GUEST, NULL, "read-only"));
    EXPECT(chmod(".", 0755) == 0 && replaces(OWNER, TEAM, NULL, "Permission denied"));
    EXPECT(chmod(".", 0777) == 0);
}

static void by_access_list(void) {
    /* Its version, and then the owner, a named user, the group, the mask and all others. */
    const struct {
        uint32_t version;
        struct {
            uint16_t tag, rights;
            uint32_t id;
        } entries[5];
    } list = {2, {{1, 6, 0}, {2, 6, GUEST}, {4, 4, 0}, {16, 6, 0}, {32, 0, 0}}};
    char before[100], after[100];
    if (setxattr(PATH, ACCESS_LIST, &list, sizeof list, 0) != 0) {
        puts("this file system has no access lists, so they were not tried");
        return;
    }
    EXPECT(getxattr(PATH, ACCESS_LIST, before, sizeof before) == sizeof list);
    EXPECT(replaces(OWNER, TEAM, NULL, NULL));
    EXPECT(getxattr(PATH, ACCESS_LIST, after, sizeof after) == sizeof list);
    EXPECT(memcmp(before, after, sizeof list) == 0);
}

int main(void) {
    char folder[] = "/tmp/coord-XXXXXX";
    if (geteuid() != 0) return puts("only root can try a file that colleagues share") < 0;
    r = with_surveys(1);
    EXPECT(mkdtemp(folder) && chdir(folder) == 0 && chmod(".", 0777) == 0);
    by_group();
    by_access_list();
    puts("colleagues kept their rights to the file");
    return remove(PATH) || remove(folder);
}
