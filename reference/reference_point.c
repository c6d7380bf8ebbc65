/* One value of any kernel: by a quadrature if one takes it, and else by the heat sum. */
#include "reference/ball/ball.h"

lgf_status reference_kernel(const lgf_lattice *lattice, const lgf_options *options,
                            const int64_t *index, reference_value parts[2]) {
    const ball_route *route = &quadrature_2d_route;
    ball_goal goal;
    const lgf_status status = ball_read_kernel(&route, lattice, options, index, &goal);
    parts[0] = (reference_value){NAN, NAN, INFINITY};
    parts[1] = status == LGF_OK ? (reference_value){0, 0, 0} : parts[0];
    return status == LGF_OK ? ball_evaluate(route, &goal, parts) : status;
}
