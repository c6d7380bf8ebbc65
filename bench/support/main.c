/* lgf-bench [TOPIC...]: the speed and memory targets, each as a ratio from one run. */
#include "harness/build_info.h"
#include "support/bench.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

enum { TOPICS_MAX = 32 };

typedef struct topic {
    const char *name;
    void (*run)(void);
} topic;

static topic topics[TOPICS_MAX];
static int topic_count;

void bench_add_topic(const char *name, void (*run)(void)) {
    assert(topic_count < TOPICS_MAX);
    topics[topic_count++] = (topic){name, run};
}

static const topic *find_topic(const char *name) {
    for (int i = 0; i < topic_count; i++) {
        if (strcmp(name, topics[i].name) == 0) {
            return &topics[i];
        }
    }
    return NULL;
}

static void print_usage(FILE *stream) {
    fputs("usage: lgf-bench [TOPIC...]\n"
          "Measures the speed and memory targets of the topics, or of them all. Baselines in\n"
          "Python run under $PYTHON. A missed target does not change the exit status.\n"
          "topics:",
          stream);
    for (int i = 0; i < topic_count; i++) {
        fprintf(stream, " %s", topics[i].name);
    }
    fputc('\n', stream);
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0) {
            print_usage(stdout);
            return 0;
        }
        if (!find_topic(argv[i])) {
            fprintf(stderr, "lgf-bench: there is no topic '%s'\n", argv[i]);
            print_usage(stderr);
            return 2;
        }
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    build_info_print(stdout, "");
    puts("Each time is the best of its runs, with their interquartile range over their median.");
    for (int i = 0; i < (argc > 1 ? argc - 1 : topic_count); i++) {
        (argc > 1 ? find_topic(argv[i + 1]) : &topics[i])->run();
    }
    return bench_conclude() ? 0 : 1;
}
