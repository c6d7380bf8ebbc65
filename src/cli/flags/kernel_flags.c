#include "cli/flags/kernel_flags.h"

#include "cli/flags/common.h"
#include "lib/problem/demands.h"

flag order_flag(int *choice) {
    static const char *const orders[] = {"2", "4", "6", "8", NULL};
    return (flag){
        "order",     "2|4|6|8",        "of the stencil (default: 2, or 4 for Mehrstellen)",
        flag_choice, .target = choice, .choices = orders};
}

flag stencil_flag(int *kind) {
    return (flag){"stencil",
                  "S",
                  "centred (the default), spectral, mehrstellen or mehrstellen-left. The spectral "
                  "one takes no order. The Mehrstellen ones are for kernels at c = 0 with equal "
                  "spacings, and have the order 4 or 6",
                  flag_choice,
                  .target = kind,
                  .choices = lgf_stencil_names};
}

void stencil_flags_read(const command *command, int kind, int order_choice, lgf_options *options) {
    options->stencil = kind;
    options->order = 0;
    options->order = command_given(command, "order") ? order_chosen(order_choice)
                                                     : lgf_axis_stencil(options, false).order;
}

void kernel_flags_add(flag *flags, kernel_flags *kernel, int axes, unsigned meets) {
    *kernel = (kernel_flags){.lattice = LGF_LATTICE_INIT};
    lgf_lattice *lattice = &kernel->lattice;
    lattice->axes = axes;
    const struct {
        unsigned demand;
        flag flag;
    } rows[] = {
        {0,
         {"c", "C", "the screening constant", flag_real, .target = &lattice->c, .required = true,
          .alternative = "c-squared"}},
        {LGF_COMPLEX,
         {"c-squared", "RE,IM",
          "in place of --c: a complex c^2 with RE >= 0. CSV then has real,imag in place of value, "
          "and NPY and raw are complex128",
          flag_complex, .target = lattice->c_squared}},
        {0,
         {"alpha", "A", "the coefficient along n (default: 1)", flag_real,
          .target = &lattice->alpha}},
        {LGF_THIRD_AXIS,
         {"alpha3", "A3", "the coefficient along l (default: 1)", flag_real,
          .target = &lattice->alpha3}},
        {LGF_THIRD_AXIS | LGF_PERIOD,
         {"period", "P", "make l periodic (default: unbounded)", flag_integer,
          .target = &lattice->period, .low = 1, .high = LGF_INDEX_MAX}},
        {LGF_THIRD_AXIS | LGF_PERIOD,
         {"spectral", NULL, "use the spectral symbol along the periodic axis", flag_switch,
          .target = &kernel->spectral}},
        {LGF_SPECTRAL_STENCIL, stencil_flag(&kernel->stencil)},
        {LGF_HIGH_ORDER, order_flag(&kernel->order)},
        {LGF_DIFFERENCE,
         {"difference", NULL, "subtract the value at the origin, which c = 0 needs in 2D",
          flag_switch, .target = &kernel->difference}},
    };
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        flag added = rows[i].flag;
        added.hidden = (rows[i].demand & ~meets) != 0;
        if (axes == 3 || !(rows[i].demand & LGF_THIRD_AXIS)) {
            flags_add(flags, added);
        }
    }
}

void kernel_flags_read(const command *command, kernel_flags *kernel, lgf_options *options) {
    kernel->lattice.is_complex = command_given(command, "c-squared") != NULL;
    stencil_flags_read(command, kernel->stencil, kernel->order, options);
    options->difference = kernel->difference;
    options->spectral = kernel->spectral;
}
