/* An exchange is one MPI_Ialltoallw, whose datatypes describe the boxes where they lie. So there is
 * no buffer to pack, and no transposition apart from those of the stages. maintainers/ranks.md
 * compares that with FFTW's transposes. */
#include "mpi/collectives.h"

#include <stdlib.h>

enum { SCOPES = 2, SENT = 0, RECEIVED = 1 };

/* One for each ticket, and the last for an exchange that is waited for at once. */
enum { PENDING_MAX = LGF_TICKETS + 1 };

/* The arguments of an exchange, which must last as long as it does. */
typedef struct pending_exchange {
    MPI_Datatype *types; /* for each peer: those sent, and then those received */
    int *counts;         /* the same */
    int peers;           /* 0 if none is under way */
} pending_exchange;

typedef struct collectives {
    MPI_Comm communicators[SCOPES];
    int first[SCOPES]; /* the rank in the network of each one's rank 0 */
    int sizes[SCOPES];
    pending_exchange pending[PENDING_MAX];
    MPI_Request requests[PENDING_MAX];
    int *zeros;       /* the displacements */
    double unused[2]; /* the buffer of a direction with nothing to move */
} collectives;

static void divide(lgf_network *network, int group) {
    collectives *state = network->state;
    MPI_Comm *own = &state->communicators[LGF_SCOPE_GROUP];
    int member = 0;
    MPI_Comm_split(state->communicators[LGF_SCOPE_ALL], group, network->rank, own);
    MPI_Comm_rank(*own, &member);
    MPI_Comm_size(*own, &state->sizes[LGF_SCOPE_GROUP]);
    state->first[LGF_SCOPE_GROUP] = network->rank - member;
}

static void gather(lgf_network *network, const lgf_box *own, lgf_box *all) {
    const collectives *state = network->state;
    MPI_Allgather(own, sizeof *own, MPI_BYTE, all, sizeof *own, MPI_BYTE,
                  state->communicators[LGF_SCOPE_ALL]);
}

static void broadcast(lgf_network *network, lgf_scope scope, int rank, void *data, size_t bytes) {
    const collectives *state = network->state;
    MPI_Bcast(data, (int)bytes, MPI_BYTE, rank - state->first[scope], state->communicators[scope]);
}

static void reduce(lgf_network *network, lgf_scope scope, lgf_reduction kind, double *numbers,
                   int count) {
    const collectives *state = network->state;
    MPI_Allreduce(MPI_IN_PLACE, numbers, count, MPI_DOUBLE,
                  kind == LGF_REDUCE_SUM ? MPI_SUM : MPI_MAX, state->communicators[scope]);
}

/* The type of a part of a view. It holds the part's offset, which may not fit MPI's int. */
static MPI_Datatype make_type(const lgf_view *view, const lgf_view *part, const int *axis_order) {
    MPI_Datatype levels[LGF_AXES_MAX + 2];
    MPI_Type_contiguous(view->parts, MPI_DOUBLE, &levels[0]);
    for (int level = 0; level < LGF_AXES_MAX; level++) {
        const int axis = axis_order[LGF_AXES_MAX - 1 - level];
        MPI_Type_create_hvector((int)lgf_length(part->box.range[axis]), 1,
                                view->stride[axis] * (MPI_Aint)sizeof(double), levels[level],
                                &levels[level + 1]);
        MPI_Type_free(&levels[level]);
    }
    const MPI_Aint offset = (part->start - view->start) * (MPI_Aint)sizeof(double);
    MPI_Datatype *type = &levels[LGF_AXES_MAX + 1];
    MPI_Type_create_hindexed_block(1, 1, &offset, levels[LGF_AXES_MAX], type);
    MPI_Type_free(&levels[LGF_AXES_MAX]);
    MPI_Type_commit(type);
    return *type;
}

/* Describes, for each peer, what this rank's box of `own` has in common with its box of `other`.
 * Returns the buffer for MPI. An empty array may start where the other array does, and Open MPI
 * would take that for an exchange in place and leave its peers waiting. So a direction with nothing
 * to move gets an address of its own. */
static void *describe(lgf_network *network, lgf_scope scope, const pending_exchange *call,
                      int direction, const lgf_distributed *own, const lgf_distributed *other,
                      const int *axis_order) {
    collectives *state = network->state;
    const lgf_box held = own->box_of(own->context, network->rank);
    void *buffer = &state->unused[direction];
    for (int peer = 0; peer < state->sizes[scope]; peer++) {
        const int rank = state->first[scope] + peer;
        const lgf_box theirs = other->box_of(other->context, rank);
        const lgf_box common = lgf_box_overlap(&held, &theirs);
        const lgf_view part = lgf_view_part(&own->view, &common);
        const int64_t doubles = lgf_box_entries(&part.box) * part.parts;
        const int place = direction * state->sizes[scope] + peer;
        buffer = doubles > 0 ? own->view.start : buffer;
        call->counts[place] = doubles > 0;
        call->types[place] = doubles > 0 ? make_type(&own->view, &part, axis_order) : MPI_DOUBLE;
        if (direction == SENT && doubles > 0 && rank != network->rank) {
            network->bytes += doubles * (int64_t)sizeof(double);
            network->messages++;
        }
    }
    return buffer;
}

static void start(lgf_network *network, int ticket, lgf_scope scope, const lgf_distributed *from,
                  const lgf_distributed *to, const int *axis_order) {
    collectives *state = network->state;
    pending_exchange *call = &state->pending[ticket];
    const int size = call->peers = state->sizes[scope];
    const void *sent = describe(network, scope, call, SENT, from, to, axis_order);
    void *received = describe(network, scope, call, RECEIVED, to, from, axis_order);
    MPI_Ialltoallw(sent, call->counts, state->zeros, call->types, received, call->counts + size,
                   state->zeros, call->types + size, state->communicators[scope],
                   &state->requests[ticket]);
}

/* Testing all the requests lets MPI answer the other ranks, even when this one need not wait. */
static void finish(lgf_network *network, int ticket) {
    collectives *state = network->state;
    pending_exchange *call = &state->pending[ticket];
    int are_done = 0;
    MPI_Testall(PENDING_MAX, state->requests, &are_done, MPI_STATUSES_IGNORE);
    /* NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): `start` made the request */
    MPI_Wait(&state->requests[ticket], MPI_STATUS_IGNORE);
    for (int place = 0; place < 2 * call->peers; place++) {
        if (call->counts[place] > 0) {
            MPI_Type_free(&call->types[place]);
        }
    }
    call->peers = 0;
}

static void exchange(lgf_network *network, lgf_scope scope, const lgf_distributed *from,
                     const lgf_distributed *to, const int *axis_order) {
    start(network, LGF_TICKETS, scope, from, to, axis_order);
    finish(network, LGF_TICKETS);
}

/* A garbage collector may come after MPI_Finalize. */
static void release(lgf_network *network) {
    collectives *state = network->state;
    int is_over = 0;
    MPI_Finalized(&is_over);
    for (int scope = 0; scope < SCOPES && !is_over; scope++) {
        if (state->communicators[scope] != MPI_COMM_NULL) {
            MPI_Comm_free(&state->communicators[scope]);
        }
    }
    free(state);
}

bool lgf_collectives_open(lgf_network *network, MPI_Comm communicator) {
    *network = (lgf_network){.divide = divide,
                             .gather = gather,
                             .broadcast = broadcast,
                             .reduce = reduce,
                             .exchange = exchange,
                             .start = start,
                             .finish = finish,
                             .release = release};
    MPI_Comm copy = MPI_COMM_NULL;
    if (MPI_Comm_dup(communicator, &copy) != MPI_SUCCESS) {
        return false;
    }
    MPI_Comm_set_errhandler(copy, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(copy, &network->rank);
    MPI_Comm_size(copy, &network->ranks);
    const size_t ranks = (size_t)network->ranks;
    const size_t places = 2 * ranks * PENDING_MAX;
    collectives *state =
        calloc(1, sizeof *state + places * sizeof(MPI_Datatype) + (places + ranks) * sizeof(int));
    int has_failed = !state;
    MPI_Allreduce(MPI_IN_PLACE, &has_failed, 1, MPI_INT, MPI_MAX, copy);
    if (has_failed || !state) {
        MPI_Comm_free(&copy);
        free(state);
        return false;
    }
    *state = (collectives){.communicators = {copy, MPI_COMM_NULL}, .sizes = {network->ranks}};
    MPI_Datatype *types = (MPI_Datatype *)(state + 1);
    int *counts = (int *)(types + places);
    for (size_t i = 0; i < PENDING_MAX; i++) {
        state->pending[i] = (pending_exchange){types + 2 * ranks * i, counts + 2 * ranks * i, 0};
        state->requests[i] = MPI_REQUEST_NULL;
    }
    state->zeros = counts + places;
    network->state = state;
    return true;
}
