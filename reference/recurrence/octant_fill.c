/* The entries of an octant. A unit square walks at high precision along the top two rows of each
 * strip, and the lattice equation gives the rows below them at a much lower one. */
#include "reference/recurrence/recurrence.h"

#include "lib/base/threads.h"

#include <omp.h>

/* A quotient keeps this many bits below its radius. */
enum { BITS_BELOW_RADIUS = 32 };

typedef struct octant_job {
    const octant *octant;
    const recurrence_weights *weights;
    octant_sink *sink;
    const void *context;
    /* arb_dot sheds the bits that the radii have swallowed, and arb_dot_simple keeps them. */
    void (*dot)(arb_t, const arb_t, int, arb_srcptr, slong, arb_srcptr, slong, slong, slong);
} octant_job;

/* A square whose lowest corner is at `at`. */
typedef struct octant_walker {
    recurrence_square square;
    int64_t at[2];
    slong bits;
} octant_walker;

void recurrence_square_init(recurrence_square *square) {
    for (int corner = 0; corner < 4; corner++) {
        arb_init(square->u[corner / 2][corner % 2]);
    }
}

void recurrence_square_clear(recurrence_square *square) {
    for (int corner = 0; corner < 4; corner++) {
        arb_clear(square->u[corner / 2][corner % 2]);
    }
}

static void copy_square(recurrence_square *to, const recurrence_square *from, bool transposed,
                        slong bits) {
    for (int corner = 0; corner < 4; corner++) {
        const int i = corner / 2;
        const int j = corner % 2;
        arb_set_round(to->u[i][j], transposed ? from->u[j][i] : from->u[i][j], bits);
    }
}

static arb_srcptr coupling(const octant_job *job, int axis) {
    return job->weights->coupling[axis != job->octant->transposed];
}

static arb_ptr corner_of(octant_walker *walker, int axis, int along, int across) {
    return axis == 0 ? walker->square.u[along][across] : walker->square.u[across][along];
}

/* B also obeys p j [u(i+1,j) - u(i-1,j)] = q i [u(i,j+1) - u(i,j-1)]. With the lattice equation,
 * that gives a step along i from two rows alone:
 *
 *   p (i + k) u(i+1,j) = 2a i u(i,j) - 2q i u(i,j') - p (i - k) u(i-1,j),
 *
 * where k = j for j' = j - 1, and k = -j for j' = j + 1. So it cannot cross the diagonal. A step
 * along j is the same with the axes exchanged. */
static void walk_to(octant_walker *walker, const octant_job *job, int axis, int64_t end) {
    enum { CENTRE, BESIDE, BEHIND, TERMS, DIVISOR = TERMS, NEXT, VARIABLES = NEXT + 2 };
    arb_ptr x = _arb_vec_init(VARIABLES);
    while (walker->at[axis] < end) {
        const slong i = ++walker->at[axis];
        arb_mul_si(x + CENTRE, job->weights->centre, i, ARF_PREC_EXACT);
        arb_mul_si(x + BESIDE, coupling(job, !axis), -2 * i, ARF_PREC_EXACT);
        for (int line = 0; line < 2; line++) {
            const slong k = line ? walker->at[!axis] + 1 : -walker->at[!axis];
            const arb_struct values[TERMS] = {*corner_of(walker, axis, 1, line),
                                              *corner_of(walker, axis, 1, !line),
                                              *corner_of(walker, axis, 0, line)};
            arb_ptr next = x + NEXT + line;
            arb_mul_si(x + BEHIND, coupling(job, axis), k - i, ARF_PREC_EXACT);
            arb_mul_si(x + DIVISOR, coupling(job, axis), i + k, ARF_PREC_EXACT);
            job->dot(next, NULL, 0, values, 1, x, 1, TERMS, walker->bits);
            slong bits = walker->bits;
            if (!job->octant->fixed_bits) {
                bits = FLINT_MIN(bits, FLINT_MAX(0, arb_rel_accuracy_bits(next)));
                bits += BITS_BELOW_RADIUS;
            }
            arb_div(next, next, x + DIVISOR, bits);
        }
        for (int line = 0; line < 2; line++) {
            arb_swap(corner_of(walker, axis, 0, line), corner_of(walker, axis, 1, line));
            arb_swap(corner_of(walker, axis, 1, line), x + NEXT + line);
        }
    }
    _arb_vec_clear(x, VARIABLES);
}

/* Hands the entries of row j to the sink. `row` starts with u(left, j). */
static bool deliver_row(const octant_job *job, arb_srcptr row, int64_t left, int64_t j) {
    const octant *octant = job->octant;
    bool accepted = true;
    for (int64_t i = octant->i.first; i <= octant->i.last && i <= j - octant->transposed; i++) {
        accepted &= job->sink(job->context, octant, i, j, row + (i - left));
    }
    return accepted;
}

/* Fills a strip downwards from its top two rows, by the lattice equation. Each row is an entry
 * shorter at both ends, except at the axis, where u(-1,j) = u(1,j). */
static bool descend(const octant_job *job, const octant_strip *strip, arb_ptr row, arb_ptr above) {
    const slong bits = strip->stencil_bits;
    arb_ptr stencil = _arb_vec_init(3);
    arb_div(stencil, coupling(job, 0), coupling(job, 1), bits);
    arb_neg(stencil, stencil);
    arb_div(stencil + 1, job->weights->centre, coupling(job, 1), bits);
    arb_set(stencil + 2, stencil);
    bool accepted = deliver_row(job, row, strip->left, strip->j.last);
    for (int64_t j = strip->j.last - 1; j >= strip->j.first; j--) {
        const int64_t first = FLINT_MAX(0, job->octant->i.first - (j - strip->j.first));
        const int64_t last = strip->right - (strip->j.last - j);
        arb_set(row - 1, row + 1);
        for (int64_t k = first - strip->left; k <= last - strip->left; k++) {
            job->dot(above + k, above + k, 1, row + k - 1, 1, stencil, 1, 3, bits);
            arb_neg(above + k, above + k);
        }
        arb_ptr below = above;
        above = row;
        row = below;
        accepted &= deliver_row(job, row, strip->left, j);
    }
    _arb_vec_clear(stencil, 3);
    return accepted;
}

static bool fill_strip(const octant_job *job, const octant_strip *strip, octant_walker *walker) {
    const slong width = strip->right - strip->left + 1;
    const slong length = width + 2;
    arb_ptr memory = _arb_vec_init(2 * length);
    arb_ptr rows[] = {memory + 1, memory + 1 + length};
    for (slong k = 0; k < width; k++) {
        walk_to(walker, job, 0, strip->left + k - 1);
        for (int line = 0; line < 2; line++) {
            arb_set_round(rows[line] + k, walker->square.u[k > 0][line], strip->stencil_bits);
        }
    }
    const bool accepted = descend(job, strip, rows[0], rows[1]);
    _arb_vec_clear(memory, 2 * length);
    return accepted;
}

/* Takes the strip from row *bottom up, if there is one. `edge` climbs the left edge to its top, and
 * the walker starts from there. */
static bool next_strip(const octant_job *job, octant_walker *edge, int64_t *bottom,
                       octant_strip *strip, octant_walker *walker) {
    if (*bottom > job->octant->j.last) {
        return false;
    }
    *strip = octant_strip_at(job->octant, *bottom);
    *bottom = strip->j.last + 1;
    walk_to(edge, job, 1, strip->j.last);
    walk_to(edge, job, 0, strip->left);
    walker->at[0] = strip->left;
    walker->at[1] = strip->j.last;
    walker->bits = strip->walk_bits;
    copy_square(&walker->square, &edge->square, false, walker->bits);
    return true;
}

static int team_size(const octant *octant, int threads) {
    const double strips = ceil((double)lgf_length(octant->j) / (double)octant->height);
    return lgf_team_size(lgf_useful_threads(threads, strips, octant->worth));
}

bool octant_fill(const octant *octant, const recurrence_weights *weights,
                 const recurrence_square *seeds, int threads, octant_sink *sink,
                 const void *context) {
    if (lgf_length(octant->j) == 0) {
        return true;
    }
    const octant_job job = {octant, weights, sink, context,
                            octant->fixed_bits ? arb_dot_simple : arb_dot};
    octant_walker edge = {.bits = octant->seed_bits};
    recurrence_square_init(&edge.square);
    copy_square(&edge.square, seeds, octant->transposed, edge.bits);
    int64_t bottom = octant->j.first;
    omp_lock_t lock;
    omp_init_lock(&lock);
    bool accepted = true;
#pragma omp parallel reduction(&& : accepted) num_threads(team_size(octant, threads))
    {
        octant_walker walker;
        octant_strip strip;
        ball_use_thread();
        recurrence_square_init(&walker.square);
        for (bool found = true; found;) {
            omp_set_lock(&lock);
            found = next_strip(&job, &edge, &bottom, &strip, &walker);
            omp_unset_lock(&lock);
            accepted &= !found || fill_strip(&job, &strip, &walker);
        }
        recurrence_square_clear(&walker.square);
    }
    omp_destroy_lock(&lock);
    recurrence_square_clear(&edge.square);
    return accepted;
}
