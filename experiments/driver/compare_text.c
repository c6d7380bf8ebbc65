#include "experiments/driver/compare.h"

#include "experiments/support/require.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct lines {
    char *path;
    FILE *stream;
    char *text; /* of the current line */
    size_t room;
    size_t number;
} lines;

static lines lines_open(const char *folder, finding *finding) {
    lines lines = {.path = text_of("%s/%s", folder, finding->name)};
    lines.stream = fopen(lines.path, "r");
    if (!lines.stream) {
        finding_note(finding, text_of("cannot read %s: %s", lines.path, strerror(errno)));
    }
    return lines;
}

/* The next line without `mark`, less its line break; NULL at the end. */
static const char *lines_next(lines *lines, const char *mark) {
    do {
        lines->number++;
        if (getline(&lines->text, &lines->room, lines->stream) < 0) {
            return NULL;
        }
    } while (mark && strstr(lines->text, mark));
    lines->text[strcspn(lines->text, "\r\n")] = '\0';
    return lines->text;
}

static void lines_close(lines *lines) {
    if (lines->stream) {
        fclose(lines->stream);
    }
    free(lines->text);
    free(lines->path);
}

void compare_text(folders folders, const char *timed_mark, finding *finding) {
    lines kept = lines_open(folders.kept, finding);
    lines fresh = lines_open(folders.fresh, finding);
    for (bool more = kept.stream && fresh.stream; more;) {
        const char *was = lines_next(&kept, timed_mark);
        const char *now = lines_next(&fresh, timed_mark);
        more = was && now;
        if (more ? strcmp(was, now) != 0 : was || now) {
            finding_note(finding,
                         text_of("%s: line %zu was \"%s\", and is now \"%s\"", kept.path,
                                 kept.number, was ? was : "(the end)", now ? now : "(the end)"));
        }
    }
    lines_close(&fresh);
    lines_close(&kept);
}
