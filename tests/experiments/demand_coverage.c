/* Linked into the same copy of lgf-paper as perturb.c. With $LGF_COVERAGE set, it ends by printing
 * the demands that each method, the solver and the walk meet, and that no problem made of them. */
#include "wrap.h"

#include "harness/methods.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

WRAP(lgf_plan_make);
WRAP(lgf_admit);

enum { METHODS_MAX = 64, APPLICATIONS = 2 };

static unsigned made_of_method[METHODS_MAX];

static struct {
    const char *name;
    unsigned meets;
    unsigned made;
} applications[APPLICATIONS] = {{"the solver", ~0U, 0}, {"the walk", ~0U, 0}};

/* The library's own plans name no method, and so do not count. */
lgf_status wrap_lgf_plan_make(lgf_plan **plan, const lgf_method_def *method,
                              const lgf_problem *problem) {
    const lgf_status status = real_lgf_plan_make(plan, method, problem);
    for (size_t i = 0; status == LGF_OK && i < method_count; i++) {
        if (methods[i].def == method) {
#pragma omp atomic
            made_of_method[i] |= lgf_demands(problem);
        }
    }
    return status;
}

lgf_status wrap_lgf_admit(const lgf_problem *problem, unsigned meets, const char *who) {
    const lgf_status status = real_lgf_admit(problem, meets, who);
    for (int i = 0; status == LGF_OK && i < APPLICATIONS; i++) {
        if (strcmp(who, applications[i].name) == 0) {
            applications[i].meets = meets;
            applications[i].made |= lgf_demands(problem);
        }
    }
    return status;
}

/* The table of methods stands for their numbers, and a spectral axis needs a period. */
static void print_lacking(const char *name, unsigned meets, unsigned made) {
    const unsigned idle = LGF_NAMED_METHOD | (meets & LGF_PERIOD ? 0 : LGF_SPECTRAL_AXIS);
    printf("%s lacks the demands %#x\n", name, meets & ~made & ~idle);
}

__attribute__((destructor)) static void print_coverage(void) {
    if (!getenv("LGF_COVERAGE")) {
        return;
    }
    for (size_t i = 0; i < method_count; i++) {
        print_lacking(methods[i].name, lgf_method_meets(methods[i].def), made_of_method[i]);
    }
    for (int i = 0; i < APPLICATIONS; i++) {
        print_lacking(applications[i].name, applications[i].meets, applications[i].made);
    }
}
