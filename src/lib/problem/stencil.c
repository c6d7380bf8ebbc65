#include "lib/problem/stencil.h"

#include "lib/base/status.h"

const char *const lgf_stencil_names[] = {[LGF_STENCIL_CENTRED] = "centred",
                                         [LGF_STENCIL_SPECTRAL] = "spectral",
                                         [LGF_STENCIL_MEHRSTELLEN] = "mehrstellen",
                                         [LGF_STENCIL_MEHRSTELLEN_LEFT] = "mehrstellen-left",
                                         NULL};

lgf_status lgf_check_stencil(const lgf_options *options) {
    const int order = options->order;
    switch (options->stencil) {
    case LGF_STENCIL_CENTRED:
        return order >= 0 && order <= LGF_ORDER_MAX && order % 2 == 0
                   ? LGF_OK
                   : LGF_FAIL(LGF_INVALID, "the order is %d; it must be 2, 4, 6 or 8", order);
    case LGF_STENCIL_SPECTRAL:
        return order == 0
                   ? LGF_OK
                   : LGF_FAIL(LGF_INVALID,
                              "the order is %d, but the spectral stencil takes no order", order);
    case LGF_STENCIL_MEHRSTELLEN:
    case LGF_STENCIL_MEHRSTELLEN_LEFT:
        return order == 0 || order == 4 || order == 6
                   ? LGF_OK
                   : LGF_FAIL(LGF_INVALID,
                              "the order is %d; that of a Mehrstellen stencil must be 4 or 6",
                              order);
    default:
        return LGF_FAIL(LGF_INVALID, "stencil is %d, which is no lgf_stencil_kind",
                        (int)options->stencil);
    }
}
