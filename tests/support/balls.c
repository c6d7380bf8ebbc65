#include "support/balls.h"

#include "reference/ball/ball.h"
#include "support/check.h"

enum { PRECISION = 256 };

void check_combination(size_t count, const double *weights, const reference_value *balls,
                       double expected, const char *file, int line) {
    for (size_t i = 0; i < count; i++) {
        check_at_most(balls[i].radius, 1e-20 * fabs(balls[i].value) + 4 * DBL_TRUE_MIN, file, line);
    }
    arb_t sum;
    arb_t weight;
    arb_t part;
    arb_init(sum);
    arb_init(weight);
    arb_init(part);
    arb_set_d(sum, -expected);
    for (size_t i = 0; i < count; i++) {
        arb_set_d(weight, weights[i]);
        arb_set_d(part, balls[i].value);
        arb_addmul(sum, weight, part, PRECISION);
        arb_set_d(part, balls[i].low);
        mag_set_d(arb_radref(part), balls[i].radius);
        arb_addmul(sum, weight, part, PRECISION);
    }
    const bool holds = arb_is_finite(sum) && arb_contains_zero(sum);
    const reference_value residual = ball_round(sum);
    arb_clear(sum);
    arb_clear(weight);
    arb_clear(part);
    if (!holds) {
        print_error("off by %.3g, radius %.3g; the first ball is at %.17g\n", residual.value,
                    residual.radius, balls[0].value);
        _fail(file, line);
    }
}

void check_same_ball(reference_value first, reference_value second, const char *file, int line) {
    check_combination(2, (double[]){1, -1}, (reference_value[]){first, second}, 0, file, line);
}
