/* The step of James's method that takes the faces of phi, the solution between the walls of the
 * box, to those of the correcting source b. It is the operator K' G K - K' E, whose letters james.h
 * defines. coupling_tables_simd.c makes its tables, and coupling_simd.c applies them.
 *
 * The faces are on the nodes here. Those of an axis are an array [parity][layer][u][v][part], where
 * u and v run along the other two axes, and hold the half axis of each parity in turn. */
#ifndef LGF_SOLVER_COUPLING_H
#define LGF_SOLVER_COUPLING_H

#include "lib/solver/james/james.h"

/* How many times t_q the quadrature rule has. It needs only the sizes of the axes. */
typedef int lgf_time_counter(const lgf_james *james);
LGF_SIMD_DECLARE(lgf_time_counter, lgf_coupling_times);

/* Fills the responses, the filters, the spectra and the multipliers of every axis, which start as
 * 0. */
typedef lgf_status lgf_tabulator(lgf_james *james, lgf_worker *worker);
LGF_SIMD_DECLARE(lgf_tabulator, lgf_coupling_tabulate);

/* Adds to `b` the faces of the axis `target`, for one parity along each axis. */
typedef void lgf_coupler(const lgf_james *james, const int *parity, int target, const double *phi,
                         double *b, lgf_worker *worker);
LGF_SIMD_DECLARE(lgf_coupler, lgf_couple);

/* The line buffers that a coupler needs, at the start of a worker's scratch. */
enum { LGF_COUPLING_BUFFERS = LGF_LAYERS_MAX + 2 };

/* The doubles of work space that a coupler needs after its line buffers. */
static inline int64_t lgf_coupling_room(const lgf_james *james) {
    int64_t room = 0;
    for (int edge = 0; edge < LGF_AXES_MAX; edge++) {
        const lgf_james_axis *along = &james->axis[edge];
        const int64_t u = james->axis[lgf_face_axis(edge, 0)].half;
        const int64_t v = james->axis[lgf_face_axis(edge, 1)].half;
        const int64_t rows =
            u + v + (int64_t)2 * LGF_JAMES_BLOCK * james->layers * james->kernel_parts;
        if (lgf_is_edge(james, edge)) {
            room = lgf_max(room, rows * lgf_row_pitch(along->half * james->parts));
        }
        for (int earlier = 0; earlier < edge; earlier++) {
            const bool has_faces = james->axis[LGF_AXES_MAX - edge - earlier].parities > 0;
            const int64_t pitch = lgf_row_pitch(along->frequencies * james->parts);
            room = lgf_max(room, has_faces ? james->axis[earlier].half * pitch : 0);
        }
    }
    return james->layers * room;
}

#endif
