#include "programs/lgf-solve-mpi/shared_files.h"

#include "cli/tables/array_output.h"
#include "io/binary/npy.h"
#include "io/file_format.h"
#include "io/system/temporary.h"
#include "lib/base/memory.h"
#include "programs/lgf-solve-mpi/job.h"

#include <errno.h>
#include <fcntl.h>
#include <mpi.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Collective. Each rank first tries alone, since MPI_File_open can hang if only some ranks fail. */
static exit_status open_on_all_ranks(shared_file *file, const char *path, bool writes) {
    const exit_status status = job_agree(
        access(path, writes ? W_OK : R_OK) == 0
            ? STATUS_DONE
            : LGF_FAIL(STATUS_FAILURE,
                       "rank %d cannot open %.300s: %s; all ranks need to share its folder",
                       job_rank(), file->name, strerror(errno)));
    if (status != STATUS_DONE) {
        return status;
    }
    const int mode = writes ? MPI_MODE_WRONLY : MPI_MODE_RDONLY;
    int error = MPI_File_open(MPI_COMM_WORLD, path, mode, MPI_INFO_NULL, &file->handle);
    if (error != MPI_SUCCESS && strchr(path, ':')) {
        /* ROMIO takes what precedes a colon for the kind of file system. NFS is the safe kind. */
        char named[PATH_MAX + sizeof "nfs:"];
        snprintf(named, sizeof named, "nfs:%s", path);
        error = MPI_File_open(MPI_COMM_WORLD, named, mode, MPI_INFO_NULL, &file->handle);
    }
    return job_agree(error == MPI_SUCCESS ? STATUS_DONE : shared_file_fail(file, "open", error));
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
    *input = (shared_input){.file = {.name = source->path}};
    const exit_status status = refuse_stream("-i", source->path);
    return status == STATUS_DONE ? describe(input, source) : status;
}

exit_status shared_input_read(shared_input *input, portion *portion, bool is_complex) {
    shared_file *file = &input->file;
    array *f = &portion->held;
    const size_t count = array_doubles(f);
    f->values = lgf_allocate(count + 1, sizeof *f->values); /* an empty one has an address too */
    exit_status status = open_on_all_ranks(file, file->name, false);
    if (status == STATUS_DONE) {
        status = job_agree(f->values ? portion_read(portion, file) : STATUS_FAILURE);
        MPI_File_close(&file->handle);
    }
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

exit_status shared_output_describe(shared_output *shared, const common_flags *common,
                                   const array *u) {
    shared->file = (shared_file){.name = common->path, .layout = {BINARY_FLOAT64, u->axes}};
    shared->file.layout.type.is_complex = u->is_complex;
    memcpy(shared->file.layout.shape, u->shape, sizeof u->shape);
    exit_status status = refuse_stream("-o", common->path);
    if (status != STATUS_DONE) {
        return status;
    }
    if (common->format != FORMAT_NPY && common->format != FORMAT_RAW &&
        common->format != FORMAT_HDF5) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "CSV and MATLAB files cannot be written in parts; use .npy, .raw or .h5");
    }
    size_t size = 0;
    const output memory = {open_memstream(&shared->header, &size), .name = common->path};
    status = memory.stream ? array_output_header(&memory, common, "u", u) : STATUS_FAILURE;
    if (!memory.stream || fclose(memory.stream) != 0) {
        status = LGF_FAIL(STATUS_FAILURE, "out of memory");
    }
    shared->file.offset = (int64_t)size;
    return status;
}

/* The header reaches the disk before any rank writes beside it. */
static exit_status start_file(shared_output *shared, const common_flags *common) {
    output *output = &shared->output;
    const double doubles = (double)binary_bytes(&shared->file.layout) / sizeof(double);
    exit_status status = file_format_open(output, common->path, common->format, doubles, 1);
    if (status == STATUS_DONE && !output->temporary) {
        status = refuse_stream("-o", NULL);
    }
    if (status == STATUS_DONE) {
        fwrite(shared->header, 1, (size_t)shared->file.offset, output->stream);
        fflush(output->stream);
        snprintf(shared->temporary, sizeof shared->temporary, "%s", output->temporary);
        status = output_check(output);
    }
    if (status == STATUS_DONE && fsync(fileno(output->stream)) != 0 && errno != EINVAL) {
        status = LGF_FAIL(STATUS_FAILURE, "cannot write %.300s: %s", common->path, strerror(errno));
    }
    return status;
}

exit_status shared_output_open(shared_output *output, const common_flags *common) {
    output->file.handle = MPI_FILE_NULL;
    const exit_status status =
        job_agree(job_rank() == 0 ? start_file(output, common) : STATUS_DONE);
    if (status != STATUS_DONE) {
        return status;
    }
    MPI_Bcast(output->temporary, sizeof output->temporary, MPI_CHAR, 0, MPI_COMM_WORLD);
    MPI_Bcast(&output->file.offset, 1, MPI_INT64_T, 0, MPI_COMM_WORLD);
    /* If rank 0 is killed outright, the others remove the file when mpirun ends them. */
    temporary_adopt(output->temporary);
    return open_on_all_ranks(&output->file, output->temporary, true);
}

/* A file system across machines may report a failed write only when the data reaches its server. */
static exit_status store(const shared_file *file, portion *portion) {
    binary_to_little_endian(array_doubles(&portion->held), portion->held.values);
    const exit_status status = portion_write(portion, file);
    const int error = MPI_File_sync(file->handle);
    return status == STATUS_DONE && error != MPI_SUCCESS ? shared_file_fail(file, "write", error)
                                                         : status;
}

exit_status shared_output_close(shared_output *output, portion *portion, exit_status status) {
    if (has_results(status) && store(&output->file, portion) != STATUS_DONE) {
        status = STATUS_FAILURE;
    }
    if (output->file.handle != MPI_FILE_NULL) {
        const int error = MPI_File_close(&output->file.handle);
        if (has_results(status) && error != MPI_SUCCESS) {
            status = shared_file_fail(&output->file, "write", error);
        }
    }
    status = job_agree(output_close(&output->output, job_agree(status)));
    temporary_forget(output->temporary);
    return status;
}
