#include "io/text/csv/csv_nested.h"

#include "io/text/number.h"

#include <string.h>

#define OPENERS "{[("
#define CLOSERS "}])"
#define GAPS " \t\n,"

enum { TOKEN_SIZE = 1024, DEPTH_MAX = ARRAY_AXES_MAX };

/* Copies the word at `at`, and returns its length, or 0 if it is too long. */
static size_t take_word(const char *at, char *word) {
    const size_t length = strcspn(at, OPENERS CLOSERS GAPS ";");
    const size_t kept = length < TOKEN_SIZE ? length : 0;
    memcpy(word, at, kept);
    word[kept] = '\0';
    return kept;
}

/* Before the first bracket may come "array(" or a declaration such as "double b[2][3] =". A line
 * like "shape = [5, 6]" is a title. */
const char *csv_nested_start(const char *record) {
    const char *equals = strchr(record, '=');
    const char *start = equals ? equals + 1 : record;
    start += strspn(start, " \t");
    start += strncmp(start, "array(", strlen("array(")) == 0 ? strlen("array(") : 0;
    if (*start != '{' && *start != '[') {
        return NULL;
    }
    if (equals && *start == '[' && strchr(start, ']') && !strpbrk(start + 1, "[;")) {
        return NULL;
    }
    for (const char *at = start; *(at += strspn(at, OPENERS CLOSERS GAPS ";"));) {
        char word[TOKEN_SIZE];
        double parts[2];
        at += take_word(at, word);
        if (!number_is_valid(word, false) && !number_read_complex(word, parts)) {
            return NULL;
        }
    }
    return start;
}

typedef struct nesting {
    csv_reader *reader;
    csv_filling *filling;
    int depth;
    int number_depth;               /* where the numbers are; 0 before the first */
    int64_t items[DEPTH_MAX + 1];   /* in the list that is open at each depth */
    int64_t lengths[DEPTH_MAX + 1]; /* of the lists that have closed there */
} nesting;

static exit_status refuse(const nesting *nesting, const char *cause) {
    return CSV_FAIL(nesting->reader, csv_line(nesting->reader), "%s", cause);
}

static exit_status open_list(nesting *nesting) {
    if (nesting->depth == DEPTH_MAX) {
        return refuse(nesting, "the brackets are nested too deeply");
    }
    nesting->items[++nesting->depth] = 0;
    return STATUS_DONE;
}

static exit_status close_list(nesting *nesting) {
    const int depth = nesting->depth--;
    const int64_t items = nesting->items[depth];
    if (items == 0) {
        return STATUS_DONE;
    }
    const bool same = nesting->lengths[depth] == 0 || nesting->lengths[depth] == items;
    csv_taper *taper = nesting->filling->taper;
    nesting->lengths[depth] = items;
    nesting->items[depth - 1]++;
    if (depth == nesting->number_depth) {
        csv_end_row(nesting->filling, items, csv_line(nesting->reader));
    } else if (taper && !same && taper->line == 0) {
        taper->line = csv_line(nesting->reader);
    }
    return same || taper ? STATUS_DONE
                         : refuse(nesting, "this list has another length than the one before");
}

static exit_status take_number(nesting *nesting, const char **at) {
    char word[TOKEN_SIZE];
    const size_t length = take_word(*at, word);
    *at += length;
    if (nesting->number_depth == 0) {
        nesting->number_depth = nesting->depth;
    }
    if (length == 0 || nesting->depth == 0 || nesting->depth != nesting->number_depth) {
        return CSV_FAIL(
            nesting->reader, csv_line(nesting->reader),
            "'%.40s' is out of place among the brackets; keep one array, and nothing else", word);
    }
    return csv_fill(nesting->reader, nesting->filling, word, (int)nesting->items[nesting->depth]++);
}

static exit_status read_record(nesting *nesting, const char *at) {
    exit_status status = STATUS_DONE;
    while (status == STATUS_DONE && *(at += strspn(at, GAPS))) {
        if (!strchr(OPENERS CLOSERS ";", *at)) {
            status = take_number(nesting, &at);
            continue;
        }
        const char mark = *at++;
        if (strchr(OPENERS, mark)) {
            status = open_list(nesting);
        } else if (nesting->depth > 0) {
            status = close_list(nesting);
            status = status == STATUS_DONE && mark == ';' ? open_list(nesting) : status;
        } else if (mark != ';' && mark != ')') {
            status = refuse(nesting, "a bracket closes that was never opened");
        }
    }
    return status;
}

exit_status csv_read_nested(csv_reader *reader, csv_filling *filling) {
    nesting nesting = {reader, filling, .depth = 0};
    exit_status status = read_record(&nesting, csv_nested_start(reader->record.text));
    while (status == STATUS_DONE && (status = csv_advance(reader)) == STATUS_DONE &&
           reader->record.text) {
        status = reader->record.comment ? status : read_record(&nesting, reader->record.text);
    }
    if (status == STATUS_DONE && (nesting.depth > 0 || nesting.items[0] == 0)) {
        return refuse(&nesting, nesting.depth > 0 ? "a bracket is never closed"
                                                  : "the brackets hold no number");
    }
    if (status != STATUS_DONE || (filling->taper && filling->taper->line > 0)) {
        return status;
    }
    nesting.lengths[0] = nesting.items[0];
    const int outermost = nesting.items[0] == 1;
    array *grid = filling->grid;
    grid->axes = nesting.number_depth + 1 - outermost;
    if (grid->axes > ARRAY_AXES_MAX) {
        return refuse(&nesting, "the brackets are nested too deeply");
    }
    memcpy(grid->shape, nesting.lengths + outermost, (size_t)grid->axes * sizeof *grid->shape);
    return STATUS_DONE;
}
