/* csv_next of csv.h: reads the next row of a table whose layout has been found, and refuses a row
 * that does not fit that layout. csv_reader.h describes the fields of the reader. */
#include "io/text/csv/csv_labels.h"

#include <string.h>

/* The first column may number the rows 0,1,2,... or 1,2,3,... This checks the row just split, and
 * sets first_label to -1 once the count breaks. That is an error if the column was taken for labels
 * because it counts. */
static exit_status follow_count(csv_reader *reader) {
    const char *label = csv_fields_text(&reader->row, reader->empty_columns);
    if (reader->rows == 0) {
        reader->first_label = csv_count_start(label);
    } else if (reader->first_label >= 0 && !csv_spells(label, reader->first_label + reader->rows)) {
        reader->first_label = -1;
    }
    reader->rows++;
    if (reader->labels_count && reader->first_label < 0) {
        return CSV_FAIL(
            reader, csv_line(reader), "%s",
            "the first column numbers the rows only up to here; give --row-labels yes or no");
    }
    return STATUS_DONE;
}

/* Records the empty rows, blank lines and comments that were skipped before the reader's record,
 * which is a row or the end of the file. They may stand for missing data, or cut the table into
 * blocks, and are judged at its end. Empty cells between a title and the first row are only
 * spacing. */
static void note_gap(csv_reader *reader) {
    const csv_gap gap = reader->record.gap;
    csv_skipped *skipped = &reader->skipped;
    if (reader->rows > 0 || reader->header.end > 0 || !reader->titled) {
        csv_keep_first(&skipped->empty_row, gap.empty_cells);
        csv_keep_first(&skipped->empty_row, reader->separator == '\t' ? gap.tabs : 0);
    }
    if (reader->rows > 0 && reader->record.text && (gap.blank > 0 || gap.comment > 0)) {
        csv_keep_first(&skipped->blank_line, gap.blank);
        csv_keep_first(&skipped->cut_line, csv_line(reader));
        csv_keep_first(&skipped->block_rows, reader->rows);
        skipped->uneven_blocks |= reader->rows != ++skipped->cuts * skipped->block_rows;
    }
}

/* Splits the reader's record into fields, and checks that they fill the table's columns. */
static exit_status split_row(csv_reader *reader) {
    const char *text = reader->record.text;
    const csv_fields *row = &reader->row;
    const bool spaced = reader->separator == '\t' && !strchr(text, '\t');
    char separator = (char)(spaced ? ' ' : reader->separator);
    /* A triangular table starts with a row of one number, which shows no separator. */
    exit_status status = reader->uneven && reader->margin + reader->width == 1
                             ? csv_split_numbers(&reader->row, text, &separator)
                             : csv_fields_split(&reader->row, text, separator);
    if (status != STATUS_DONE) {
        return status;
    }
    if (row->first < reader->empty_columns) {
        return CSV_FAIL(reader, reader->width_line,
                        "field %d is empty, though line %" PRId64
                        " has it; fill it in, or give --header yes if the row labels the columns",
                        row->first + 1, csv_line(reader));
    }
    const int end = reader->margin + reader->width;
    if (!reader->uneven && (row->count < end || row->end > end)) {
        const int count = row->count < end ? row->count : row->end;
        return CSV_FAIL(reader, csv_line(reader),
                        "the row '%.40s' has %d field%s, but line %" PRId64 " has %d%s", text,
                        count, count == 1 ? "" : "s", reader->width_line, end,
                        reader->rows == 1 && reader->header.end == 0
                            ? "; if that line is not data, put # before it"
                            : "");
    }
    csv_keep_first(&reader->first_line, csv_line(reader));
    reader->last_line = csv_line(reader);
    reader->skipped.last_column =
        (reader->rows == 0 || reader->skipped.last_column) && row->count > end;
    return follow_count(reader);
}

exit_status csv_next(csv_reader *reader, bool *found) {
    *found = false;
    while (!reader->pending) {
        exit_status status = csv_advance(reader);
        if (status != STATUS_DONE) {
            return status;
        }
        reader->pending = !reader->record.comment;
    }
    reader->pending = false;
    note_gap(reader);
    if (reader->record.text) {
        exit_status status = split_row(reader);
        *found = status == STATUS_DONE;
        return status;
    }
    /* At the end of the file, no other number has shown what the comma in 1,234 means. */
    if (reader->doubtful.line > 0 && !reader->mark_is_certain) {
        return CSV_FAIL(reader, reader->doubtful.line,
                        "'%s' is ambiguous: the '%c' may mark decimals or thousands; add a zero "
                        "to the decimals, or remove the separator",
                        reader->doubtful.text, reader->decimal_mark);
    }
    return STATUS_DONE;
}
