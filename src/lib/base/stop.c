#include "lib/base/stop.h"

static _Thread_local const atomic_int *own_flag;

void lgf_private_stop_at(const atomic_int *flag) {
    own_flag = flag;
}

const atomic_int *lgf_stop_flag(void) {
    return own_flag;
}
