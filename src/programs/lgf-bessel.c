#include "cli/tables/method_main.h"
#include "harness/bessel.h"

int main(int argc, char **argv) {
    static const char *const functions[] = {"fast", "gsl", NULL};
    static const char *const forms[] = {"modified", "oscillatory", NULL};
    bessel_settings settings = {0};
    const flag flags[] = {
        {"tmax", "T", "QAGS on [0, T] in place of QAGI; promises no tolerance", flag_positive,
         .target = &settings.tmax},
        {"bessel", "fast|gsl", "whose scaled Bessel function (default: fast)", flag_choice,
         .target = &settings.gsl_bessel, .choices = functions},
        {"form", "modified|oscillatory", "the integral over I_n I_m (default), or over J_n J_m",
         flag_choice, .target = &settings.oscillatory, .choices = forms},
        {.name = NULL},
    };
    const char *example = "lgf-bessel --c 0.3 --alpha 0.5 --n 0:9 --m 0:9 --tol 1e-10";
    return method_main((method_program){"bessel", example, .flags = flags, .settings = &settings},
                       argc, argv);
}
