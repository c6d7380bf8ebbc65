#include "harness/provenance.h"

#include "harness/markup.h"
#include "io/text/format.h"
#include "lib/base/status.h"

#include <stdbool.h>
#include <stdlib.h>

char *provenance_command(const char *program, int argc, char *const *argv) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (stream) {
        fputs(program, stream);
        for (int i = 1; i < argc; i++) {
            fputc(' ', stream);
            markup_shell_word(stream, argv[i]);
        }
    }
    if (!stream || fclose(stream) != 0) {
        free(text);
        lgf_set_error("there is no memory for the command line");
        return NULL;
    }
    return text;
}

static void write_fields(FILE *stream, const provenance *provenance, bool json) {
    const build_info *build = &provenance->build;
    const struct {
        const char *name;
        const char *text; /* NULL for a number */
        int number;
    } fields[] = {
        {"version", .text = lgf_version()},
        {"processor", .text = build->processor},
        {"cores", .number = build->cores},
        {"isa", .text = build->isa},
        {"compiler", .text = build->compiler},
        {"fftw", .text = build->fftw},
        {"gsl", .text = build->gsl},
        {"arb", .text = build->arb},
        {"threads", .number = provenance->threads},
        {"command", .text = provenance->command},
    };
    for (size_t i = 0; i < sizeof fields / sizeof fields[0]; i++) {
        fputs(i == 0 ? "" : json ? ", " : ",", stream);
        if (json) {
            fprintf(stream, "\"%s\": ", fields[i].name);
        }
        if (fields[i].text) {
            (json ? format_json_string : format_csv_field)(stream, fields[i].text);
        } else {
            fprintf(stream, "%d", fields[i].number);
        }
    }
}

void provenance_write_csv(FILE *stream, const provenance *provenance) {
    write_fields(stream, provenance, false);
}

void provenance_write_json(FILE *stream, const provenance *provenance) {
    fputc('{', stream);
    write_fields(stream, provenance, true);
    fputc('}', stream);
}
