#include "cli/flags/wall_flags.h"

#include "io/array_file.h"
#include "io/file_format.h"
#include "io/text/number.h"

#include <stdlib.h>
#include <string.h>

static const char *const side_names[LGF_SIDES] = {"x-low",  "x-high", "y-low",
                                                  "y-high", "z-low",  "z-high"};

static exit_status read_item(wall_values *walls, char *item) {
    char *equals = strchr(item, '=');
    if (!equals || !equals[1]) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "'%.60s' is not SIDE=V, such as x-low=1.5 or y-high=flux.npy", item);
    }
    *equals = '\0';
    for (int side = 0; side < LGF_SIDES; side++) {
        if (strcmp(item, side_names[side]) == 0) {
            if (walls->side[side].text) {
                return LGF_FAIL(STATUS_BAD_INPUT, "%s is given twice", item);
            }
            walls->side[side].text = equals + 1;
            return STATUS_DONE;
        }
    }
    return LGF_FAIL(STATUS_BAD_INPUT,
                    "'%.40s' is no side; use x-low, x-high, y-low, y-high, z-low or z-high", item);
}

exit_status flag_wall_values(const flag *given, char *text) {
    text_list items = {0};
    exit_status status = flag_text_list(&(flag){.target = &items}, text);
    for (size_t i = 0; i < items.count && status == STATUS_DONE; i++) {
        status = read_item(given->target, items.items[i]);
    }
    return status;
}

/* ---- Files ---- */

/* The shape of a face of f, after the count of sources unless that is 0. */
static array face_shape(const lgf_grid *grid, int side, int64_t sources) {
    array face = {.axes = sources > 0, .shape = {sources}};
    for (int axis = 0; axis < grid->axes; axis++) {
        if (axis != side / 2) {
            face.shape[face.axes++] = grid->shape[axis];
        }
    }
    return face;
}

static array without_unit_axes(const array *given) {
    array squeezed = {0};
    for (int axis = 0; axis < given->axes; axis++) {
        if (given->shape[axis] != 1) {
            squeezed.shape[squeezed.axes++] = given->shape[axis];
        }
    }
    return squeezed;
}

/* Gives the file that shape, if they differ only by axes of length 1, as a line of a CSV file does.
 */
static bool take_shape(array *file, const array *face) {
    const array a = without_unit_axes(file);
    const array b = without_unit_axes(face);
    if (a.axes != b.axes || memcmp(a.shape, b.shape, sizeof a.shape) != 0) {
        return false;
    }
    file->axes = face->axes;
    memcpy(file->shape, face->shape, sizeof file->shape);
    return true;
}

static exit_status read_file(wall_value *value, const lgf_grid *grid, int side, int64_t sources) {
    if (strcmp(value->text, "-") == 0) {
        return LGF_FAIL(STATUS_BAD_INPUT, "give a number or a file, and not standard input");
    }
    const array face = face_shape(grid, side, 0);
    const array faces = face_shape(grid, side, sources);
    /* A text gets no warning, since the shape of the face settles every doubt, as --shape does. */
    array_source source = {.path = value->text};
    int format = FORMAT_UNDECIDED;
    if (file_format_decide(value->text, &format) == STATUS_DONE && format == FORMAT_RAW) {
        source.shape = face;
    }
    const exit_status status = array_read(&source, &value->file);
    const bool advises_a_flag = status == STATUS_BAD_INPUT && strstr(lgf_last_error(), " --");
    if (advises_a_flag) {
        return LGF_FAIL(status, "%s. But flags describe only f, so save this face alone as NPY",
                        lgf_last_error());
    }
    if (status == STATUS_DONE && !take_shape(&value->file, &face) &&
        !take_shape(&value->file, &faces)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s has the shape (%s), but that face of f has (%s)",
                        value->text, shape_as_text(&value->file).text, shape_as_text(&face).text);
    }
    return status;
}

static exit_status load(wall_value *value, lgf_grid *grid, int side, int64_t sources) {
    if (side >= 2 * grid->axes) {
        return LGF_FAIL(STATUS_BAD_INPUT, "the grid has only two axes");
    }
    const int32_t boundary = grid->boundary[side / 2][side % 2];
    if (boundary != LGF_BOUNDARY_ODD && boundary != LGF_BOUNDARY_EVEN) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "that side is %s; make it an odd or even wall with --boundary",
                        boundary == LGF_BOUNDARY_OPEN ? "open" : "periodic");
    }
    if (number_is_valid(value->text, false)) {
        return number_read_real(value->text, false, value->number);
    }
    if (number_read_complex(value->text, value->number)) {
        grid->is_complex = 1;
        return STATUS_DONE;
    }
    const exit_status status = read_file(value, grid, side, sources);
    grid->is_complex |= value->file.is_complex;
    return status;
}

exit_status wall_values_load(wall_values *walls, lgf_grid *grid, int64_t sources) {
    for (int side = 0; side < LGF_SIDES; side++) {
        const exit_status status =
            walls->side[side].text ? load(&walls->side[side], grid, side, sources) : STATUS_DONE;
        if (status != STATUS_DONE) {
            return LGF_FAIL(status, "--wall-values %s: %s", side_names[side], lgf_last_error());
        }
    }
    exit_status status = STATUS_DONE;
    for (int side = 0; side < LGF_SIDES && grid->is_complex && status == STATUS_DONE; side++) {
        array *file = &walls->side[side].file;
        status = file->values && !file->is_complex ? array_make_complex(file) : status;
    }
    return status;
}

void wall_values_of_block(const wall_values *walls, const lgf_grid *grid, const int64_t *first,
                          const int64_t *shape, wall_faces *block) {
    for (int side = 0; side < LGF_SIDES; side++) {
        const wall_value *value = &walls->side[side];
        const array *file = &value->file;
        lgf_face *face = &block->faces[side];
        *face = (lgf_face){.values = file->values  ? file->values
                                     : value->text ? value->number
                                                   : NULL,
                           .axes = file->axes,
                           .strides = block->strides[side]};
        ptrdiff_t stride = 1;
        int axis = grid->axes - 1;
        for (int i = file->axes - 1; i >= 0; i--, axis--) {
            axis -= axis == side / 2;
            block->strides[side][i] = stride;
            face->shape[i] = axis >= 0 ? shape[axis] : file->shape[i];
            face->values += axis >= 0 ? first[axis] * stride * (file->is_complex ? 2 : 1) : 0;
            stride *= file->shape[i];
        }
    }
}

void wall_values_free(wall_values *walls) {
    for (int side = 0; side < LGF_SIDES; side++) {
        free(walls->side[side].file.values);
    }
}
