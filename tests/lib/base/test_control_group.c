/* Limits from mock control groups. The linker's --wrap sends the library's fopen to this file. */
#include "lib/base/control_group.h"
#include "lib/base/threads.h"
#include "support/check.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define GROUPS "/proc/self/cgroup"
#define MOUNTS "/proc/self/mountinfo"
#define VERSION_2                                                                                  \
    "22 1 8:1 / / rw - ext4 /dev/a rw\n30 22 0:26 / /g rw shared:4 - cgroup2 none rw\n"

typedef struct mock_system {
    const char *name;
    double bytes;
    double cores;
    const char *files[10][2]; /* path and text */
} mock_system;

static const mock_system systems[] = {
    {"a container",
     2e8,
     0.5,
     {{GROUPS, "0::/\n"},
      {MOUNTS, VERSION_2},
      {"/g/memory.max", "200000000\n"},
      {"/g/cpu.max", "50000 100000\n"}}},
    {"a batch job's step, under the limits of the job",
     3e9,
     2.5,
     {{GROUPS, "0::/jobs/7/step\n"},
      {MOUNTS, VERSION_2},
      {"/g/jobs/7/step/memory.max", "max\n"},
      {"/g/jobs/7/step/cpu.max", "max 100000\n"},
      {"/g/jobs/7/memory.max", "3000000000\n"},
      {"/g/jobs/7/cpu.max", "25000 10000\n"},
      {"/g/jobs/memory.max", "9000000000\n"},
      {"/g/jobs/cpu.max", "400000 100000\n"}}},
    {"version 1 beside an empty version 2",
     5e8,
     3,
     {{GROUPS, "5:cpuset:/other\n4:memory:/job:1\n3:cpu,cpuacct:/job/step\n0::/\n"},
      {MOUNTS, VERSION_2 "31 22 0:27 / /s rw - cgroup cgroup rw,cpuset\n"
                         "32 22 0:28 / /c rw - cgroup cgroup rw,cpu,cpuacct\n"
                         "33 22 0:29 / /m rw - cgroup cgroup rw,memory\n"},
      {"/m/job:1/memory.limit_in_bytes", "500000000\n"},
      {"/m/memory.limit_in_bytes", "9223372036854771712\n"},
      {"/c/job/step/cpu.cfs_quota_us", "-1\n"},
      {"/c/job/cpu.cfs_quota_us", "300000\n"},
      {"/c/job/cpu.cfs_period_us", "100000\n"},
      {"/s/job/cpu.cfs_quota_us", "100000\n"},
      {"/s/job/cpu.cfs_period_us", "100000\n"}}},
    {"version 1 with only its own group mounted, and a limit above that",
     4e8,
     INFINITY,
     {{GROUPS, "4:memory:/pod\\x2d1/box\n"},
      {MOUNTS, "33 22 0:29 /pod\\134x2d1/box /my\\040groups ro - cgroup cgroup rw,memory\n"},
      {"/my groups/memory.limit_in_bytes", "9223372036854771712\n"},
      {"/my groups/memory.stat", "cache 4096\nhierarchical_memory_limit 400000000\nrss 1\n"}}},
    {"another group's mount",
     INFINITY,
     INFINITY,
     {{GROUPS, "0::/job12\n"},
      {MOUNTS, "30 22 0:26 /job1 /g rw - cgroup2 none rw\n"},
      {"/g/memory.max", "1000\n"},
      {"/g2/memory.max", "1000\n"}}},
    {"a group outside the namespace",
     INFINITY,
     INFINITY,
     {{GROUPS, "0::/../job\n"}, {MOUNTS, VERSION_2}, {"/g/memory.max", "1000\n"}}},
    {"garbled files",
     INFINITY,
     INFINITY,
     {{GROUPS, "\n0\n0::/\n:"},
      {MOUNTS, " - cgroup2 \n1 2 3 \\ \\1 - cgroup2 x\n" VERSION_2},
      {"/g/memory.max", "\n"},
      {"/g/cpu.max", "50000\n"}}},
    {"no control groups", INFINITY, INFINITY, {{GROUPS, "0::/\n"}}},
    {"no /proc", INFINITY, INFINITY, {{MOUNTS, VERSION_2}}},
};

static const mock_system *mock;
static int files_sought;

FILE *mock_open(const char *path, const char *mode) __asm__("__wrap_fopen");

FILE *mock_open(const char *path, const char *mode) {
    (void)mode;
    files_sought++;
    for (size_t i = 0; i < COUNT(mock->files) && mock->files[i][0]; i++) {
        if (strcmp(path, mock->files[i][0]) == 0) {
            return fmemopen((void *)mock->files[i][1], strlen(mock->files[i][1]), "r");
        }
    }
    return NULL;
}

static void the_tightest_limit_is_found(void **state) {
    (void)state;
    for (mock = systems; mock < systems + COUNT(systems); mock++) {
        if (lgf_group_bytes() != mock->bytes || lgf_group_cores() != mock->cores) {
            fail_msg("%s: %g bytes, %g cores", mock->name, lgf_group_bytes(), lgf_group_cores());
        }
    }
}

/* The default is read once in a process, so each case gets its own. */
static int default_threads(const mock_system *system, const char *variable, int from_host) {
    const pid_t child = fork();
    if (child == 0) {
        mock = system;
        setenv("OMP_NUM_THREADS", variable, 1);
        omp_set_num_threads(from_host);
        _exit(lgf_default_threads() == omp_get_max_threads() ? 0 : lgf_default_threads());
    }
    int status = 0;
    assert_true(waitpid(child, &status, 0) == child && WIFEXITED(status));
    return WEXITSTATUS(status) ? WEXITSTATUS(status) : from_host;
}

static void the_quota_sets_the_threads_unless_the_user_has(void **state) {
    (void)state;
    const int cores = omp_get_num_procs();
    char all[16];
    snprintf(all, sizeof all, "%d", cores);
    assert_int_equal(default_threads(&systems[0], "", cores), 1);
    assert_int_equal(default_threads(&systems[1], "", cores), cores < 3 ? cores : 3);
    assert_int_equal(default_threads(&systems[3], "", cores), cores);
    assert_int_equal(default_threads(&systems[0], all, cores), cores);
    assert_int_equal(default_threads(&systems[0], "", cores + 1), cores + 1);
}

static void work_past_the_limit_is_refused_and_small_work_reads_nothing(void **state) {
    (void)state;
    mock = &systems[0];
    double value = 0;
    files_sought = 0;
    assert_ok(lgf_value(0.1, 1, 2, 3, &value));
    assert_int_equal(files_sought, 0);
    lgf_solver *solver = NULL;
    const double spacing[] = {1, 1};
    assert_status(
        lgf_solver_create(&solver, LGF_DOMAIN_2D, (int64_t[]){6000, 6000}, spacing, 1, NULL),
        LGF_TOO_COSTLY);
    files_sought = 0;
    assert_ok(lgf_solver_create(&solver, LGF_DOMAIN_2D, (int64_t[]){9, 9}, spacing, 1, NULL));
    lgf_solver_destroy(solver);
    assert_int_equal(files_sought, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tightest_limit_is_found),
        cmocka_unit_test(the_quota_sets_the_threads_unless_the_user_has),
        cmocka_unit_test(work_past_the_limit_is_refused_and_small_work_reads_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
