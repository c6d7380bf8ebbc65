#include "cli/command/progress.h"

#include "harness/timing.h"

#include <math.h>
#include <unistd.h>

#define UPDATE_SECONDS 0.2

enum { LINE_WIDTH = 40 };

progress progress_start(FILE *results) {
    const double now = timing_now();
    return (progress){isatty(STDERR_FILENO) && !isatty(fileno(results)), false, now,
                      now + UPDATE_SECONDS};
}

void progress_update(progress *progress, double fraction) {
    const double now = timing_now();
    if (progress->enabled && fraction < 1 && now >= progress->next_update) {
        char line[LINE_WIDTH + 1];
        snprintf(line, sizeof line, "%3.0f%% done, about %.0f s left", floor(100 * fraction),
                 ceil((now - progress->started) * (1 - fraction) / fraction));
        fprintf(stderr, "\r%-*s", LINE_WIDTH, line);
        progress->visible = true;
        progress->next_update = now + UPDATE_SECONDS;
    }
}

void progress_end(progress *progress) {
    if (progress->visible) {
        fprintf(stderr, "\r%*s\r", LINE_WIDTH, "");
    }
    progress->visible = false;
}
