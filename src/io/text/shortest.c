/* Raffaello Giulietti's Schubfach method ("The Schubfach way to render doubles"). Scale the
 * interval of reals that round to the double by the power of ten that leaves it between 1 and 10
 * wide. It then holds at most one multiple of ten, which is the answer, and otherwise one of the
 * two integers around the value.
 *
 * printf has no such conversion, and trying 15, 16 and 17 digits with it is many times slower. */
#include "io/text/shortest.h"

#include <pthread.h>
#include <stdbool.h>
#include <string.h>

enum { POWER_MIN = -292, POWER_MAX = 324, LIMBS = 40, FRACTION_BITS = 52, EXPONENT_BIAS = 1075 };

typedef struct wide {
    uint64_t high;
    uint64_t low;
} wide;

/* The leading 128 bits of each power of ten, plus one so that none is too small. */
static wide powers[POWER_MAX - POWER_MIN + 1];

/* Keeps the leading bits of `number` as those of 10^power. It has 32-bit limbs, lowest first, and
 * more than 128 bits. */
static void store_power(int power, const uint32_t *number) {
    int top = LIMBS - 1;
    while (number[top] == 0) {
        top--;
    }
    wide leading = {(uint64_t)number[top] << 32 | number[top - 1],
                    (uint64_t)number[top - 2] << 32 | number[top - 3]};
    for (uint32_t next = number[top - 4]; leading.high >> 63 == 0; next <<= 1) {
        leading.high = leading.high << 1 | leading.low >> 63;
        leading.low = leading.low << 1 | next >> 31;
    }
    leading.high += ++leading.low == 0;
    powers[power - POWER_MIN] = leading;
}

static void compute_powers(void) {
    uint32_t rising[LIMBS] = {[4] = 1};
    for (int power = 0; power <= POWER_MAX; power++) {
        store_power(power, rising);
        uint64_t carry = 0;
        for (int i = 0; i < LIMBS; i++, carry >>= 32) {
            carry += 10 * (uint64_t)rising[i];
            rising[i] = (uint32_t)carry;
        }
    }
    uint32_t falling[LIMBS] = {[LIMBS - 1] = 1};
    for (int power = -1; power >= POWER_MIN; power--) {
        uint64_t rest = 0;
        for (int i = LIMBS - 1; i >= 0; i--, rest %= 10) {
            rest = rest << 32 | falling[i];
            falling[i] = (uint32_t)(rest / 10);
        }
        store_power(power, falling);
    }
}

static wide multiply(uint64_t a, uint64_t b) {
    const uint64_t low = (a & UINT32_MAX) * (b & UINT32_MAX);
    const uint64_t middle = (a >> 32) * (b & UINT32_MAX) + (low >> 32);
    const uint64_t other = (a & UINT32_MAX) * (b >> 32) + (middle & UINT32_MAX);
    return (wide){(a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32), a * b};
}

/* power * x / 2^128, rounded down and made odd if the exact product is no integer. That keeps every
 * comparison with an even number exact. */
static uint64_t scale(wide power, uint64_t x) {
    const wide top = multiply(power.high, x);
    const uint64_t fraction = top.low + multiply(power.low, x).high;
    return (top.high + (fraction < top.low)) | (fraction > 1);
}

shortest shortest_decimal(double value) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, compute_powers);

    /* value = c 2^q. Below a power of two the neighbour is half as far away. */
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const int biased = (int)(bits >> FRACTION_BITS);
    const uint64_t fraction = bits & ((UINT64_C(1) << FRACTION_BITS) - 1);
    const uint64_t c = fraction | (uint64_t)(biased > 0) << FRACTION_BITS;
    const int q = (biased > 0 ? biased : 1) - EXPONENT_BIAS;
    const bool lopsided = fraction == 0 && biased > 1;

    /* k = floor(log10(width)), from log10(2) and log10(3/4) in fixed point; then log2(10). */
    const int k = (q * 1262611 - (lopsided ? 524031 : 0)) >> 22;
    const int shift = q + ((-k * 1741647) >> 19) + 1;
    const wide power = powers[-k - POWER_MIN];

    /* In quarters. The ends belong to the interval only if c is even. */
    const uint64_t lower = scale(power, (4 * c - 2 + lopsided) << shift) + c % 2;
    const uint64_t centre = scale(power, 4 * c << shift);
    const uint64_t upper = scale(power, (4 * c + 2) << shift) - c % 2;

    const uint64_t tens = centre / 40;
    if (lower <= 40 * tens || 40 * (tens + 1) <= upper) {
        return (shortest){tens + (lower > 40 * tens), k + 1};
    }
    const uint64_t units = centre / 4;
    const bool nearer_above = centre % 4 == 3 || (centre % 4 == 2 && units % 2 == 1);
    return (shortest){units + (lower > 4 * units || (4 * (units + 1) <= upper && nearer_above)), k};
}
