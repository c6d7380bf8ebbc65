#include "harness/gnuplot.h"

#include "harness/process.h"
#include "harness/resources.h"
#include "lib/status.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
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

static bool write_variable(FILE *stream, const gnuplot_variable *variable) {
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
    write_escaped(stream, variable->text);
    fputs("\"; ", stream);
    return true;
}

/* The commands that set the variables, for the caller to free; NULL on failure. */
static char *assignments(const gnuplot_variable *variables, size_t count) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    bool written = stream != NULL;
    for (size_t i = 0; written && i < count; i++) {
        written = write_variable(stream, &variables[i]);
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
