#include "io/text/csv/csv_titles.h"

#include "io/text/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LETTERS_IN_A_WORD = 3 };

static bool has_word(const char *text) {
    int letters = 0;
    for (; *text && letters < LETTERS_IN_A_WORD; text++) {
        letters = isalpha((unsigned char)*text) ? letters + 1 : 0;
    }
    return letters == LETTERS_IN_A_WORD;
}

/* Whether the text is a number, a mistyped one, or what programs write for a missing one. */
static bool resembles_number(const char *text) {
    static const char *const missing[] = {"na", "n/a", "null", "none"};
    for (size_t i = 0; i < sizeof missing / sizeof missing[0]; i++) {
        if (strcasecmp(text, missing[i]) == 0) {
            return true;
        }
    }
    const char *digit = text + strspn(text, "+-.([{\"'$");
    return number_is_valid(text, true) || text[0] == '#' ||
           (isdigit((unsigned char)*digit) && !has_word(text));
}

/* Whether the line gives a factor for all the numbers below it, as MATLAB's "1.0e+03 *" and
 * Octave's "Common scale factor is 1000" do. Skipping it like a title would change every value. */
static bool declares_factor(const char *text) {
    char *rest = NULL;
    const bool starts_with_number = strtod(text, &rest) != 0;
    rest += strspn(rest, " \t");
    return strstr(text, "Common scale factor is ") ||
           (starts_with_number && *rest == '*' && rest[1 + strspn(rest + 1, " \t")] == '\0');
}

exit_status csv_titles_note(csv_titles *titles, csv_reader *reader) {
    const csv_record *record = &reader->record;
    if (declares_factor(record->text)) {
        return CSV_FAIL(reader, record->line, "%s",
                        "this is a factor for the numbers below, which were rounded for display; "
                        "save the array itself, as .mat or with writematrix");
    }
    const char separator = csv_likely_separator(record->text);
    const csv_fields *row = &reader->row;
    exit_status status = csv_fields_split(&reader->row, record->text, separator);
    int numbers = 0;
    int filled = 0;
    const char *culprit = record->text;
    for (int field = row->end - 1; field >= row->first; field--) {
        const char *text = csv_fields_text(row, field);
        numbers += resembles_number(text);
        filled += *text != '\0';
        culprit = number_is_valid(text, true) ? culprit : text;
    }
    /* It takes two signs of a row to outweigh a word: mostly numbers, a number first, or a
     * separator that prose does not have. */
    const int majority = 2 * numbers - filled;
    const int other_signs = (separator != ' ') + resembles_number(csv_fields_text(row, row->first));
    if (numbers > 0 && majority >= 0 &&
        (!has_word(record->text) || other_signs + (majority > 0) >= 2)) {
        csv_excerpt_keep(&titles->broken, record->line, culprit);
    } else if (numbers > 0 && (majority >= 0 || separator != ' ')) {
        titles->lookalike.line = 0;
        csv_excerpt_keep(&titles->lookalike, record->line, culprit);
        titles->lookalike_separator = separator;
        titles->lookalike_width = row->end;
    }
    free(titles->last);
    titles->last = strdup(record->text);
    titles->last_line = record->line;
    titles->last_separator = separator;
    titles->last_width = row->end;
    titles->last_has_corner =
        row->first == 0 && !resembles_number(csv_fields_text(row, 0)) && csv_all_numbers(row, 1);
    return titles->last ? status : LGF_FAIL(STATUS_FAILURE, "out of memory");
}

exit_status csv_titles_check(const csv_titles *titles, const csv_reader *reader, char separator) {
    const bool alike = separator == '\0' || (separator == titles->lookalike_separator &&
                                             reader->row.end == titles->lookalike_width);
    const csv_excerpt *broken =
        alike && titles->broken.line == 0 ? &titles->lookalike : &titles->broken;
    if (broken->line == 0) {
        return STATUS_DONE;
    }
    if (separator == titles->last_separator && broken->line == titles->last_line &&
        titles->last_has_corner && titles->last_width == reader->row.end &&
        reader->hints.header != CSV_NO) {
        return reader->hints.header == CSV_YES
                   ? STATUS_DONE
                   : CSV_FAIL(reader, broken->line,
                              "'%s' is not a number; if this line and the first column hold "
                              "labels, give --header yes --row-labels yes, and otherwise correct "
                              "or delete the line",
                              broken->text);
    }
    if (broken->text[0] == '\0') {
        return CSV_FAIL(reader, broken->line, "%s", "a field is empty");
    }
    return CSV_FAIL(reader, broken->line,
                    "'%s' is not a number; if this line is not data, put # before it",
                    broken->text);
}
