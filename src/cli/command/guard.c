#include "cli/command/guard.h"

#include "io/exit_status.h"
#include "io/system/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *guarded;

static void leave(const char *message) {
    temporary_remove_all();
    if (write(STDERR_FILENO, guarded, strlen(guarded)) > 0) {
        ssize_t ignored = write(STDERR_FILENO, message, strlen(message));
        (void)ignored;
    }
    _exit(STATUS_FAILURE);
}

/* OpenMP's runtime exits with status 1 when it cannot start a thread after all, which would claim
 * that the values were written. */
static void on_early_exit(void) {
    if (guarded) {
        leave(": stopped for lack of memory or threads; try fewer with --threads\n");
    }
}

/* FFTW, GMP and FLINT abort when an allocation fails. Any other abort goes on when this returns. */
static void on_abort(int number) {
    (void)number;
    if (guarded && errno == ENOMEM) {
        leave(": out of memory\n");
    }
    temporary_remove_all();
}

/* With SIGPIPE and SIGXFSZ caught, the write fails and is reported like any other. SIG_IGN would do
 * that too, but child processes would inherit it. */
static void on_failed_write(int number) {
    (void)number;
}

/* A closed standard stream would lend its descriptor to the next file that is opened. So it is
 * opened on /dev/null the wrong way round, where every use of it still fails. */
static void occupy_closed_streams(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0) {
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

void guard_start(const char *program) {
    guarded = program;
    occupy_closed_streams();
    atexit(on_early_exit);
    sigaction(SIGABRT, &(struct sigaction){.sa_handler = on_abort, .sa_flags = SA_RESETHAND}, NULL);
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = on_failed_write}, NULL);
    sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = on_failed_write}, NULL);
}

void guard_stop(void) {
    guarded = NULL;
}
