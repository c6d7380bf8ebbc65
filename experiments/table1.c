/* Table 1: the trapezoid nodes that the bound asks for, with the best strip and with a fixed one.
 */
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"

#include <math.h>

static const double ratios[] = {0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1};
static const double tolerances[] = {1e-14, 1e-11, 1e-8};

/* N_opt and N_ap as the paper prints them. */
static const double published[COUNT(ratios)][COUNT(tolerances)][2] = {
    {{41510, 41518}, {34511, 34541}, {27490, 27563}},
    {{7977, 7979}, {6576, 6583}, {5171, 5188}},
    {{3918, 3920}, {3218, 3222}, {2515, 2524}},
    {{752, 752}, {611, 612}, {471, 473}},
    {{369, 369}, {299, 300}, {229, 230}},
    {{72, 72}, {57, 58}, {43, 43}},
    {{36, 36}, {29, 29}, {22, 22}},
};

/* The error of N nodes at the origin, where it is largest for n = 0, is 2 (B(N,0) + B(2N,0) + ...).
 * The third term is under 1e-16 of the first. */
static double true_error(double c, int64_t nodes) {
    double aliases[2];
    points_certify(&(points){2, {nodes, 2 * nodes}, {0, 0}}, c, 1, aliases);
    return 2 * (aliases[0] + aliases[1]);
}

static int64_t nodes_needed(double c, double tolerance, int64_t enough) {
    int64_t too_few = 0;
    while (enough - too_few > 1) {
        const int64_t middle = (too_few + enough) / 2;
        *(true_error(c, middle) <= tolerance ? &enough : &too_few) = middle;
    }
    return enough;
}

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(ratios); i++) {
        for (size_t k = 0; k < COUNT(tolerances); k++) {
            int64_t optimal = 0;
            int64_t approximate = 0;
            require_ok(lgf_nodes_optimal(ratios[i], 1, 0, tolerances[k], &optimal));
            require_ok(lgf_nodes_approximate(ratios[i], 1, 0, tolerances[k], &approximate));
            SHEET_NUMBERS(run->data, ratios[i], tolerances[k], optimal, approximate,
                          (double)(approximate - optimal) / (double)optimal,
                          nodes_needed(ratios[i], tolerances[k], 2 * approximate));
        }
    }
}

static rows cell_of(rows data, size_t ratio, size_t tolerance) {
    return where(where(data, "ratio", ratios[ratio]), "tol", tolerances[tolerance]);
}

static void write_markdown(rows data, FILE *stream) {
    fputs(
        "| c/√α | ε | N_opt | N_ap | RE | N needed |\n| --- | --- | ---: | ---: | ---: | ---: |\n",
        stream);
    for (size_t row = 0; row < count_of(data); row++) {
        fprintf(stream, "| %g | 1e%.0f | %.0f | %.0f | %.2f%% | %.0f |\n",
                number_at(data, row, "ratio"), log10(number_at(data, row, "tol")),
                number_at(data, row, "n_opt"), number_at(data, row, "n_ap"),
                100 * number_at(data, row, "re"), number_at(data, row, "n_needed"));
    }
}

static void write_latex(rows data, FILE *stream) {
    fputs("\\begin{tabular}{l|rrrr|rrrr|rrrr}\n\\hline\n", stream);
    for (size_t k = 0; k < COUNT(tolerances); k++) {
        fprintf(stream, " & \\multicolumn{4}{c%s}{$\\epsilon = 10^{%.0f}$}",
                k + 1 < COUNT(tolerances) ? "|" : "", log10(tolerances[k]));
    }
    fputs(" \\\\\n$c/\\sqrt{\\alpha}$", stream);
    for (size_t k = 0; k < COUNT(tolerances); k++) {
        fputs(" & $N_{\\mathrm{opt}}$ & $N_{\\mathrm{ap}}$ & RE & $N_{\\mathrm{needed}}$", stream);
    }
    fputs(" \\\\\n\\hline\n", stream);
    for (size_t i = 0; i < COUNT(ratios); i++) {
        fprintf(stream, "%g", ratios[i]);
        for (size_t k = 0; k < COUNT(tolerances); k++) {
            const rows cell = cell_of(data, i, k);
            fprintf(stream, " & %.0f & %.0f & %.2f\\%% & %.0f", number_at(cell, 0, "n_opt"),
                    number_at(cell, 0, "n_ap"), 100 * number_at(cell, 0, "re"),
                    number_at(cell, 0, "n_needed"));
        }
        fputs(" \\\\\n", stream);
    }
    fputs("\\hline\n\\end{tabular}\n", stream);
}

static void judge(evidence files, claims *claims) {
    const rows data = files.data;
    const size_t cells = COUNT(ratios) * COUNT(tolerances);
    size_t equal = 0;
    for (size_t i = 0; i < COUNT(ratios); i++) {
        for (size_t k = 0; k < COUNT(tolerances); k++) {
            equal += number_at(cell_of(data, i, k), 0, "n_opt") == published[i][k][0];
            equal += number_at(cell_of(data, i, k), 0, "n_ap") == published[i][k][1];
        }
    }
    claims_add(claims,
               (claim){"table1_numbers", "N_opt and N_ap are as tabulated", "42 numbers",
                       "every number equals the published one.",
                       .verdict = reproduced_if(equal == 2 * cells)},
               "%zu of %zu equal", equal, 2 * cells);

    const size_t close = count_of(within(data, "re", 0, 0.005));
    const double worst = 100 * largest(data, "re");
    claims_add(claims,
               (claim){"table1_gap", "N_ap is within 0.5% of N_opt, except in one cell",
                       "one cell at 1.75%",
                       "all cells but one are within 0.5%, and that one rounds to 1.75%.",
                       .verdict = reproduced_if(close + 1 == cells && fabs(worst - 1.75) < 0.005)},
               "%zu of %zu cells within 0.5%%; the worst is %.2f%%", close, cells, worst);

    claims_add(claims,
               (claim){"table1_optimiser", "MATLAB's default optimiser can fail to find N_opt",
                       "5 failures of fmincon, in the column N_df",
                       "none. The column records one routine of MATLAB, and no other search can "
                       "confirm or refute it.",
                       .verdict = NOT_TESTED},
               "fmincon is not run");
}

const experiment table1 = {
    .name = "table1",
    .title = "Table 1: nodes of the trapezoid rule",
    .caption = "The nodes that the error bound asks for at n = 0, with the best strip (N_opt) and "
               "with the strip at δ = 0.01 (N_ap). RE is (N_ap − N_opt)/N_opt. The last column is "
               "added: the fewest nodes whose true error meets ε at α = 1.",
    .data_header = "ratio,tol,n_opt,n_ap,re,n_needed",
    .run = compute,
    .renderings = (const rendering[]){{".md", write_markdown}, {".tex", write_latex}, {NULL, NULL}},
    .judge = judge,
};
