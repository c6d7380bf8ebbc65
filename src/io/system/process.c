#include "io/system/process.h"

#include "io/system/clock.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum { POLL_MILLISECONDS = 50, NOT_STARTED_STATUS = 127, FINAL_READS = 1024 };

/* The child leads a process group, so that one kill reaches all that it starts. The terminal's
 * signals then miss it, so the following are caught here and passed on. */
static const int fatal_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
enum { FATAL_SIGNALS = sizeof fatal_signals / sizeof fatal_signals[0] };
static volatile sig_atomic_t caught_signal;

static void note_signal(int number) {
    caught_signal = number;
}

static void catch_signals(struct sigaction *saved) {
    struct sigaction action = {.sa_handler = note_signal};
    sigemptyset(&action.sa_mask);
    caught_signal = 0;
    for (int i = 0; i < FATAL_SIGNALS; i++) {
        sigaction(fatal_signals[i], NULL, &saved[i]);
        if (saved[i].sa_handler != SIG_IGN) {
            sigaction(fatal_signals[i], &action, NULL);
        }
    }
}

static void restore_signals(const struct sigaction *saved) {
    for (int i = 0; i < FATAL_SIGNALS; i++) {
        sigaction(fatal_signals[i], &saved[i], NULL);
    }
    if (caught_signal) {
        raise(caught_signal);
    }
}

static bool open_pipe(int ends[2]) {
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

static void close_end(int *end) {
    if (*end >= 0) {
        close(*end);
        *end = -1;
    }
}

/* A child that cannot start writes errno to `failure`. */
static _Noreturn void become_child(const process_request *request, int errors, int failure) {
    setpgid(0, 0);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    for (int i = 0; i < FATAL_SIGNALS; i++) {
        signal(fatal_signals[i], SIG_DFL);
    }
    signal(SIGPIPE, SIG_DFL);
    const int null = open("/dev/null", O_RDWR | O_CLOEXEC);
    if (null >= 0 && dup2(request->output ? fileno(request->output) : null, STDOUT_FILENO) >= 0 &&
        dup2(null, STDIN_FILENO) >= 0 && dup2(errors, STDERR_FILENO) >= 0 &&
        (!request->directory || chdir(request->directory) == 0)) {
        if (request->function) {
            close(failure);
            const int status = request->function(request->context);
            fflush(stdout);
            _exit(status);
        }
        execvp(request->arguments[0], (char *const *)request->arguments);
    }
    const int cause = errno;
    _exit(write(failure, &cause, sizeof cause) < 0 ? 1 : NOT_STARTED_STATUS);
}

/* Appends what arrives within the wait to `text`, whose oldest part makes room. Closes *source at
 * its end, and returns whether anything came. */
static bool collect(int *source, char *text, int milliseconds) {
    struct pollfd watched = {.fd = *source, .events = POLLIN};
    if (poll(&watched, 1, milliseconds) <= 0) {
        return false;
    }
    char chunk[PROCESS_TEXT_SIZE / 2];
    const ssize_t count = read(*source, chunk, sizeof chunk);
    if (count <= 0) {
        close_end(source);
        return false;
    }
    const size_t length = strlen(text);
    const size_t room = PROCESS_TEXT_SIZE - 1 - (size_t)count;
    const size_t kept = length < room ? length : room;
    memmove(text, text + length - kept, kept);
    memcpy(text + kept, chunk, (size_t)count);
    text[kept + (size_t)count] = '\0';
    return true;
}

/* Looks whether the child has ended. It is left unreaped, so that the number of its group cannot be
 * reused. */
static bool has_ended(pid_t child) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

/* The limit that the child has passed, or else PROCESS_SIGNALLED. */
static process_end passed_limit(const process_request *request, double start) {
    struct stat file;
    if (request->output_bytes > 0 && request->output &&
        fstat(fileno(request->output), &file) == 0 &&
        (double)file.st_size > request->output_bytes) {
        return PROCESS_FLOODED;
    }
    const bool late = request->seconds > 0 && timing_now() - start > request->seconds;
    return late ? PROCESS_TIMED_OUT : PROCESS_SIGNALLED;
}

static void supervise(const process_request *request, pid_t child, int *errors, double start,
                      process_result *result) {
    process_end if_killed = PROCESS_SIGNALLED;
    while (!has_ended(child) && !caught_signal && if_killed == PROCESS_SIGNALLED) {
        collect(errors, result->errors, *errors >= 0 ? POLL_MILLISECONDS : 1);
        if_killed = passed_limit(request, start);
    }
    kill(-child, SIGKILL);
    kill(child, SIGKILL);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    for (int i = 0; i < FINAL_READS && collect(errors, result->errors, 0); i++) {
    }
    if (WIFEXITED(status)) {
        result->end = PROCESS_EXITED;
        result->code = WEXITSTATUS(status);
    } else {
        result->end = if_killed;
        result->code = WTERMSIG(status);
    }
}

process_result process_run(const process_request *request) {
    process_result result = {.end = PROCESS_NOT_STARTED};
    struct sigaction saved[FATAL_SIGNALS];
    int errors[2] = {-1, -1};
    int failure[2] = {-1, -1};
    fflush(NULL);
    signal(SIGCHLD, SIG_DFL); /* if it were ignored, the exit status would be lost */
    catch_signals(saved);
    const double start = timing_now();
    const pid_t child = open_pipe(errors) && open_pipe(failure) ? fork() : -1;
    if (child == 0) {
        become_child(request, errors[1], failure[1]);
    }
    result.code = errno;
    close_end(&errors[1]);
    close_end(&failure[1]);
    if (child > 0) {
        setpgid(child, child);
        int cause = 0;
        const bool started = read(failure[0], &cause, sizeof cause) <= 0;
        supervise(request, child, &errors[0], start, &result);
        if (!started) {
            result.end = PROCESS_NOT_STARTED;
            result.code = cause;
        }
    }
    result.seconds = timing_now() - start;
    close_end(&errors[0]);
    close_end(&failure[0]);
    restore_signals(saved);
    return result;
}

void process_describe(const process_result *result, char *text, size_t size) {
    const char *end = result->errors + strlen(result->errors);
    while (end > result->errors && isspace((unsigned char)end[-1])) {
        end--;
    }
    const char *line = end;
    while (line > result->errors && line[-1] != '\n' && line[-1] != '\r') {
        line--;
    }
    const char *colon = line < end ? ": " : "";
    const int length = (int)(end - line);
    switch (result->end) {
    case PROCESS_EXITED:
        snprintf(text, size, "exit status %d%s%.*s", result->code, colon, length, line);
        break;
    case PROCESS_SIGNALLED:
        snprintf(text, size, "signal %d (%s)%s%.*s", result->code, strsignal(result->code), colon,
                 length, line);
        break;
    case PROCESS_TIMED_OUT:
        snprintf(text, size, "stopped after %.3g s", result->seconds);
        break;
    case PROCESS_FLOODED:
        snprintf(text, size, "stopped for writing far more than expected");
        break;
    case PROCESS_NOT_STARTED:
        snprintf(text, size, "could not start: %s", strerror(result->code));
        break;
    }
}
