#include "experiments/driver/report.h"

#include "experiments/driver/catalogue.h"
#include "experiments/driver/edition.h"
#include "experiments/driver/produce.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* An experiment's files, and what they show. A file that was not read has no rows. */
typedef struct chapter {
    const experiment *experiment;
    bool absent; /* the folder is older than the experiment, or nobody has requested it */
    bool linked[FILE_KINDS];
    dataset files[FILE_KINDS];
    claims claims;
} chapter;

typedef enum section { ON_ACCURACY, ON_TIME, OUR_OWN } section;

static const char introduction[] =
    "# Results\n\n"
    "Hou and Colonius, *Fast and robust method for screened Poisson lattice Green's function using "
    "asymptotic expansion and Fast Fourier Transform* (arXiv:2403.03076), recomputed in C. "
    "`make paper` writes this page and every file beside it, and `make check` tests them for drift "
    "([manual](../docs/paper.md)). Figures 1 to 10 are the paper's, and the rest are added. Errors "
    "are measured against Arb's ball arithmetic, at every entry unless a caption says what was "
    "sampled.\n\n"
    "Each verdict is computed from the data, by the rule that stands under its figure. A dagger "
    "marks what rests on timings, and so changes from run to run.\n\n"
    "| verdict | meaning |\n| --- | --- |\n";

static const char reasons[] =
    "The published times come from Python on an Apple M1: SciPy's `quad` and `ive` for the Bessel "
    "integral, NumPy for the trapezoid rule and the FFT, and mpmath for F4. Here every method is "
    "C on one thread, at one tolerance, in CPU time, with work space and FFTW's planning left out. "
    "The last two columns repeat the speedups in NumPy and SciPy, like for like, once "
    "`lgf-paper numpy report` has been run. A speedup is a ratio of two times, and in C both have "
    "changed:\n\n"
    "- The baseline is quicker. `quad` calls back into Python at every node, where GSL calls a "
    "compiled Bessel function whose cost does not grow with its argument. That lowers every "
    "speedup.\n"
    "- The trapezoid rule and the FFT gain more. They run in vector loops with no interpreter "
    "between entries or rows, and get each row's samples from the last row's. The direct rule also "
    "shares its samples and cosines among the entries of a tile, which brings it close to the FFT "
    "on a table this small. That raises the speedups, and the direct rule's far above the "
    "published ones.\n"
    "- Both need about 1/c nodes, while the work of adaptive quadrature grows only as ln(1/c). So "
    "the speedups shrink as c falls, and a published lower limit is hardest to meet at "
    "c = 0.001.\n\n";

static bool is_timed(const claim *claim) {
    return strstr(claim->id, TIMED_ENDING) != NULL;
}

static section section_of(const claim *claim) {
    return !claim->published[0] ? OUR_OWN : is_timed(claim) ? ON_TIME : ON_ACCURACY;
}

static const char *mark_of(const claim *claim) {
    return is_timed(claim) ? " " TIMED_MARK : "";
}

/* Whether the report leaves an experiment out. A check reads no timings, and so takes the word of
 * the folder's report on whether an item was requested. */
static bool is_absent(const experiment *experiment, const char *folder, bool with_timings) {
    if (!experiment->on_request) {
        return experiment_is_newer(experiment, folder);
    }
    char *path = text_of("%s/%s" TIMING_ENDING, folder, experiment->name);
    const bool found =
        with_timings ? access(path, F_OK) == 0 : edition_report_has(folder, strrchr(path, '/') + 1);
    free(path);
    return !found;
}

static rows rows_of(const chapter *chapter, int kind) {
    return (rows){.table = &chapter->files[kind]};
}

static void read_chapter(chapter *chapter, const experiment *experiment, const char *folder,
                         bool with_timings) {
    memset(chapter, 0, sizeof *chapter);
    chapter->experiment = experiment;
    chapter->absent = is_absent(experiment, folder, with_timings);
    for (int kind = 0; kind < FILE_KINDS && !chapter->absent; kind++) {
        const item_file file = experiment_file(experiment, kind);
        chapter->linked[kind] =
            file.header && !edition_lacks_file(folder, experiment->name, file.ending);
        if (chapter->linked[kind] && (with_timings || kind != FILE_TIMINGS)) {
            require(dataset_read(&chapter->files[kind], folder, experiment->name, file.ending));
        }
    }
    if (experiment->judge && !chapter->absent) {
        experiment->judge((evidence){rows_of(chapter, FILE_DATA), rows_of(chapter, FILE_EXTRA),
                                     rows_of(chapter, FILE_TIMINGS)},
                          &chapter->claims);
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

/* The claim that repeats this one in NumPy and SciPy, or NULL. */
static const claim *twin_of(const chapter *chapters, const claim *own) {
    for (size_t i = 0; i < experiment_count; i++) {
        for (size_t k = 0; k < chapters[i].claims.count; k++) {
            if (strcmp(chapters[i].claims.items[k].beside, own->id) == 0) {
                return &chapters[i].claims.items[k];
            }
        }
    }
    return NULL;
}

/* The two cells of a measurement and its verdict. They are empty without a claim. */
static void write_outcome(const claim *claim, FILE *stream) {
    if (claim) {
        fprintf(stream, " %s | %s%s%s%s |", claim->measured, emphasis(claim),
                verdict_text(claim->verdict), emphasis(claim), mark_of(claim));
    } else {
        fputs(" | |", stream);
    }
}

static void write_summary(const chapter *chapters, section section, FILE *stream) {
    static const char *const headings[] = {
        [ON_ACCURACY] = "## Claims about accuracy\n\n"
                        "| source | claim | published | measured | verdict |\n"
                        "| --- | --- | --- | --- | --- |\n",
        [ON_TIME] =
            "## Claims about time\n\n"
            "| source | claim | published | in C | verdict | in NumPy and SciPy | verdict |\n"
            "| --- | --- | --- | --- | --- | --- | --- |\n",
        [OUR_OWN] = "## Our findings\n\n"
                    "| source | statement | measured | verdict |\n| --- | --- | --- | --- |\n",
    };
    fputs(headings[section], stream);
    for (size_t i = 0; i < experiment_count; i++) {
        const char *name = chapters[i].experiment->name;
        for (size_t k = 0; k < chapters[i].claims.count; k++) {
            const claim *claim = &chapters[i].claims.items[k];
            if (section_of(claim) != section || claim->beside[0]) {
                continue;
            }
            fprintf(stream, "| [%.*s](#%s) | %s |", (int)strcspn(name, "_"), name, name,
                    claim->statement);
            if (section != OUR_OWN) {
                fprintf(stream, " %s |", claim->published);
            }
            write_outcome(claim, stream);
            if (section == ON_TIME) {
                write_outcome(twin_of(chapters, claim), stream);
            }
            fputc('\n', stream);
        }
    }
    fputc('\n', stream);
}

static void write_link(const experiment *experiment, const char *ending, FILE *stream) {
    fprintf(stream, " [`%s%s`](%s%s)", experiment->name, ending, experiment->name, ending);
}

/* The check learns from this line which files the folder should have, and how long they are. */
static void write_files(const chapter *chapter, FILE *stream) {
    const experiment *experiment = chapter->experiment;
    fputs("Data:", stream);
    for (int kind = 0; kind < FILE_KINDS; kind++) {
        if (chapter->linked[kind]) {
            write_link(experiment, experiment_file(experiment, kind).ending, stream);
        }
        if (chapter->linked[kind] && kind != FILE_TIMINGS) {
            fprintf(stream, " (%zu rows)", chapter->files[kind].height);
        }
    }
    for (const rendering *form = experiment->renderings; form && form->ending; form++) {
        write_link(experiment, form->ending, stream);
    }
    if (experiment->extra_header && !chapter->linked[FILE_EXTRA]) {
        fprintf(stream, ". It is older than the caption, and lacks a part; `lgf-paper %s` adds it.",
                experiment->name);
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
            form->write(rows_of(chapter, FILE_DATA), stream);
            fputc('\n', stream);
        }
    }
    fprintf(stream, "%s\n\n", experiment->caption);
    write_files(chapter, stream);
    for (size_t k = 0; k < chapter->claims.count; k++) {
        const claim *claim = &chapter->claims.items[k];
        fprintf(stream, "- `%s`: **%s**%s. Rule: %s\n", claim->id, verdict_text(claim->verdict),
                mark_of(claim), claim->rule);
    }
    fputs(experiment->judge ? "\n" : "", stream);
}

/* Items may have been timed on different machines, so there is a line for each that differs. */
static void write_machines(const chapter *chapters, FILE *stream) {
    char *last = text_of("%s", "");
    for (size_t i = 0; i < experiment_count; i++) {
        const rows timings = rows_of(&chapters[i], FILE_TIMINGS);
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
    for (verdict verdict = 0; verdict < VERDICT_COUNT; verdict++) {
        fprintf(stream, "| %s | %s |\n", verdict_text(verdict), verdict_meaning(verdict));
    }
    fputc('\n', stream);
    write_summary(chapters, ON_ACCURACY, stream);
    write_summary(chapters, ON_TIME, stream);
    write_machines(chapters, stream);
    fputs(reasons, stream);
    write_summary(chapters, OUR_OWN, stream);
    for (size_t i = 0; i < experiment_count; i++) {
        if (!chapters[i].absent) {
            write_chapter(&chapters[i], stream);
        }
    }
    fputs(EDITION_MARK "\n", stream);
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
        for (int kind = 0; kind < FILE_KINDS; kind++) {
            dataset_free(&chapters[i].files[kind]);
        }
    }
    free(chapters);
}
