#include "cli/command/flag.h"

#include "io/system/claim.h"
#include "io/text/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

exit_status flag_switch(const flag *flag, char *text) {
    (void)text;
    *(bool *)flag->target = true;
    return STATUS_DONE;
}

exit_status flag_text(const flag *flag, char *text) {
    *(const char **)flag->target = text;
    return *text ? STATUS_DONE : LGF_FAIL(STATUS_BAD_INPUT, "the value is empty");
}

exit_status flag_output(const flag *flag, char *text) {
    const exit_status status = flag_text(flag, text);
    return status == STATUS_DONE ? claim_output(text, flag->name) : status;
}

exit_status flag_real(const flag *flag, char *text) {
    double *value = flag->target;
    exit_status status = number_read_real(text, false, value);
    if (status == STATUS_DONE && !isfinite(*value)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "'%.40s' is not a finite number", text);
    }
    int64_t zero = 0;
    if (status == STATUS_DONE && *value == 0 &&
        number_read_integer(text, false, 0, 0, &zero) != STATUS_DONE) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%.40s is too small for a double", text);
    }
    return status;
}

exit_status flag_positive(const flag *flag, char *text) {
    exit_status status = flag_real(flag, text);
    if (status == STATUS_DONE && *(double *)flag->target <= 0) {
        return LGF_FAIL(STATUS_BAD_INPUT, "the value must be positive, not %.40s", text);
    }
    return status;
}

exit_status flag_not_negative(const flag *flag, char *text) {
    exit_status status = flag_real(flag, text);
    if (status == STATUS_DONE && *(double *)flag->target < 0) {
        return LGF_FAIL(STATUS_BAD_INPUT, "the value must be 0 or more, not %.40s", text);
    }
    return status;
}

exit_status flag_integer(const flag *flag, char *text) {
    return number_read_integer(text, false, flag->low, flag->high, flag->target);
}

exit_status flag_range(const flag *flag, char *text) {
    lgf_range *range = flag->target;
    char *colon = strchr(text, ':');
    if (colon) {
        *colon = '\0';
    }
    const char *last = colon ? colon + 1 : text;
    const bool valid = number_is_valid(text, false) && number_is_valid(last, false);
    exit_status status =
        number_read_integer(text, false, -LGF_INDEX_MAX, LGF_INDEX_MAX, &range->first);
    if (status == STATUS_DONE) {
        status = number_read_integer(last, false, -LGF_INDEX_MAX, LGF_INDEX_MAX, &range->last);
    }
    if (colon) {
        *colon = ':';
    }
    if (!valid) {
        return LGF_FAIL(STATUS_BAD_INPUT, "'%.40s' is neither an integer nor a range like -5:5",
                        text);
    }
    if (status == STATUS_DONE && range->first > range->last) {
        return LGF_FAIL(STATUS_BAD_INPUT, "the range %.40s is empty; put the lower end first",
                        text);
    }
    return status;
}

exit_status flag_choice(const flag *flag, char *text) {
    lgf_set_error("'%.40s' is not one of", text);
    for (int i = 0; flag->choices[i]; i++) {
        if (strcmp(text, flag->choices[i]) == 0) {
            *(int *)flag->target = i;
            return STATUS_DONE;
        }
        lgf_set_error("%s%s %s", lgf_last_error(), i > 0 ? "," : "", flag->choices[i]);
    }
    return STATUS_BAD_INPUT;
}

/* Runs `parse` on each item, with the next `size` bytes of `items` as its target. */
static exit_status read_list(const flag *list, char *text, flag_parser *parse, void *items,
                             size_t size, size_t *count) {
    flag item = *list;
    for (*count = 0; text; ++*count) {
        if (*count == LIST_MAX) {
            return LGF_FAIL(STATUS_BAD_INPUT, "the list has more than %d items", LIST_MAX);
        }
        char *comma = strchr(text, ',');
        if (comma) {
            *comma = '\0';
        }
        item.target = (char *)items + *count * size;
        exit_status status =
            *text ? parse(&item, text) : LGF_FAIL(STATUS_BAD_INPUT, "an item of the list is empty");
        if (status != STATUS_DONE) {
            return status;
        }
        if (comma && parse != flag_text) {
            *comma = ',';
        }
        text = comma ? comma + 1 + strspn(comma + 1, " ") : NULL;
    }
    return STATUS_DONE;
}

exit_status flag_real_list(const flag *flag, char *text) {
    real_list *list = flag->target;
    return read_list(flag, text, flag_real, list->items, sizeof(double), &list->count);
}

exit_status flag_positive_list(const flag *flag, char *text) {
    real_list *list = flag->target;
    return read_list(flag, text, flag_positive, list->items, sizeof(double), &list->count);
}

exit_status flag_integer_list(const flag *flag, char *text) {
    integer_list *list = flag->target;
    return read_list(flag, text, flag_integer, list->items, sizeof(int64_t), &list->count);
}

exit_status flag_text_list(const flag *flag, char *text) {
    text_list *list = flag->target;
    return read_list(flag, text, flag_text, list->items, sizeof(char *), &list->count);
}

exit_status flag_text_append(const flag *flag, char *text) {
    text_list *list = flag->target;
    if (list->count == LIST_MAX) {
        return LGF_FAIL(STATUS_BAD_INPUT, "it is given more than %d times", LIST_MAX);
    }
    list->items[list->count++] = text;
    return STATUS_DONE;
}

exit_status flag_complex(const flag *given, char *text) {
    real_list parts;
    const exit_status status = flag_real_list(&(flag){.target = &parts}, text);
    if (status != STATUS_DONE) {
        return status;
    }
    if (parts.count != 2) {
        return LGF_FAIL(STATUS_BAD_INPUT, "give the real and the imaginary part, such as 0,0.5");
    }
    memcpy(given->target, parts.items, 2 * sizeof *parts.items);
    return STATUS_DONE;
}
