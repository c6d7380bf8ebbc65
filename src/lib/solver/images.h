/* The method of images along one axis of the grid: what u is past a wall or a period. A wall is
 * even (Neumann) or odd (Dirichlet). */
#ifndef LGF_SOLVER_IMAGES_H
#define LGF_SOLVER_IMAGES_H

#include "lib/problem/problem.h"

/* u at some place is sign * u(node) + weight[0] * g_low + weight[1] * g_high. Here g is u on an odd
 * wall, and on an even one the outward derivative of u times the spacing. */
typedef struct lgf_image {
    int64_t node; /* within the array, or past an open side */
    double sign;  /* 0 if that node lies on an odd wall */
    double weight[2];
} lgf_image;

/* Whether an axis has two walls, which lie on its one node. */
static inline bool lgf_walls_coincide(const lgf_axis *axis) {
    return axis->on_nodes && axis->length == 1 && axis->wall[0] && axis->wall[1];
}

/* At x steps past an odd wall, u is 2 g minus its mirror image. Past an even one it is its mirror
 * image plus 2 x g. On a short axis that image may lie past the other wall in turn. */
static inline lgf_image lgf_axis_image(const lgf_axis *axis, int64_t place) {
    const int64_t last = axis->length - 1;
    const int gap = !axis->on_nodes;
    lgf_image image = {place, 1, {0, 0}};
    if (axis->periodic || lgf_walls_coincide(axis)) {
        image.node = (place % axis->length + axis->length) % axis->length;
    }
    while ((image.node < 0 && axis->wall[0]) || (image.node > last && axis->wall[1])) {
        const int side = image.node > 0;
        const int64_t mirrored = side ? 2 * last + gap - image.node : -gap - image.node;
        const int64_t twice_x = side ? image.node - mirrored : mirrored - image.node;
        image.weight[side] += image.sign * (axis->wall[side] < 0 ? 2 : (double)twice_x);
        image.sign *= axis->wall[side];
        image.node = mirrored;
    }
    for (int side = 0; side < 2; side++) {
        if (axis->on_nodes && axis->wall[side] < 0 && image.node == side * last) {
            image.weight[side] += image.sign;
            image.sign = 0;
        }
    }
    return image;
}

#endif
