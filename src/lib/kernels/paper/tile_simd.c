/* The nodes from theta = 0 to pi are taken a chunk at a time, so that the cosines stay in the
 * first-level cache and no memory is allocated. Each entry is a dot product over the chunk. */
#include "lib/kernels/paper/tile.h"

#include "lib/kernels/paper/samples.h"

enum { COLUMNS = LGF_TRAPEZOID_COLUMNS, ROWS = LGF_TRAPEZOID_ROWS };

/* A lane adds at most 32 terms without compensation, which the bound on rounding relies on. */
enum { VECTORS = LANES <= 4 ? 32 : 16, CHUNK = VECTORS * LANES };

/* The sums of a group of entries fill the registers of AVX2. */
enum { GROUP_COLUMNS = 4, GROUP_ROWS = 3 };

typedef struct node_chunk {
    int vectors; /* in use */
    vec cosines[COLUMNS][VECTORS];
    vec losses[VECTORS];
    vec samples[VECTORS]; /* of the next row */
    vec group[GROUP_ROWS][VECTORS];
} node_chunk;

/* The nodes from `first` on. Each stands for its mirror image too, but for theta = 0 and pi. */
static void start_samples(node_chunk *chunk, const lgf_rule *rule, double nodes, double first,
                          int64_t m) {
    for (int v = 0; v < chunk->vectors; v++) {
        const vec k = first + (double)(v * LANES) + vec_lanes();
        const vec ends = vec_select((k == 0) | (k == nodes / 2), vec_all(1), vec_all(2));
        const vec weight = vec_select(k > nodes / 2, vec_all(0), ends);
        const node node = node_at(rule, vec_min(k * (1 / nodes), vec_all(0.5)));
        chunk->losses[v] = node.loss;
        chunk->samples[v] = weight * node_sample(node, m);
    }
}

static void next_group_of_rows(node_chunk *chunk) {
    for (int v = 0; v < chunk->vectors; v++) {
        vec sample = chunk->samples[v];
        for (int row = 0; row < GROUP_ROWS; row++) {
            chunk->group[row][v] = sample;
            sample -= sample * chunk->losses[v];
        }
        chunk->samples[v] = sample;
    }
}

/* cos(n theta_k) for one n, a vector of k at a time. */
typedef struct wave {
    vec phase;
    vec increment;
} wave;

static wave start_wave(int64_t nodes, int64_t n) {
    wave wave = {.increment = vec_all((double)(n * LANES % nodes))};
    for (int lane = 0; lane < LANES; lane++) {
        wave.phase[lane] = (double)(n * lane % nodes);
    }
    return wave;
}

static void next_cosines(wave *wave, double nodes, int vectors, vec *cosines) {
    vec phase = wave->phase;
    for (int v = 0; v < vectors; v++) {
        cosines[v] = phase_cosine(phase, nodes);
        phase = phase_add(phase, wave->increment, nodes);
    }
    wave->phase = phase;
}

static void sum_group(const node_chunk *chunk, int first_column, double sums[GROUP_ROWS][COLUMNS]) {
    vec partial[GROUP_ROWS][GROUP_COLUMNS] = {0};
    for (int v = 0; v < chunk->vectors; v++) {
        for (int column = 0; column < GROUP_COLUMNS; column++) {
            for (int row = 0; row < GROUP_ROWS; row++) {
                partial[row][column] +=
                    chunk->cosines[first_column + column][v] * chunk->group[row][v];
            }
        }
    }
    for (int row = 0; row < GROUP_ROWS; row++) {
        for (int column = 0; column < GROUP_COLUMNS; column++) {
            sums[row][first_column + column] = vec_sum(partial[row][column]);
        }
    }
}

typedef struct tile_sums {
    int columns;
    int rows;
    double totals[ROWS][COLUMNS];
    double excess[ROWS][COLUMNS];
} tile_sums;

static void add_chunk(tile_sums *tile, node_chunk *chunk) {
    double sums[GROUP_ROWS][COLUMNS] = {0};
    for (int first_row = 0; first_row < tile->rows; first_row += GROUP_ROWS) {
        next_group_of_rows(chunk);
        for (int column = 0; column < tile->columns; column += GROUP_COLUMNS) {
            sum_group(chunk, column, sums);
        }
        for (int row = 0; row < GROUP_ROWS; row++) {
            add_compensated(tile->totals[first_row + row], tile->excess[first_row + row], sums[row],
                            round_up_to_lanes(tile->columns));
        }
    }
}

void LGF_SIMD(lgf_trapezoid_tile)(const lgf_rule *rule, int64_t nodes, const lgf_window *tile) {
    const int64_t n = tile->range[0].first;
    const int64_t m = tile->range[1].first;
    tile_sums sums = {.columns = (int)lgf_length(tile->range[0]),
                      .rows = (int)lgf_length(tile->range[1])};
    node_chunk chunk;
    wave waves[COLUMNS];
    for (int column = 0; column < sums.columns; column++) {
        waves[column] = start_wave(nodes, n + column);
    }
    for (int column = sums.columns; column % GROUP_COLUMNS != 0; column++) {
        memset(chunk.cosines[column], 0, sizeof chunk.cosines[column]);
    }
    const int64_t count = (int64_t)(lgf_rule_reach(rule, m) * (double)nodes) + 1;
    for (int64_t first = 0; first < count; first += CHUNK) {
        chunk.vectors =
            count - first < CHUNK ? (int)(round_up_to_lanes(count - first) / LANES) : VECTORS;
        start_samples(&chunk, rule, (double)nodes, (double)first, m);
        for (int column = 0; column < sums.columns; column++) {
            next_cosines(&waves[column], (double)nodes, chunk.vectors, chunk.cosines[column]);
        }
        add_chunk(&sums, &chunk);
    }
    for (int row = 0; row < sums.rows; row++) {
        const double scale = lgf_rule_row_scale(rule, nodes, m + row);
        for (int column = 0; column < sums.columns; column++) {
            tile->values[column * tile->stride[0] + row * tile->stride[1]] =
                scale * sums.totals[row][column];
        }
    }
}
