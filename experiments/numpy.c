/* The speedups of Figures 5, 6 and 8 in the paper's own setting, NumPy against SciPy. The methods
 * are in examples/paper_methods.py. This is the one item that needs Python. */
#include "experiments/parts/contest.h"
#include "io/system/process.h"
#include "io/system/resources.h"

#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 3, ENTRIES = CONTEST_SIZE * CONTEST_SIZE, LINE_SIZE = 256 };

/* The greatest cutoff of Figures 5 and 6, and the two ends of Figure 8. */
static const struct {
    const speedups *published;
    double c;
    double tmax;
} cases[] = {{&fig05_speedups, 0.3, 300},
             {&fig06_speedups, 0.1, 3000},
             {&fig08_speedups, 0.2, INFINITY},
             {&fig08_speedups, 0.001, INFINITY}};

/* The first is the baseline. The script reports the best of `repeats` runs. */
static const struct {
    const char *method;
    const char *in_script;
    int repeats;
} entrants[] = {{"bessel", "quad", 1}, {"trapezoid", "direct", 1}, {"fft", "fft", 3}};

/* The largest error of the script's table, whose lines are n,m,value,error with m fastest. */
static double read_error(FILE *table, const double *certified) {
    char line[LINE_SIZE];
    worst_entry worst = {0};
    rewind(table);
    bool more = fgets(line, sizeof line, table) != NULL;
    while (more && worst.entries < ENTRIES && fgets(line, sizeof line, table)) {
        const char *comma = strchr(line, ',');
        comma = comma ? strchr(comma + 1, ',') : NULL;
        more = comma != NULL;
        worst_entry_note(&worst, more ? strtod(comma + 1, NULL) : NAN, certified[worst.entries]);
    }
    return worst.entries == ENTRIES ? worst.error : NAN;
}

/* Runs the script once, and returns the seconds that it reports. */
static double run_script(const char *script, size_t case_number, size_t entrant,
                         const double *certified, double *error) {
    const char *python = getenv("PYTHON");
    python = python && *python ? python : "python3";
    char *flags[] = {text_of("--c=%.17g", cases[case_number].c),
                     text_of("--alpha=%g", CONTEST_ALPHA),
                     text_of("--n=0:%d", CONTEST_SIZE - 1),
                     text_of("--m=0:%d", CONTEST_SIZE - 1),
                     text_of("--tol=%g", TIMED_TOLERANCE),
                     text_of("--time=%d", entrants[entrant].repeats),
                     text_of("--tmax=%g", entrant == 0 ? cases[case_number].tmax : INFINITY)};
    const char *arguments[4 + COUNT(flags) + 1] = {python, "-B", script,
                                                   entrants[entrant].in_script};
    memcpy(arguments + 4, flags, sizeof flags);
    FILE *table = tmpfile();
    require(table ? STATUS_DONE : LGF_FAIL(STATUS_FAILURE, "cannot make a temporary file"));
    const process_result result = process_run(&(process_request){arguments, .output = table});

    /* Status 1 with a time means that quad doubts some entry, as it does in Figure 8. */
    const char *time = strstr(result.errors, "seconds=");
    if (result.end != PROCESS_EXITED || result.code > STATUS_MISSED || !time) {
        char cause[LGF_MESSAGE_SIZE / 2];
        process_describe(&result, cause, sizeof cause);
        require(LGF_FAIL(STATUS_FAILURE,
                         "the item numpy needs Python with NumPy and SciPy, which PYTHON may name; "
                         "%.80s: %s",
                         python, cause));
    }
    *error = read_error(table, certified);
    fclose(table);
    for (size_t i = 0; i < COUNT(flags); i++) {
        free(flags[i]);
    }
    return time ? strtod(time + strlen("seconds="), NULL) : NAN;
}

static void race(sheet *sheet, const char *script, size_t number) {
    double *certified =
        table_certify(cases[number].c, CONTEST_ALPHA, (table_shape){CONTEST_SIZE, CONTEST_SIZE});
    double seconds[COUNT(entrants)][ROUNDS];
    double errors[COUNT(entrants)];
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i < COUNT(entrants); i++) {
            seconds[i][round] = run_script(script, number, i, certified, &errors[i]);
        }
    }
    const timing baseline = timing_summarise(seconds[0], ROUNDS);
    for (size_t i = 0; i < COUNT(entrants); i++) {
        const timing timing = timing_summarise(seconds[i], ROUNDS);
        /* A wrong table earns no speedup. The baseline's misses are part of the paper's story. */
        const bool counts = i == 0 || errors[i] <= TIMED_TOLERANCE;
        sheet_text(sheet, cases[number].published->figure);
        SHEET_NUMBERS(sheet, cases[number].c, cases[number].tmax);
        sheet_text(sheet, entrants[i].method);
        sheet_rounded(sheet, errors[i], 2);
        sheet_rounded(sheet, counts ? baseline.median / timing.median : NAN, 4);
        sheet_timing(sheet, timing);
    }
    free(certified);
}

static void compute(const run *run) {
    char *script = resources_find("examples/paper_methods.py");
    require(script ? STATUS_DONE : STATUS_FAILURE);
    /* The paper's times are for one thread, and BLAS would take more for the trapezoid sums. */
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
    setenv("MKL_NUM_THREADS", "1", 1);
    for (size_t i = 0; i < COUNT(cases); i++) {
        race(run->timings, script, i);
    }
    free(script);
}

static void judge(evidence files, claims *claims) {
    for (size_t i = 0; i < COUNT(cases); i++) {
        const speedups *published = cases[i].published;
        if (i == 0 || published != cases[i - 1].published) {
            contest_judge_numpy(named(files.timings, "figure", published->figure), *published,
                                claims);
        }
    }
}

const experiment numpy = {
    .name = "numpy",
    .title = "The speedups in NumPy and SciPy",
    .caption = "The paper's three timed methods as it ran them: the Bessel integral by SciPy's "
               "`quad`, and the trapezoid rule and Algorithm 1 in NumPy, with the number of nodes "
               "as printed. The tables are those of Figures 5 and 6 at their greatest cutoff, and "
               "of Figure 8 at c = 0.2 and 0.001. Each time is the median of three samples of "
               "CPU time, taken in turns, and every entry is checked against Arb. `make paper` "
               "leaves this item as it is, and `lgf-paper numpy report` runs it.",
    .timing_header = "figure,c,tmax,method,error,speedup," TIMING_COLUMNS,
    .on_request = true,
    .run = compute,
    .judge = judge,
};
