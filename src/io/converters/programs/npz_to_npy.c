/* Writes one array of an NPZ archive as NPY, through libzip. Each member is an NPY file already. */
#include "io/converters/programs/inventory.h"

#include "io/binary/npy.h"

#include <stdlib.h>
#include <string.h>
#include <zip.h>

#define EXTENSION ".npy"

/* Room for the longest NPY header. */
enum { BLOCK_SIZE = 1 << 17 };

static exit_status refuse(zip_error_t *error) {
    return LGF_FAIL(STATUS_BAD_INPUT, "the NPZ archive cannot be read: %s",
                    zip_error_strerror(error));
}

/* Reads the NPY header at the start of `block`, and checks it against the size that the archive
 * gives the member. */
static exit_status read_layout(char *block, zip_int64_t count, const zip_stat_t *member,
                               binary_layout *layout) {
    FILE *stream = count > 0 ? fmemopen(block, (size_t)count, "rb") : NULL;
    input head = {0};
    exit_status status =
        stream ? input_attach(&head, stream, member->name)
               : LGF_FAIL(STATUS_BAD_INPUT, "%.100s is empty or damaged", member->name);
    if (status == STATUS_DONE) {
        head.size = (int64_t)(member->size & INT64_MAX);
        status = npy_read_header(&head, layout);
    }
    input_close(&head);
    return status;
}

/* Reads the member's layout. With `inventory` it is the chosen one, and is written out. */
static exit_status read_member(zip_t *archive, zip_uint64_t index, const inventory *inventory,
                               binary_layout *layout) {
    static char block[BLOCK_SIZE];
    zip_stat_t member;
    zip_file_t *file =
        zip_stat_index(archive, index, 0, &member) == 0 ? zip_fopen_index(archive, index, 0) : NULL;
    if (!file) {
        return refuse(zip_get_error(archive));
    }
    zip_int64_t count = zip_fread(file, block, sizeof block);
    exit_status status = count < 0 ? STATUS_DONE : read_layout(block, count, &member, layout);
    if (status == STATUS_DONE && inventory && count > 0) {
        status = inventory_admit(inventory, layout);
    }
    /* Reading to the end checks the CRC. */
    for (zip_uint64_t done = 0; status == STATUS_DONE && inventory && count > 0 && !ferror(stdout);
         count = zip_fread(file, block, sizeof block)) {
        done += fwrite(block, 1, (size_t)count, stdout);
        status =
            done > member.size ? INVENTORY_FAIL(inventory, "is longer than its shape") : status;
    }
    if (status == STATUS_DONE && count < 0) {
        status = refuse(zip_file_get_error(file));
    }
    zip_fclose(file);
    return status;
}

/* A member of an unknown type holds no numbers. A damaged one counts as an array, lest another be
 * taken in its place. */
static exit_status convert_archive(zip_t *archive, inventory *inventory) {
    zip_uint64_t chosen = 0;
    binary_layout layout;
    for (zip_uint64_t i = 0; i < (zip_uint64_t)zip_get_num_entries(archive, 0); i++) {
        const char *member = zip_get_name(archive, i, ZIP_FL_ENC_RAW);
        const char *dot = member ? strrchr(member, '.') : NULL;
        char *name =
            dot && strcmp(dot, EXTENSION) == 0 ? strndup(member, (size_t)(dot - member)) : NULL;
        if (name) {
            layout = (binary_layout){BINARY_FLOAT64, .axes = 1, .shape = {INT64_MAX}};
            read_member(archive, i, NULL, &layout);
            chosen = inventory_add(inventory, name,
                                   item_rank_of(layout.type.kind != 0, binary_entries(&layout)))
                         ? i
                         : chosen;
        }
        free(name);
    }
    const exit_status status = inventory_choose(inventory);
    return status == STATUS_DONE ? read_member(archive, chosen, inventory, &layout) : status;
}

static exit_status convert(const char *path, inventory *inventory) {
    int code = 0;
    zip_t *archive = zip_open(path, ZIP_RDONLY, &code);
    if (!archive) {
        zip_error_t error;
        zip_error_init_with_code(&error, code);
        const exit_status status = refuse(&error);
        zip_error_fini(&error);
        return status;
    }
    const exit_status status = convert_archive(archive, inventory);
    zip_discard(archive);
    return status;
}

int main(int argc, char **argv) {
    return inventory_main(argc, argv, convert);
}
