#include "cli/tables/tabulate.h"
#include "lib/kernels/heat/table/partition.h"

typedef struct walk_request {
    double p1;
    double p2;
    const lgf_options *options;
} walk_request;

static lgf_status compute(const void *context, const chunk *chunk) {
    const walk_request *walk = context;
    if (chunk->indices[0]) {
        return lgf_walk_points(walk->p1, walk->p2, chunk->count, chunk->indices[0],
                               chunk->indices[1], chunk->values, chunk->errors, walk->options);
    }
    return lgf_walk_table(walk->p1, walk->p2, chunk->ranges[0], chunk->ranges[1], chunk->values,
                          chunk->errors, NULL, walk->options);
}

static lgf_cost cost(const void *context, const lgf_range *ranges) {
    (void)context;
    return lgf_heat_cost(&(lgf_problem){.axes = 2}, ranges);
}

int main(int argc, char **argv) {
    table_request request;
    walk_request walk = {.options = &request.options};
    flag flags[FLAGS_MAX] = {
        {"p1", "P1", "the probability of a step to each neighbour in n", flag_real,
         .target = &walk.p1, .required = true},
        {"p2", "P2", "the same in m", flag_real, .target = &walk.p2, .required = true},
    };
    command command = {
        .name = "lgf-walk",
        .usage = "--p1 P1 --p2 P2 (--n R --m R | --points FILE) [FLAG...]",
        .summary = "The chance that a random walk from (n,m) reaches the origin, if it dies at\n"
                   "each step with probability 1 - 2 P1 - 2 P2.\n"
                   "CSV has the columns n,m,value,error. NPY and raw hold the values as [n][m].",
        .example = "lgf-walk --p1 0.2 --p2 0.25 --n 0:9 --m 0:9",
        .flags = flags};
    exit_status status = table_parse(&command, 2, &request, argc, argv);
    if (status == STATUS_DONE) {
        const table_source source = {NULL, compute, cost, &walk, .advice = "ask for fewer entries"};
        status = table_run(&request, &source);
    }
    return command_finish(status);
}
