#include "programs/lgf-solve-mpi/shared_files.h"

#include "cli/array_output.h"
#include "io/file_format.h"
#include "io/npy.h"
#include "io/temporary.h"
#include "lib/base/memory.h"
#include "programs/lgf-solve-mpi/job.h"

#include <errno.h>
#include <fcntl.h>
#include <mpi.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static exit_status open_on_this_rank(shared_file *file, const char *path, int mode) {
    file->descriptor = open(path, mode | O_CLOEXEC);
    if (file->descriptor < 0) {
        return LGF_FAIL(STATUS_FAILURE,
                        "rank %d cannot open %.300s: %s; all ranks need to share its folder",
                        job_rank(), file->name, strerror(errno));
    }
    return STATUS_DONE;
}

/* Before it is opened, since opening a pipe would wait for its other end. */
static exit_status refuse_stream(const char *flag, const char *path) {
    struct stat file;
    if (!path || strcmp(path, "-") == 0 || (stat(path, &file) == 0 && !S_ISREG(file.st_mode))) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s needs a regular file, which every rank can open",
                        flag);
    }
    return STATUS_DONE;
}

/* ---- Input ---- */

static exit_status describe_npy(array_file *file, binary_layout *layout) {
    const array *shape = &file->source->shape;
    exit_status status = npy_read_header(&file->input, layout);
    status = status == STATUS_DONE ? binary_check_size(&file->input, layout) : status;
    array stored = {.axes = layout->axes};
    memcpy(stored.shape, layout->shape, sizeof stored.shape);
    if (status != STATUS_DONE || shape->axes == 0) {
        return status;
    }
    if (layout->fortran_order && shape->axes != stored.axes) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is in Fortran's order, which --shape cannot fold",
                        file->input.name);
    }
    status = array_take_shape(file, &stored);
    layout->axes = stored.axes;
    memcpy(layout->shape, stored.shape, sizeof stored.shape);
    return status;
}

static exit_status describe_raw(const array_file *file, binary_layout *layout) {
    const array_source *source = file->source;
    layout->type = raw_binary_type(source->raw.type, source->raw.order == RAW_BIG_ENDIAN);
    layout->axes = source->shape.axes;
    memcpy(layout->shape, source->shape.shape, sizeof layout->shape);
    const exit_status status = binary_check_size(&file->input, layout);
    return status == STATUS_DONE
               ? status
               : LGF_FAIL(status,
                          "%s. Check --shape and --dtype. From Fortran, write with "
                          "access=\"stream\"",
                          lgf_last_error());
}

static exit_status describe(shared_input *input, const array_source *source) {
    array_file file;
    exit_status status = array_file_open(&file, source, NULL, 0);
    if (status == STATUS_DONE && file.kind == KIND_NPY) {
        status = describe_npy(&file, &input->file.layout);
    } else if (status == STATUS_DONE && file.kind == KIND_RAW && source->shape.axes > 0) {
        status = describe_raw(&file, &input->file.layout);
        input->doubts_order = source->raw.order == RAW_ORDER_AUTO;
    } else if (status == STATUS_DONE) {
        status = LGF_FAIL(STATUS_BAD_INPUT,
                          "%s must be NPY, or raw numbers with --shape, to be read in parts",
                          source->path);
    }
    input->file.offset = file.input.position;
    array_file_close(&file);
    return status;
}

exit_status shared_input_describe(shared_input *input, const array_source *source) {
    memset(input, 0, sizeof *input);
    exit_status status = refuse_stream("-i", source->path);
    status = status == STATUS_DONE && job_rank() == 0 ? describe(input, source) : status;
    MPI_Bcast(input, sizeof *input, MPI_BYTE, 0, MPI_COMM_WORLD);
    input->file.name = source->path;
    return job_agree(status);
}

exit_status shared_input_read(shared_input *input, portion *portion, bool is_complex) {
    shared_file *file = &input->file;
    array *f = &portion->held;
    const size_t count = array_doubles(f);
    f->values = lgf_allocate(count + 1, sizeof *f->values); /* an empty one has an address too */
    exit_status status = f->values ? open_on_this_rank(file, file->name, O_RDONLY) : STATUS_FAILURE;
    if (status == STATUS_DONE) {
        status = portion_read(portion, file);
        close(file->descriptor);
    }
    status = job_agree(status);
    if (status == STATUS_DONE && input->doubts_order) {
        double roughness[2];
        raw_roughness(f->values, count, file->layout.type, roughness);
        MPI_Allreduce(MPI_IN_PLACE, roughness, 2, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
        status = raw_judge_order(file->name, roughness);
    }
    if (status == STATUS_DONE && count > 0) {
        binary_widen(file->layout.type, count, f->values);
        status = file->layout.fortran_order ? binary_to_c_order(f) : status;
        if (status == STATUS_DONE && is_complex && !f->is_complex) {
            status = array_make_complex(f);
        }
    }
    return job_agree(status);
}

/* ---- Output ---- */

static exit_status start_file(shared_output *shared, const common_flags *common, const array *u) {
    output *output = &shared->output;
    exit_status status = file_format_open(output, common->path, common->format,
                                          array_size(u) * (u->is_complex ? 2 : 1), 1);
    if (status == STATUS_DONE && !output->temporary) {
        status = refuse_stream("-o", NULL);
    }
    status = status == STATUS_DONE ? array_output_header(output, common, "u", u) : status;
    if (status == STATUS_DONE) {
        fflush(output->stream);
        shared->file.offset = lseek(fileno(output->stream), 0, SEEK_END);
        snprintf(shared->temporary, sizeof shared->temporary, "%s", output->temporary);
        status = output_check(output);
    }
    return status;
}

exit_status shared_output_open(shared_output *output, const common_flags *common, const array *u) {
    *output = (shared_output){.file = {common->path, -1, .layout = {BINARY_FLOAT64, u->axes}}};
    output->file.layout.type.is_complex = u->is_complex;
    memcpy(output->file.layout.shape, u->shape, sizeof u->shape);
    exit_status status = refuse_stream("-o", common->path);
    if (status == STATUS_DONE && common->format == FORMAT_CSV) {
        status =
            LGF_FAIL(STATUS_BAD_INPUT, "CSV cannot be written in parts; use .npy, .raw or .h5");
    }
    status = status == STATUS_DONE && job_rank() == 0 ? start_file(output, common, u) : status;
    status = job_agree(status);
    if (status != STATUS_DONE) {
        return status;
    }
    MPI_Bcast(output->temporary, sizeof output->temporary, MPI_CHAR, 0, MPI_COMM_WORLD);
    MPI_Bcast(&output->file.offset, 1, MPI_INT64_T, 0, MPI_COMM_WORLD);
    /* If rank 0 is killed outright, the others remove the file when mpirun ends them. */
    temporary_adopt(output->temporary);
    return job_agree(open_on_this_rank(&output->file, output->temporary, O_WRONLY));
}

/* A file system across machines may report a failed write only when the data reaches its server. */
static exit_status store(const shared_file *file, portion *portion) {
    binary_to_little_endian(array_doubles(&portion->held), portion->held.values);
    const exit_status status = portion_write(portion, file);
    if (status == STATUS_DONE && fsync(file->descriptor) != 0 && errno != EINVAL) {
        return LGF_FAIL(STATUS_FAILURE, "rank %d cannot write %.300s: %s", job_rank(), file->name,
                        strerror(errno));
    }
    return status;
}

exit_status shared_output_close(shared_output *output, portion *portion, exit_status status) {
    if (has_results(status) && store(&output->file, portion) != STATUS_DONE) {
        status = STATUS_FAILURE;
    }
    if (output->file.descriptor >= 0) {
        close(output->file.descriptor);
    }
    status = job_agree(output_close(&output->output, job_agree(status)));
    temporary_forget(output->temporary);
    return status;
}
