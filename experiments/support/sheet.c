#include "experiments/support/sheet.h"

#include "harness/build_info.h"
#include "io/text/format.h"

#include <math.h>
#include <stdbool.h>

sheet sheet_start(FILE *stream, const char *header) {
    sheet sheet = {.stream = stream, .width = 1};
    for (const char *letter = header; *letter; letter++) {
        sheet.width += *letter == ',';
    }
    fprintf(stream, "%s\n", header);
    return sheet;
}

static void end_field(sheet *sheet) {
    sheet->field = (sheet->field + 1) % sheet->width;
    fputc(sheet->field == 0 ? '\n' : ',', sheet->stream);
}

void sheet_text(sheet *sheet, const char *text) {
    format_csv_field(sheet->stream, text);
    end_field(sheet);
}

void sheet_numbers(sheet *sheet, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        fputs(real_text(numbers[i]).text, sheet->stream);
        end_field(sheet);
    }
}

void sheet_rounded(sheet *sheet, double number, int digits) {
    fprintf(sheet->stream, "%.*g", digits, isnan(number) ? NAN : number);
    end_field(sheet);
}

void sheet_timing(sheet *sheet, timing timing) {
    const bool timed = timing.samples > 0;
    sheet_rounded(sheet, timed ? timing.median : NAN, 4);
    sheet_rounded(sheet, timed ? timing.best : NAN, 4);
    sheet_rounded(sheet, timed ? timing.spread : NAN, 2);
    SHEET_NUMBERS(sheet, timing.samples);

    const build_info info = build_info_get();
    const char *texts[] = {info.processor, info.isa, info.compiler, info.fftw, info.gsl, info.arb};
    for (size_t i = 0; i < sizeof texts / sizeof texts[0]; i++) {
        sheet_text(sheet, texts[i]);
    }
}
