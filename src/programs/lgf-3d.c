#include "cli/tabulate.h"
#include "lib/kernel_3d.h"

static lgf_status compute(const void *context, const chunk *chunk) {
    const problem_3d *kernel = context;
    if (chunk->indices[0]) {
        return lgf_points_3d(kernel->c, kernel->alpha, kernel->alpha3, kernel->period, chunk->count,
                             chunk->indices[0], chunk->indices[1], chunk->indices[2], chunk->values,
                             chunk->errors, &kernel->options);
    }
    return lgf_table_3d(kernel->c, kernel->alpha, kernel->alpha3, kernel->period, chunk->ranges[0],
                        chunk->ranges[1], chunk->ranges[2], chunk->values, chunk->errors, NULL,
                        &kernel->options);
}

static lgf_cost cost(const void *context, const lgf_range *ranges) {
    const problem_3d *kernel = context;
    return lgf_3d_cost(kernel->period, ranges);
}

int main(int argc, char **argv) {
    problem_3d kernel = {.alpha = 1, .alpha3 = 1};
    bool spectral = false;
    flag flags[FLAGS_MAX] = {
        {"c", "C", "the screening constant, which may be 0", flag_real, .target = &kernel.c,
         .required = true},
        {"alpha", "A", "the coefficient along n (default: 1)", flag_real, .target = &kernel.alpha},
        {"alpha3", "A3", "the coefficient along l (default: 1)", flag_real,
         .target = &kernel.alpha3},
        {"period", "P", "make l periodic (default: unbounded)", flag_integer,
         .target = &kernel.period, .low = 1, .high = LGF_INDEX_MAX},
        {"spectral", NULL, "use the spectral symbol along the periodic axis", flag_switch,
         .target = &spectral},
    };
    command command = {
        .name = "lgf-3d",
        .usage = "--c C [--period P] (--n R --m R --l R | --points FILE) [FLAG...]",
        .summary = "The lattice Green's function G(n,m,l) in three dimensions, to full precision.\n"
                   "CSV has the columns n,m,l,value,error. NPY and raw hold [n][m][l].",
        .notes = "With --period and c = 0, the mean of G over a period is (B(n,m) - B(0,0)) / P.",
        .example = "lgf-3d --c 0 --n 0:2 --m 0 --l 0\n"
                   "lgf-3d --c 0.1 --alpha3 4 --period 16 --n 0:63 --m 0:63 --l 0:15 -o kernel.npy",
        .flags = flags};
    table_request request;
    exit_status status = table_parse(&command, 3, &request, argc, argv);
    if (status == STATUS_DONE && spectral && kernel.period == 0) {
        status = LGF_FAIL(STATUS_BAD_INPUT, "--spectral needs a periodic axis; give --period P");
    }
    if (status == STATUS_DONE) {
        kernel.options = request.options;
        kernel.options.spectral = spectral;
        const char *advice =
            kernel.period ? "ask for fewer entries or a shorter period" : "ask for fewer entries";
        status = table_run(&request, &(table_source){compute, cost, &kernel, .advice = advice});
    }
    return command_finish(status);
}
