#include "report/explanation.h"

#include "convention/fitting.h"

#include <stdarg.h>

__attribute__((format(printf, 2, 3))) static void add(explanation *words, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words->mismatches[words->count++], MISMATCH_TEXT_SIZE, format, arguments);
    va_end(arguments);
}

static void add_layout(explanation *words, const interpretation *interpretation) {
    const input_table *stored = interpretation->stored;
    const bool plane = stored->axes == 2;
    if (interpretation->layout == LAYOUT_TRANSPOSED) {
        add(words, "a transposition: the entry at %s",
            plane ? "(n,m) belongs at (m,n)" : "(n,m,l) belongs at (l,m,n)");
    } else if (interpretation->layout == LAYOUT_OTHER_ORDER && stored->wedge) {
        add(words, "the other wedge: it packs the %s one",
            stored->wedge == WEDGE_LOWER ? "lower" : "upper");
    } else if (interpretation->layout == LAYOUT_OTHER_ORDER) {
        add(words, "a transposition of the storage order: %c varies fastest in the file",
            stored->transposed ? 'n'
            : plane            ? 'm'
                               : 'l');
    }
}

static void add_origin(explanation *words, const interpretation *interpretation) {
    if (interpretation->origin == ORIGIN_ONE_BASED) {
        add(words, "indices that count from 1: each is 1 too high");
    } else if (interpretation->origin == ORIGIN_OMITTED) {
        add(words, "indices that are 1 too low: the origin is left out");
    } else if (interpretation->origin == ORIGIN_WRAPPED) {
        add(words, "wrap-around order: the upper half of each axis holds the negative indices");
    } else if (interpretation->origin != ORIGIN_SAME) {
        add(words, "shifted indices: the origin is at %s",
            lgf_name_place(interpretation->stored->axes, interpretation->shift.index).text);
    }
}

static void add_kernel(explanation *words, kernel_change change, const claimed_kernel *made) {
    if (change == KERNEL_OTHER_DIFFERENCE) {
        add(words, "an offset: it holds %s --difference",
            made->options.difference ? "the kernel less its value at the origin, which needs"
                                     : "the kernel itself, so leave out");
    } else if (change == KERNEL_INVERSE_ALPHA) {
        add(words, "1/alpha in place of alpha%s: it was made with alpha = %.12g",
            made->lattice.axes == 3 ? ", and likewise for alpha3" : "", made->lattice.alpha);
    } else if (change == KERNEL_ROOT_OF_C || change == KERNEL_SQUARE_OF_C) {
        add(words, "%s in place of c: it was made with c = %.12g",
            change == KERNEL_ROOT_OF_C ? "sqrt(c)" : "c^2", made->lattice.c);
    } else if (change == KERNEL_CONJUGATE) {
        add(words, "the complex conjugate: it was made with the other sign of Im c^2");
    } else if (change == KERNEL_OTHER_SYMBOL) {
        add(words, "the periodic axis: it was made with %s",
            made->options.spectral ? "the spectral symbol" : "the stencil");
    } else if (change != KERNEL_SAME) {
        add(words, "another stencil: it was made with order %d", made->options.order);
    }
}

explanation explanation_of(const verification *verification) {
    const convention *found = &verification->convention;
    const claimed_kernel *claim = &verification->declared.request.claim;
    explanation words = {0};
    if (found->mismatches == 0) {
        return words;
    }
    add_layout(&words, &found->interpretation);
    add_origin(&words, &found->interpretation);
    add_kernel(&words, found->interpretation.kernel, &found->claim);
    const double factor = found->claim.scale;
    const char *name = usual_factor_name(factor);
    if (factor == -claim->scale) {
        add(&words, "its sign");
    } else if (factor != claim->scale) {
        add(&words, "a constant factor of %.10g%s%s", factor,
            !name        ? ""
            : factor < 0 ? " = -"
                         : " = ",
            name ? name : "");
    }
    if (found->claim.offset != claim->offset) {
        add(&words, "an offset of %.10g", found->claim.offset);
    }
    return words;
}
