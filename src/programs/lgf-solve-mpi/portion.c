#include "programs/lgf-solve-mpi/portion.h"

#include "programs/lgf-solve-mpi/job.h"

#include <string.h>

/* MPI counts the bytes of one call in an int. */
enum { TRANSFER_MAX = 1 << 30 };

/* The ranks share out one axis, and those that meet on a node of it the next. Cutting the first
 * axis leaves one run of a file in C's order. Cutting the second leaves long runs in Fortran's too.
 */
portion portion_of_source(const binary_layout *f, bool stacked) {
    portion part = {.held = {.axes = f->axes, .is_complex = f->type.is_complex}};
    const int axes = f->axes - stacked;
    int64_t rank = job_rank();
    int64_t ranks = job_ranks();
    part.count[0] = f->shape[0];
    for (int turn = 0; turn < axes; turn++) {
        const int axis = stacked + (turn + f->fortran_order) % axes;
        const int64_t length = f->shape[axis];
        const int64_t groups = ranks < length ? ranks : length;
        const int64_t group = ((rank + 1) * groups - 1) / ranks;
        part.start[axis] = part.first[axis] = group * length / groups;
        part.count[axis] = (group + 1) * length / groups - part.first[axis];
        rank -= group * ranks / groups;
        ranks = (group + 1) * ranks / groups - group * ranks / groups;
    }
    if (rank > 0) {
        part.count[stacked] = 0; /* there are more ranks than nodes */
    }
    memcpy(part.held.shape, part.count, sizeof part.count);
    return part;
}

portion portion_of_result(const portion *source, const array *u, bool stacked, int64_t ghosts) {
    portion part = *source;
    part.held.is_complex = u->is_complex;
    part.held.values = NULL;
    for (int axis = stacked; axis < u->axes && array_entries(&source->held) > 0; axis++) {
        const int64_t end = source->first[axis] + source->count[axis] + ghosts;
        part.held.shape[axis] += 2 * ghosts;
        part.first[axis] += source->first[axis] > 0 ? ghosts : 0;
        part.count[axis] = (end + ghosts == u->shape[axis] ? end + ghosts : end) - part.first[axis];
    }
    return part;
}

exit_status shared_file_fail(const shared_file *file, const char *verb, int mpi_error) {
    char cause[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    MPI_Error_string(mpi_error, cause, &length);
    return LGF_FAIL(STATUS_FAILURE, "rank %d cannot %s %.300s: %.*s", job_rank(), verb, file->name,
                    (int)strcspn(cause, "\n"), cause);
}

/* The runs of two ranks meet at any byte. With pwrite, two machines that each cache that page of a
 * file on NFS could overwrite each other's part of it; MPI-IO takes the locks that prevent this.
 * The calls are not the collective ones, so that a rank that fails leaves no other waiting. */
static exit_status move_run(const shared_file *file, bool writes, char *bytes, int64_t size,
                            int64_t offset) {
    while (size > 0) {
        const int asked = size < TRANSFER_MAX ? (int)size : TRANSFER_MAX;
        MPI_Status outcome;
        int moved = 0;
        int error = writes
                        ? MPI_File_write_at(file->handle, offset, bytes, asked, MPI_BYTE, &outcome)
                        : MPI_File_read_at(file->handle, offset, bytes, asked, MPI_BYTE, &outcome);
        error = error == MPI_SUCCESS ? MPI_Get_count(&outcome, MPI_BYTE, &moved) : error;
        if (error != MPI_SUCCESS || moved <= 0) {
            return shared_file_fail(file, writes ? "write" : "read",
                                    error != MPI_SUCCESS ? error : MPI_ERR_IO);
        }
        bytes += moved;
        offset += moved;
        size -= moved;
    }
    return STATUS_DONE;
}

/* The axis that is this many places from the file's fastest. */
static int axis_at(const binary_layout *layout, int place) {
    return layout->fortran_order ? place : layout->axes - 1 - place;
}

static exit_status move(const portion *part, const shared_file *file, bool writes) {
    const binary_layout *layout = &file->layout;
    const int64_t entry = (int64_t)binary_bytes(&(binary_layout){.type = layout->type});
    int64_t entries = 1;
    int64_t run = 1; /* of entries that follow each other both in the file and in memory */
    bool is_whole = true;
    for (int place = 0; place < layout->axes; place++) {
        const int axis = axis_at(layout, place);
        entries *= part->count[axis];
        run = is_whole ? entries : run;
        is_whole &= part->count[axis] == layout->shape[axis];
    }
    exit_status status = STATUS_DONE;
    for (int64_t done = 0; done < entries && status == STATUS_DONE; done += run) {
        int64_t in_file = 0;
        int64_t in_memory = 0;
        int64_t inner = entries;
        for (int place = layout->axes; place-- > 0;) {
            const int axis = axis_at(layout, place);
            inner /= part->count[axis];
            const int64_t index = part->first[axis] + done / inner % part->count[axis];
            in_file = in_file * layout->shape[axis] + index;
            in_memory = in_memory * part->held.shape[axis] + index - part->start[axis];
        }
        status = move_run(file, writes, (char *)part->held.values + in_memory * entry, run * entry,
                          file->offset + in_file * entry);
    }
    return status;
}

exit_status portion_read(const portion *portion, const shared_file *file) {
    return move(portion, file, false);
}

exit_status portion_write(const portion *portion, const shared_file *file) {
    return move(portion, file, true);
}
