#include "typeset.h"

#include "speedup.h"

#include "harness/markup.h"
#include "io/system/output.h"
#include "io/text/format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The columns after the method and before the status, which hold numbers. */
enum { NUMBER_COLUMNS = 10 };

typedef struct table_writer {
    FILE *stream;
    bool is_latex;
    bool with_kernel; /* a column for it, since the cells differ */
    bool with_fast;   /* some method took the fast option */
} table_writer;

static bool ends_in(const char *path, const char *ending) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ending) == 0;
}

bool typeset_takes(const char *path) {
    return ends_in(path, ".tex") || ends_in(path, ".md");
}

static void put(const table_writer *writer, const char *latex, const char *markdown) {
    fputs(writer->is_latex ? latex : markdown, writer->stream);
}

static void put_text(const table_writer *writer, const char *text) {
    (writer->is_latex ? markup_latex : markup_markdown)(writer->stream, text);
}

static void next_column(const table_writer *writer) {
    put(writer, " & ", " | ");
}

/* `text` is a number as printf writes it. LaTeX gets its exponent as a power of ten. */
static void put_number(const table_writer *writer, const char *text, bool bold) {
    const char *exponent = strchr(text, 'e');
    if (strstr(text, "nan") || strstr(text, "inf")) {
        put(writer, strstr(text, "inf") ? "$\\infty$" : "--", strstr(text, "inf") ? "∞" : "–");
        return;
    }
    put(writer, bold ? "{\\boldmath$" : "$", bold ? "**" : "");
    if (!writer->is_latex || !exponent) {
        fputs(text, writer->stream);
    } else {
        if (strncmp(text, "1e", 2) != 0) {
            fprintf(writer->stream, "%.*s{\\times}", (int)(exponent - text), text);
        }
        fprintf(writer->stream, "10^{%ld}", strtol(exponent + 1, NULL, 10));
    }
    put(writer, bold ? "$}" : "$", bold ? "**" : "");
}

static void put_measured(const table_writer *writer, double number, int decimals, bool bold) {
    char text[NUMBER_TEXT_SIZE] = "0";
    if (number != 0) {
        snprintf(text, sizeof text, "%.*e", decimals, number);
    }
    next_column(writer);
    put_number(writer, text, bold);
}

static void put_problem(const table_writer *writer, const cell *cell) {
    const lgf_lattice *lattice = &cell->lattice;
    next_column(writer);
    if (lattice->is_complex) {
        put(writer, "$\\sqrt{\\mbox{", "√(");
        put_number(writer, real_text(lattice->c_squared[0]).text, false);
        put(writer, lattice->c_squared[1] < 0 ? "${}-{}$" : "${}+{}$",
            lattice->c_squared[1] < 0 ? " − " : " + ");
        put_number(writer, real_text(fabs(lattice->c_squared[1])).text, false);
        put(writer, "i}}$", "i)");
    } else {
        put_number(writer, real_text(lattice->c).text, false);
    }
    next_column(writer);
    put_number(writer, real_text(lattice->alpha).text, false);
    next_column(writer);
    put(writer, cell_size_text(cell, "$\\times$").text, cell_size_text(cell, "×").text);
    next_column(writer);
    put_number(writer, real_text(cell->options.tolerance).text, false);
}

static void put_speedup(const table_writer *writer, speedup speedup) {
    char text[2 * NUMBER_TEXT_SIZE];
    snprintf(text, sizeof text, "%.*f", speedup_decimals(speedup.factor), speedup.factor);
    next_column(writer);
    put_number(writer, text, false);
    fputs(speedup.is_tie ? " (tie)" : "", writer->stream);
}

static void put_row(const table_writer *writer, const study *study, const cell *cell,
                    const entrant *baseline) {
    const outcome *outcome = &cell->outcome;
    const bool known = outcome_has_numbers(outcome);
    put(writer, "", "| ");
    put_text(writer, study->entrants[cell->entrant].name);
    put_problem(writer, cell);
    put_measured(writer, known ? outcome->time.median : NAN, 2, is_fastest(study, cell));
    next_column(writer);
    if (known && outcome->time.samples > 1) {
        fprintf(writer->stream, "%.0f", 100 * outcome->time.spread);
        put_text(writer, "%");
    } else {
        put(writer, known ? "1 run" : "--", known ? "1 run" : "–");
    }
    put_measured(writer, known ? outcome->setup : NAN, 1, false);
    put_measured(writer, known ? outcome->absolute_error : NAN, 1, false);
    put_measured(writer, known ? outcome->relative_error : NAN, 1, false);
    put_speedup(writer, speedup_of(study, cell, baseline));
    next_column(writer);
    put_text(writer, cell_status_words[outcome->status]);
    put_text(writer, cell_is_sampled(cell) ? " on a sample" : "");
    /* The note of a cell that is met says how its time differs from its rivals'. */
    const char *note = outcome->status == CELL_MET ? outcome->note : "";
    if (known && writer->with_fast && !outcome->was_fast && !strstr(note, "--fast")) {
        put_text(writer, ", without --fast");
    }
    put_text(writer, *note ? ", " : "");
    put_text(writer, note);
    if (writer->with_kernel) {
        next_column(writer);
        put_text(writer, cell_kernel_text(cell).text);
    }
    put(writer, " \\\\\n", " |\n");
}

static void put_header(const table_writer *writer, const entrant *baseline) {
    if (writer->is_latex) {
        fprintf(writer->stream, "\\begin{tabular}{l*{%d}{r}l%s}\n\\hline\n", NUMBER_COLUMNS,
                writer->with_kernel ? "l" : "");
    }
    put(writer, "method & $c$ & $\\alpha$ & size & $\\varepsilon$", "| method | c | α | size | ε");
    static const char *const names[] = {"time (s)",   "spread",     "set-up (s)",
                                        "abs. error", "rel. error", "speedup over "};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        next_column(writer);
        put_text(writer, names[i]);
    }
    put_text(writer, baseline->name);
    put(writer, " & status", " | status");
    put(writer, writer->with_kernel ? " & kernel" : "", writer->with_kernel ? " | kernel" : "");
    put(writer, " \\\\\n\\hline\n", " |\n| ---");
    for (int i = 0; i < NUMBER_COLUMNS; i++) {
        put(writer, "", " | ---:");
    }
    put(writer, "", writer->with_kernel ? " | --- | --- |\n" : " | --- |\n");
}

/* One line under the table. */
static void put_note(const table_writer *writer, const char *label, const char *text) {
    if (!*text) {
        return;
    }
    if (writer->is_latex) {
        fprintf(writer->stream, "\\multicolumn{%d}{l}{\\footnotesize ",
                NUMBER_COLUMNS + 2 + writer->with_kernel);
    }
    put_text(writer, label);
    put_text(writer, text);
    put(writer, ".} \\\\\n", ".\n");
}

exit_status typeset_write(const study *study, const entrant *baseline, const char *path) {
    output file;
    const exit_status status = output_open(&file, path);
    if (status != STATUS_DONE) {
        return status;
    }
    table_writer writer = {file.stream, ends_in(path, ".tex"), study_mixes_kernels(study),
                           study_has_fast(study)};
    put_header(&writer, baseline);
    for (const cell *cell = study->cells; cell < study->cells + study->cell_count; cell++) {
        if (cell > study->cells && study->entrant_count > 1 && !cells_alike(cell, cell - 1, 0)) {
            put(&writer, "\\hline\n", "");
        }
        put_row(&writer, study, cell, baseline);
    }
    put(&writer, "\\hline\n", "\n");
    put_note(&writer, "", "Bold: the fastest that meets the tolerance, and any that ties with it");
    put_note(&writer,
             "With --fast: ", writer.with_fast ? "entries under the tolerance may be 0" : "");
    put_note(&writer, "Kernel: ", writer.with_kernel ? "" : cell_kernel_text(study->cells).text);
    put_note(&writer, "Timed with ", study->origin);
    put(&writer, "\\end{tabular}\n", "");
    return output_close(&file, status);
}
