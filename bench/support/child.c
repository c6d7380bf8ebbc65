/* Measurements that need a process of their own. Each child answers with numbers, one a line. */
#include "io/system/process.h"
#include "support/bench.h"

#include <math.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#if defined(__GLIBC__)
#include <malloc.h>
#endif

enum { SAMPLES_MAX = 4096, WORDS_MAX = 32, TEXT_SIZE = 4096 };
#define SYSTEM_PYTHON "/usr/bin/python3"

/* Returns how many numbers the child printed, or reports its failure and returns 0. */
static int ask_child(process_request request, const char *name, double *numbers, int capacity) {
    request.output = tmpfile();
    if (!request.output) {
        bench_fail("%s: there is no room for a temporary file", name);
        return 0;
    }
    const process_result result = process_run(&request);
    rewind(request.output);
    char text[TEXT_SIZE];
    int count = 0;
    while (count < capacity && fgets(text, sizeof text, request.output)) {
        char *end = NULL;
        numbers[count] = strtod(text, &end);
        count += end != text;
    }
    fclose(request.output);
    if (!process_succeeded(&result) || count == 0) {
        process_describe(&result, text, sizeof text);
        bench_fail("%s gave no measurement: %s", name, text);
        return 0;
    }
    return count;
}

int bench_numbers(const char *const *words, const char *name, double *numbers, int capacity) {
    return ask_child((process_request){.arguments = words}, name, numbers, capacity);
}

/* ---- Memory ---- */

typedef struct memory_job {
    bool (*work)(void *context);
    void *context;
    bool succeeded;
} memory_job;

static double peak_bytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
#if defined(__APPLE__)
    return (double)usage.ru_maxrss;
#else
    return 1024 * (double)usage.ru_maxrss;
#endif
}

static void *measure_job(void *context) {
    memory_job *job = context;
    const double before = peak_bytes();
    job->succeeded = job->work(job->context);
    dprintf(STDOUT_FILENO, "%.0f\n", peak_bytes() - before);
    return NULL;
}

/* A new thread gets a new OpenMP team; the one that was copied from the parent has no members. */
static int measure_in_new_thread(void *context) {
    pthread_t thread;
    if (pthread_create(&thread, NULL, measure_job, context) != 0) {
        return 1;
    }
    pthread_join(thread, NULL);
    return ((memory_job *)context)->succeeded ? 0 : 1;
}

double bench_peak_memory(bool (*work)(void *context), void *context) {
#if defined(__GLIBC__)
    /* Freed pages that are still resident would serve the child without being counted. */
    malloc_trim(0);
#endif
    memory_job job = {.work = work, .context = context};
    const process_request request = {.function = measure_in_new_thread, .context = &job};
    double bytes = NAN;
    return ask_child(request, "the memory benchmark", &bytes, 1) == 1 ? bytes : NAN;
}

/* ---- Python ---- */

static const char *python(void) {
    const char *chosen = getenv("PYTHON");
    if (chosen && *chosen) {
        return chosen;
    }
    return access(SYSTEM_PYTHON, X_OK) == 0 ? SYSTEM_PYTHON : "python3";
}

timing bench_python(const char *script, const char *arguments, ...) {
    char text[TEXT_SIZE];
    va_list list;
    va_start(list, arguments);
    vsnprintf(text, sizeof text, arguments, list);
    va_end(list);
    char path[TEXT_SIZE];
    snprintf(path, sizeof path, "%s/%s", BENCH_SOURCE_DIR, script);

    const char *words[WORDS_MAX + 1] = {
        "env", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", python(), "-B", path};
    int count = 0;
    while (words[count]) {
        count++;
    }
    char *rest = text;
    while (count < WORDS_MAX && rest) {
        words[count] = strsep(&rest, " ");
        count += *words[count] != '\0';
    }
    words[count] = NULL;

    double seconds[SAMPLES_MAX];
    count = bench_numbers(words, script, seconds, SAMPLES_MAX);
    return count > 0 ? timing_summarise(seconds, count) : (timing){NAN, NAN, NAN, 0};
}
