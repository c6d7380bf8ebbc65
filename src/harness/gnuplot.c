#include "harness/gnuplot.h"

#include "harness/methods.h"
#include "io/system/output.h"
#include "io/system/process.h"
#include "io/system/resources.h"
#include "io/text/format.h"
#include "lib/base/memory.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define SECONDS_MAX 600.0

/* The inside of a double-quoted string. gnuplot expands `commands` and @macros before it parses a
 * line, so no quoting is safe: all but letters become octal escapes, which it decodes last. Digits
 * are among them because an escape would swallow a digit that followed it. */
static void write_escaped(FILE *stream, const char *text) {
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++) {
        if ((*byte >= 'a' && *byte <= 'z') || (*byte >= 'A' && *byte <= 'Z')) {
            fputc(*byte, stream);
        } else {
            fprintf(stream, "\\%03o", *byte);
        }
    }
}

/* Text that may be drawn. gnuplot copies into an SVG file what XML forbids: control characters,
 * bytes that are not UTF-8, "]]>", and "&#x", which it takes for a character reference. So the last
 * two are written with such a reference. */
static void write_drawn(FILE *stream, const char *text, bool is_svg) {
    for (const char *at = text; *at;) {
        const int length = format_character_length(at);
        char character[sizeof "&#x3e;"] = "?";
        if (is_svg && (strncmp(at, "&#x", 3) == 0 || (*at == '>' && at > text && at[-1] == ']'))) {
            snprintf(character, sizeof character, "&#x%x;", (unsigned char)*at);
        } else if (length > 0) {
            snprintf(character, sizeof character, "%.*s", length, at);
        }
        write_escaped(stream, character);
        at += length > 0 ? length : 1;
    }
}

/* style.gp draws SVG unless image_format names another. */
static bool draws_svg(const gnuplot_variable *variables, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(variables[i].name, "image_format") == 0 && variables[i].text) {
            return strcmp(variables[i].text, "svg") == 0;
        }
    }
    return true;
}

static bool write_variable(FILE *stream, const gnuplot_variable *variable, bool is_svg) {
    if (variable->kind == GNUPLOT_NUMBER) {
        if (isfinite(variable->number)) {
            fprintf(stream, "%s = %.17e; ", variable->name, variable->number);
        } else {
            fprintf(stream, "%s = NaN; ", variable->name);
        }
        return true;
    }
    fprintf(stream, "%s = \"", variable->name);
    if (variable->kind == GNUPLOT_PATH && variable->text[0] != '/') {
        char folder[PATH_MAX];
        if (!getcwd(folder, sizeof folder)) {
            return false;
        }
        write_escaped(stream, folder);
        write_escaped(stream, "/");
    }
    if (variable->kind == GNUPLOT_PATH) {
        write_escaped(stream, variable->text);
    } else {
        write_drawn(stream, variable->text, is_svg);
    }
    fputs("\"; ", stream);
    return true;
}

/* The table of methods, as style.gp expects it. */
static void write_methods(FILE *stream) {
    fputs("method_names = ''; ", stream);
    for (const method *method = methods; method < methods + method_count; method++) {
        fprintf(stream, "method_names = method_names . ' %s'; method_label_%s = \"", method->name,
                method->name);
        write_escaped(stream, method->label);
        fputs("\"; ", stream);
    }
}

/* The commands that set the variables, for the caller to free; NULL on failure. */
static char *assignments(const gnuplot_variable *variables, size_t count) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    bool written = stream != NULL;
    if (written) {
        write_methods(stream);
    }
    for (size_t i = 0; written && i < count; i++) {
        written = write_variable(stream, &variables[i], draws_svg(variables, count));
    }
    if ((stream && fclose(stream) != 0) || !written) {
        lgf_set_error("cannot prepare gnuplot's variables: %s", strerror(errno));
        free(text);
        return NULL;
    }
    return text;
}

static bool judge_run(const char *script, const process_result *result) {
    if (process_succeeded(result)) {
        return true;
    }
    char cause[LGF_MESSAGE_SIZE];
    process_describe(result, cause, sizeof cause);
    if (result->end == PROCESS_NOT_STARTED) {
        return LGF_FAIL(false, "gnuplot %s; install it (Debian: gnuplot-nox)", cause);
    }
    return LGF_FAIL(false, "gnuplot failed on %s: %s", script, cause);
}

bool gnuplot_run(const char *script, const gnuplot_variable *variables, size_t count,
                 FILE *output) {
    char *folder = resources_find("plots");
    char *commands = folder ? assignments(variables, count) : NULL;
    bool drawn = false;
    if (commands) {
        const char *arguments[] = {
            "gnuplot", "--default-settings", "-e", commands, "style.gp", script, NULL};
        const process_result result = process_run(&(process_request){
            .arguments = arguments, .directory = folder, .output = output, .seconds = SECONDS_MAX});
        drawn = judge_run(script, &result);
    }
    free(commands);
    free(folder);
    return drawn;
}

bool gnuplot_is_installed(void) {
    const char *arguments[] = {"gnuplot", "--version", NULL};
    return process_run(&(process_request){.arguments = arguments, .seconds = SECONDS_MAX}).end !=
           PROCESS_NOT_STARTED;
}

const char *gnuplot_image_format(const char *path) {
    static const char *const formats[] = {"svg", "pdf", "png"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < sizeof formats / sizeof formats[0]; i++) {
        if (strcasecmp(dot + 1, formats[i]) == 0) {
            return formats[i];
        }
    }
    return NULL;
}

/* The data file has no name of its own, so nothing is left behind however the program ends. */
static exit_status draw_from(FILE *data, const char *script, const gnuplot_variable *variables,
                             size_t count, const char *path) {
    gnuplot_variable *all = lgf_allocate(count + 2, sizeof *all);
    if (!all) {
        return STATUS_FAILURE;
    }
    char data_path[32];
    snprintf(data_path, sizeof data_path, "/dev/fd/%d", fileno(data));
    all[0] = (gnuplot_variable){"data", GNUPLOT_PATH, .text = data_path};
    all[1] = (gnuplot_variable){"image_format", GNUPLOT_TEXT, .text = gnuplot_image_format(path)};
    for (size_t i = 0; i < count; i++) {
        all[i + 2] = variables[i];
    }
    output image;
    exit_status status = output_open(&image, path);
    if (status == STATUS_DONE && !gnuplot_run(script, all, count + 2, image.stream)) {
        status = STATUS_FAILURE;
    }
    free(all);
    return output_close(&image, status);
}

exit_status gnuplot_draw(const char *script, const gnuplot_variable *variables, size_t count,
                         void (*write_data)(FILE *stream, const void *context), const void *context,
                         const char *path) {
    FILE *data = tmpfile();
    if (data) {
        write_data(data, context);
    }
    const exit_status status =
        data && fflush(data) == 0 && !ferror(data) && fseek(data, 0, SEEK_SET) == 0
            ? draw_from(data, script, variables, count, path)
            : LGF_FAIL(STATUS_FAILURE, "cannot write a temporary file: %s", strerror(errno));
    if (data) {
        fclose(data);
    }
    return status;
}
