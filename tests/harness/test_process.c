/* Child processes: how they end, what they write, and that none outlives its limit. */
#include "io/system/process.h"
#include "support/check.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static process_result run_shell(const char *command, double seconds) {
    const char *arguments[] = {"sh", "-c", command, NULL};
    return process_run(&(process_request){.arguments = arguments, .seconds = seconds});
}

static void reports_the_status_and_the_last_line(void **state) {
    (void)state;
    const process_result result = run_shell("seq 100000 >&2; echo the cause >&2; exit 7", 0);
    char text[100];
    process_describe(&result, text, sizeof text);
    assert_false(process_succeeded(&result));
    assert_string_equal(text, "exit status 7: the cause");
}

static void reports_a_signal(void **state) {
    (void)state;
    const process_result result = run_shell("kill -TERM $$", 0);
    assert_int_equal(result.end, PROCESS_SIGNALLED);
    assert_int_equal(result.code, SIGTERM);
}

static void reports_a_missing_program(void **state) {
    (void)state;
    const char *arguments[] = {"./no such program", NULL};
    const process_result result = process_run(&(process_request){.arguments = arguments});
    assert_int_equal(result.end, PROCESS_NOT_STARTED);
    assert_int_equal(result.code, ENOENT);
}

/* Every descendant inherits the pipe, so its end of file shows that all of them are gone. */
static void the_time_limit_ends_descendants_too(void **state) {
    (void)state;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    const process_result result = run_shell("trap '' TERM; sleep 1000 & sleep 1000", 0.2);
    assert_int_equal(result.end, PROCESS_TIMED_OUT);
    close(ends[1]);
    char byte = 0;
    alarm(60);
    assert_int_equal(read(ends[0], &byte, 1), 0);
    alarm(0);
    close(ends[0]);
}

static int print_directory(void *context) {
    char folder[100];
    printf("%s %s", (const char *)context, getcwd(folder, sizeof folder));
    return 0;
}

static void runs_a_function_in_a_directory(void **state) {
    (void)state;
    FILE *output = tmpfile();
    char word[] = "in";
    const process_result result = process_run(&(process_request){
        .function = print_directory, .context = word, .directory = "/", .output = output});
    assert_true(process_succeeded(&result));
    char text[100] = "";
    rewind(output);
    assert_non_null(fgets(text, sizeof text, output));
    assert_string_equal(text, "in /");
    fclose(output);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reports_the_status_and_the_last_line),
        cmocka_unit_test(reports_a_signal),
        cmocka_unit_test(reports_a_missing_program),
        cmocka_unit_test(the_time_limit_ends_descendants_too),
        cmocka_unit_test(runs_a_function_in_a_directory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
