/* The shortest decimal that rounds to a given double. */
#ifndef IO_SHORTEST_H
#define IO_SHORTEST_H

#include <stdint.h>

/* digits * 10^exponent. The digits may end in zeros. */
typedef struct shortest {
    uint64_t digits;
    int exponent;
} shortest;

/* For a positive, finite value. Of several equally short, the nearest. Any thread may call it. */
shortest shortest_decimal(double value);

#endif
