#include "report/explanation.h"

#include "convention/fitting.h"

#include "io/text/format.h"

#include <stdarg.h>

__attribute__((format(printf, 2, 3))) static void add(explanation *words, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words->mismatches[words->count++], MISMATCH_TEXT_SIZE, format, arguments);
    va_end(arguments);
}

stencil_phrase stencil_in_words(lgf_stencil stencil) {
    static const char *const kinds[] = {
        [LGF_STENCIL_CENTRED] = "",
        [LGF_STENCIL_MEHRSTELLEN] = "the full Mehrstellen stencil of ",
        [LGF_STENCIL_MEHRSTELLEN_LEFT] = "the left Mehrstellen stencil of "};
    stencil_phrase phrase = {"the spectral stencil"};
    if (!lgf_is_spectral(stencil)) {
        snprintf(phrase.text, sizeof phrase.text, "%sorder %d", kinds[stencil.kind], stencil.order);
    }
    return phrase;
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

static const char *continuum_formula(const lgf_lattice *lattice) {
    const bool screened = lattice->is_complex || lattice->c > 0;
    if (lattice->axes == 3) {
        return screened ? "exp(-c r)/(4 pi r)" : "1/(4 pi r)";
    }
    return screened ? "K0(c r)/(2 pi)" : "-ln(r)/(2 pi)";
}

static void add_fitted_c(explanation *words, const convention *found) {
    const number_text c = real_text(found->claim.lattice.c);
    if (found->offset_fits_too) {
        add(words, "another c: it fits c = %s, or equally well an offset of %.10g", c.text,
            found->equivalent_offset);
    } else {
        add(words, "another c: it was made with c = %s", c.text);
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
    } else if (change == KERNEL_CONTINUUM) {
        add(words, "the continuum's kernel, %s, sampled at the nodes",
            continuum_formula(&made->lattice));
    } else if (change != KERNEL_SAME) {
        const lgf_stencil stencil = claim_stencil(made);
        const bool either_order =
            stencil.kind == LGF_STENCIL_MEHRSTELLEN_LEFT && made->lattice.axes == 2;
        add(words, "another stencil: it was made with %s%s", stencil_in_words(stencil).text,
            either_order ? " or 6, which are the same in 2D" : "");
    }
}

explanation explanation_of(const verification *verification) {
    const convention *found = &verification->diagnosis.convention;
    const claimed_kernel *claim = &verification->declared.request.claim;
    explanation words = {0};
    if (found->mismatches == 0) {
        return words;
    }
    add_layout(&words, &found->interpretation);
    add_origin(&words, &found->interpretation);
    add_kernel(&words, found->interpretation.kernel, &found->claim);
    if (found->interpretation.fitted_c) {
        add_fitted_c(&words, found);
    }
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
