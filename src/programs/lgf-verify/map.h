/* The errors of an audit as a picture. */
#ifndef VERIFY_MAP_H
#define VERIFY_MAP_H

#include "audit.h"

/* The extension of `path` gives the format. `title` is drawn as it is. */
exit_status map_draw(const audit *audit, const char *title, const char *path);

#endif
