#include "io/text/csv/csv_nested.h"

#include "io/text/number.h"

#include <ctype.h>
#include <string.h>

#define OPENERS "{[("
#define CLOSERS "}])"
#define MARKS OPENERS CLOSERS ";"
#define BLANKS " \t\n"
#define GAPS BLANKS ",&"
#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

enum { WORD_SIZE = 1024, DEPTH_MAX = ARRAY_AXES_MAX };

/* ---- Words ---- */

static bool has_prefix(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Skips blanks, commas, comments that end on this line, Fortran's & at the end of a line, and the
 * slash of its closing bracket "/)". */
static const char *skip_gaps(const char *at) {
    for (;;) {
        at += strspn(at, GAPS);
        const char *comment_end = has_prefix(at, "/*") ? strstr(at + 2, "*/") : NULL;
        if (!comment_end) {
            return *at == '!' || has_prefix(at, "//") ? at + strlen(at) : at + has_prefix(at, "/)");
        }
        at = comment_end + 2;
    }
}

/* Steps over a bracket or a semicolon. Fortran's "(/" is one bracket. */
static const char *skip_mark(const char *at) {
    return at + (has_prefix(at, "(/") && at[2] != '*' ? 2 : 1);
}

static size_t word_length(const char *at) {
    size_t length = 0;
    while (at[length] && !strchr(MARKS GAPS "!", at[length]) &&
           !(length > 0 && at[length] == '/' && at[length + 1] && strchr("/*)", at[length + 1]))) {
        length++;
    }
    return length;
}

/* Cuts the type off a real literal: C's 0.5f and 0.5L, or Fortran's 0.5_8 and 0.5_dp. */
static void cut_type_suffix(char *word) {
    char *suffix = word + strspn(word, "+-.0123456789eEdD");
    const bool is_real = strcspn(word, ".eE") < (size_t)(suffix - word);
    const size_t length = strlen(suffix);
    /* Python's 0.000_001 has three digits after the underscore, and no Fortran kind has. */
    const bool is_kind = *suffix == '_' && length > 1 && strspn(suffix, NAME_LETTERS) == length &&
                         (isalpha((unsigned char)suffix[1]) || strcmp(suffix, "_4") == 0 ||
                          strcmp(suffix, "_8") == 0 || strcmp(suffix, "_16") == 0);
    if (is_real && (is_kind || (length == 1 && strchr("fFlL", *suffix)))) {
        *suffix = '\0';
    }
}

/* The end of the imaginary part that follows the real number `word` after blanks, or NULL. NumPy
 * pads the real part, as in "1. +0.25j", and Julia and Octave write "1.0 + 0.25im". To MATLAB,
 * "1 +2i" is two numbers. */
static const char *imaginary_part_end(const char *word, const char *after) {
    const char *sign = after + strspn(after, " ");
    if (*sign != '+' && *sign != '-') {
        return NULL;
    }
    const char *digits = sign + 1 + strspn(sign + 1, " ");
    const char *end = digits + word_length(digits);
    const bool padded = strchr(word, '.') && end[-1] == 'j';
    const bool spaced = digits > sign + 1 && strchr("ijm", end[-1]);
    return (padded || spaced) && number_is_valid(word, false) ? end : NULL;
}

/* Copies the word at *at, with both parts of a complex number, and moves past it. A word that is
 * too long is copied as "...". */
static void take_word(const char **at, char *word) {
    const char *start = *at;
    for (const char *end = start + word_length(start); end; end = imaginary_part_end(word, end)) {
        const bool fits = end - start < WORD_SIZE;
        snprintf(word, WORD_SIZE, "%.*s", fits ? (int)(end - start) : 3, fits ? start : "...");
        *at = end;
    }
    cut_type_suffix(word);
}

static bool is_number(const char *word) {
    double parts[2];
    return number_is_valid(word, false) || number_read_complex(word, parts);
}

/* ---- The code around an array ---- */

/* Whether `at` holds only brackets and numbers, up to the end of the line or of the array. */
static bool holds_only_numbers(const char *at) {
    for (int depth = 0; *(at = skip_gaps(at));) {
        char word[WORD_SIZE];
        if (!strchr(MARKS, *at)) {
            take_word(&at, word);
            if (!is_number(word)) {
                return depth <= 0 && has_prefix(word, "dtype=");
            }
        } else {
            depth += (strchr(OPENERS, *at) != NULL) - (strchr(CLOSERS, *at) != NULL);
            at = skip_mark(at);
        }
    }
    return true;
}

/* The bracket that opens an array at `at`, perhaps after NumPy's "array(", or NULL. */
static const char *array_at(const char *at) {
    at += strspn(at, BLANKS "&");
    at += has_prefix(at, "np.") ? strlen("np.") : has_prefix(at, "numpy.") ? strlen("numpy.") : 0;
    at += has_prefix(at, "array(") ? strlen("array(") : 0;
    return (*at == '{' || *at == '[' || has_prefix(at, "(/")) && holds_only_numbers(at) ? at : NULL;
}

/* Whether the brace at `at` is still open at the end of the line. */
static bool stays_open(const char *at) {
    int64_t depth = 0;
    for (; *at; at++) {
        depth += (*at == '{') - (*at == '}');
    }
    return depth > 0;
}

/* Before the first bracket may come a declaration, such as "double b[2][3] =", or C++'s
 * "std::vector<double> b" with no equals sign. "shape = [5, 6]" and "Set {1,2}" are titles. */
const char *csv_nested_start(const char *record, bool tuples) {
    const char *first = record + strspn(record, BLANKS);
    const char *start =
        tuples && *first == '(' && holds_only_numbers(first) ? first : array_at(first);
    if (start) {
        return start;
    }
    const char *equals = NULL;
    for (const char *at = record; *at && *at != '{' && !start; at++) {
        equals = *at == '=' ? at : equals;
        if (*at == '=' && at - record < WORD_SIZE && at[1 + strspn(at + 1, BLANKS)] != '{') {
            start = array_at(at + 1);
        }
    }
    if (start) {
        return *start == '[' && strchr(start, ']') && !strpbrk(start + 1, "[;") ? NULL : start;
    }
    const char *brace = strchr(record, '{');
    const bool assigned = brace && equals && equals + 1 + strspn(equals + 1, BLANKS) == brace;
    return brace && (assigned || stays_open(brace) || strchr(brace, ';')) ? array_at(brace) : NULL;
}

/* Whether a line of code may hold data: it starts with a number, or has two in a row. */
static bool may_hold_data(const char *at) {
    for (bool after_number = true; *(at = skip_gaps(at));) {
        char word[WORD_SIZE];
        if (strchr(MARKS, *at)) {
            at = skip_mark(at);
            continue;
        }
        take_word(&at, word);
        if (after_number && is_number(word)) {
            return true;
        }
        after_number = is_number(word) && *skip_gaps(at) && !strchr(CLOSERS ";", *skip_gaps(at));
    }
    return false;
}

/* ---- The array ---- */

/* The brackets that are open. The file itself is the outermost list, at depth 0. */
typedef struct nesting {
    csv_reader *reader;
    csv_filling *filling;
    bool declared;     /* code comes before the first bracket, and so may follow the last */
    bool may_be_block; /* that bracket may open a block of code, since nothing is assigned to it */
    bool ended;        /* only code is left */
    int depth;
    int number_depth;               /* the depth of the numbers; 0 before the first */
    int64_t items[DEPTH_MAX + 1];   /* in the list that is open at each depth */
    int64_t lengths[DEPTH_MAX + 1]; /* of the last list that closed at each depth */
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

/* Ends the innermost list, which must be as long as the last one at its depth, unless the caller
 * takes a triangular table. */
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
    char word[WORD_SIZE];
    take_word(at, word);
    if (nesting->depth == 0 && nesting->declared && has_prefix(word, "dtype=")) {
        return STATUS_DONE;
    }
    if (nesting->number_depth == 0) {
        nesting->number_depth = nesting->depth;
    }
    if (nesting->depth == 0 || nesting->depth != nesting->number_depth) {
        return CSV_FAIL(
            nesting->reader, csv_line(nesting->reader),
            "'%.40s' is out of place among the brackets; keep one array, and nothing else", word);
    }
    return csv_fill(nesting->reader, nesting->filling, word, (int)nesting->items[nesting->depth]++);
}

/* A semicolon ends one row and starts the next. */
static exit_status read_brackets(nesting *nesting, const char *at) {
    exit_status status = STATUS_DONE;
    while (status == STATUS_DONE && *(at = skip_gaps(at))) {
        if (!strchr(MARKS, *at)) {
            status = take_number(nesting, &at);
            continue;
        }
        const char mark = *at;
        at = skip_mark(at);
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

static exit_status skip_code(const nesting *nesting, const char *line) {
    char word[WORD_SIZE];
    take_word(&(const char *){line}, word);
    return may_hold_data(line) ? CSV_FAIL(nesting->reader, csv_line(nesting->reader),
                                          "'%.40s' starts a line with numbers that are not in the "
                                          "array; keep one array, and nothing else",
                                          *word ? word : line)
                               : STATUS_DONE;
}

/* Reads a line after the first. Code may stand before the first number, in which case the brace
 * before it opened a block such as a namespace, and after a declared array. */
static exit_status read_line(nesting *nesting, const char *text) {
    const char *first = skip_gaps(text);
    const char *rest = first;
    char word[WORD_SIZE];
    take_word(&rest, word);
    const bool is_code =
        (isalpha((unsigned char)*first) || *first == '_' || *first == '/' || *first == '*') &&
        !is_number(word);
    if (nesting->may_be_block && nesting->number_depth == 0 && is_code) {
        const char *start = csv_nested_start(text, false);
        nesting->depth = 0;
        nesting->may_be_block = !start || !strchr(text, '=');
        return start ? read_brackets(nesting, start) : skip_code(nesting, first);
    }
    nesting->ended |= nesting->declared && nesting->number_depth > 0 && nesting->depth == 0 &&
                      (is_code || *first == '}');
    return nesting->ended ? skip_code(nesting, first) : read_brackets(nesting, first);
}

exit_status csv_read_nested(csv_reader *reader, csv_filling *filling) {
    const char *text = reader->record.text;
    const char *start = csv_nested_start(text, true);
    nesting nesting = {reader, filling, .declared = start != text + strspn(text, BLANKS)};
    nesting.may_be_block = nesting.declared && !strchr(text, '=');
    exit_status status = read_brackets(&nesting, start);
    while (status == STATUS_DONE && (status = csv_advance(reader)) == STATUS_DONE &&
           reader->record.text) {
        status = reader->record.comment ? status : read_line(&nesting, reader->record.text);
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
