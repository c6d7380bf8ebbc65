/* The heat kernel's matrix product against the processor's peak rate, and against OpenBLAS. */
#include "support/bench.h"
#include "support/peak.h"

#include "lib/base/memory.h"
#include "lib/kernels/heat/rules/gauss.h"
#include "lib/kernels/heat/table/block.h"
#include "lib/problem/problem.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

enum { OUTPUT_STRIDE = 1024 };

typedef void dgemm_function(int order, int transpose_a, int transpose_b, int rows, int columns,
                            int inner, double scale, const double *a, int a_stride, const double *b,
                            int b_stride, double keep, double *c, int c_stride);

typedef struct product_job {
    heat_product product;
    const heat_product_functions *ours;
    dgemm_function *dgemm;
} product_job;

static void run_ours(void *context) {
    const product_job *job = context;
    job->ours->pack(&job->product);
    job->ours->multiply(&job->product);
}

static void run_blas(void *context) {
    enum { ROW_MAJOR = 101, PLAIN = 111, TRANSPOSED = 112 };
    const product_job *job = context;
    const heat_product *product = &job->product;
    const int length = (int)heat_line_length(product->node_count);
    job->dgemm(ROW_MAJOR, PLAIN, TRANSPOSED, product->rows, product->columns, product->node_count,
               1, product->row_lines, length, product->column_lines, length, 0, product->out,
               OUTPUT_STRIDE);
}

/* Loaded by name, because GSL brings a slow cblas_dgemm of its own. */
static dgemm_function *load_openblas(void) {
    void *library = dlopen("libopenblas.so.0", RTLD_NOW | RTLD_LOCAL);
    library = library ? library : dlopen("libopenblas.dylib", RTLD_NOW | RTLD_LOCAL);
    void *multiply = library ? dlsym(library, "cblas_dgemm") : NULL;
    void *limit = library ? dlsym(library, "openblas_set_num_threads") : NULL;
    if (!multiply || !limit) {
        bench_fail("OpenBLAS could not be loaded");
        return NULL;
    }
    void (*set_threads)(int) = NULL;
    dgemm_function *dgemm = NULL;
    memcpy(&set_threads, &limit, sizeof limit);
    memcpy(&dgemm, &multiply, sizeof multiply);
    set_threads(1);
    return dgemm;
}

/* All factors are equal, so no tile leaves a node out, and both sides do the same work. */
static void compare(product_job *job, int32_t isa) {
    static const int node_counts[] = {10, 16, GAUSS_NODES_MAX, 32};
    const double peak = bench_peak_rate(isa);
    bench_heading("The tile kernel: one block of 264 x 512, one thread", "OpenBLAS", "lgf");
    bench_figure(2e-9 * peak, " Gflop/s", BENCH_NO_TARGET, "peak rate with %s", lgf_isa_name(isa));
    for (size_t i = 0; i < sizeof node_counts / sizeof *node_counts; i++) {
        const int count = job->product.node_count = node_counts[i];
        const timing ours = timing_measure(run_ours, job, 9, 0.2);
        if (job->dgemm) {
            bench_ratio(timing_measure(run_blas, job, 9, 0.2), ours, BENCH_AT_LEAST(1), "%d nodes",
                        count);
        }
        bench_figure(100.0 * HEAT_ROWS_MAX * HEAT_COLUMNS_MAX * count / ours.best / peak, "%",
                     BENCH_NO_TARGET, "%d nodes, fraction of the peak, packing included", count);
    }
}

BENCH_TOPIC(tile) {
    const size_t part = (size_t)HEAT_COLUMNS_MAX * HEAT_NODES_MAX;
    double *space = lgf_allocate(3 * part + (size_t)HEAT_ROWS_MAX * OUTPUT_STRIDE, sizeof *space);
    lgf_options options;
    if (bench_ok(space ? lgf_read_options(NULL, &options) : LGF_NO_MEMORY) && space) {
        for (size_t i = 0; i < part; i++) {
            space[i] = 0.5;
        }
        product_job job = {{.parts = 1,
                            .rows = HEAT_ROWS_MAX,
                            .columns = HEAT_COLUMNS_MAX,
                            .weight = space,
                            .row_lines = space,
                            .column_lines = space + part / 2,
                            .panels = space + part,
                            .band = space + 2 * part,
                            .out = space + 3 * part,
                            .row_stride = OUTPUT_STRIDE,
                            .column_stride = 1},
                           LGF_SIMD_SELECT(lgf_heat_product, options.isa),
                           load_openblas()};
        compare(&job, options.isa);
    }
    free(space);
}
