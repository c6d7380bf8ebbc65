#include "io/system/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { PENDING_MAX = 64 };

static _Atomic(const char *) pending[PENDING_MAX];
static pid_t owner;

void temporary_remove_all(void) {
    for (int i = 0; i < PENDING_MAX && getpid() == owner; i++) {
        const char *path = pending[i];
        if (path) {
            unlink(path);
        }
    }
}

/* Removes the files, and ends by the same signal, so that a calling shell stops too. The handler
 * stays until the files are gone, because a second Ctrl-C may reach another thread. */
static void on_fatal_signal(int number) {
    temporary_remove_all();
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    raise(number);
}

static void watch_for_the_end(void) {
    static const int fatal[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGABRT, SIGALRM,
                                SIGPIPE, SIGXCPU, SIGXFSZ, SIGUSR1, SIGUSR2};
    for (size_t i = 0; i < sizeof fatal / sizeof fatal[0]; i++) {
        struct sigaction old;
        if (sigaction(fatal[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL) {
            sigaction(fatal[i], &(struct sigaction){.sa_handler = on_fatal_signal}, NULL);
        }
    }
    if (owner == 0) {
        atexit(temporary_remove_all);
    }
    if (owner != getpid()) {
        /* What a forked child finds in the list is its parent's. */
        for (int i = 0; i < PENDING_MAX; i++) {
            pending[i] = NULL;
        }
        owner = getpid();
    }
}

bool temporary_adopt(const char *path) {
    watch_for_the_end();
    for (int i = 0; i < PENDING_MAX; i++) {
        if (!pending[i]) {
            pending[i] = path;
            return true;
        }
    }
    errno = EMFILE;
    return false;
}

int temporary_create(char *pattern) {
    /* Listed first, so that the file never exists unlisted. */
    const int descriptor = temporary_adopt(pattern) ? mkstemp(pattern) : -1;
    if (descriptor < 0) {
        temporary_forget(pattern);
    } else {
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    }
    return descriptor;
}

void temporary_forget(const char *path) {
    for (int i = 0; i < PENDING_MAX; i++) {
        if (pending[i] == path) {
            pending[i] = NULL;
        }
    }
}
