/* The plots of a finished study: error against time, and time against c. */
#ifndef COMPARE_PLOTS_H
#define COMPARE_PLOTS_H

#include "study.h"

/* For study.csv they are study_error_time and study_time_c, with the extension of the format. */
exit_status plots_draw(const study *study, const outcome *outcomes);

#endif
