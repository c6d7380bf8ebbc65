#include "lib/base/threads.h"

#include "lib/base/control_group.h"
#include "lib/base/loader.h"

#include <ctype.h>
#include <lgf.h>
#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>

static int least(int a, int b) {
    return a < b ? a : b;
}

/* ---- The default ---- */

int lgf_default_threads(void) {
    /* Read once: the cores that OpenMP sees, and how many of them the quota keeps busy. */
    static _Atomic int seen, allowed;
    if (allowed == 0) {
        const char *chosen = getenv("OMP_NUM_THREADS");
        seen = omp_get_num_procs();
        allowed = (int)fmin(chosen && *chosen ? INFINITY : ceil(lgf_group_cores()), seen);
    }
    /* Any count but the cores' comes from the user. */
    const int threads = omp_get_max_threads();
    return least(threads == seen ? allowed : threads, LGF_THREADS_MAX);
}

/* ---- Threads that cannot start ---- */

/* GNU OpenMP keeps the last team of each calling thread waiting for its next region. */
typedef struct waiting_team {
    int size;
    int asked;       /* what was wanted when it got that size */
    int largest;     /* of all its sizes */
    bool is_stopped; /* by lgf_before_fork */
    bool is_at_risk; /* during a fork: it may be waiting */
    bool is_lost;    /* to a fork, which copies only the calling thread */
} waiting_team;

static _Thread_local waiting_team team = {.size = 1, .largest = 1};

/* OMP_STACKSIZE is a number and a unit, which is K by default. 0 if it is not set. */
static size_t stack_bytes(void) {
    static const char units[] = "bkmg";
    const char *text = getenv("OMP_STACKSIZE");
    text = text ? text : getenv("GOMP_STACKSIZE");
    if (!text) {
        return 0;
    }
    char *rest = NULL;
    const size_t number = strtoul(text, &rest, 10);
    const char *unit = strchr(units, tolower((unsigned char)rest[strspn(rest, " \t")]));
    return number << 10 * (unit && *unit ? unit - units : 1);
}

static void *pass_gate(void *gate) {
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

/* Starts up to `count` threads like OpenMP's, all alive at once, and returns how many it got. */
static int try_threads(int count) {
    pthread_t threads[2 * LGF_THREADS_MAX];
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return 0;
    }
    pthread_attr_setstacksize(&attributes, stack_bytes()); /* which refuses 0 */
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&gate);
    int started = 0;
    while (started < count &&
           pthread_create(&threads[started], &attributes, pass_gate, &gate) == 0) {
        started++;
    }
    pthread_mutex_unlock(&gate);
    for (int i = 0; i < started; i++) {
        pthread_join(threads[i], NULL);
    }
    pthread_attr_destroy(&attributes);
    return started;
}

/* Of every five threads that there is room for, four are taken. The rest is left for the work's
 * memory and the host, and for tried threads that the kernel has not yet cleared away. */
static int size_with_room(int wanted) {
    enum { ROOM = 5, TAKEN = 4 };
    const int held = team.size - 1;
    const int needed = ((wanted - 1) * ROOM + TAKEN - 1) / TAKEN;
    return 1 + (held + try_threads(needed - held)) * TAKEN / ROOM;
}

static bool is_limited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

int lgf_team_size(int wanted) {
    wanted = least(least(wanted, LGF_THREADS_MAX), omp_get_thread_limit());
    if (wanted <= 1 || team.is_lost || omp_get_active_level() >= omp_get_max_active_levels()) {
        return 1;
    }
    team.is_stopped = false;
    if (wanted != team.asked) {
        /* Threads that started once will start again, unless data has taken their stacks' room. */
        const bool is_sure =
            wanted <= team.size ||
            (wanted <= team.largest && !is_limited(RLIMIT_AS) && !is_limited(RLIMIT_DATA));
        team.size = is_sure ? wanted : size_with_room(wanted);
        team.asked = wanted;
        team.largest = team.size > team.largest ? team.size : team.largest;
    }
    return team.size;
}

/* ---- Forks ----
 *
 * A fork does not stop the waiting team by itself. The team is the host's too, and would lose its
 * threadprivate values.
 */

void lgf_before_fork(void) {
    enum { PAUSE_SOFT = 1 };
    /* A process can hold several runtimes, and the one that runs our regions may be too old to
     * pause. So the function is sought in that one alone. */
    int (*pause_all)(int) = (int (*)(int))lgf_function_beside((lgf_function *)omp_get_max_threads,
                                                              "omp_pause_resource_all");
    if (!team.is_lost && pause_all && pause_all(PAUSE_SOFT) == 0) {
        team = (waiting_team){.size = 1, .largest = team.largest, .is_stopped = true};
    }
}

/* The folder /proc/self/task has a link for each thread, and two more. */
static bool is_only_thread(void) {
    struct stat folder;
    return stat("/proc/self/task", &folder) == 0 && folder.st_nlink == 3;
}

static void prepare_fork(void) {
    team.is_at_risk = !team.is_stopped && !is_only_thread();
    team.is_stopped = false;
}

static void enter_child(void) {
    team.is_lost |= team.is_at_risk;
}

__attribute__((constructor)) static void watch_forks(void) {
    pthread_atfork(prepare_fork, NULL, enter_child);
}
