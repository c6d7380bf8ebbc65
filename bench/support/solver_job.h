/* Timing the solver on any grid. */
#ifndef BENCH_SOLVER_JOB_H
#define BENCH_SOLVER_JOB_H

#include "support/bench.h"

typedef struct solver_job {
    const char *sides; /* such as "-- pp eo": open, periodic, even and odd. Two pairs in 2D */
    int64_t length;    /* of every axis */
    double screening;
    double imaginary; /* part of the squared screening, with complex values */
    double time;      /* of a diffusion in place of the solve, a little longer in each call */
    int32_t order;
    int32_t stencil;
    int32_t centring;
    int32_t ghosts;
    int32_t threads; /* 1 by default */
    int32_t planning;
    int32_t sources;       /* 1 by default */
    bool has_wall_values;  /* an array on every side */
    bool in_fortran_order; /* for a grid without ghosts */
} solver_job;

typedef struct solver_times {
    timing create;
    timing solve;
    double bytes;
} solver_times;

solver_times solver_job_time(solver_job job);

/* The same with open sides padded, and never by James's method. */
solver_times solver_job_time_padded(solver_job job);

/* The quicker of FFTW_MEASURE's real transforms there and back, in place or not, on a square or a
 * cube. With `of_cosines` they are DCT-II and DCT-III. */
timing solver_job_fftw(int axes, int length, bool of_cosines);

/* Uniform numbers in [-1, 1), for fftw_free. NULL if there is no room. */
double *solver_job_array(size_t count);

/* A time over that many times the work. */
timing solver_job_divided(timing time, double times);

#endif
