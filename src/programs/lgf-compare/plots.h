/* The plots of a finished study: error against time, and time against c. */
#ifndef COMPARE_PLOTS_H
#define COMPARE_PLOTS_H

#include "study_flags.h"

/* Without gnuplot it only warns, unless a flag asked for the plots. */
exit_status plots_draw(const study *study, const study_request *request);

#endif
