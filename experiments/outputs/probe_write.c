/* Writes the rows of outputs.csv. */
#include "experiments/outputs/probes.h"
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"

#include <stdlib.h>

static void write_part(sheet *sheet, const char *source, const probed_entry *entry,
                       double (*part)(double complex)) {
    sheet_text(sheet, source);
    SHEET_NUMBERS(sheet, entry->index[0], entry->index[1], entry->index[2]);
    sheet_absolute(sheet, part(entry->value), part(entry->reference), entry->rounding);
}

void probe_write(sheet *sheet, const char *source, probed_entry entry, bool is_complex) {
    write_part(sheet, source, &entry, creal);
    if (is_complex) {
        char *name = text_of("%s imag", source);
        write_part(sheet, name, &entry, cimag);
        free(name);
    }
}
