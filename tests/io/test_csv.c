/* The CSV reader, on files as people save them and on broken ones. */
#include "support/check.h"
#include "support/memory_input.h"

#include "harness/random.h"
#include "io/text/csv/csv.h"
#include "io/text/format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct refusal {
    const char *file;
    const char *message; /* a part of it */
} refusal;

static exit_status read_points(const char *file, size_t size, char *seen, size_t room) {
    csv_column columns[] = {{"n", .type = CSV_INDEX}, {"m", .type = CSV_INDEX}};
    input input;
    csv_reader *reader = NULL;
    size_t rows = 0;
    assert_int_equal(memory_input(&input, file, size), STATUS_DONE);
    exit_status status = csv_open(&reader, &input, columns, COUNT(columns));
    if (status == STATUS_DONE) {
        status = csv_read_columns(reader, columns, COUNT(columns), &rows);
    }
    snprintf(seen, room, "%s", status == STATUS_DONE ? "" : lgf_last_error());
    for (size_t i = 0; i < rows && status == STATUS_DONE; i++) {
        snprintf(seen + strlen(seen), room - strlen(seen), "(%d %d)", (int)columns[0].indices[i],
                 (int)columns[1].indices[i]);
    }
    csv_free_columns(columns, COUNT(columns));
    csv_close(reader);
    input_close(&input);
    return status;
}

static exit_status read_grid(const char *file, size_t size, char *seen, size_t room) {
    input input;
    csv_reader *reader = NULL;
    array grid = {0};
    assert_int_equal(memory_input(&input, file, size), STATUS_DONE);
    exit_status status = csv_open(&reader, &input, NULL, 0);
    if (status == STATUS_DONE) {
        status = csv_read_grid(reader, &grid, NULL);
    }
    if (status == STATUS_DONE) {
        status = csv_refuse_list(reader, &grid);
    }
    const size_t row = (size_t)grid.shape[1] << grid.is_complex;
    snprintf(seen, room, "%s", status == STATUS_DONE ? "" : lgf_last_error());
    for (size_t i = 0; status == STATUS_DONE && i < array_doubles(&grid); i++) {
        snprintf(seen + strlen(seen), room - strlen(seen), "%g%s", grid.values[i],
                 (i + 1) % row ? " " : "/");
    }
    free(grid.values);
    csv_close(reader);
    input_close(&input);
    return status;
}

typedef exit_status file_reader(const char *file, size_t size, char *seen, size_t room);

static void check_reads(file_reader *read, const char *file, size_t size, const char *expected) {
    char seen[LGF_MESSAGE_SIZE];
    if (read(file, size, seen, sizeof seen) != STATUS_DONE || strcmp(seen, expected) != 0) {
        fail_msg("%s\ngave %s", file, seen);
    }
}

static void check_refusals(file_reader *read, const refusal *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        char seen[LGF_MESSAGE_SIZE];
        if (read(cases[i].file, strlen(cases[i].file), seen, sizeof seen) != STATUS_BAD_INPUT ||
            !strstr(seen, cases[i].message)) {
            fail_msg("%s\ngave %s", cases[i].file, seen);
        }
    }
}

static void points_read_alike_in_every_form(void **state) {
    (void)state;
    const char *const files[] = {
        "1,2\n-30,4",
        "n,m\r\n1,2\r\n-30,4\r\n",
        "n,m\r1,2\r-30,4\r",
        "\xef\xbb\xbfM;N\n2;1\n4;-30\n",
        "\"m\",\"n\"\n\"2\",\"1\"\n \"4\" , \"-30\"\n",
        "'m','n'\n'',''\n2,1\n4,-30\n",
        "Points for run 3\n\n1,2\n,,\n  \n-30,4\n\n\n",
        "Table 1\n1,2\n-30,4\n",
        "Exported 2024-01-05 12:00\n1 2\n-30 4\n",
        "N = 3, M = 4\n1,2\n-30,4\n",
        "Values of n and m\n1 2\n-30 4\n",
        "Run,7\nc,0.3\nm,n\n2,1\n4,-30\n",
        "sep=;\nm;n\n2;1\n4;-30\n",
        "# it's \"open\n1,2 # first\n% second\n! third\n// fourth\n-30,4\n",
        "# m n\n2.000000000000000000e+00 1.000000000000000000e+00\n4.0 -3.0D+01\n",
        "# columns: m, n\n# more\n2 1\n4 -30\n",
        "# the points n and m\n1,2\n-30,4\n",
        "m n\n2,1\n4,-30\n",
        "m (column),n (row)\n2,1\n4,-30\n",
        "i,j\n1,2\n-30,4\n",
        "   1    2\n -30    4\n",
        "1\t\t2\n-30\t4\n",
        "1\t2\n-30 4\n",
        "1, 2,\n-30, 4,\n",
        ",,1,2\n,,-30,4\n",
        "1,0;2,0\n-30,0;4,0\n",
        "1,0 2,0\n-30,0 4,0\n",
        ",n,m\n0,1,2\n1,-30,4\n",
        ",0,1\n0,1,2\n1,-30,4\n",
        "\"m\" \"n\"\n\"7\" 2 1\n\"3\" 4 -30\n",
        "    n m\n0   1 2\n1 -30 4\n",
        "n,m\nfirst,1,2\nsecond,-30,4\n",
        "label;m;n;note\n\"a;\n\"\"b\";2;1;\nPoint B, far;4;-30;5\" away\n",
        "name m n\nA 2 1\nB 4 -30\n",
        "n,m,value,error\n1,2,0.5,nan\n\u221230,\u00a04,1e-3,0\n\x1a",
    };
    for (size_t i = 0; i < COUNT(files); i++) {
        check_reads(read_points, files[i], strlen(files[i]), "(1 2)(-30 4)");
    }
}

static void every_encoding_reads_alike(void **state) {
    (void)state;
    const uint32_t text[] = U"\ufeffT\u00e9l\u00e9 \u2603\r\nm\tn\r\n2\t\u22121\r\n";
    for (int form = 0; form < 6; form++) {
        const size_t unit = form < 4 ? 2 : 4;
        char bytes[sizeof text];
        size_t size = 0;
        for (const uint32_t *at = text + (form < 2); *at; at++) {
            for (size_t i = 0; i < unit; i++) {
                bytes[size++] = (char)(*at >> 8 * (form % 2 ? i : unit - 1 - i));
            }
        }
        check_reads(read_points, bytes, size, "(-1 2)");
        char seen[LGF_MESSAGE_SIZE];
        assert_int_equal(read_points(bytes, size - 1, seen, sizeof seen), STATUS_BAD_INPUT);
    }
}

static void broken_points_name_the_line_and_the_cause(void **state) {
    (void)state;
    const refusal cases[] = {
        {"", "no row"},
        {"n,m\n", "line 1: no row"},
        {"1,x\n3,4\n", "line 1: 'x' is not a number"},
        {"abc 1\n3 4\n", "line 1: 'abc'"},
        {"1O,2O\n3,4\n", "line 1: '1O'"},
        {"1 2 abc\n3 4\n", "line 1: 'abc'"},
        {"abc,1\n3,4\n", "line 1: 'abc'"},
        {"Points (m, n)\n1,2\n", "another order"},
        {"NA,NA\n3,4\n", "line 1: 'NA'"},
        {"1,2\n\n# c\n3,x\n", "line 4: in field 2, 'x'"},
        {"n,m\nx,y\n1,2\n", "line 2: in field 1, 'x'"},
        {"1,2\n#N/A,4\n", "line 2: in field 1, '#N/A'"},
        {"1,2\n#DIV/0!,4\n", "line 2"},
        {"1,2\n3\n", "line 2: the row '3' has 1 field"},
        {"1,2\n3,\n", "line 2: in field 2, the value is missing"},
        {"1,2\n3,4,5\n", "line 2: the row '3,4,5' has 3 fields"},
        {"1,2\n3;4\n", "line 2"},
        {"1,2,3\n", "line 1: the row has 3 fields; give the columns n,m"},
        {"1,2.5\n", "line 1: in field 2, 2.5 is not an integer"},
        {"1,nan\n", "not an integer"},
        {"18446744073709551615,0\n", "out of range"},
        {"0,-1000000001\n", "out of range"},
        {"n,x\n1,2\n", "line 1: the header has no column named m"},
        {"n,m,N\n1,2,3\n", "two columns named n"},
        {"m_index,n_index\n1,2\n", "another order"},
        {"1,2\n\"3,4\n5,6\n", "line 2: a quote is never closed"},
        {"1;2\n1.000;4\n", "line 2: '1.000' is ambiguous"},
        {"1,2\n\"1,000\",4\n", "line 2: '1,000' is ambiguous"},
        {"n m\n1 1 2\n2 3 4\n7 5 6\n", "line 4: the first column numbers the rows only"},
        {"n,m\n1,2,3\n", "line 2: the row '1,2,3' has 3 fields"},
        {"1,2\n\x01\x02\n", "line 2"},
    };
    check_refusals(read_points, cases, COUNT(cases));
}

static void grids_read_alike_in_every_form(void **state) {
    (void)state;
    const char *const files[] = {
        "1.234,0,-2\n0.5,1e3,7\n",
        "Source term, at noon\na,b,c\n1.234,0,-2\n.5,1.0D+03,7\n",
        "1,234;0;-2\n0,5;1000;7\n",
        "1.234;0;-2;\n0.5;1000;7;\n",
        "1,234\t0\t-2\n0,5\t1,0e3\t7\n",
        "\"1,234\",0,-2\n\"0,5\",1000,7\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.234,0,-2\n\"2\",0.5,1000,7\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 1.234 0 -2\n\"2\" 0.5 1000 7\n",
        "\"a\" \"b\" \"c\"\n\"top\" 1.234 0 -2\n\"low\" 0.5 1000 7\n",
        "V1\tV2\tV3\n1\t1.234\t0\t-2\n2\t0.5\t1000\t7\n",
        "\"1\" 1.234 0 -2\n\"2\" 0.5 1000 7\n",
        ",0,1,2\n0,1.234,0,-2\n1,0.5,1000,7\n",
        ",Unnamed: 0,a,b,c\n0,0,1.234,0,-2\n1,1,0.5,1000,7\n",
        ",a,b,c\ntop,1.234,0,-2\nlow,0.5,1000,7\n",
        "   0 1 2\n0 1.234 0 -2\n1 0.5 1000 7\n",
        "Source, at noon\n\"1.234\",\"0\",\"-2\",\n\"0.5\",\"1000\",\"7\",\n",
        "Source term\n1.234 0 -2\n0.5 1000 7\n",
        "shape = [2, 3] in all\nsize = [2, 3]\n1.234 0 -2\n0.5 1000 7\n",
        "# name: a\n# type: matrix\n# rows: 2\n# columns: 3\n 1.234 0 -2\n 0.5 1000 7\n",
        "{1.234, 0, -2}\n{0.5, 1.*^3, 7}\n",
        "// f\nconst double f[2][3] = {\n  {1.234, 0, -2},\n  {0.5, 1e3, 7},\n};\n",
        "array([[1.234, 0,\n -2],\n [0.5, 1e3,\n 7]])\n",
        "f = [1.234 0 -2; 0.5 1e3 7];",
        "[(1.234, 0, -2), (0.5, 1e3, 7)]",
        "namespace k {\nint n = 3;\ngrid f{{1.234, 0, -2}, // top\n{0.5f, /* 2 */ 1e3, 7.L}};\n}",
        "int main() {\n  double f[][3] =\n  {{1.234, 0, -2},\n{0.5, 1e3, 7}};\n  return 0;\n}\n",
        "real(kind=8) :: f(6) = [ &\n[1.234_8, 0._dp, -2], & ! top\n& [0.5d0, 1e3_8, 7]]\nend",
        "f = (/ (/1.234, 0, -2/), &\n(/0.5, 1e3, 7/) /)",
        "f = np.array([[1.234, 0, -2], [0.5, 1e3, 7]], dtype=float)\nprint(f[0])",
        "Set {1,2}\n1.234 0 -2\n0.5 1000 7\n",
    };
    for (size_t i = 0; i < COUNT(files); i++) {
        check_reads(read_grid, files[i], strlen(files[i]), "1.234 0 -2/0.5 1000 7/");
    }
    const char *const others[][2] = {
        {"5", "5/"},
        {"f\n1.5\n2\n", "1.5/2/"},
        {"0,1,2\n3,4,5\n", "0 1 2/3 4 5/"},
        {"1,5\n2,5\n", "1 5/2 5/"},
        {"Source term\n1 0 0\n2 0 0\n", "1 0 0/2 0 0/"},
        {",0,1\n,5,6\n", "0 1/5 6/"},
        {"Title\n\"3\",\"2\",\n", "3 2/"},
        {"5,(1e-3-2e+1j)\n2j,-1+.5i\n", "5 0 0.001 -20/0 2 -1 0.5/"},
        {"(1,2) (3,4)\n", "1 2 3 4/"},
        {"[[1. +0.25j 2.5-1.j  ]\n[1.0 - 2.0im 3]]", "1 0.25 2.5 -1/1 -2 3 0/"},
        {"[1 +2i; 3 4]", "1 0 0 2/3 0 4 0/"},
        {"1 + 2im\t3 - 4im\n", "1 2 3 -4/"},
        {"1,5e-03\n2,-5\n", "1 0.005/2 -5/"}};
    for (size_t i = 0; i < COUNT(others); i++) {
        check_reads(read_grid, others[i][0], strlen(others[i][0]), others[i][1]);
    }
}

static void broken_grids_name_the_line_and_the_cause(void **state) {
    (void)state;
    const refusal cases[] = {
        {"1,2\n3,NaN\n", "line 2: field 2 is NaN"},
        {"nan,nan\n3,4\n", "line 1: field 1 is NaN"},
        {"1,2\n3,1e999\n", "line 2: in field 2, 1e999 is too large"},
        {"\n''", "no row of numbers"},
        {"1,x,y\n4,5,6\n", "line 1: 'x'"},
        {"n/a,2,3\n4,5,6\n", "line 1: 'n/a' is not a number; if this line is not data"},
        {"1,,3\n4,5,6\n", "line 1: a field is empty"},
        {",2,3\n4,5,6\n", "line 1: field 1 is empty"},
        {"1\t2\t3\n4\t\t6\n", "line 2: in field 2, the value is missing"},
        {"1,2,\n4,5,6\n", "line 2"},
        {"a,b,c\n1,2,\n4,5,\n", "line 2: in field 3, the value is missing"},
        {"a,b,c\n,2,3\n,5,6\n", "line 2: in field 1, the value is missing"},
        {"1,234;5\n6;7,890\n", "line 1: '1,234' is ambiguous"},
        {"0,5;1.234\n", "one decimal mark"},
        {"1,5\n0,05\n", "line 2: '0,05' is ambiguous"},
        {"-0,5\n", "line 1: '-0,5' is ambiguous"},
        {"1,41421356\n", "is ambiguous"},
        {"1,5E-03\n", "is ambiguous"},
        {"0,1\n0.5,2.0\n", "line 1: 0,1,... is ambiguous"},
        {",0.1,0.2\n0,0.5,2.0\n", "--header yes"},
        {"x,y,f\n0.3,0.1,5\n0.7,0.2,6\n", "coordinates"},
        {"a,b,c\n0,0,5\n0.1,0,6\n0,0.1,7\n0.1,0.1,8\n", "coordinates"},
        {"# name: a\n# type: diagonal matrix\n1\n1\n", "line 2: Octave's text"},
        {"# name: a\n# type: int32 matrix\n# ndims: 2\n2 1\n5\n6\n", "line 3: Octave's text"},
        {"# name: a\n# type: matrix\n1 2\n# name: b\n# type: matrix\n3 4\n", "second variable"},
        {"n,m,value\n0,0,1\n0,1,2\n", "column of indices"},
        {"row,a,b\n1,5,6\n2,7,8\n", "column of indices"},
        {"[1,2]\n[3,4,5]\n", "line 2: this list has another length"},
        {"[[1,2],\n[3,4]\n", "never closed"},
        {"{1,2}\n{3,4}}\n", "line 2: a bracket closes"},
        {"[[1,2],3]", "'3' is out of place"},
        {"[[1 2]\n...\n[3 4]]", "line 2: '...'"},
        {"a = {1,2};\nb = {3,4};\n", "line 2: 'b'"},
        {"a = {1,2};\nint b[] = {\n3,\n4};\n", "line 3: '3'"},
        {"a = {\n{1,2x},\n{3,4}};\n", "line 2"},
        {"a = {\nNA, 2,\n3, 4};\n", "line 2: in field 1, 'NA'"},
        {"namespace k {\ngrid f{{1,2,3x},\n{3,4,5}\n};}", "line 2: 'grid'"},
        {"a = {1,2, /* and not\n3,4, */\n5,6};", "line 2"},
        {"a = [[1,2],\n[3,4]] * 2\n", "line 2: '*'"},
        {"a = np.array([[1,2],\n[3,4]]).T\n", "line 2: '.T'"},
        {"[[1,2],\n[1/3,4]]", "line 2"},
        {"[[1,2],\n[0.000_001,4]]", "line 2"},
        {"[[[[[1]]]]]", "too deeply"},
        {"1+2i,3\n4,nan+1i\n", "line 2: field 2 is NaN"},
    };
    check_refusals(read_grid, cases, COUNT(cases));
}

static int warnings;

static void count_warning(const char *format, ...) {
    (void)format;
    warnings++;
}

/* The warnings on a field of one of several kinds, perhaps with its x in a first column. */
static int warnings_on_field(random_state *random, int kind, bool with_x) {
    const int rows = (int)random_integer(random, 4, 12);
    const int columns = (int)random_integer(random, 3, 12);
    const double start = random_uniform(random, -2, 1);
    char *file = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&file, &size);
    for (int i = 0; i < rows; i++) {
        const double x = start + 0.3 * i;
        if (with_x) {
            fprintf(stream, "%.3f,", x);
        }
        for (int j = 0; j < columns; j++) {
            const double y = start + 0.2 * j;
            const double fields[] = {
                random_uniform(random, -1, 1), i == 2 && j == 1,   3 * x + y, x * y, x + y * y,
                exp(-x * x - y * y),           sin(3 * x) * cos(y)};
            fprintf(stream, "%.6e%c", fields[kind], j + 1 < columns ? ',' : '\n');
        }
    }
    fclose(stream);
    input input;
    csv_reader *reader = NULL;
    array grid = {0};
    warnings = 0;
    assert_int_equal(memory_input(&input, file, size), STATUS_DONE);
    assert_int_equal(csv_open_with(&reader, &input, NULL, 0, (csv_hints){.warn = count_warning}),
                     STATUS_DONE);
    assert_int_equal(csv_read_grid(reader, &grid, NULL), STATUS_DONE);
    csv_question_grid(reader, &grid);
    free(grid.values);
    csv_close(reader);
    input_close(&input);
    free(file);
    return warnings;
}

/* Beside a field that is itself nearly linear in x, with a slope that varies, x cannot be told from
 * one more column. So only the first three kinds must get the warning. */
static void clean_fields_get_no_warning_and_coordinates_get_one(void **state) {
    (void)state;
    random_state random = {7};
    for (int trial = 0; trial < 2100; trial++) {
        assert_int_equal(warnings_on_field(&random, trial % 7, false), 0);
        assert_int_equal(warnings_on_field(&random, trial % 3, true), 1);
    }
}

static void written_fields_read_back(void **state) {
    (void)state;
    enum { ROWS = 2000, LENGTH = 8 };
    static char fields[ROWS][2][LENGTH + 1];
    random_state random = {2};
    char *file = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&file, &size);
    fputs("id,claim\n", stream);
    for (int i = 0; i < 2 * ROWS; i++) {
        /* The reader trims blanks, so there are none at the ends. */
        static const char letters[] = "a1,;\"'#%!/\n \t";
        for (int k = 0; k < LENGTH; k++) {
            const int choices = (int)sizeof letters - (k % (LENGTH - 1) ? 2 : 4);
            fields[i / 2][i % 2][k] = letters[random_integer(&random, 0, choices)];
        }
        format_csv_field(stream, fields[i / 2][i % 2]);
        fputc(i % 2 ? '\n' : ',', stream);
    }
    fclose(stream);
    input input;
    csv_reader *reader = NULL;
    bool found = false;
    assert_int_equal(memory_input(&input, file, size), STATUS_DONE);
    assert_int_equal(csv_open_headed(&reader, &input), STATUS_DONE);
    assert_int_equal(csv_find(reader, "Claim"), 1);
    for (int i = 0; i <= ROWS; i++) {
        assert_int_equal(csv_next(reader, &found), STATUS_DONE);
        assert_int_equal(found, i < ROWS);
        for (int field = 0; found && field < 2; field++) {
            assert_string_equal(csv_text(reader, field), fields[i][field]);
        }
    }
    csv_close(reader);
    input_close(&input);
    free(file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_read_alike_in_every_form),
        cmocka_unit_test(every_encoding_reads_alike),
        cmocka_unit_test(broken_points_name_the_line_and_the_cause),
        cmocka_unit_test(grids_read_alike_in_every_form),
        cmocka_unit_test(broken_grids_name_the_line_and_the_cause),
        cmocka_unit_test(clean_fields_get_no_warning_and_coordinates_get_one),
        cmocka_unit_test(written_fields_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
