/* Plans an octant: the height of its strips, their precision and their cost. These are estimates;
 * the balls then show whether the precision was enough. */
#include "lib/kernels/paper/saddle.h"
#include "reference/recurrence/recurrence.h"

enum {
    HEIGHT_MAX = 512,
    LEG_SAMPLES = 12,
    STRIP_SAMPLES = 4,
    SPARE_BITS = 24,     /* with a reference_value's 67, one entry in 2^38 is too near a tie */
    DIFFERENCE_BITS = 32 /* what subtracting B(0,0) can cancel */
};

/* leg_bits sums the growth of the radii by the midpoint rule, which falls short by up to this
 * factor at the diagonal, where the growth has a pole. */
#define LEG_SAFETY 1.05

static int64_t least(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static int64_t most(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static double centre_of(const octant *octant) {
    return octant->c * octant->c + 2 * (octant->p + octant->q);
}

/* The bits that radii gain as a square walks along i, or else along j, with the other index fixed.
 * A step multiplies them by about the root of x^2 = b x + d. */
static double leg_bits(const octant *octant, bool along_i, int64_t fixed, lgf_range leg) {
    const double along = along_i ? octant->p : octant->q;
    const double across = along_i ? octant->q : octant->p;
    const double steps = (double)(leg.last - leg.first);
    double sum = 0;
    for (int sample = 0; steps > 0 && sample < LEG_SAMPLES; sample++) {
        const double at = (double)leg.first + 0.5 + steps * (sample + 0.5) / LEG_SAMPLES;
        const double gap = fmax(1, fabs(at - (double)fixed));
        const double b = (centre_of(octant) + 2 * across) / along * at / gap;
        const double d = (at + (double)fixed) / gap;
        sum += log2(b / 2 + sqrt(b * b / 4 + d));
    }
    return LEG_SAFETY * steps * sum / LEG_SAMPLES;
}

/* How many bits u(i,j) lies below u(0,0), give or take a constant. */
static double decay_bits(const octant *octant, int64_t i, int64_t j) {
    const double c = octant->c / sqrt(octant->q);
    return c == 0 ? 0 : -lgf_log_size(c, octant->p / octant->q, (double)i, (double)j) / M_LN2;
}

/* A row of the stencil multiplies a relative error by at most this power of two, since u grows
 * towards the axes, and p u(i-1,j) < 2a u(i,j). */
static double row_bits(const octant *octant) {
    return log2((2 * centre_of(octant) + octant->p) / octant->q + 1);
}

static slong precision_of(const octant *octant, double bits) {
    return octant->fixed_bits ? octant->fixed_bits : (slong)bits;
}

octant_strip octant_strip_at(const octant *octant, int64_t bottom) {
    octant_strip strip = {.j = {bottom, least(bottom + octant->height - 1, octant->j.last)},
                          .left = most(0, octant->i.first - octant->height)};
    const int64_t top = strip.j.last;
    strip.right = least(top, octant->i.last + top - bottom);
    const double stencil =
        octant->entry_bits + octant->margin * (double)(top - bottom) * row_bits(octant);
    const double walk = leg_bits(octant, true, top, (lgf_range){strip.left, strip.right}) +
                        decay_bits(octant, strip.right, top) - decay_bits(octant, strip.left, top);
    strip.stencil_bits = precision_of(octant, stencil);
    strip.walk_bits = precision_of(octant, stencil + octant->margin * (walk + row_bits(octant)));
    return strip;
}

/* The bits lost on the way to a strip: from the origin up the axis to the first strip, along it to
 * the left edge, and up that edge. */
static double approach_bits(const octant *octant, const octant_strip *strip) {
    const int64_t corner = least(octant->j.first + octant->height - 1, octant->j.last);
    return leg_bits(octant, false, 0, (lgf_range){0, corner}) +
           leg_bits(octant, true, corner, (lgf_range){0, strip->left}) +
           leg_bits(octant, false, strip->left, (lgf_range){corner, strip->j.last}) +
           decay_bits(octant, strip->left, strip->j.last) - decay_bits(octant, 0, 0) +
           row_bits(octant);
}

/* A walk sheds its precision as it goes, so on average it has half. */
static double walk_seconds(int64_t steps, slong bits) {
    return (double)steps * (RECURRENCE_STEP_SECONDS + RECURRENCE_STEP_BIT_SECONDS * (double)bits);
}

static double strip_seconds(const octant *octant, const octant_strip *strip) {
    const double rows = (double)(strip->j.last - strip->j.first);
    const double width = fmax(1, (double)(strip->right - strip->left) - rows / 2);
    const double entry =
        RECURRENCE_STENCIL_SECONDS *
        ball_slowdown(&(ball_goal){.bits = (slong)octant->entry_bits + strip->stencil_bits});
    return RECURRENCE_STRIP_SECONDS + walk_seconds(strip->right - strip->left, strip->walk_bits) +
           rows * width * entry;
}

/* Sets the octant's cost from a sample of its strips: some spread evenly, and the one where the
 * window leaves the diagonal. */
static void estimate(octant *octant) {
    const int64_t strips = (octant->j.last - octant->j.first) / octant->height + 1;
    const int64_t turn = most(0, least(octant->i.last, octant->j.last) - octant->j.first);
    double bits = 0;
    double seconds = 0;
    octant_strip strip;
    for (int sample = -1; sample <= STRIP_SAMPLES; sample++) {
        const int64_t place =
            sample < 0 ? turn / octant->height : (strips - 1) * sample / STRIP_SAMPLES;
        strip = octant_strip_at(octant, octant->j.first + place * octant->height);
        bits = fmax(bits, (double)strip.walk_bits + octant->margin * approach_bits(octant, &strip));
        const double weight = sample < 0 ? 0 : sample % STRIP_SAMPLES == 0 ? 0.5 : 1;
        seconds += weight * strip_seconds(octant, &strip) * (double)strips / STRIP_SAMPLES;
    }
    octant->seed_bits = precision_of(octant, bits);
    /* The left edge is climbed by one thread at a time. */
    const double edge = walk_seconds(strip.j.last + strip.left, octant->seed_bits);
    octant->worth = seconds / fmax(edge, THREAD_SECONDS) / 2;
    seconds += edge;
    const double row = (double)(strip.right - strip.left + 1) *
                       ((double)sizeof(arb_struct) + (double)strip.stencil_bits / CHAR_BIT);
    octant->cost = (lgf_cost){seconds, 2 * row + RECURRENCE_BIT_BYTES * (double)octant->seed_bits};
}

octant octant_plan(const ball_goal *goal, const lgf_range *ranges, bool transposed, double margin) {
    const lgf_problem *problem = &goal->problem;
    const lgf_range i = ranges[transposed];
    const lgf_range j = ranges[!transposed];
    const int spare = SPARE_BITS + (problem->options.difference ? DIFFERENCE_BITS : 0);
    octant trial = {transposed,
                    {i.first, least(i.last, j.last - transposed)},
                    {most(j.first, i.first + transposed), j.last},
                    problem->c,
                    problem->axis[transposed].coupling,
                    problem->axis[!transposed].coupling,
                    (double)goal->bits + margin * spare,
                    margin,
                    problem->options.forced_size,
                    .height = 1};
    if (lgf_length(trial.i) < 1 || lgf_length(trial.j) < 1) {
        trial.j = (lgf_range){0, -1};
        return trial;
    }
    /* A taller strip shares its walk among more rows, and needs more bits for each. At a fixed
     * precision every entry is walked to, so that the error grows steadily with the distance. */
    const int64_t tallest = trial.fixed_bits ? 1 : least(HEIGHT_MAX, 2 * lgf_length(trial.j) - 1);
    octant best = {.cost = {INFINITY, 0}};
    for (; trial.height <= tallest; trial.height *= 2) {
        estimate(&trial);
        best = trial.cost.seconds < best.cost.seconds ? trial : best;
    }
    return best;
}
