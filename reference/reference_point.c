/* One value of any kernel, by the first of the routes behind certified_method that takes it. */
#include "reference/ball/ball.h"

static lgf_status read_goal(const ball_route **route, const lgf_lattice *lattice,
                            const lgf_options *options, const int64_t *index, ball_goal *goal) {
    *route = &quadrature_2d_route;
    return ball_read_kernel(route, lattice, options, index, goal);
}

lgf_status reference_kernel(const lgf_lattice *lattice, const lgf_options *options,
                            const int64_t *index, reference_value parts[2]) {
    const ball_route *route = NULL;
    ball_goal goal;
    const lgf_status status = read_goal(&route, lattice, options, index, &goal);
    parts[0] = (reference_value){NAN, NAN, INFINITY};
    parts[1] = status == LGF_OK ? (reference_value){0, 0, 0} : parts[0];
    return status == LGF_OK ? ball_evaluate(route, &goal, parts) : status;
}

double reference_kernel_seconds(const lgf_lattice *lattice, const lgf_options *options,
                                const int64_t *index) {
    const ball_route *route = NULL;
    ball_goal goal;
    return read_goal(&route, lattice, options, index, &goal) == LGF_OK ? ball_seconds(route, &goal)
                                                                       : INFINITY;
}
