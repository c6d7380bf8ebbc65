/* The choice between the two routes for open sides: padding, and James's method. */
#include "lib/base/status.h"
#include "lib/solver/james/james.h"

#include <stdlib.h>
#include <string.h>

lgf_status lgf_layout_choose_route(lgf_layout *layout, int ranks) {
    (void)ranks;
    const char *name = getenv("LGF_ROUTE");
    layout->uses_james = lgf_james_applies(layout) && !(name && strcmp(name, "padding") == 0);
    lgf_layout_complete(layout);
    return LGF_OK;
}
