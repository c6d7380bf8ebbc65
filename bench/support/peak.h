/* The processor's peak arithmetic rate. */
#ifndef BENCH_PEAK_H
#define BENCH_PEAK_H

#include <stdint.h>

/* Multiply-adds a second on one core, with the vectors of an lgf_isa that it has. */
double bench_peak_rate(int32_t isa);

#endif
