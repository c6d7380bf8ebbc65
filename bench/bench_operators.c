/* Wall values and diffusion, against a plain solve between walls. */
#include "support/solver_job.h"

static const char *between_walls(const solver_job *job) {
    return job->sides[5] ? "oo oo oo" : "oo oo";
}

static void compare(solver_job job, const char *base_sides, bench_target target) {
    solver_job base = job;
    base.sides = base_sides;
    base.time = 0;
    base.has_wall_values = false;
    timing times[2];
    /* In turns, so that a slow spell of the machine does not fall on one side alone. */
    for (int turn = 0; turn < 4; turn++) {
        const timing time = solver_job_time(turn % 2 ? base : job).solve;
        times[turn % 2] = turn < 2 || time.best < times[turn % 2].best ? time : times[turn % 2];
    }
    bench_ratio(times[0], times[1], target, "%s, %d^%d, order %d%s%s", job.sides, (int)job.length,
                job.sides[5] ? 3 : 2, job.order ? job.order : 2, job.ghosts ? ", ghosts" : "",
                job.in_fortran_order ? ", transposed" : "");
}

BENCH_TOPIC(walls) {
    static const solver_job jobs[] = {
        {"oo oo oo", 128, .order = 2},  {"oe eo ee", 128, .order = 8},
        {"oo oo oo", 128, .ghosts = 2}, {"oo ee oo", 64, .order = 4, .ghosts = 2},
        {"oo oo oo", 32, .order = 2},   {"oo ee", 1024, .ghosts = 1},
        {"oo ee", 64, .order = 2}};
    bench_heading("An array of values on every wall", "with values", "without");
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        solver_job job = jobs[i];
        job.has_wall_values = true;
        compare(job, job.sides, BENCH_AT_MOST(1.15));
    }
}

BENCH_TOPIC(diffusion) {
    static const solver_job jobs[] = {
        {"-- -- --", 128, .order = 2},  {"pp oo e-", 128, .order = 8},
        {"-- -- --", 128, .ghosts = 2}, {"-- -- --", 128, .in_fortran_order = true},
        {"-- -- --", 32, .order = 4},   {"-- --", 1024, .order = 2},
        {"-- --", 64, .order = 4}};
    bench_heading("Diffusion for t = the squared spacing", "diffusion", "between walls");
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        solver_job job = jobs[i];
        job.time = 1;
        compare(job, between_walls(&job), BENCH_AT_MOST(1));
    }
    bench_heading("Diffusion for longer times, at 128^3", "diffusion", "between walls");
    static const solver_job longer[] = {{"-- -- --", 128, .time = 25},
                                        {"-- -- --", 128, .time = 1e4},
                                        {"pp oo ee", 128, .time = 1e4},
                                        {"o- e- o-", 128, .time = 1e4}};
    const timing base = solver_job_time((solver_job){"oo oo oo", .length = 128}).solve;
    for (size_t i = 0; i < sizeof longer / sizeof *longer; i++) {
        bench_ratio(solver_job_time(longer[i]).solve, base, BENCH_NO_TARGET,
                    "%s, t = %g squared spacings", longer[i].sides, longer[i].time);
    }
}
