#include "experiments/driver/report.h"

#include "experiments/driver/catalogue.h"
#include "experiments/driver/produce.h"

#include <stdlib.h>
#include <string.h>

/* An experiment's files, and what they show. A file that was not read has no rows. */
typedef struct chapter {
    const experiment *experiment;
    dataset data;
    dataset timings;
    claims claims;
} chapter;

static const char introduction[] =
    "# Results\n\n"
    "Hou and Colonius, *Fast and robust method for screened Poisson lattice Green's function using "
    "asymptotic expansion and Fast Fourier Transform* (arXiv:2403.03076), recomputed in C. "
    "`make paper` writes this page and every file beside it, and `make check` tests them for drift "
    "([manual](../docs/paper.md)). Figures 1 to 10 are the paper's, and Figures 11 to 15 are "
    "added. Errors are measured against Arb's ball arithmetic.\n\n"
    "Each verdict is computed from the data, by the rule that stands under its figure. A dagger "
    "marks what rests on timings, and so changes from run to run.\n\n"
    "| verdict | meaning |\n| --- | --- |\n"
    "| reproduced | It holds as published. |\n"
    "| corrected | It fails as printed, and holds once a misprint is put right. |\n"
    "| not reproduced | It does not hold in this implementation. |\n"
    "| machine-dependent | A claim about time that holds on this machine. |\n\n";

static const char reasons[] =
    "The published times come from Python on an Apple M1: SciPy's `quad` and `ive` for the Bessel "
    "integral, NumPy for the trapezoid rule and the FFT, and mpmath for F4. Here every method is "
    "C on one thread, at one tolerance, with allocation and FFTW's planning left out. A speedup "
    "is a ratio of two times, and both have changed:\n\n"
    "- The baseline is quicker. `quad` calls back into Python at every node, where GSL calls a "
    "compiled Bessel function whose cost does not grow with its argument. That lowers every "
    "speedup.\n"
    "- The trapezoid rule and the FFT gain more. They run in vector loops with no interpreter "
    "between entries or rows, and get each row's samples from the last row's. The direct rule also "
    "shares its samples and cosines among the entries of a tile, which brings it close to the FFT "
    "on a table this small. That raises the speedups.\n"
    "- Both need about 1/c nodes, while the work of adaptive quadrature grows only as ln(1/c). So "
    "the speedups shrink as c falls, and a published lower limit is hardest to meet at "
    "c = 0.001.\n\n";

static bool is_timed(const claim *claim) {
    return strstr(claim->id, TIMED_ENDING) != NULL;
}

static void read_chapter(chapter *chapter, const experiment *experiment, const char *folder,
                         bool with_timings) {
    memset(chapter, 0, sizeof *chapter);
    chapter->experiment = experiment;
    if (experiment->data_header) {
        require(dataset_read(&chapter->data, folder, experiment->name, DATA_ENDING));
    }
    if (experiment->judge) {
        experiment->judge((rows){.table = &chapter->data}, &chapter->claims);
    }
    if (experiment->timing_header && with_timings) {
        require(dataset_read(&chapter->timings, folder, experiment->name, TIMING_ENDING));
    }
    if (experiment->judge_timings && with_timings) {
        experiment->judge_timings((rows){.table = &chapter->timings}, &chapter->claims);
    }
}

static void write_claims(const chapter *chapters, FILE *stream) {
    sheet sheet = sheet_start(stream, "id,claim,published,measured,verdict");
    for (size_t i = 0; i < experiment_count; i++) {
        for (size_t k = 0; k < chapters[i].claims.count; k++) {
            const claim *claim = &chapters[i].claims.items[k];
            sheet_text(&sheet, claim->id);
            sheet_text(&sheet, claim->statement);
            sheet_text(&sheet, claim->published);
            sheet_text(&sheet, claim->measured);
            sheet_text(&sheet, verdict_text(claim->verdict));
        }
    }
}

/* A claim that did not hold stands out. */
static const char *emphasis(const claim *claim) {
    return claim->verdict == NOT_REPRODUCED ? "**" : "";
}

static void write_summary(const chapter *chapters, bool timed, FILE *stream) {
    fputs("| source | claim | published | measured | verdict |\n| --- | --- | --- | --- | --- |\n",
          stream);
    for (size_t i = 0; i < experiment_count; i++) {
        const char *name = chapters[i].experiment->name;
        for (size_t k = 0; k < chapters[i].claims.count; k++) {
            const claim *claim = &chapters[i].claims.items[k];
            if (is_timed(claim) == timed) {
                fprintf(stream, "| [%.*s](#%s) | %s | %s | %s | %s%s%s%s |\n",
                        (int)strcspn(name, "_"), name, name, claim->statement, claim->published,
                        claim->measured, emphasis(claim), verdict_text(claim->verdict),
                        emphasis(claim), timed ? " " TIMED_MARK : "");
            }
        }
    }
    fputc('\n', stream);
}

static void write_link(const experiment *experiment, const char *ending, FILE *stream) {
    fprintf(stream, " [`%s%s`](%s%s)", experiment->name, ending, experiment->name, ending);
}

static void write_files(const experiment *experiment, FILE *stream) {
    fputs("Data:", stream);
    if (experiment->data_header) {
        write_link(experiment, DATA_ENDING, stream);
    }
    if (experiment->timing_header) {
        write_link(experiment, TIMING_ENDING, stream);
    }
    for (const rendering *form = experiment->renderings; form && form->ending; form++) {
        write_link(experiment, form->ending, stream);
    }
    fputs("\n\n", stream);
}

static void write_chapter(const chapter *chapter, FILE *stream) {
    const experiment *experiment = chapter->experiment;
    fprintf(stream, "<a id=\"%s\"></a>\n\n## %s\n\n", experiment->name, experiment->title);
    if (experiment_has_figure(experiment)) {
        fprintf(stream, "![%s](%s.svg)\n\n", experiment->title, experiment->name);
    }
    for (const rendering *form = experiment->renderings; form && form->ending; form++) {
        if (strcmp(form->ending, ".md") == 0) {
            form->write((rows){.table = &chapter->data}, stream);
            fputc('\n', stream);
        }
    }
    fprintf(stream, "%s\n\n", experiment->caption);
    write_files(experiment, stream);
    for (size_t k = 0; k < chapter->claims.count; k++) {
        const claim *claim = &chapter->claims.items[k];
        fprintf(stream, "- `%s`: **%s**%s. Rule: %s\n", claim->id, verdict_text(claim->verdict),
                is_timed(claim) ? " " TIMED_MARK : "", claim->rule);
    }
    fputs(experiment->judge || experiment->judge_timings ? "\n" : "", stream);
}

/* Items may have been timed on different machines, so there is a line for each that differs. */
static void write_machines(const chapter *chapters, FILE *stream) {
    char *last = text_of("%s", "");
    for (size_t i = 0; i < experiment_count; i++) {
        const rows timings = {.table = &chapters[i].timings};
        if (count_of(timings) == 0) {
            continue;
        }
        char *machine = text_of("%s (%s), %s, FFTW %s, GSL %s, Arb %s",
                                text_at(timings, 0, "processor"), text_at(timings, 0, "isa"),
                                text_at(timings, 0, "compiler"), text_at(timings, 0, "fftw"),
                                text_at(timings, 0, "gsl"), text_at(timings, 0, "arb"));
        if (strcmp(machine, last) != 0) {
            fprintf(stream, "Timed on %s%s%s. " TIMED_MARK "\n", machine, *last ? ", from " : "",
                    *last ? chapters[i].experiment->name : "");
        }
        free(last);
        last = machine;
    }
    free(last);
    fputc('\n', stream);
}

static void write_page(const chapter *chapters, FILE *stream) {
    fputs(introduction, stream);
    fputs("## Claims about accuracy\n\n", stream);
    write_summary(chapters, false, stream);
    fputs("## Claims about time\n\n", stream);
    write_summary(chapters, true, stream);
    write_machines(chapters, stream);
    fputs(reasons, stream);
    for (size_t i = 0; i < experiment_count; i++) {
        write_chapter(&chapters[i], stream);
    }
}

void report_write(const char *source, const char *target, bool checking) {
    chapter *chapters = allocate(experiment_count, sizeof *chapters);
    for (size_t i = 0; i < experiment_count; i++) {
        read_chapter(&chapters[i], experiments[i], source, !checking);
    }
    result claims = result_open(target, "claims", ".csv");
    write_claims(chapters, claims.output.stream);
    result_close(&claims, !checking);

    result page = result_open(target, "README", ".md");
    write_page(chapters, page.output.stream);
    result_close(&page, !checking);

    for (size_t i = 0; i < experiment_count; i++) {
        dataset_free(&chapters[i].data);
        dataset_free(&chapters[i].timings);
    }
    free(chapters);
}
