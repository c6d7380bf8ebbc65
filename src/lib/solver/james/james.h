/* Open sides without padding: a solve between walls, and a correction on the walls' faces. This is
 * the method of James (J. Comput. Phys. 25, 1977), with the faces coupled through the heat kernel.
 *
 * Each open side is closed by an odd (Dirichlet) wall just outside the nodes of u, which makes the
 * box. Let W be the operator c^2 + stencil in that box, A the same on the unbounded lattice, G the
 * inverse of A, and E the extension of an array by zeros. K = A E - E W gives the charge that a
 * field induces on the walls. It reads only the layers of nodes that lie within the stencil's
 * radius of those walls, which are called the faces. With ' for the transpose, u = E' G E f is
 * exactly
 *
 *   phi = W^-1 f,   b = (K' G K - K' E) phi,   u = phi + W^-1 b.
 *
 * b lies on the faces too. G is the integral over time of the heat kernel, so a quadrature rule
 * with the times t_q makes it a sum over q of products of one matrix T_q for each axis. In this
 * folder a node is always a point of the grid.
 *
 * A solve transforms f along all axes but axis 0, which leaves lines along that axis, and visits
 * the lines twice. The first visit finds phi in modes, and sums its faces. The second adds W^-1 b.
 * The faces are summed from modes and added to modes: on the nodes, the rounding of a transform
 * would be magnified by the length of the box.
 *
 * An axis that is open on both sides splits into the parts that are even and odd about its middle.
 * Each of these parities is a half axis, with a mirror at one end and one open side. An axis with a
 * wall is a half axis as it stands. The nodes of a half axis are counted from its mirror. The faces
 * of two axes meet in an edge, which runs along the third. */
#ifndef LGF_SOLVER_JAMES_H
#define LGF_SOLVER_JAMES_H

#include "lib/solver/passes/columns.h"
#include "lib/solver/ranks/decomposition.h"

enum {
    LGF_LAYERS_MAX = LGF_ORDER_MAX / 2,
    LGF_FILTER_MAX = 47, /* empirical: up to this reach a filter is quicker than two transforms */
    LGF_JAMES_BLOCK = 12 /* the times t_q that are applied together */
};

/* Axes 0 and 1 are open. Axis 2 may be closed, and then stays in modes. In 2D it has one mode. */
typedef struct lgf_james_axis {
    int parities;     /* 2 if both sides are open, 1 if one is, and 0 if the axis is closed */
    bool is_reversed; /* its wall is at the high side, so its half axis runs downwards */
    bool is_paired;   /* each line holds two of its modes, one in each channel */
    bool in_modes;    /* the stored lines hold its modes. Else they hold its nodes, and are swept */
    /* for axis 0 the entries of a stored line, for 1 the lines, for 2 the planes */
    int64_t extent;
    int64_t size;        /* the entries of a face along it, of which the last few may be spare */
    int64_t half;        /* the nodes of a half axis, or the modes of a closed axis */
    int64_t frequencies; /* in the spectrum of T_q, from 0 to half the padded period */
    ptrdiff_t spectrum_pitch; /* in doubles */
    ptrdiff_t face;           /* where its faces start among all of them, in doubles */
    ptrdiff_t layer_pitch;    /* from one layer of them to the next, in doubles */

    lgf_stage box;       /* the transform of the whole box along it */
    lgf_stage padded[2]; /* for each parity, the padded transform of its half axis */
    lgf_stage cosine;    /* the DCT-I that takes a kernel to its spectrum over that period */

    /* [layer][extent]: the weight of each mode in phi on a layer, and that of a layer of b in each
     * mode. A mode belongs to one parity. */
    lgf_complex *to_layer;
    lgf_complex *from_layer;
    lgf_complex *symbols; /* [extent]: the eigenvalue of each mode in both channels, and then 1 */

    /* The tables of T_q. `part` counts the real and the imaginary part, where c^2 is complex. */
    double *responses[2]; /* for each parity, T_q K: [q][layer][part][half] */
    int64_t *reaches;     /* for each q, the distance past which the entries of T_q are 0 */
    int filtered;    /* the first so many T_q are real and short, and are kept as filters too */
    double *filters; /* their entries at each distance: [q][LGF_FILTER_MAX + 1] */
    double *
        spectra; /* along an edge, T_q in frequencies and i times that: [q][part][spectrum_pitch] */

    /* For each parity, the spectrum of the convolution by which this axis's faces act on
     * themselves. It has a table for each pair of layers, [frequency of v][spectrum_pitch of u],
     * where u and v are the other two axes in order. */
    double *multipliers[2];
} lgf_james_axis;

typedef struct lgf_james {
    const lgf_layout *layout;
    int layers;       /* of each face: the radius of the stencil */
    int parts;        /* the doubles in an entry of f */
    int kernel_parts; /* the doubles in an entry of G */
    int times;        /* how many t_q there are, rounded up to an even number */
    lgf_james_axis axis[LGF_AXES_MAX];

    ptrdiff_t pitch;         /* from one stored line to the next */
    ptrdiff_t buffer_length; /* the largest of any stage above, or the modes of a closed axis */
    int64_t face_doubles;    /* of all faces. A field needs two such arrays */
    int64_t scratch;         /* the entries that a worker's scratch needs */
    int64_t table_doubles;
    double *tables; /* one allocation for the arrays of the axes */
} lgf_james;

/* The two axes that lie in the faces of an axis, the earlier one first. */
static inline int lgf_face_axis(int normal, int which) {
    return which + (which >= normal);
}

/* Whether the faces of the other two axes meet along an axis. */
static inline bool lgf_is_edge(const lgf_james *james, int index) {
    return james->axis[lgf_face_axis(index, 1)].parities > 0;
}

/* The index of (i, j) in a packed symmetric matrix over the layers. */
static inline int lgf_layer_pair(int i, int j) {
    return i > j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;
}

/* The node of a half axis on which a layer lies. Layer 0 is next to the wall of the box. */
static inline int64_t lgf_layer_node(const lgf_james_axis *axis, int layer) {
    return axis->half - 1 - axis->box.axis.on_nodes - layer;
}

/* The first node of a half axis at which T_q K is not 0. */
static inline int64_t lgf_first_reached(const lgf_james *james, const lgf_james_axis *axis, int q) {
    return lgf_max(lgf_layer_node(axis, james->layers - 1) - axis->reaches[q], 0);
}

/* Whether a line along the box's axis 0 is swept, that is solved by the Thomas algorithm with no
 * transform. The lowest modes carry most of u, and a sweep's error grows as c falls. So here a line
 * needs eight times the c^2 from which the operator would sweep it. */
static inline bool lgf_james_sweeps(const lgf_operator *op, const lgf_axis *box,
                                    double complex c_squared) {
    return lgf_operator_sweeps(op, box, c_squared / 8);
}

/* A row of so many doubles, with room for whole vectors, in an odd number of cache lines. */
static inline ptrdiff_t lgf_row_pitch(int64_t doubles) {
    return 2 * lgf_pitch(lgf_ceil_div(doubles, 2));
}

/* ---- Making it (james.c) ---- */

/* Whether the method can solve this problem. */
bool lgf_james_applies(const lgf_layout *layout);

/* The sizes of the stage of an open axis. Its own axis is that of the box, and its source and
 * result are those of the grid. */
lgf_stage lgf_james_stage(const lgf_layout *layout, int index, lgf_packing packing);

/* Whether it pays to keep a multiple of f out of the transforms, and add it to u directly. That is
 * the operator's local part, and it lowers the residual of a rough f. */
bool lgf_james_has_local_part(const lgf_james *james);

/* The sizes, with nothing planned or allocated. */
lgf_james lgf_james_sized(const lgf_layout *layout);

/* Plans the stages and fills the tables. The worker's scratch serves as work space. */
lgf_status lgf_james_build(lgf_james *james, lgf_stage_cache *cache, lgf_worker *worker);

/* ---- A solve ---- */

/* The lines of one plane, along axis 0. */
typedef struct lgf_james_lines {
    const lgf_james *james;
    const lgf_plane *plane;
    int64_t index;      /* of the plane */
    lgf_range range;    /* the lines that this rank holds */
    lgf_complex *lines; /* the source on the first visit, and the result on the second */
    ptrdiff_t pitch;
    lgf_complex *stored; /* phi between the visits, james->pitch apart. It may be `lines` */
    double *faces;       /* the field's two arrays */
    double local_part;   /* the multiple of f that the result leaves out */
    bool is_only_task;   /* no other thread is at work on the field */
} lgf_james_lines;

typedef struct lgf_james_visits {
    /* Stores phi, and adds its part to the faces, which start as 0. The faces of axis 2 are left
     * out unless is_only_task. */
    void (*first)(lgf_team team, const lgf_james_lines *pass);

    /* Adds the part of a group of LGF_SWEEP_LINES stored lines to the faces of axis 2. The sum must
     * be taken in the order of the planes, so that u has the same bits for any number of threads.
     */
    void (*add_to_last_faces)(const lgf_james_lines *pass, int64_t group);

    /* Writes phi + W^-1 b. */
    void (*second)(lgf_team team, const lgf_james_lines *pass);
} lgf_james_visits;
LGF_SIMD_DECLARE(const lgf_james_visits, lgf_visits);

/* Between the visits, turns the faces of phi into those of b (correction.c). Collective. */
void lgf_james_correct_faces(const lgf_james *james, const lgf_decomposition *decomposition,
                             lgf_team team, double *faces);

#endif
