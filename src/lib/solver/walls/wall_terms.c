#include "lib/solver/walls/wall_terms.h"

#include "lib/solver/images.h"

enum {
    CORNER_NODES = 3, /* from which a face is extrapolated to its edge */
    EDGE_PLACES = LGF_GHOSTS_MAX + 1
};

static bool is_even(const lgf_layout *layout, int side) {
    return layout->problem.axis[side / 2].wall[side % 2] > 0;
}

/* The index of the node that lies `depth` steps in from a side. The map is its own inverse. */
static int64_t from_side(const lgf_axis *axis, int side, int64_t depth) {
    return side % 2 ? axis->length - 1 - depth : depth;
}

double lgf_wall_terms_start(lgf_wall_terms *terms, const lgf_walls *walls, const lgf_solver *solver,
                            int64_t field) {
    const lgf_layout *layout = &solver->layout;
    *terms = (lgf_wall_terms){.layout = layout, .walls = lgf_walls_of_field(walls, solver, field)};
    double exponent = -INFINITY;
    for (int side = 0; side < LGF_SIDES; side++) {
        const double size = walls->given[side] ? lgf_face_size(&terms->walls.face[side]) : 0;
        if (size > 0) {
            terms->sides[terms->count++] = side;
            exponent = fmax(exponent, logb(size) - (is_even(layout, side) ? 1 : 2) *
                                                       logb(layout->spacing[side / 2]));
        }
    }
    return exponent;
}

/* The weight of g in the second difference at a node. */
static double stencil_weight(const lgf_axis *axis, int side, int64_t node) {
    const lgf_range source = lgf_axis_source(axis);
    const int radius = axis->stencil.order / 2;
    double sum = 0;
    for (int d = radius; d > 0 && node >= source.first && node <= source.last; d--) {
        sum += lgf_stencil_weights[radius - 1][d - 1] *
               (lgf_axis_image(axis, node - d).weight[side % 2] +
                lgf_axis_image(axis, node + d).weight[side % 2]);
    }
    return sum;
}

void lgf_wall_terms_scale(lgf_wall_terms *terms, double area, int exponent) {
    const lgf_layout *layout = terms->layout;
    for (int i = 0; i < terms->count; i++) {
        const int side = terms->sides[i];
        const lgf_axis *axis = &layout->problem.axis[side / 2];
        int power = 0;
        const double mantissa =
            is_even(layout, side) ? frexp(layout->spacing[side / 2], &power) : 1;
        power -= exponent;
        terms->units[side][0] = ldexp(1, power / 2);
        terms->units[side][1] = ldexp(mantissa, power - power / 2);
        for (int depth = 0; depth <= axis->stencil.order / 2; depth++) {
            terms->source[side][depth] =
                stencil_weight(axis, side, from_side(axis, side, depth)) * axis->coupling / area;
        }
    }
}

/* The value of a face at a node, whose index along the wall's own axis is ignored. */
static const double *value_at(const lgf_view *face, int normal, const int64_t *index) {
    const double *at = face->start;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        at += axis == normal ? 0 : (index[axis] - face->box.range[axis].first) * face->stride[axis];
    }
    return at;
}

/* Adds weight * g to one entry. Returns the magnitudes added. */
static inline double add_value(const lgf_wall_terms *terms, int side, double weight,
                               const double *value, double *entry) {
    const double *units = terms->units[side];
    const double real = value[0] * units[0] * units[1] * weight;
    entry[0] += real;
    if (!terms->layout->problem.is_complex) {
        return fabs(real);
    }
    const double imaginary = value[1] * units[0] * units[1] * weight;
    entry[1] += imaginary;
    return fabs(real) + fabs(imaginary);
}

/* A run of entries in an array. */
typedef struct entry_run {
    double *start;
    ptrdiff_t stride;
    int64_t length;
} entry_run;

/* Adds weight * g to a run, from values that are `stride` apart. Returns the magnitudes added. */
static inline double add_values(const lgf_wall_terms *terms, int side, double weight,
                                const double *values, ptrdiff_t stride, entry_run to) {
    const double units[] = {terms->units[side][0], terms->units[side][1]};
    double magnitudes = 0;
    for (int part = 0; part < terms->walls.face[side].parts; part++) {
#pragma omp simd reduction(+ : magnitudes)
        for (int64_t j = 0; j < to.length; j++) {
            const double term = values[j * stride + part] * units[0] * units[1] * weight;
            to.start[j * to.stride + part] += term;
            magnitudes += fabs(term);
        }
    }
    return magnitudes;
}

double lgf_wall_terms_add(const void *context, const int64_t *index, double *row) {
    const lgf_wall_terms *terms = context;
    const lgf_problem *problem = &terms->layout->problem;
    const int along = problem->axes - 1;
    double magnitudes = 0;
    for (int i = 0; i < terms->count; i++) {
        const int side = terms->sides[i];
        const int normal = side / 2;
        const lgf_axis *axis = &problem->axis[normal];
        const lgf_view *face = &terms->walls.face[side];
        const double *source = terms->source[side];
        if (normal == along) {
            const double *value = value_at(face, normal, index);
            for (int depth = 0; depth <= axis->stencil.order / 2; depth++) {
                if (source[depth] != 0) {
                    magnitudes +=
                        add_value(terms, side, source[depth], value,
                                  row + 2 * (from_side(axis, side, depth) - index[along]));
                }
            }
            continue;
        }
        const int64_t depth = from_side(axis, side, index[normal]);
        if (depth < LGF_WALL_LAYERS && source[depth] != 0) {
            const entry_run run = {row, 2, lgf_length(lgf_axis_source(&problem->axis[along]))};
            magnitudes += add_values(terms, side, source[depth], value_at(face, normal, index),
                                     face->stride[along], run);
        }
    }
    return magnitudes;
}

/* ---- The nodes on and past the walls ----
 *
 * A ghost at an edge or a corner lies past several walls. u is mirrored along one axis after
 * another, in the user's order. So the terms of a face are mirrored plainly along a later axis.
 * Along an earlier one the face itself must be continued past the wall, which needs its own value
 * or slope at that wall. That is extrapolated, so a u that is linear along each axis is exact there
 * too. */

/* A face's value at a place along one of its axes, as a weighted sum of its values at nodes. */
typedef struct face_sum {
    int count;
    int64_t nodes[1 + 2 * CORNER_NODES];
    double weights[1 + 2 * CORNER_NODES];
} face_sum;

static void include(face_sum *sum, int64_t node, double weight) {
    if (weight != 0) {
        sum->nodes[sum->count] = node;
        sum->weights[sum->count++] = weight;
    }
}

/* Includes weight * the value on an odd wall, or the outward slope on an even one, of the
 * polynomial through the nearest nodes. */
static void include_edge(face_sum *sum, const lgf_axis *axis, int side, double weight) {
    /* By the kind of wall, whether it lies on a node, and the number of nodes. */
    static const double rules[2][2][CORNER_NODES][CORNER_NODES] = {
        {{{1}, {1.5, -0.5}, {1.875, -1.25, 0.375}}, {{1}, {1}, {1}}},
        {{{0}, {1, -1}, {2, -3, 1}}, {{0}, {1, -1}, {1.5, -2, 0.5}}}};
    const double *rule =
        rules[axis->wall[side] > 0][axis->on_nodes][lgf_min(axis->length, CORNER_NODES) - 1];
    for (int depth = 0; depth < CORNER_NODES; depth++) {
        include(sum, from_side(axis, side, depth), weight * rule[depth]);
    }
}

static bool comes_before(const lgf_wall_terms *terms, int a, int b) {
    const lgf_layout *layout = terms->layout;
    int level = 0;
    while (layout->axis_order[level] != a && layout->axis_order[level] != b) {
        level++;
    }
    return (layout->axis_order[level] == a) != terms->walls.is_reversed;
}

/* The face of a side at a place along the axis `along`. */
static face_sum continue_face(const lgf_wall_terms *terms, int side, int along, int64_t place) {
    const lgf_axis *axis = &terms->layout->problem.axis[along];
    const bool *given = &terms->walls.given[2 * (size_t)along];
    face_sum sum;
    sum.count = 0;
    if (place > 0 && place < axis->length - 1) {
        include(&sum, place, 1);
        return sum;
    }
    const lgf_image image = lgf_axis_image(axis, place);
    if (image.node >= 0 && image.node < axis->length) {
        /* Where two odd walls meet on a node, a given value prevails over the 0 of a plain one. */
        const bool prevails = image.sign == 0 && image.node == place &&
                              !given[image.weight[1] != 0] && !is_even(terms->layout, side);
        include(&sum, image.node, prevails ? 1 : image.sign);
    }
    for (int end = 0; end < 2; end++) {
        if (given[end] && image.weight[end] != 0 && comes_before(terms, along, side / 2)) {
            include_edge(&sum, axis, end, image.weight[end]);
        }
    }
    return sum;
}

/* The work of one face on u. Its rows run along the axis `along`. */
typedef struct layer_job {
    const lgf_wall_terms *terms;
    int side;
    int along;
    lgf_range range; /* of u along a row */
    ptrdiff_t stride;
    lgf_range middle; /* the part of that range where the face needs no continuing */
    int edges;        /* the places in the rest of it, or -1 until they are needed */
    int64_t places[2 * EDGE_PLACES];
    face_sum sums[2 * EDGE_PLACES];
} layer_job;

static void find_edges(layer_job *job) {
    const int64_t last = job->terms->layout->problem.axis[job->along].length - 1;
    job->middle = (lgf_range){lgf_max(job->range.first, 1), lgf_min(job->range.last, last - 1)};
    job->edges = 0;
    for (int64_t place = job->range.first; place <= job->range.last; place++) {
        if (place == job->middle.first && place <= job->middle.last) {
            place = job->middle.last;
            continue;
        }
        job->places[job->edges] = place;
        job->sums[job->edges++] = continue_face(job->terms, job->side, job->along, place);
    }
}

/* Adds weight * g to a row of u, from the row of the face that starts at `values`. */
static void add_row(const layer_job *job, double weight, const double *values, double *row) {
    const lgf_view *face = &job->terms->walls.face[job->side];
    const int64_t first = face->box.range[job->along].first;
    const ptrdiff_t stride = face->stride[job->along];
    if (job->middle.first <= job->middle.last) {
        const entry_run run = {row + (job->middle.first - job->range.first) * job->stride,
                               job->stride, lgf_length(job->middle)};
        add_values(job->terms, job->side, weight, values + (job->middle.first - first) * stride,
                   stride, run);
    }
    for (int edge = 0; edge < job->edges; edge++) {
        const face_sum *sum = &job->sums[edge];
        double *entry = row + (job->places[edge] - job->range.first) * job->stride;
        for (int k = 0; k < sum->count; k++) {
            add_value(job->terms, job->side, weight * sum->weights[k],
                      values + (sum->nodes[k] - first) * stride, entry);
        }
    }
}

/* Adds weight * g to the layer of u that starts at `layer`. */
static void add_layer(const layer_job *job, double weight, const lgf_view *u, double *layer) {
    const lgf_view *face = &job->terms->walls.face[job->side];
    const int across = LGF_AXES_MAX - job->side / 2 - job->along;
    const lgf_range range = u->box.range[across];
    for (int64_t place = range.first; place <= range.last; place++) {
        const face_sum sum = continue_face(job->terms, job->side, across, place);
        for (int k = 0; k < sum.count; k++) {
            add_row(job, weight * sum.weights[k],
                    face->start +
                        (sum.nodes[k] - face->box.range[across].first) * face->stride[across],
                    layer + (place - range.first) * u->stride[across]);
        }
    }
}

void lgf_wall_terms_finish(const lgf_wall_terms *terms, double local_gain, const lgf_view *u) {
    int order[LGF_AXES_MAX];
    lgf_view_axis_order(u, order);
    for (int i = 0; i < terms->count; i++) {
        layer_job job;
        job.terms = terms;
        job.side = terms->sides[i];
        const int normal = job.side / 2;
        job.along = order[order[2] == normal ? 1 : 2];
        job.range = u->box.range[job.along];
        job.stride = u->stride[job.along];
        job.middle = (lgf_range){0, -1};
        job.edges = -1;
        const lgf_axis *axis = &terms->layout->problem.axis[normal];
        const lgf_range range = u->box.range[normal];
        for (int64_t place = range.first; place <= range.last; place++) {
            if (place >= LGF_WALL_LAYERS && place < axis->length - LGF_WALL_LAYERS) {
                place = axis->length - LGF_WALL_LAYERS - 1;
                continue;
            }
            const int64_t depth = from_side(axis, job.side, place);
            const bool has_source = depth >= 0 && depth < LGF_WALL_LAYERS;
            const double weight = lgf_axis_image(axis, place).weight[job.side % 2] +
                                  (has_source ? local_gain * terms->source[job.side][depth] : 0);
            if (weight != 0 && job.edges < 0) {
                find_edges(&job);
            }
            if (weight != 0) {
                add_layer(&job, weight, u, u->start + (place - range.first) * u->stride[normal]);
            }
        }
    }
}
